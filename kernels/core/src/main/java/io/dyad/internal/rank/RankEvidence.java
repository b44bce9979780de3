package io.dyad.internal.rank;

/**
 * What a rank rests on, in the units of the scaled matrix.
 *
 * @param norm the estimate of ‖A‖₂
 * @param smallestKept the estimate of the pivot block's smallest singular value; infinite at rank 0
 * @param largestDropped the Frobenius norm of the remainder
 */
public record RankEvidence(double norm, double tolerance, double smallestKept, double largestDropped) {
    public static final double CLEAR_GAP = 10;

    /** Estimates the pivot block's reciprocal condition number; 0 at rank 0. */
    public double rcond() {
        return smallestKept == Double.POSITIVE_INFINITY ? 0 : Math.min(1, smallestKept / norm);
    }

    public boolean ambiguous() {
        return smallestKept == Double.POSITIVE_INFINITY
                ? largestDropped > tolerance
                : smallestKept < CLEAR_GAP * Math.max(tolerance, largestDropped);
    }

    /** Bounds ‖A − LU‖: the largest of the tolerance, the remainder and the rounding. */
    public double noise(int rows, int columns) {
        return Math.max(Math.max(tolerance, largestDropped), RankRequest.defaultRelative(rows, columns) * norm);
    }
}
