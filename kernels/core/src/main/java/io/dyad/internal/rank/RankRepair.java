package io.dyad.internal.rank;

import io.dyad.internal.dense.Norms;
import io.dyad.internal.lu.InverseIteration;
import io.dyad.spi.Primitives;

/**
 * Makes the rank that the pivots show agree with the singular values. Entries and singular values can differ by a factor
 * of the matrix's size either way, and large pivots can hide a block that is all but singular. Each stage runs only if
 * the cheaper one before it leaves a doubt.
 */
public final class RankRepair {
    /** Estimates fall short, so only up to these shares of the tolerance do they settle anything: by power steps, and by the border. */
    private static final double POWER_MARGIN = 0.5;

    private static final double BORDER_MARGIN = 0.8;

    /** Before singular values are counted, the remainder is brought under this share of the tolerance. */
    private static final double NEGLIGIBLE = 0.25;

    /** Under this share of the norm, B⁻¹ may be out of range and no table can be formed. */
    private static final double HOPELESS = 0x1p-700;

    /** So many fresh factorizations cost less than one table. */
    private static final int CHEAP_DROPS = 3;

    /** So many directions take little longer than one, since a pass over the triangle waits for memory. */
    private static final int LEAST_SKETCH = 16;

    private final PartialLu state;
    private final Primitives primitives;
    private final double norm;
    private final double tolerance;
    private InverseIteration weakest;

    /** The remainder's Frobenius norm. It is NaN from a change to the state until it is asked for. */
    private double dropped = Double.NaN;

    RankRepair(PartialLu state, double norm, double tolerance) {
        this.state = state;
        this.norm = norm;
        this.tolerance = tolerance;
        primitives = state.compute.primitivesFor(state.lu);
        weakest = InverseIteration.of(state.compute, state.lu, state.rank);
    }

    RankEvidence evidence() {
        return new RankEvidence(norm, tolerance, weakest.value(), dropped());
    }

    private double dropped() {
        dropped = Double.isNaN(dropped) ? Norms.frobenius(primitives, state.remainder()) : dropped;
        return dropped;
    }

    /** Repairs the state where it needs it. */
    void run(int maxRank) {
        if (tolerance == 0) {
            return;
        }
        if (weakest.value() <= tolerance) {
            if (!dropsToClearGap()) {
                exchange(0, maxRank);
            }
            dropped = Double.NaN;
        }
        if (!isSettled(maxRank)) {
            countSingularValues(maxRank);
            dropped = Double.NaN;
        }
    }

    /**
     * Takes out the weakest rows and columns while that surely gains volume, and tells whether the gap is then clear. That is all
     * that a few hidden values need.
     */
    private boolean dropsToClearGap() {
        int drops = 0;
        for (; drops < CHEAP_DROPS && 2.0 * state.rank * weakest.value() < tolerance; drops++) {
            state.drop(weakest.row(), weakest.column());
            estimate();
        }
        // Hopeless factors could overflow in the other blocks.
        if (drops > 0 && weakest.value() >= Math.min(tolerance, HOPELESS * norm)) {
            state.completeFromBlock();
            return weakest.value() >= RankEvidence.CLEAR_GAP * tolerance
                    && Norms.frobenius(primitives, state.remainder()) <= tolerance;
        }
        return false;
    }

    /** Whether σᵣ is above the tolerance and the next one is not, by bounds if possible and else by estimates. */
    private boolean isSettled(int maxRank) {
        boolean keptAbove = weakest.value() > tolerance;
        // Within the rounding of the elimination, no count could tell more than an estimate.
        double rounding = rounding(tolerance, norm, state.lu.rows, state.lu.columns);
        double beyond = tolerance - rounding;
        double byPowerSteps = POWER_MARGIN * beyond + 2 * rounding;
        boolean droppedUnder = state.rank >= maxRank
                || dropped() <= tolerance + rounding
                || Norms.spectral(primitives, state.remainder()) <= byPowerSteps;
        if (keptAbove && droppedUnder) {
            return true;
        }
        // Each sketch costs under a quarter of the next, and of the whole estimates.
        for (int directions = LEAST_SKETCH; keptAbove && 4 * directions <= state.rank; directions *= 4) {
            if (BorderEstimates.sketched(state, directions, directions > LEAST_SKETCH)
                            .firstDropped()
                    <= byPowerSteps) {
                return true;
            }
        }
        BorderEstimates border = BorderEstimates.of(state);
        // The estimate of the next value holds only while it is well under the block's smallest.
        return (keptAbove || border.lastKept() > tolerance)
                && (droppedUnder
                        || border.firstDropped() <= Math.min(BORDER_MARGIN * beyond + rounding, weakest.value() / 2));
    }

    /** How far the remainder's norm may pass the tolerance: by the rounding that it has taken up, and at most to twice. */
    public static double rounding(double tolerance, double norm, int rows, int columns) {
        return Math.min(tolerance, RankRequest.defaultRelative(rows, columns) * norm);
    }

    /** The remainder's 2-norm, or its Frobenius norm where that is already small enough. */
    private double remainderNorm(double enough) {
        double frobenius = Norms.frobenius(primitives, state.remainder());
        return frobenius <= enough ? frobenius : Norms.spectral(primitives, state.remainder());
    }

    /** Eliminates until the rest is negligible, counts, and exchanges down to that many pivots. */
    private void countSingularValues(int maxRank) {
        double enough = NEGLIGIBLE * tolerance;
        for (double rest = remainderNorm(enough); rest > enough && state.rank < maxRank; rest = remainderNorm(enough)) {
            state.extend(Norms.largest(primitives, state.remainder()) * (enough / rest) / 2, maxRank);
        }
        int count = SingularValueCount.above(state, tolerance);
        estimate();
        if (count < state.rank) {
            exchange(count, count);
        }
    }

    /** Exchanges until no step gains volume. Each table comes from fresh factors, so errors do not pile up. */
    private void exchange(int minRank, int maxRank) {
        double volume = Double.NEGATIVE_INFINITY;
        for (boolean stale = false; ; stale = true) {
            for (; weakest.value() < Math.min(tolerance, HOPELESS * norm); stale = true) {
                state.drop(weakest.row(), weakest.column());
                estimate();
            }
            if (stale) {
                state.completeFromBlock();
            }
            double previous = volume;
            volume = 0;
            for (int k = 0; k < state.rank; k++) {
                volume += StrictMath.log(Math.abs(state.lu.get(k, k))) - StrictMath.log(tolerance);
            }
            boolean shrinking = state.rank > maxRank;
            // Rounding can promise a gain that fresh factors do not show.
            if (!(shrinking || volume > previous + 0.1)
                    || !new MaxVolumeExchange(state, tolerance).improve(minRank, maxRank)) {
                return;
            }
            volume = shrinking ? Double.NEGATIVE_INFINITY : volume;
            state.factorBlock();
            estimate();
        }
    }

    private void estimate() {
        weakest = InverseIteration.of(state.compute, state.lu, state.rank);
    }
}
