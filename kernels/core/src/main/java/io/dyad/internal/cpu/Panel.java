package io.dyad.internal.cpu;

import io.dyad.internal.run.Scratch;
import io.dyad.internal.run.View;
import io.dyad.spi.Blocking;
import io.dyad.spi.Primitives;

/** Partial-pivot LU of a tall block of columns, by recursion: nearly all the work lands in the register tile. */
final class Panel {
    /** Up to this height, eliminating in place beats transposing. */
    private static final int SHORT = 32;

    private Panel() {}

    /** Factors whole columns of a matrix, exchanging rows only inside them. The first pivot goes to row {@code top}. */
    static void factor(Scratch scratch, View panel, int top, int[] pivots) {
        if (TallPanel.suits(scratch.blocking, panel.rows() - top, panel.columns())) {
            TallPanel.factor(scratch, panel, top, pivots);
        } else {
            factor(scratch, panel, top, pivots, 0, panel.columns());
        }
    }

    private static void factor(Scratch scratch, View panel, int top, int[] pivots, int from, int to) {
        int mark = scratch.views.mark();
        int width = to - from;
        View a = panel.block(top + from, from, panel.rows() - top - from, width);
        int leaf = Math.min(scratch.blocking.leafColumns(), Leaf.mostColumns(a.rows()));
        boolean small = a.rows() <= SHORT && width <= 2 * scratch.blocking.leafColumns();
        if (width > Math.max(leaf, 1) && !small) {
            int half = firstHalf(scratch.blocking, width);
            factor(scratch, panel, top, pivots, from, from + half);
            Substitution.eliminate(scratch, Triangle.LOWER, a.columns(0, half), a.columns(half, width));
            factor(scratch, panel, top, pivots, from + half, to);
        } else {
            Primitives primitives = scratch.primitives();
            if (leaf == 0 || small) {
                Unblocked.factor(primitives, a.rows(), width, a.data(), a.at(0, 0), a.rowStep(), pivots, top + from);
            } else {
                View room = Leaf.room(scratch, a.rows(), width);
                Leaf.load(primitives, a, room, 0, a.rows());
                Leaf.factor(scratch, a, room, pivots, top + from);
                Leaf.store(primitives, a, room, width, a.rows());
            }
            swapBeside(primitives, panel, top, pivots, from, to);
        }
        scratch.views.release(mark);
    }

    /** Gives the swaps of the columns {@code from} up to {@code to} to the rest of their panel. */
    static void swapBeside(Primitives primitives, View panel, int top, int[] pivots, int from, int to) {
        Swaps.apply(primitives, pivots, top + from, top + to, panel.columns(0, from));
        Swaps.apply(primitives, pivots, top + from, top + to, panel.columns(to, panel.columns()));
    }

    /** Splits near the middle, at a multiple of the tile's or the leaf's width so that tiles stay full. */
    private static int firstHalf(Blocking blocking, int width) {
        int unit = width > blocking.tileColumns() ? blocking.tileColumns() : blocking.leafColumns();
        return width > unit ? Product.roundUp(width / 2, unit) : width / 2;
    }

    /** Turns a column into multipliers. A zero pivot stands for an all-zero column, which is left alone. */
    static void divide(Primitives primitives, int length, double pivot, double[] x, int at) {
        if (hasReciprocal(pivot)) {
            primitives.scale(length, 1 / pivot, x, at);
        } else if (pivot != 0) {
            for (int i = 0; i < length; i++) {
                x[at + i] /= pivot;
            }
        }
    }

    /** False where the reciprocal would overflow or lose digits. */
    static boolean hasReciprocal(double pivot) {
        return Math.abs(pivot) >= Double.MIN_NORMAL && Math.abs(pivot) <= 1 / Double.MIN_NORMAL;
    }
}
