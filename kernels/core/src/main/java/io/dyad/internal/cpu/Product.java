package io.dyad.internal.cpu;

import io.dyad.internal.run.Scratch;
import io.dyad.internal.run.View;

/** C −= A·B, a packed block of B at a time. */
public final class Product {
    private Product() {}

    public static void subtract(Scratch scratch, View c, View a, View b) {
        int mark = scratch.views.mark();
        int depth = Math.min(b.rows(), scratch.blocking.depth());
        int chunk = Strips.mostColumns(scratch.blocking, depth);
        for (int j = 0; j < c.columns(); j += chunk) {
            int end = Math.min(c.columns(), j + chunk);
            for (int t = 0; t < b.rows(); t += depth) {
                int size = Math.min(depth, b.rows() - t);
                Strips.pack(scratch, size, 0, b.block(t, j, size, end - j));
                Strips.subtract(scratch, size, 0, c.columns(j, end), a.columns(t, t + size));
                scratch.views.release(mark);
            }
        }
    }

    static int roundUp(int value, int unit) {
        return (value + unit - 1) / unit * unit;
    }

    /** A distance between rows that starts each on a cache line, an odd number of lines apart to spread the sets. */
    public static int pitch(int length) {
        return roundUp(length, 8) | 8;
    }
}
