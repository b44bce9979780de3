package io.dyad.internal.cpu;

import io.dyad.spi.Primitives;

/** The largest magnitude in U over the largest in A. Rounding errors grow by as much. */
public final class Growth {
    /** Random matrices stay far below this, near n^⅔; above it not even the condition estimate can be trusted. */
    public static final double HARMFUL = 0x1p13;

    /** A step of partial pivoting at most doubles an entry, so U's first rows cannot pass that. */
    public static final int SAFE_ROWS = 1 + Math.getExponent(HARMFUL);

    private Growth() {}

    /** True for NaN too, which an overflow leaves. */
    public static boolean isHarmful(double growth) {
        return !(growth <= HARMFUL);
    }

    /** For the n×n partial-pivot factors of a matrix with this largest magnitude. */
    public static boolean isHarmful(Primitives primitives, double largest, int n, double[] lu, int at, int stride) {
        for (int k = SAFE_ROWS; k < n; k++) {
            if (primitives.largest(n - k, lu, at + k * stride + k) > HARMFUL * largest) {
                return true;
            }
        }
        return false;
    }
}
