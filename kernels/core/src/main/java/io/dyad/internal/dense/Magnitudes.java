package io.dyad.internal.dense;

import io.dyad.spi.Primitives;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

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
    private static final int WIDTH = 1 << 14;

    /** The fewest columns that are worth a thread of their own. */
    private static final int SHARE = 256;

    /** What copying an entry from memory costs, in operations at the speed of the tile. */
    private static final double COPY_COST = 50;

    /** Copies A into a row-major matrix, measuring it on the way, and refuses entries that are not finite. */
    public static Magnitudes copy(Compute compute, String name, Dense a, Dense to) {
        return copy(compute, name, a, to, null);
    }

    /** The same, and gives each column's sum of magnitudes to an array. */
    public static Magnitudes copy(Compute compute, String name, Dense a, Dense to, double @Nullable [] columnSums) {
        Primitives primitives = compute.primitivesFor(a);
        double[] largestAndNorm = new double[2];
        double cost = COPY_COST * a.rows * a.columns;
        int threads = compute.host.threadsFor(cost, a.columns / SHARE);
        if (threads == 1) {
            copyColumns(primitives, a, to, 0, a.columns, largestAndNorm, columnSums);
        } else {
            compute.host.forRanges(
                    a.columns,
                    (a.columns / threads + 8) & ~7,
                    cost,
                    (scratch, from, end) -> copyColumns(primitives, a, to, from, end, largestAndNorm, columnSums));
        }
        double largest = largestAndNorm[0];
        if (!Double.isFinite(largest)) {
            compute.requireFinite(name, a);
        }
        return of(to, largest, largestAndNorm[1]);
    }

    /** Takes a 1-norm that may have overflowed. */
    public static Magnitudes of(Dense a, double largest, double norm) {
        return norm > Double.MAX_VALUE
                ? new Magnitudes(largest, Norms.columnSum(a, 0x1p-64) / (largest * 0x1p-64))
                : new Magnitudes(largest, largest == 0 ? 0 : norm / largest);
    }

    private static void copyColumns(
            Primitives primitives,
            Dense a,
            Dense to,
            int from,
            int end,
            double[] largestAndNorm,
            double @Nullable [] columnSums) {
        double largest = 0;
        double norm = 0;
        double[] sums = new double[Math.min(WIDTH, end - from)];
        for (int j = from; j < end; j += WIDTH) {
            int width = Math.min(WIDTH, end - j);
            int band = Math.max(16, BAND / width & -16);
            Arrays.fill(sums, 0);
            for (int top = 0; top < a.rows; top += band) {
                int rows = Math.min(band, a.rows - top);
                Dense target = to.block(top, j, rows, width);
                Dense source = a.block(top, j, rows, width);
                if (!a.isRowMajor()) {
                    source.copyTo(primitives, target);
                    source = target;
                }
                largest = Math.max(
                        largest,
                        primitives.copyAddingMagnitudes(
                                rows,
                                width,
                                source.data,
                                source.offset,
                                source.rowStep,
                                to.data,
                                target.offset,
                                to.rowStep,
                                sums));
            }
            norm = Math.max(norm, primitives.largest(width, sums, 0));
            if (columnSums != null) {
                System.arraycopy(sums, 0, columnSums, j, width);
            }
        }
        synchronized (largestAndNorm) {
            largestAndNorm[0] = Math.max(largestAndNorm[0], largest);
            largestAndNorm[1] = Math.max(largestAndNorm[1], norm);
        }
    }
}
