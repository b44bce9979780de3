package io.dyad.internal.fit;

import io.dyad.internal.cpu.RowSwaps;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.doubt.Noise;
import io.dyad.internal.fit.Projection.Parts;
import io.dyad.internal.refine.DoubleDouble;
import io.dyad.internal.refine.Iterate;
import io.dyad.internal.refine.Refinement;
import io.dyad.internal.refine.Residuals;
import io.dyad.spi.Primitives;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The shortest best fit as a nonsingular, augmented system, which can be refined. Its unknowns are x, the residual r and multipliers y:
 *
 * <pre>
 * r + Ax = b
 *   AᵀWr = 0   on the basis columns, unless they span everything and r is zero
 * x + My = 0   where M's columns are the basis rows of A, unless x is unique
 * </pre>
 *
 * Wr is kept in place of r. It and y are in units of the smallest singular values, in which the system is no worse conditioned than A (Björck 1967).
 */
final class AugmentedSystem {
    /** Squares of smaller shares come near the end of the range, and no residual in doubled precision fits there. */
    private static final double LEAST_SHARE = 0x1p-400;

    private final Compute compute;
    private final Dense a;
    private final double @Nullable [] weights;
    private final Dense b;

    /** The second equation's right side. */
    private final Dense c;

    private final double[] units;
    private final @Nullable Projection columns;
    private final @Nullable Rows rows;
    private final double residualUnit;
    private final double smallest;

    /**
     * The last equation, which is in the caller's units.
     *
     * @param minor where the basis rows of A meet the basis columns
     * @param scaling what equilibrates M's columns
     */
    @SuppressWarnings("ArrayRecordComponent") // Private, and never compared.
    private record Rows(int[] places, Dense minor, Scaling scaling, Projection projection, double smallest) {}

    private AugmentedSystem(Compute compute, FitFactors factored, Dense b, Dense c, FitFactors.@Nullable Basis basis) {
        this.compute = compute;
        a = factored.fitted().scaled();
        weights = factored.fitted().weights();
        this.b = b;
        this.c = c;
        units = Refinement.units(factored.scaling(), a.columns);
        columns = factored.columns();
        smallest = factored.smallest();
        residualUnit = powerOfTwo(smallest);
        rows = basis == null || factored.rank() == a.columns ? null : rows(basis.rows());
    }

    /** Takes the sides under the factorization's scaling. */
    static AugmentedSystem shortest(Compute compute, FitFactors factored, Dense b) {
        return new AugmentedSystem(compute, factored, b, zerosFor(factored, b), factored.basis());
    }

    /** Without the last equation, so that the unknowns outside the basis stay zero. The factorization has a projection. */
    static AugmentedSystem basic(Compute compute, FitFactors factored, Dense b) {
        return new AugmentedSystem(compute, factored, b, zerosFor(factored, b), null);
    }

    /** The same with b = 0 and AᵀWr = c, so that x = −(AᵀWA)⁻¹c. */
    static AugmentedSystem normal(Compute compute, FitFactors factored, Dense c) {
        return new AugmentedSystem(
                compute, factored, Dense.zeros(factored.fitted().scaled().rows, c.columns), c, null);
    }

    private static Dense zerosFor(FitFactors factored, Dense b) {
        return Dense.zeros(factored.fitted().scaled().columns, b.columns);
    }

    private Rows rows(int[] places) {
        Dense m = Dense.of(places.length, a.columns, (k, j) -> a.get(places[k], j) / unit(j))
                .transposed();
        Scaling scaling = Scaling.ofColumns(m);
        scaling.ofUnknowns(Scaling.NONE).applyInPlace(m.transposed());
        Projection projection = Projection.of(compute, m, null);
        Dense minor = a.select(places, columns == null ? new int[0] : columns.basis());
        return new Rows(places, minor, scaling, projection, projection.smallestValue());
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
        return new Refinement(
                this::residual,
                solve(b, c, Dense.zeros(a.columns, b.columns)),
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
        DoubleDouble exact = Weights.product(weights, compute.copy(side.transposed()));
        Dense products = Residuals.of(compute, Dense.zeros(a.columns, 1), null, a.transposed(), exact, k -> true);
        return Norms.largestByColumn(products)[0] == 0;
    }

    /** Each side's √(rᵀWr), or zeros where r is none of the unknowns. */
    double[] residualNorms(Refinement refined) {
        Primitives primitives = compute.primitivesFor(b);
        double[] norms = new double[b.columns];
        for (int side = 0; columns != null && side < norms.length; side++) {
            Dense weighted = refined.sides().get(side).head(a.columns, a.rows);
            double[] own = weights;
            Dense r = own == null ? weighted : Dense.of(1, a.rows, (k, i) -> weighted.get(0, i) / Math.sqrt(own[i]));
            norms[side] = residualUnit * Norms.frobenius(primitives, r);
        }
        return norms;
    }

    private int residualLength() {
        return columns == null ? 0 : a.rows;
    }

    private Dense residual(int[] chosen, List<Iterate> sides) {
        BitSet finer = new BitSet();
        for (int k = 0; k < sides.size(); k++) {
            finer.set(k, sides.get(k).needsTripledResidual() || sides.get(k).hasFaintEntry());
        }
        IntPredicate tripled = finer::get;
        int n = a.columns;
        Dense zeros = Dense.zeros(n, chosen.length);
        DoubleDouble weighted = columns == null ? null : DoubleDouble.of(sides, n, a.rows, i -> residualUnit);
        Weights.Quotient r = weighted == null ? null : Weights.quotient(weighted, weights);
        Dense f = Residuals.of(
                compute,
                Refinement.sidesOf(b, chosen),
                r == null ? null : r.doubled(),
                a,
                DoubleDouble.of(sides, 0, n, j -> 1),
                tripled);
        if (r != null) {
            r.subtractRest(f);
        }
        Dense g = weighted == null
                ? zeros
                : Residuals.of(compute, Refinement.sidesOf(c, chosen), null, a.transposed(), weighted, tripled);
        return stack(f, g, rows == null ? zeros : excessLength(rows, sides, tripled));
    }

    /** −(x + My). M is not kept, so each equation is taken times its unit, which turns M into the basis rows of A as they lie. */
    private Dense excessLength(Rows basis, List<Iterate> sides, IntPredicate tripled) {
        int n = a.columns;
        double inverse = 1 / powerOfTwo(basis.smallest);
        DoubleDouble y = DoubleDouble.of(
                sides, n + residualLength(), basis.places.length, k -> Math.scalb(inverse, basis.scaling.column(k)));
        Dense spanning = a.rows < n ? a : a.select(basis.places, RowSwaps.identity(n));
        Dense scaled = Residuals.of(
                compute,
                Dense.zeros(n, sides.size()),
                DoubleDouble.of(sides, 0, n, j -> unit(j) * unit(j)),
                spanning.transposed(),
                a.rows < n ? y.scattered(basis.places, a.rows) : y,
                tripled);
        return Dense.of(n, sides.size(), (j, side) -> scaled.get(j, side) / unit(j));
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
                : compute.multiply(
                        rows.minor,
                        fit.t().select(Objects.requireNonNull(columns).basis(), RowSwaps.identity(f.columns)));
        Parts shortest =
                rows.projection.solve(h, rows.scaling.ofUnknowns(Scaling.NONE).applyTo(fitted));
        Dense x = Dense.of(a.columns, f.columns, (j, side) -> shortest.s().get(j, side) / unit(j));
        return stack(x, r, times(shortest.t(), powerOfTwo(rows.smallest)));
    }

    /** Overwrites a row-major part. */
    private Dense times(Dense part, double factor) {
        if (!part.isEmpty()) {
            int length = part.index(part.rows - 1, part.columns) - part.offset;
            compute.primitivesFor(part).scale(length, factor, part.data, part.offset);
        }
        return part;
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
