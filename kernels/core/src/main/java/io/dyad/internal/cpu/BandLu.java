package io.dyad.internal.cpu;

import io.dyad.internal.run.Progress;
import io.dyad.internal.run.Scratch;
import io.dyad.internal.run.View;
import io.dyad.spi.Blocking;

/**
 * Partial-pivot LU within a band (gbtrf), and solves with it (gbtrs). These are the steps of {@link BlockedLu}, on the
 * rows and columns that each panel reaches. Later swaps leave a panel's L alone, which keeps it near the band, so a solve
 * takes swaps and panels in turn.
 */
public final class BandLu {
    private BandLu() {}

    /**
     * The step from row to row at which a band's rows can overlap in one array. Swaps widen U by the subdiagonals, and a
     * block may reach outside on either side.
     */
    public static int stride(int n, int below, int above) {
        return Math.min(n, 2 * below + above + 2 * Trsm.BAND_BLOCK);
    }

    public static int panelWidth(Blocking blocking) {
        return Math.min(Trsm.BAND_BLOCK, blocking.depth());
    }

    /** Returns the superdiagonals of U. */
    public static int factor(Scratch scratch, View a, int below, int above, int[] pivots, Progress progress) {
        int mark = scratch.views.mark();
        int n = a.rows();
        int width = panelWidth(scratch.blocking);
        int reach = above;
        for (int left = 0; left < n; left += width) {
            Progress.checkInterrupt();
            int right = Math.min(n, left + width);
            View rows = a.rows(0, Math.min(n, right + below));
            View panel = rows.columns(left, right);
            RecursivePanel.factor(scratch.expect(2.0 * width * (below + width) * (reach + width)), panel, left, pivots);
            for (int k = left; k < right; k++) {
                reach = Math.max(reach, above + pivots[k] - k);
            }
            View later = rows.columns(right, Math.min(n, right + reach));
            BlockedLu.update(scratch, panel.rows(left, rows.rows()), left, pivots, later);
            scratch.views.release(mark);
            progress.add(right - left);
        }
        return reach;
    }

    /** Overwrites B with A⁻¹B, or with A⁻ᵀB. */
    public static void solve(Scratch scratch, View lu, int below, int reach, int[] pivots, boolean transposed, View b) {
        if (transposed) {
            Trsm.solve(scratch, Triangle.UPPER_TRANSPOSED, lu, reach, b);
        }
        int mark = scratch.views.mark();
        int n = lu.rows();
        int width = panelWidth(scratch.blocking);
        for (int done = 0; done < n; done += width) {
            int left = transposed ? (n - 1) / width * width - done : done;
            int right = Math.min(n, left + width);
            View square = lu.block(left, left, right - left, right - left);
            View under = lu.block(right, left, Math.min(below, n - right), right - left);
            View first = b.rows(left, right);
            View second = b.rows(right, right + under.rows());
            if (transposed) {
                Gemm.subtract(scratch, first, under.transposed(), second);
                Trsm.solve(scratch, Triangle.LOWER_TRANSPOSED, square, first);
                RowSwaps.undo(scratch.primitives(), pivots, left, right, b);
            } else {
                RowSwaps.apply(scratch.primitives(), pivots, left, right, b);
                Trsm.solve(scratch, Triangle.LOWER, square, first);
                Gemm.subtract(scratch, second, under, first);
            }
            scratch.views.release(mark);
        }
        if (!transposed) {
            Trsm.solve(scratch, Triangle.UPPER, lu, reach, b);
        }
    }
}
