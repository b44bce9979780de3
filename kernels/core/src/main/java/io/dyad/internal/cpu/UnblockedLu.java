// Also compiled for floats, by FloatTwins.
package io.dyad.internal.cpu;

import io.dyad.spi.Primitives;

/**
 * The textbook LU, in place (getf2): for matrices too small to repay a copy, and columns too long for one. It takes a bare array,
 * because the smallest are done in the time that borrowing a view would take.
 */
final class UnblockedLu {
    /** Up to this height pivots are divided by, so that rows which are multiples of one another cancel exactly. */
    private static final int EXACT = 8;

    private UnblockedLu() {}

    /** The block's row 0 is row {@code first} of the matrix, which is how {@code pivots} counts. */
    static void factor(Primitives primitives, int m, int n, double[] a, int at, int stride, int[] pivots, int first) {
        int end = at + m * stride;
        for (int k = 0; k < Math.min(m, n); k++) {
            int top = at + k * stride;
            int best = k;
            double largest = Math.abs(a[top + k]);
            for (int i = k + 1, entry = top + stride + k; entry != end + k; i++, entry += stride) {
                double magnitude = Math.abs(a[entry]);
                if (magnitude > largest) {
                    largest = magnitude;
                    best = i;
                }
            }
            pivots[first + k] = first + best;
            if (largest == 0 || k == m - 1) {
                continue;
            }
            primitives.swap(n, a, top, at + best * stride);
            eliminate(primitives, m - k - 1, n, k, m <= EXACT, a, top, stride);
        }
    }

    /** The step on the pivot in column k of the row at {@code top}. It multiplies by the reciprocal unless told to divide. */
    static void eliminate(
            Primitives primitives, int below, int n, int k, boolean divide, double[] a, int top, int stride) {
        double pivot = a[top + k];
        if (divide || !RecursivePanel.hasReciprocal(pivot)) {
            for (int entry = top + stride + k, end = entry + below * stride; entry != end; entry += stride) {
                a[entry] /= pivot;
            }
            pivot = 1;
        }
        primitives.eliminateBelow(below, n, k, 1 / pivot, a, top, stride);
    }
}
