// Also compiled for floats, by FloatTwins.
package io.dyad.internal.cpu;

import io.dyad.internal.run.Scratch;
import io.dyad.internal.run.View;
import io.dyad.spi.Primitives;

/**
 * Partial-pivot LU of a block of columns, by halves (getrf2; Toledo 1997): factor the left half, update the right one,
 * and factor that. So nearly all the work lands in the register tile. It is a loop over the leaves, because the JIT
 * inlines a recursion into itself and then takes half a second over it.
 */
final class RecursivePanel {
    /** Up to this height, eliminating in place beats transposing. */
    private static final int SHORT = 32;

    private RecursivePanel() {}

    /** Factors whole columns of a matrix, exchanging rows only inside them. The first pivot goes to row {@code top}. */
    static void factor(Scratch scratch, View panel, int top, int[] pivots) {
        if (TallPanel.suits(scratch.blocking, panel.rows() - top, panel.columns())) {
            TallPanel.factor(scratch, panel, top, pivots);
            return;
        }
        int mark = scratch.views.mark();
        View a = panel.rows(top, panel.rows());
        int leaf = Math.max(1, Math.min(scratch.blocking.leafColumns(), PanelLeaf.mostColumns(a.rows())));
        // The first leaf takes the odd columns, so that every right half is whole vectors wide.
        int odd = 2 * leaf <= PanelLeaf.mostColumns(a.rows()) ? a.columns() % leaf : 0;
        int perLeaf = scratch.views.mark();
        for (int from = 0, to, leaves = 0; from < a.columns(); from = to) {
            leaves += a.rows() - from <= SHORT && leaves % 2 == 0 ? 2 : 1;
            to = Math.min(a.columns(), odd + leaves * leaf);
            factorLeaf(scratch, a.block(from, from, a.rows() - from, to - from), pivots, top + from);
            swapBeside(scratch.primitives(), panel, top, pivots, from, to);
            if (to < a.columns()) {
                // The k-th leaf ends a left half that has as many leaves as the largest power of two in k.
                int half = Integer.lowestOneBit(leaves);
                int start = half == leaves ? 0 : to - half * leaf;
                View halves = a.block(start, start, a.rows() - start, Math.min(a.columns(), to + half * leaf) - start);
                Trsm.eliminate(
                        scratch,
                        Triangle.LOWER,
                        halves.columns(0, to - start),
                        halves.columns(to - start, halves.columns()));
            }
            scratch.views.release(perLeaf);
        }
        scratch.views.release(mark);
    }

    private static void factorLeaf(Scratch scratch, View a, int[] pivots, int top) {
        Primitives primitives = scratch.primitives();
        if (a.rows() <= SHORT || a.columns() > PanelLeaf.mostColumns(a.rows())) {
            UnblockedLu.factor(primitives, a.rows(), a.columns(), a.data(), a.at(0, 0), a.rowStep(), pivots, top);
            return;
        }
        View room = PanelLeaf.room(scratch, a.rows(), a.columns());
        PanelLeaf.load(primitives, a, room, 0, a.rows());
        PanelLeaf.factor(scratch, a, room, pivots, top);
        PanelLeaf.store(primitives, a, room, a.columns(), a.rows());
    }

    /** Gives the swaps of the columns {@code from} up to {@code to} to the rest of their panel. */
    static void swapBeside(Primitives primitives, View panel, int top, int[] pivots, int from, int to) {
        RowSwaps.apply(primitives, pivots, top + from, top + to, panel.columns(0, from));
        RowSwaps.apply(primitives, pivots, top + from, top + to, panel.columns(to, panel.columns()));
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
