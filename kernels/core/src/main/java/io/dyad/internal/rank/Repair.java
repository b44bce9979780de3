package io.dyad.internal.rank;

import io.dyad.Pivoting;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.lu.LuFactors;
import io.dyad.spi.Primitives;

/**
 * Makes the rank that the pivots show agree with the singular values. Entries and singular values can differ by a factor
 * of the matrix's size either way, and large pivots can hide a block that is all but singular.
 */
final class Repair {
    /** How far the remainder's norm, which overstates the next singular value, may pass the tolerance. */
    private static final double REMAINDER_SLACK = 3;

    /** Under this share of the norm, B⁻¹ may be out of range and no table can be formed. */
    private static final double HOPELESS = 0x1p-700;

    /** After a few exact trims, a singular value this near the tolerance stays: there is no gap to find. */
    private static final double TRIM_SLACK = 30;

    private static final int EXACT_TRIMS = 4;
    private static final int MAX_ROUNDS = 64;

    private final Elimination state;
    private final Compute compute;
    private final double norm;
    private final double tolerance;
    private double threshold;
    private WeakestDirection weakest;

    private Repair(Elimination state, double norm, double tolerance) {
        this.state = state;
        this.norm = norm;
        this.tolerance = tolerance;
        compute = state.compute;
        threshold = tolerance;
        weakest = WeakestDirection.of(compute, state.lu, state.rank);
    }

    /** Repairs the state where it needs it, and returns the estimate of its pivot block's smallest singular value. */
    static double run(Elimination state, double norm, double tolerance, int maxRank) {
        Repair repair = new Repair(state, norm, tolerance);
        if (tolerance > 0) {
            int rounds = 0;
            do {
                repair.exchangeIfWeak(maxRank);
            } while (++rounds < MAX_ROUNDS && repair.takeSpreadRemainder(maxRank));
            repair.trim();
        }
        return repair.weakest.value();
    }

    /** Many entries under the tolerance can add up to a singular value far above it; then elimination goes on. */
    private boolean takeSpreadRemainder(int maxRank) {
        Dense remainder = state.remainder();
        Primitives primitives = compute.primitivesFor(remainder);
        double limit = REMAINDER_SLACK * tolerance;
        if (state.rank >= maxRank || Norms.frobenius(primitives, remainder) <= limit) {
            return false;
        }
        double spread = Norms.spectral(primitives, remainder);
        if (spread <= limit) {
            return false;
        }
        threshold = Math.min(threshold, Norms.largest(primitives, remainder)) * tolerance / spread;
        state.extend(threshold, maxRank);
        estimate();
        return true;
    }

    private void exchangeIfWeak(int maxRank) {
        if (weakest.value() <= tolerance) {
            exchange(maxRank, false);
        }
    }

    /** Exchanges until no step gains volume. Each table comes from fresh factors, so errors do not pile up. */
    private void exchange(int maxRank, boolean stale) {
        double volume = Double.NEGATIVE_INFINITY;
        for (; ; stale = true) {
            for (; weakest.value() < Math.min(tolerance, HOPELESS * norm); stale = true) {
                dropWeakest();
            }
            if (stale) {
                state.completeFromBlock();
            }
            double previous = volume;
            volume = 0;
            for (int k = 0; k < state.rank; k++) {
                volume += StrictMath.log(Math.abs(state.lu.get(k, k))) - StrictMath.log(threshold);
            }
            // Rounding can promise a gain that fresh factors do not show.
            if (!(volume > previous + 0.1) || !new ExchangeTable(state, threshold).improve(maxRank)) {
                return;
            }
            state.factorBlock();
            estimate();
        }
    }

    /** Drops pivots while the kept part as a whole, and not just its block, has a singular value under the tolerance. */
    private void trim() {
        for (int trims = 0; ; trims++) {
            double limit = trims < EXACT_TRIMS ? tolerance : tolerance / TRIM_SLACK;
            if (weakest.value() > limit || smallestOfKeptPart() > limit) {
                return;
            }
            dropWeakest();
            exchange(state.rank, true);
        }
    }

    /**
     * The kept part is [I; X]·B·[I Y] in the coordinates X and Y, so its r-th singular value σ has 1/σ² as the largest
     * eigenvalue of B⁻ᵀ(I + YYᵀ)⁻¹B⁻¹(I + XᵀX)⁻¹. Both brackets are well conditioned once no exchange gains.
     */
    private double smallestOfKeptPart() {
        int r = state.rank;
        LuFactors rows = gram(Elimination.rowCoordinates(compute, state.lu, r));
        LuFactors columns = gram(Elimination.columnCoordinates(compute, state.lu, r));
        Primitives primitives = compute.primitivesFor(state.lu);
        double[] x = Norms.startVector(primitives, r);
        double value = 0;
        for (int step = 0; step < 6; step++) {
            value = 1;
            for (boolean transposed : new boolean[] {false, true}) {
                (transposed ? columns : rows).solveInPlace(Dense.wrap(r, 1, x), false);
                double length = Norms.normalize(primitives, x);
                value *= Math.sqrt(WeakestDirection.solve(primitives, state.lu, x, transposed) / length);
            }
        }
        return value;
    }

    private LuFactors gram(Dense coordinates) {
        Dense gram = compute.multiply(coordinates, coordinates.transposed());
        for (int k = 0; k < gram.rows; k++) {
            gram.set(k, k, gram.get(k, k) + 1);
        }
        return LuFactors.of(compute, gram, Pivoting.PARTIAL);
    }

    private void dropWeakest() {
        state.drop(weakest.row(), weakest.column());
        estimate();
    }

    private void estimate() {
        weakest = WeakestDirection.of(compute, state.lu, state.rank);
    }
}
