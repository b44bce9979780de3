// Also compiled for floats, by FloatTwins.
package io.dyad.internal.cpu;

import io.dyad.internal.run.Progress;
import io.dyad.internal.run.Scratch;
import io.dyad.internal.run.View;
import io.dyad.spi.Blocking;

/**
 * PA = LU in place, a panel at a time (getrf), and solves with the factors (getrs). The panel width depends on the shape alone, and an
 * entry's roundings on the panel width alone, so {@link LookAhead} gives the same bits on any number of threads.
 */
final class BlockedLu {
    /** Up to this many entries the textbook loops beat any set-up. */
    private static final int TINY = 1024;

    private BlockedLu() {}

    static boolean isTiny(int m, int n) {
        return (long) m * n <= TINY;
    }

    static double flops(int m, int n) {
        double steps = Math.min(m, n);
        return steps * steps * (Math.max(m, n) - steps / 3);
    }

    /** Narrow panels give threads more to share; wide ones pass over the trailing matrix less often, which a faster tile feels sooner. */
    static int panelWidth(Blocking blocking, int m, int n) {
        int depth = blocking.depth();
        boolean wide = Math.min(m, n) >= (blocking.lanes() >= 8 ? 8 : 12) * depth
                || (n <= depth && TallPanel.suits(blocking, m, n));
        return wide ? depth : Math.max(blocking.leafColumns(), depth / 2);
    }

    /** Returns false if it has given up, which it may at a small pivot. */
    static boolean factor(Scratch scratch, View a, int[] pivots, Safeguards guards, Progress progress) {
        int m = a.rows();
        int n = a.columns();
        if (isTiny(m, n)) {
            UnblockedLu.factor(scratch.primitives(), m, n, a.data(), a.at(0, 0), a.rowStep(), pivots, 0);
            return true;
        }
        int mark = scratch.views.mark();
        scratch.flushes = guards.flushes();
        int steps = Math.min(m, n);
        int width = panelWidth(scratch.blocking, m, n);
        int chunk = PackedGemm.mostColumns(scratch.blocking, width);
        for (int left = 0; left < steps; left += width) {
            int right = Math.min(steps, left + width);
            double flops = flops(m - left, n - left) - flops(m - right, n - right);
            View panel = a.columns(left, right);
            RecursivePanel.factor(scratch.expect(flops), panel, left, pivots);
            if (hasPivotUnder(guards.leastPivot(), panel, left)) {
                scratch.views.release(mark);
                return false;
            }
            RowSwaps.apply(scratch.primitives(), pivots, left, right, a.columns(0, left));
            View lower = PackedGemm.packForReuse(scratch, panel.rows(left, m), n - right);
            for (int from = right; from < n; from += chunk) {
                Progress.checkInterrupt();
                update(scratch, lower, left, pivots, a.columns(from, Math.min(n, from + chunk)));
            }
            scratch.views.release(mark);
            progress.add(flops);
        }
        return true;
    }

    /** For a factored panel whose first pivot is in row {@code top}. */
    static boolean hasPivotUnder(double least, View panel, int top) {
        for (int k = 0; least > 0 && k < panel.columns(); k++) {
            if (Math.abs(panel.data()[panel.at(top + k, k)]) < least) {
                return true;
            }
        }
        return false;
    }

    /** Applies a panel's rows from {@code top} on to later columns: U₁₂ = L₁₁⁻¹PA₁₂, and A₂₂ −= L₂₁U₁₂. */
    static void update(Scratch scratch, View lower, int top, int[] pivots, View later) {
        int mark = scratch.views.mark();
        RowSwaps.apply(scratch.primitives(), pivots, top, top + lower.columns(), later);
        Trsm.eliminate(scratch, Triangle.LOWER, lower, later.rows(top, later.rows()));
        scratch.views.release(mark);
    }

    /** Overwrites B with U⁻¹L⁻¹PB, or if transposed with PᵀL⁻ᵀU⁻ᵀB. */
    static void solve(Scratch scratch, View lu, int[] pivots, boolean transposed, View b) {
        if (transposed) {
            Trsm.solve(scratch, Triangle.UPPER_TRANSPOSED, lu, b);
            Trsm.solve(scratch, Triangle.LOWER_TRANSPOSED, lu, b);
            RowSwaps.undo(scratch.primitives(), pivots, 0, lu.rows(), b);
        } else {
            RowSwaps.apply(scratch.primitives(), pivots, 0, lu.rows(), b);
            Trsm.solve(scratch, Triangle.LOWER, lu, b);
            Trsm.solve(scratch, Triangle.UPPER, lu, b);
        }
    }

    /**
     * Writes the columns of A⁻ᵀ from {@code first} on into the zeros of X. The first solve skips the rows that stay zero,
     * which saves a third of the work.
     */
    static void invertTransposed(Scratch scratch, View lu, int[] pivots, int first, View x) {
        for (int j = 0; j < x.columns() && first + j < x.rows(); j++) {
            x.data()[x.at(first + j, j)] = 1;
        }
        int mark = scratch.views.mark();
        Trsm.solveTiled(scratch, Triangle.UPPER_TRANSPOSED, lu.trailing(first), lu.rows(), x.rows(first, x.rows()));
        Trsm.solveTiled(scratch, Triangle.LOWER_TRANSPOSED, lu, lu.rows(), x);
        RowSwaps.undo(scratch.primitives(), pivots, 0, lu.rows(), x);
        scratch.views.release(mark);
    }
}
