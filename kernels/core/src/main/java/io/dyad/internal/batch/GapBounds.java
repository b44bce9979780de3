package io.dyad.internal.batch;

import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.rank.RankEvidence;
import io.dyad.internal.rank.RankReduction;
import io.dyad.internal.rank.RankRepair;
import io.dyad.internal.rank.RankRequest;

/**
 * Bounds that show what {@link RankReduction} would find in a small matrix, without its estimates. Its tolerance lies between those
 * for the largest entry and for the Frobenius norm, and its smallest kept value is never under the true one.
 */
final class GapBounds {
    /** Beyond this order the worst growth outweighs a random matrix's determinant. */
    static final int MOST_BY_DETERMINANT = 20;

    /** Covers the rounding of the bounds themselves, and of the estimates. */
    private static final double SAFETY = 1.01;

    /** Of the largest entry: more than the squares of a remainder can lose to underflow. */
    private static final double UNDERFLOW = 0x1p-280;

    private final RankRequest request;
    private final int rows;
    private final int columns;
    private final double[] sums;

    GapBounds(RankRequest request, int rows, int columns) {
        this.request = request;
        this.rows = rows;
        this.columns = columns;
        sums = new double[Math.min(rows, columns)];
    }

    /** Whether a matrix with an entry or a norm of this size is finite, and would be searched without scaling. */
    static boolean isInRange(double size) {
        return Scaling.intoRange(size).isIdentity();
    }

    double tolerance(double norm) {
        return request.tolerance(norm, Scaling.NONE);
    }

    /**
     * Whether a square matrix clearly has full rank, given the pivots of its partial-pivot LU. The other singular values have the
     * largest product when they are equal, so σₙ ≥ |det|·((n − 1)/‖A‖F²)^((n − 1)/2). A remainder's largest entry is at least σₙ/n.
     */
    boolean isNonsingular(double frobenius, double[] pivots, int at, int step) {
        int n = rows;
        // The backward errors of this LU, of the search's own and of its solves, at the worst growth.
        double rounding = 2.0 * n * n * n * (1 << n) * Dense.EPSILON * frobenius;
        double mean = (frobenius + rounding) / Math.sqrt(Math.max(1, n - 1));
        double reciprocal = 1 / mean;
        double smallest = mean;
        for (int k = 0; k < n; k++) {
            smallest *= Math.abs(pivots[at + k * step]) * reciprocal;
        }
        return isInRange(frobenius)
                && smallest > SAFETY * (Math.max(n, RankEvidence.CLEAR_GAP) * tolerance(frobenius) + rounding);
    }

    /**
     * Whether a rook reduction down to the tolerance for the largest entry is also the search's, and needs no repair and no flag.
     * It is if no pivot lies between the two tolerances, which the gap implies.
     */
    boolean isFinal(double largest, Dense lu, int rank) {
        double least = tolerance(largest);
        double dropped = SAFETY * Math.sqrt(squares(lu, rank)) + (rank < sums.length ? UNDERFLOW * largest : 0);
        if (rank == 0) {
            return dropped <= least;
        }
        double needed = SAFETY
                * RankEvidence.CLEAR_GAP
                * Math.max(dropped, tolerance(largest * Math.sqrt((double) rows * columns)));
        return dropped <= least + RankRepair.rounding(least, largest, rows, columns)
                && (byPivots(lu, rank) > needed || byMagnitudes(lu, rank) > needed);
    }

    private double squares(Dense lu, int rank) {
        double sum = 0;
        for (int i = rank; i < rows; i++) {
            double row = 0;
            for (int at = lu.index(i, rank), end = lu.index(i, columns); at < end; at++) {
                row += lu.data[at] * lu.data[at];
            }
            sum += row;
        }
        return sum;
    }

    /** Bounds the pivot block's smallest singular value: a unit triangle with entries up to 1 has an inverse of norm under 2ʳ. */
    private static double byPivots(Dense lu, int rank) {
        double smallest = Double.POSITIVE_INFINITY;
        for (int k = 0; k < rank; k++) {
            smallest = Math.min(smallest, Math.abs(lu.get(k, k)));
        }
        return Math.scalb(smallest, -2 * rank);
    }

    /** A closer bound: substitutions in which no term cancels another bound ‖B⁻¹‖∞. */
    private double byMagnitudes(Dense lu, int rank) {
        for (int i = 0; i < rank; i++) {
            sums[i] = 1 + weighted(lu, i, 0, i);
        }
        double largest = 0;
        for (int i = rank - 1; i >= 0; i--) {
            sums[i] = (sums[i] + weighted(lu, i, i + 1, rank)) / Math.abs(lu.get(i, i));
            largest = Math.max(largest, sums[i]);
        }
        return 1 / (largest * Math.sqrt(rank));
    }

    private double weighted(Dense lu, int row, int from, int to) {
        double sum = 0;
        for (int j = from, at = lu.index(row, 0); j < to; j++) {
            sum += Math.abs(lu.data[at + j]) * sums[j];
        }
        return sum;
    }
}
