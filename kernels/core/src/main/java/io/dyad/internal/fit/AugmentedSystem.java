package io.dyad.internal.fit;

import io.dyad.internal.cpu.RowSwaps;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.doubt.Noise;
import io.dyad.internal.fit.Projection.Parts;
import io.dyad.internal.rank.RankFactors;
import io.dyad.internal.refine.DoubleDouble;
import io.dyad.internal.refine.Iterate;
import io.dyad.internal.refine.Refinement;
import io.dyad.internal.refine.Residuals;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The shortest best fit as a nonsingular, augmented system, which can be refined. Its unknowns are x, the residual r and multipliers y:
 *
 * <pre>
 * r + Ax = b
 *    Aᵀr = 0   on the basis columns, unless they span everything and r is zero
 * x + My = 0   where M's columns are the basis rows of A, unless x is unique
 * </pre>
 *
 * r and y are kept in units of the smallest singular values, in which the system is no worse conditioned than A (Björck 1967).
 */
final class AugmentedSystem {
    /** Squares of smaller shares come near the end of the range, and no residual in doubled precision fits there. */
    private static final double LEAST_SHARE = 0x1p-400;

    private final Compute compute;
    private final Dense a;
    private final Dense b;
    private final double[] units;
    private final @Nullable Projection columns;
    private final @Nullable Rows rows;
    private final double residualUnit;
    private final double smallest;

    /**
     * The last equation, which is in the caller's units.
     *
     * @param basis those rows of A
     * @param m the basis rows, equilibrated, as columns
     */
    @SuppressWarnings("ArrayRecordComponent") // Private, and never compared.
    private record Rows(int[] places, Dense basis, Dense m, Scaling scaling, Projection projection, double smallest) {}

    private AugmentedSystem(Compute compute, FitFactors factored, Dense a, Dense b, @Nullable RankFactors factors) {
        this.compute = compute;
        this.a = a;
        this.b = b;
        units = Refinement.units(factored.scaling(), a.columns);
        columns = factored.columns();
        smallest = factored.smallest();
        residualUnit = powerOfTwo(smallest);
        rows = factors == null || factors.rank == a.columns ? null : rows(factors.basisRows());
    }

    /** Takes the matrix and the sides under the factorization's scaling. */
    static AugmentedSystem shortest(Compute compute, FitFactors factored, Dense a, Dense b) {
        return new AugmentedSystem(compute, factored, a, b, factored.reduction());
    }

    /** Without the last equation, so that the unknowns outside the basis stay zero. The factorization has a projection. */
    static AugmentedSystem basic(Compute compute, FitFactors factored, Dense b) {
        return new AugmentedSystem(compute, factored, factored.scaled(), b, null);
    }

    private Rows rows(int[] places) {
        Dense basis = a.select(places, RowSwaps.identity(a.columns));
        Dense given = Dense.of(a.columns, places.length, (j, k) -> basis.get(k, j) / unit(j));
        Scaling scaling = Scaling.ofColumns(given);
        Dense m = scaling.applyTo(given);
        Projection projection = Projection.of(compute, m);
        return new Rows(places, basis, m, scaling, projection, projection.smallestValue());
    }

    private double unit(int j) {
        return Math.max(LEAST_SHARE, units[j]);
    }

    private static double powerOfTwo(double value) {
        return Math.scalb(1.0, Math.getExponent(Math.max(LEAST_SHARE, value)));
    }

    /** Whether units and weights are near enough to one another for the corrections to tell the error. */
    private boolean isInRange() {
        return smallest >= LEAST_SHARE
                && (columns == null || columns.isSound())
                && (rows == null || (Math.min(rows.smallest, leastUnit()) >= LEAST_SHARE && rows.projection.isSound()));
    }

    private double leastUnit() {
        return Arrays.stream(units).min().orElse(1);
    }

    Refinement refine() {
        Dense zeros = Dense.zeros(a.columns, b.columns);
        return new Refinement(
                this::residual,
                solve(b, zeros, zeros),
                units,
                stacked -> solve(
                        stacked.block(0, 0, a.rows, stacked.columns),
                        stacked.block(a.rows, 0, a.columns, stacked.columns),
                        stacked.block(a.rows + a.columns, 0, a.columns, stacked.columns)),
                Math.min(1, contraction()));
    }

    private double contraction() {
        return (columns == null ? 0 : columns.contraction(smallest))
                + (rows == null ? 0 : rows.projection.contraction(rows.smallest) / leastUnit());
    }

    /** Each side's bound. Corrections cannot bound a share of nothing, so an x of zeros is checked as it stands. */
    double[] errors(Refinement refined, Dense given) {
        double[] errors = refined.errors(given);
        double[] largest = Norms.largestByColumn(given);
        // With no bound on the solver's own error, only corrections that fall to the rounding prove anything.
        double trusted = !isInRange() ? 0 : contraction() < 1 ? 1 : Noise.ROUNDING;
        Arrays.setAll(errors, side -> errors[side] <= trusted ? errors[side] : Double.POSITIVE_INFINITY);
        Arrays.setAll(errors, side -> largest[side] == 0 && isOrthogonal(b.column(side)) ? 0 : errors[side]);
        return errors;
    }

    private boolean isOrthogonal(Dense side) {
        DoubleDouble exact = new DoubleDouble(compute.copy(side.transposed()), Dense.zeros(1, a.rows), false);
        Dense products = Residuals.of(compute, Dense.zeros(a.columns, 1), null, a.transposed(), exact, k -> true);
        return Norms.largestByColumn(products)[0] == 0;
    }

    /** Each side's r, as a column. */
    Dense residualOf(Refinement refined) {
        return DoubleDouble.of(refined.sides(), a.columns, residualLength(), i -> residualUnit)
                .head()
                .transposed();
    }

    private int residualLength() {
        return columns == null ? 0 : a.rows;
    }

    private Dense residual(int[] chosen, List<Iterate> sides) {
        IntPredicate tripled =
                k -> sides.get(k).needsTripledResidual() || sides.get(k).hasFaintEntry();
        int n = a.columns;
        Dense zeros = Dense.zeros(n, chosen.length);
        DoubleDouble r = columns == null ? null : DoubleDouble.of(sides, n, a.rows, i -> residualUnit);
        Dense sidesOfB = Refinement.sidesOf(b, chosen);
        Dense f = Residuals.of(compute, sidesOfB, r, a, DoubleDouble.of(sides, 0, n, j -> 1), tripled);
        Dense g = r == null ? zeros : Residuals.of(compute, zeros, null, a.transposed(), r, tripled);
        Dense h = zeros;
        if (rows != null) {
            double unit = 1 / powerOfTwo(rows.smallest);
            DoubleDouble y = DoubleDouble.of(sides, n + residualLength(), rows.places.length, k -> unit);
            h = Residuals.of(compute, zeros, DoubleDouble.of(sides, 0, n, this::unit), rows.m, y, tripled);
        }
        return stack(f, g, h);
    }

    /** The unknowns for which the three equations have these right sides. */
    private Dense solve(Dense f, Dense g, Dense h) {
        Parts fit = columns == null ? null : columns.solve(f, g);
        Dense r = fit == null ? Dense.zeros(0, f.columns) : times(fit.s(), 1 / residualUnit);
        if (rows == null) {
            return stack(Objects.requireNonNull(fit).t(), r);
        }
        int[] places = rows.places;
        Dense fitted = fit == null
                ? Dense.of(places.length, f.columns, (k, side) -> f.get(places[k], side))
                : compute.multiply(rows.basis, fit.t());
        Parts shortest =
                rows.projection.solve(h, rows.scaling.ofUnknowns(Scaling.NONE).applyTo(fitted));
        Dense x = Dense.of(a.columns, f.columns, (j, side) -> shortest.s().get(j, side) / unit(j));
        return stack(x, r, times(shortest.t(), powerOfTwo(rows.smallest)));
    }

    private static Dense times(Dense part, double factor) {
        return Dense.of(part.rows, part.columns, (i, side) -> factor * part.get(i, side));
    }

    private Dense stack(Dense... parts) {
        Dense whole =
                Dense.zeros(Arrays.stream(parts).mapToInt(part -> part.rows).sum(), parts[0].columns);
        int top = 0;
        for (Dense part : parts) {
            compute.copy(part, whole.block(top, 0, part.rows, part.columns));
            top += part.rows;
        }
        return whole;
    }
}
