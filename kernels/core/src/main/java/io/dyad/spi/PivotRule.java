package io.dyad.spi;

import io.dyad.Batch;
import io.dyad.Status;
import io.dyad.internal.stack.Answers;

/**
 * When a batch member is singular: at a pivot no larger than {@code absolute + relative · largest entry}.
 *
 * @param relative the share of the member's largest magnitude
 * @param absolute a fixed magnitude
 */
public record PivotRule(double relative, double absolute) {
    /** The status of a member, from its largest magnitude and its n pivots, which lie {@code step} apart. */
    public Status judge(double largest, int n, double[] pivots, int offset, int step) {
        if (!Double.isFinite(largest)) {
            return Status.NON_FINITE;
        }
        double tolerance = absolute + relative * largest;
        for (int k = 0; k < n; k++) {
            double magnitude = Math.abs(pivots[offset + k * step]);
            if (magnitude <= tolerance) {
                return Status.SINGULAR;
            }
            if (!(magnitude <= Double.MAX_VALUE)) {
                return Status.NON_FINITE;
            }
        }
        return Status.OK;
    }

    /**
     * A member's final status, given that of its factors. Overwrites a failed member's answer, which lies in {@code x}
     * as in {@link Engine#solveBatch(Batch, Batch, PivotRule, double[], Status[])}, with NaN.
     */
    public static Status settle(Status factors, Batch b, int member, double[] x) {
        int size = b.rows() * b.columns();
        return Answers.settle(factors, size, b.data(), member * size, x, member * size);
    }
}
