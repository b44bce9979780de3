// Also compiled for floats, by FloatTwins.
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
    /** The height, in widest panels, beyond which this beats halving. */
    private static final int TALL = 16;

    /** The height of a band, in tiles. */
    private static final int BAND = 32;

    private TallPanel() {}

    static boolean suits(Blocking blocking, int height, int width) {
        int leaf = leafWidth(blocking);
        return height / TALL > blocking.depth()
                && leaf <= PanelLeaf.mostColumns(height)
                && width <= PackedGemm.mostColumns(blocking, leaf + leaf / 2);
    }

    private static int leafWidth(Blocking blocking) {
        return Math.min(4 * blocking.leafColumns(), (blocking.depth() + 1) / 2);
    }

    /** The odd columns go first, so that the tiles after them are whole. A few join a leaf, which saves a pass. */
    private static int firstWidth(View a, int leaf) {
        int odd = (a.columns() - 1) % leaf + 1;
        return odd <= leaf / 2 && odd + leaf <= Math.min(a.columns(), PanelLeaf.mostColumns(a.rows()))
                ? odd + leaf
                : odd;
    }

    /** As {@link RecursivePanel#factor}. */
    static void factor(Scratch scratch, View panel, int top, int[] pivots) {
        int mark = scratch.views.mark();
        View a = panel.rows(top, panel.rows());
        int width = leafWidth(scratch.blocking);
        int first = firstWidth(a, width);
        View room = PanelLeaf.room(scratch, a.rows(), Math.min(a.columns(), Math.max(first, width)));
        PanelLeaf.load(scratch.primitives(), a.columns(0, first), room, 0, a.rows());
        for (int from = 0, to = first; from < a.columns(); from = to, to += width) {
            View leaf = a.block(from, from, a.rows() - from, to - from);
            PanelLeaf.factor(scratch, leaf, room, pivots, top + from);
            RecursivePanel.swapBeside(scratch.primitives(), panel, top, pivots, from, to);
            View upper = a.block(from, to, to - from, a.columns() - to);
            Trsm.solveAndPack(scratch, Triangle.LOWER, leaf.rows(0, to - from), upper);
            passDown(scratch, leaf, a.trailing(to), room);
        }
        scratch.views.release(mark);
    }

    /** Stores the leaf's L, subtracts its product with the packed U from the rest, and loads the next leaf. */
    private static void passDown(Scratch scratch, View leaf, View rest, View room) {
        Primitives primitives = scratch.primitives();
        int width = leaf.columns();
        int band = BAND * scratch.blocking.tileRows();
        View next = rest.columns(0, Math.min(leafWidth(scratch.blocking), rest.columns()));
        int mark = scratch.views.mark();
        for (int i = 0; i < rest.rows(); i += band) {
            int end = Math.min(rest.rows(), i + band);
            PanelLeaf.store(primitives, leaf, room, width + i, width + end);
            PackedGemm.subtract(scratch, width, 0, rest.rows(i, end), leaf.rows(width + i, width + end));
            PanelLeaf.load(primitives, next, room, i, end);
            scratch.views.release(mark);
        }
    }
}
