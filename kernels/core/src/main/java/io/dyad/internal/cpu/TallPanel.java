package io.dyad.internal.cpu;

import io.dyad.internal.run.Scratch;
import io.dyad.internal.run.View;
import io.dyad.spi.Blocking;
import io.dyad.spi.Primitives;

/**
 * Partial-pivot LU of a panel that no cache holds, where each pass down its rows costs more than the arithmetic. So it takes
 * wide leaves, and makes one pass for each: a band of rows gets the leaf's multipliers, loses their product, and gives the
 * next leaf its entries.
 */
final class TallPanel {
    /** The height, in widest panels, beyond which this beats recursion. */
    private static final int TALL = 16;

    /** The height of a band, in tiles. */
    private static final int BAND = 32;

    private TallPanel() {}

    static boolean suits(Blocking blocking, int height, int width) {
        int leaf = leafWidth(blocking);
        return height / TALL > blocking.depth()
                && leaf <= Leaf.mostColumns(height)
                && width - leaf <= Strips.mostColumns(blocking, leaf);
    }

    private static int leafWidth(Blocking blocking) {
        return Math.min(4 * blocking.leafColumns(), (blocking.depth() + 1) / 2);
    }

    /** As {@link Panel#factor}. */
    static void factor(Scratch scratch, View panel, int top, int[] pivots) {
        int mark = scratch.views.mark();
        View a = panel.rows(top, panel.rows());
        int width = Math.min(leafWidth(scratch.blocking), a.columns());
        View room = Leaf.room(scratch, a.rows(), width);
        Leaf.load(scratch.primitives(), a.columns(0, width), room, 0, a.rows());
        for (int from = 0; from < a.columns(); from += width) {
            int to = Math.min(a.columns(), from + width);
            View leaf = a.block(from, from, a.rows() - from, to - from);
            Leaf.factor(scratch, leaf, room, pivots, top + from);
            Panel.swapBeside(scratch.primitives(), panel, top, pivots, from, to);
            View upper = a.block(from, to, to - from, a.columns() - to);
            Substitution.solveAndPack(scratch, Triangle.LOWER, leaf.rows(0, to - from), upper);
            passDown(scratch, leaf, a.trailing(to), room);
        }
        scratch.views.release(mark);
    }

    /** Stores the leaf's L, subtracts its product with the packed U from the rest, and loads the next leaf. */
    private static void passDown(Scratch scratch, View leaf, View rest, View room) {
        Primitives primitives = scratch.primitives();
        int width = leaf.columns();
        int band = BAND * scratch.blocking.tileRows();
        View next = rest.columns(0, Math.min(width, rest.columns()));
        int mark = scratch.views.mark();
        for (int i = 0; i < rest.rows(); i += band) {
            int end = Math.min(rest.rows(), i + band);
            Leaf.store(primitives, leaf, room, width + i, width + end);
            Strips.subtract(scratch, width, 0, rest.rows(i, end), leaf.rows(width + i, width + end));
            Leaf.load(primitives, next, room, i, end);
            scratch.views.release(mark);
        }
    }
}
