package io.dyad.internal.cpu;

import io.dyad.internal.run.Progress;
import io.dyad.internal.run.Scratch;
import io.dyad.spi.Blocking;

/**
 * PA = LU in place, a panel at a time, and solves with the factors. The panel width depends on the shape alone, and an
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

    /** Narrow panels give threads more to share; wide ones pass over the trailing matrix less often. */
    static int panelWidth(Blocking blocking, int m, int n) {
        int depth = blocking.depth();
        return Math.min(m, n) >= 12 * depth ? depth : Math.max(blocking.leafColumns(), depth / 2);
    }

    static void factor(Scratch scratch, int m, int n, double[] a, int at, int stride, int[] pivots, Progress progress) {
        if (isTiny(m, n)) {
            Panel.factorUnblocked(scratch.primitives(), m, 0, n, a, at, stride, pivots);
            return;
        }
        int steps = Math.min(m, n);
        int width = panelWidth(scratch.blocking, m, n);
        for (int left = 0; left < steps; left += width) {
            int right = Math.min(steps, left + width);
            double work = flops(m - left, n - left) - flops(m - right, n - right);
            Panel.factor(scratch.expect(work), m, left, right, a, at, stride, pivots);
            Swaps.apply(scratch.primitives(), pivots, left, right, left, a, at, stride);
            for (int from = right; from < n; from += scratch.blocking.packedColumns()) {
                Progress.checkInterrupt();
                update(
                        scratch,
                        m,
                        left,
                        right,
                        from,
                        Math.min(n, from + scratch.blocking.packedColumns()),
                        a,
                        at,
                        stride,
                        pivots);
            }
            progress.add(work);
        }
    }

    /** Applies a factored panel to the later columns {@code from} up to {@code to}. */
    static void update(
            Scratch scratch,
            int m,
            int left,
            int right,
            int from,
            int to,
            double[] a,
            int at,
            int stride,
            int[] pivots) {
        int top = at + left * stride;
        Swaps.apply(scratch.primitives(), pivots, left, right, to - from, a, at + from, stride);
        Substitution.eliminate(
                scratch,
                Triangle.LOWER,
                right - left,
                m - right,
                a,
                top + left,
                stride,
                to - from,
                a,
                top + from,
                stride);
    }

    static void solve(
            Scratch scratch,
            int n,
            double[] lu,
            int at,
            int stride,
            int[] pivots,
            boolean transposed,
            int sides,
            double[] b,
            int bAt,
            int bStride) {
        if (transposed) {
            Substitution.solve(scratch, Triangle.UPPER_TRANSPOSED, n, lu, at, stride, sides, b, bAt, bStride);
            Substitution.solve(scratch, Triangle.LOWER_TRANSPOSED, n, lu, at, stride, sides, b, bAt, bStride);
            Swaps.undo(scratch.primitives(), pivots, n, sides, b, bAt, bStride);
        } else {
            Swaps.apply(scratch.primitives(), pivots, 0, n, sides, b, bAt, bStride);
            Substitution.solve(scratch, Triangle.LOWER, n, lu, at, stride, sides, b, bAt, bStride);
            Substitution.solve(scratch, Triangle.UPPER, n, lu, at, stride, sides, b, bAt, bStride);
        }
    }

    /**
     * Writes the columns {@code from} up to {@code to} of A⁻ᵀ into zeros. The first solve skips the rows that stay
     * zero, which saves a third of the work.
     */
    static void invertTransposed(
            Scratch scratch,
            int n,
            double[] lu,
            int at,
            int stride,
            int[] pivots,
            int from,
            int to,
            double[] x,
            int xAt,
            int xStride) {
        for (int j = from; j < to; j++) {
            x[xAt + j * (xStride + 1)] = 1;
        }
        Substitution.solveTiled(
                scratch,
                Triangle.UPPER_TRANSPOSED,
                n - from,
                lu,
                at + from * (stride + 1),
                stride,
                to - from,
                x,
                xAt + from * (xStride + 1),
                xStride);
        Substitution.solveTiled(
                scratch, Triangle.LOWER_TRANSPOSED, n, lu, at, stride, to - from, x, xAt + from, xStride);
        Swaps.undo(scratch.primitives(), pivots, n, to - from, x, xAt + from, xStride);
    }
}
