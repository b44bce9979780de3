package io.dyad.internal.cpu;

import io.dyad.spi.Primitives;

/** Wilkinson's growth factor, max|U| / max|A|. Rounding errors grow by as much. */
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
        return largestInU(primitives, SAFE_ROWS, n, n, lu, at, stride) > HARMFUL * largest;
    }

    /** Among the rows {@code from} up to {@code to} of packed factors. */
    public static double largestInU(
            Primitives primitives, int from, int to, int columns, double[] lu, int at, int stride) {
        double largest = 0;
        for (int k = from; k < to; k++) {
            largest = Math.max(largest, primitives.largest(columns - k, lu, at + k * stride + k));
        }
        return largest;
    }
}
