package io.dyad.internal.dense;

import io.dyad.spi.Primitives;

/**
 * What one pass over a matrix tells of its size.
 *
 * @param largest the largest magnitude
 * @param relativeNorm the 1-norm divided by {@code largest}, which is in range even when the norm is not
 */
public record Magnitudes(double largest, double relativeNorm) {
    /** Rows that are copied and then measured while they are in the cache. */
    private static final int BAND = 16;

    /** The most columns whose sums are kept at once. */
    private static final int WIDTH = 1 << 16;

    /** Copies A into a row-major matrix, measuring it on the way, and refuses entries that are not finite. */
    public static Magnitudes copy(Compute compute, String name, Dense a, Dense to) {
        Primitives primitives = compute.primitivesFor(a);
        double largest = 0;
        double norm = 0;
        for (int j = 0; j < a.columns; j += WIDTH) {
            double[] sums = new double[Math.min(WIDTH, a.columns - j)];
            for (int i = 0; i < a.rows; i += BAND) {
                int rows = Math.min(BAND, a.rows - i);
                compute.copy(a.block(i, j, rows, sums.length), to.block(i, j, rows, sums.length));
                largest = Math.max(
                        largest,
                        primitives.addMagnitudes(rows, sums.length, to.data, to.index(i, j), to.rowStep, sums, 0));
            }
            norm = Math.max(norm, primitives.largest(sums.length, sums, 0));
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
