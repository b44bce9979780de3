// Also compiled for floats, by FloatTwins.
package io.dyad.internal.cpu;

import io.dyad.internal.run.CpuContext;
import io.dyad.internal.run.Progress;
import io.dyad.internal.run.Scratch;
import io.dyad.internal.run.View;
import io.dyad.spi.Blocking;
import io.dyad.spi.Primitives;

/** One LU and its solves, on as many threads as they are worth. On one thread nothing here allocates. */
public final class CpuLu {
    private final CpuContext host;
    private final Blocking blocking;

    public CpuLu(CpuContext host) {
        this.host = host;
        blocking = host.primitives(0).blocking();
    }

    /** As the engine's, but it may give up at a small pivot, and then returns false. */
    public boolean factor(int rows, int columns, double[] a, int offset, int stride, int[] pivots, Safeguards guards) {
        if (BlockedLu.isTiny(rows, columns)) {
            UnblockedLu.factor(host.primitives(0), rows, columns, a, offset, stride, pivots, 0);
            return true;
        }
        Progress progress = host.progress("factor", BlockedLu.flops(rows, columns));
        Scratch scratch = host.borrow();
        boolean whole = factor(scratch, scratch.views.of(rows, columns, a, offset, stride), pivots, guards, progress);
        host.handBack(scratch);
        progress.finish();
        return whole;
    }

    boolean factor(Scratch scratch, View a, int[] pivots, Safeguards guards, Progress progress) {
        int width = BlockedLu.panelWidth(blocking, a.rows(), a.columns());
        int threads = host.threadsFor(BlockedLu.flops(a.rows(), a.columns()), (a.columns() - 1) / width);
        return threads > 1
                ? LookAhead.factor(host, threads, width, a, pivots, guards, progress)
                : BlockedLu.factor(scratch, a, pivots, guards, progress);
    }

    /** As the engine's. */
    public void solve(
            int n,
            double[] lu,
            int offset,
            int stride,
            int[] pivots,
            boolean transposed,
            int sides,
            double[] b,
            int bOffset,
            int bStride) {
        if (n <= Trsv.BAND && sides == 1 && bStride == 1 && !transposed) {
            // Borrowing working memory would take longer than this.
            for (int k = 0; k < n; k++) {
                RowSwaps.exchange(b, bOffset + k, bOffset + pivots[k]);
            }
            Primitives primitives = host.primitives(0);
            Trsv.solveBand(primitives, Triangle.LOWER, lu, offset, stride, n, b, bOffset);
            Trsv.solveBand(primitives, Triangle.UPPER, lu, offset, stride, n, b, bOffset);
            return;
        }
        int chunk = Trsm.sidesPerTask(blocking);
        double flops = 2.0 * n * n * sides;
        if (host.threadsFor(flops, (sides + chunk - 1) / chunk) > 1) {
            host.forRanges(
                    sides,
                    chunk,
                    flops,
                    (scratch, from, to) -> BlockedLu.solve(
                            scratch,
                            scratch.views.of(n, n, lu, offset, stride),
                            pivots,
                            transposed,
                            scratch.views.of(n, to - from, b, bOffset + from, bStride)));
            return;
        }
        Scratch scratch = host.borrow();
        for (int from = 0; from < sides; from += chunk) {
            int width = Math.min(chunk, sides - from);
            BlockedLu.solve(
                    scratch.expect(2.0 * n * n * width),
                    scratch.views.of(n, n, lu, offset, stride),
                    pivots,
                    transposed,
                    scratch.views.of(n, width, b, bOffset + from, bStride));
            scratch.views.release(0);
        }
        host.handBack(scratch);
    }
}
