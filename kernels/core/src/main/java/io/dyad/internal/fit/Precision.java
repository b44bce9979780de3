package io.dyad.internal.fit;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.rank.RankFactors;
import io.dyad.internal.refine.DoubleDouble;
import io.dyad.internal.refine.Refinement;
import io.dyad.internal.refine.ResidualNorms;
import io.dyad.internal.refine.Residuals;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A fit's covariance s²(AᵀWA)⁺, with s² = rᵀWr/ν, worked out when it is first asked for. Among the coefficients that no null vector touches,
 * the basis columns alone give the same. The others have NaN. The fit has a rank and degrees of freedom.
 */
public final class Precision {
    /** A round gains 16 digits or more on a residual that is far under its side. After these, an exact fit's is nothing beside any rounding. */
    private static final int MOST_ROUNDS = 3;

    /** An error e in Ax adds e² to the residual's square. With e near ε‖b‖, that is lost beside this share of ‖b‖, with 12 binary orders to spare for cancelling terms. */
    private static final double ENOUGH = 0x1p-20;

    private final Compute compute;
    private final FitFactors factored;
    private final Scaling sides;
    private final Dense scaledB;
    private @Nullable Parts parts;

    /**
     * All under the scaling.
     *
     * @param places each coefficient's in the inverse, or −1 if the data does not determine it
     * @param deviations each side's s
     */
    @SuppressWarnings("ArrayRecordComponent") // Private, and never compared.
    private record Parts(Dense inverse, int[] places, double[] deviations) {}

    Precision(Compute compute, FitFactors factored, Scaling sides, Dense scaledB) {
        this.compute = compute;
        this.factored = factored;
        this.sides = sides;
        this.scaledB = scaledB;
    }

    /** In the shape of x. */
    public Dense standardErrors() {
        Parts known = parts();
        return Dense.of(known.places.length, scaledB.columns, (j, side) -> {
            int k = known.places[j];
            return k < 0
                    ? Double.NaN
                    : Math.scalb(known.deviations[side] * Math.sqrt(known.inverse.get(k, k)), exponent(j, side));
        });
    }

    public Dense covariance(int side) {
        Parts known = parts();
        int[] places = known.places;
        // s² alone may leave the range.
        double deviation = known.deviations[side];
        int power = deviation == 0 ? 0 : Scaling.exponent(deviation);
        double variance = Math.scalb(deviation, -power) * Math.scalb(deviation, -power);
        return Dense.of(
                places.length,
                places.length,
                (i, j) -> places[i] < 0 || places[j] < 0
                        ? Double.NaN
                        : Math.scalb(
                                        variance * known.inverse.get(places[i], places[j]),
                                        2 * power + exponent(i, side) + exponent(j, side))
                                + 0.0);
    }

    /** Turns a scaled coefficient into the caller's. */
    private int exponent(int j, int side) {
        return factored.scaling().column(j) - sides.column(side);
    }

    private synchronized Parts parts() {
        if (parts == null) {
            Projection columns = Objects.requireNonNull(factored.columns());
            RankFactors dependences = factored.dependences();
            BitSet undetermined = dependences == null ? new BitSet() : dependences.dependentColumns();
            int[] basis = columns.basis();
            int[] places = new int[factored.fitted().scaled().columns];
            Arrays.fill(places, -1);
            for (int k = 0; k < basis.length; k++) {
                places[basis[k]] = undetermined.get(basis[k]) ? -1 : k;
            }
            parts = new Parts(InverseGram.of(compute, factored, columns), places, deviations());
        }
        return parts;
    }

    /**
     * From the residual of the exact fit, since rounding x can leave a far larger one. Subtracting any Ax from b changes no best
     * residual, so each round fits what the one before has left, until its error is lost beside the rest. NaN where the first cannot be refined.
     */
    private double[] deviations() {
        Dense a = factored.fitted().scaled();
        double[] weights = factored.fitted().weights();
        Dense left = scaledB;
        double[] norms = ResidualNorms.lengths(compute, left, weights);
        double[] errors = {};
        for (int round = 0; round < MOST_ROUNDS; round++) {
            AugmentedSystem equations = AugmentedSystem.basic(compute, factored, left);
            Refinement refined = equations.refine();
            errors = round == 0 ? equations.errors(refined, refined.x()) : errors;
            left = Residuals.of(
                    compute, left, null, a, DoubleDouble.of(refined.sides(), 0, a.columns, j -> 1), k -> true);
            double[] before = norms;
            double[] after = ResidualNorms.lengths(compute, left, weights);
            norms = after;
            if (IntStream.range(0, after.length)
                    .allMatch(side -> after[side] == 0 || after[side] > ENOUGH * before[side])) {
                break;
            }
        }
        double root = Math.sqrt(a.rows - factored.rank());
        double[] deviations = new double[norms.length];
        for (int side = 0; side < norms.length; side++) {
            deviations[side] = errors[side] < 1 ? norms[side] / root : Double.NaN;
        }
        return deviations;
    }
}
