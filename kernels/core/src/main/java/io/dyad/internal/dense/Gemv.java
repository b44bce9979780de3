package io.dyad.internal.dense;

import io.dyad.spi.Primitives;

/** y −= A·x (gemv) for one vector or a few, in one pass over A. It waits for memory, so the vectors share each band. */
final class Gemv {
    /** With more vectors, or with shorter lines, the tile is faster. */
    private static final int MOST_VECTORS = 4;

    private static final int LONG_LINE = 128;

    /** The lines that are read side by side. */
    static final int BAND = 8;

    /** What an entry costs, in operations at the speed of the tile. */
    private static final double ENTRY_COST = 6;

    private Gemv() {}

    static boolean suits(Dense a, int vectors) {
        return vectors == 1 || (vectors <= MOST_VECTORS && a.byLines().columns >= LONG_LINE);
    }

    /** The vectors are the rows of X and Y, which are row-major. */
    static void subtract(Compute compute, Dense a, Dense x, Dense y) {
        double flops = ENTRY_COST * a.rows * a.columns;
        int threads = compute.host.threadsFor(flops, a.rows / BAND);
        if (threads == 1) {
            subtract(compute.primitivesFor(a), a, x, y, 0, a.rows);
        } else {
            compute.host.forRanges(
                    a.rows,
                    (a.rows / threads + BAND) & -BAND,
                    flops,
                    (scratch, from, to) -> subtract(scratch.primitives(), a, x, y, from, to));
        }
    }

    private static void subtract(Primitives primitives, Dense a, Dense x, Dense y, int from, int to) {
        if (!a.isRowMajor()) {
            subtractColumns(primitives, a, x, y, from, to);
            return;
        }
        int rest = a.columns < LONG_LINE ? from : subtractSpreadRows(primitives, a, x, y, from, to);
        for (int k = 0; k < x.rows; k++) {
            primitives.subtractDots(
                    a.columns,
                    to - rest,
                    a.data,
                    a.index(rest, 0),
                    a.rowStep,
                    x.data,
                    x.index(k, 0),
                    y.data,
                    y.index(k, rest));
        }
    }

    /**
     * Takes a row from each quarter at once, so that the prefetcher has four long streams to follow. Returns the first of
     * the rows that are left over.
     */
    private static int subtractSpreadRows(Primitives primitives, Dense a, Dense x, Dense y, int from, int to) {
        double[] four = new double[4];
        int quarter = (to - from) / 4;
        for (int i = from; i < from + quarter; i++) {
            for (int k = 0; k < x.rows; k++) {
                for (int q = 0; q < 4; q++) {
                    four[q] = y.get(k, i + q * quarter);
                }
                primitives.subtractDots(
                        a.columns, 4, a.data, a.index(i, 0), quarter * a.rowStep, x.data, x.index(k, 0), four, 0);
                for (int q = 0; q < 4; q++) {
                    y.set(k, i + q * quarter, four[q]);
                }
            }
        }
        return from + 4 * quarter;
    }

    private static void subtractColumns(Primitives primitives, Dense a, Dense x, Dense y, int from, int to) {
        for (int j = 0; j < a.columns; j += BAND) {
            for (int k = 0; k < x.rows; k++) {
                primitives.subtractCombination(
                        to - from,
                        Math.min(BAND, a.columns - j),
                        x.data,
                        x.index(k, j),
                        1,
                        a.data,
                        a.index(from, j),
                        a.columnStep,
                        y.data,
                        y.index(k, from));
            }
        }
    }
}
