// Also compiled for floats, by FloatTwins.
package io.dyad.internal.cpu;

import io.dyad.internal.run.Scratch;
import io.dyad.internal.run.View;

/** C −= A·B (gemm), a packed block of B at a time (Goto and van de Geijn 2008). */
public final class Gemm {
    /** The height of a large triangle's stairs. Lower ones waste fewer products, but take more calls. */
    private static final int STAIR_TILES = 4;

    private Gemm() {}

    public static void subtract(Scratch scratch, View c, View a, View b) {
        subtract(scratch, c, a, b, c.columns());
    }

    /**
     * The same for a lower triangle, whose first row ends {@code lead} columns in. Entries just above it may change too, by
     * their own products.
     */
    public static void subtract(Scratch scratch, View c, View a, View b, int lead) {
        int mark = scratch.views.mark();
        int depth = Math.min(b.rows(), scratch.blocking.depth());
        int chunk = PackedGemm.mostColumns(scratch.blocking, depth);
        int stair = STAIR_TILES * scratch.blocking.tileRows();
        int band = lead >= c.columns() ? c.rows() : c.columns() > 2 * stair ? stair : scratch.blocking.tileRows();
        for (int j = 0; j < c.columns(); j += chunk) {
            int end = Math.min(c.columns(), j + chunk);
            for (int t = 0; t < b.rows(); t += depth) {
                int size = Math.min(depth, b.rows() - t);
                PackedGemm.pack(scratch, size, 0, b.block(t, j, size, end - j));
                for (int i = Math.max(0, j + 1 - lead); i < c.rows(); i += band) {
                    int rows = Math.min(band, c.rows() - i);
                    int width = Math.min(end - j, roundUp(lead + i + rows - 1 - j, scratch.blocking.lanes()));
                    PackedGemm.subtract(scratch, size, 0, c.block(i, j, rows, width), a.block(i, t, rows, size));
                    scratch.views.release(mark);
                }
            }
        }
    }

    public static int roundUp(int value, int unit) {
        return (value + unit - 1) / unit * unit;
    }

    /** A distance between rows that starts each on a cache line, an odd number of lines apart to spread the sets. */
    public static int pitch(int length) {
        return roundUp(length, Scratch.LINE) | Scratch.LINE;
    }
}
