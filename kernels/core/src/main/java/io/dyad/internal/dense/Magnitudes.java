package io.dyad.internal.dense;

import io.dyad.spi.Primitives;
import java.util.Arrays;

/**
 * What one pass over a matrix tells of its size.
 *
 * @param largest the largest magnitude
 * @param relativeNorm the 1-norm divided by {@code largest}, which is in range even when the norm is not
 */
public record Magnitudes(double largest, double relativeNorm) {
    /** Entries that are copied and then measured while they are in the cache. */
    private static final int BAND = 1 << 12;

    /** The most columns whose sums are kept at once. */
    private static final int WIDTH = 1 << 16;

    /** Copies A into a row-major matrix, measuring it on the way, and refuses entries that are not finite. */
    public static Magnitudes copy(Compute compute, String name, Dense a, Dense to) {
        Primitives primitives = compute.primitivesFor(a);
        double largest = 0;
        double norm = 0;
        double[] sums = new double[Math.min(WIDTH, a.columns)];
        for (int j = 0; j < a.columns; j += WIDTH) {
            int width = Math.min(WIDTH, a.columns - j);
            int band = Math.max(a.isRowMajor() ? 1 : 16, BAND / width);
            Arrays.fill(sums, 0);
            for (int top = 0; top < a.rows; top += band) {
                int rows = Math.min(band, a.rows - top);
                a.block(top, j, rows, width).copyTo(primitives, to.block(top, j, rows, width));
                for (int i = top; i < top + rows; i++) {
                    largest = Math.max(largest, primitives.addMagnitudes(width, to.data, to.index(i, j), sums, 0));
                }
            }
            norm = Math.max(norm, primitives.largest(width, sums, 0));
        }
        if (!Double.isFinite(largest)) {
            compute.requireFinite(name, a);
        }
        if (norm > Double.MAX_VALUE) {
            return new Magnitudes(largest, Norms.columnSum(to, 0x1p-64) / (largest * 0x1p-64));
        }
        return new Magnitudes(largest, largest == 0 ? 0 : norm / largest);
    }
}
