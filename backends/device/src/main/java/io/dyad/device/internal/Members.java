package io.dyad.device.internal;

import static io.dyad.device.internal.Kernel.PANEL;

import java.util.function.DoubleConsumer;

/**
 * Matrices of one shape on the device, and the order of launches that factors them and solves with them.
 *
 * @param a where the matrices are
 * @param pivots where their min(m, n) swaps each are
 */
record Members(Link link, int count, int m, int n, int a, int pivots) {
    /** Panels between two waits for the device, at which progress is reported and an interrupt seen. */
    private static final int PANELS_PER_WAIT = 8;

    boolean isSmall() {
        return m == n && n <= PANEL;
    }

    /**
     * Factors, and then solves if there are sides. Small systems take one launch for both.
     *
     * @param keep whether the factors must be in the buffer afterwards
     */
    void factorAndSolve(int summary, int b, int sides, boolean keep, DoubleConsumer progress) {
        if (isSmall()) {
            small(summary, b, sides, true, keep);
            return;
        }
        int steps = Math.min(m, n);
        link.launch(Kernel.MEASURE, count, m * n, a, summary, steps + 1);
        for (int left = 0; left < steps; left += PANEL) {
            int width = Math.min(PANEL, steps - left);
            int right = left + width;
            link.launch(Kernel.FACTOR_PANEL, count, m, n, a, pivots, summary, steps, left, width);
            if (width < n) {
                swap(n, a, m * n, left, width, 1, left, right);
            }
            blockStep(
                    width, m - right, n - right, a + left * (n + 1), true, false, true, a + left * n + right, m * n, n);
            if (right % (PANELS_PER_WAIT * PANEL) == 0 && right < steps) {
                link.finish();
                progress.accept(1 - Math.pow(1 - (double) right / steps, 3));
            }
        }
        if (sides > 0) {
            solve(false, b, sides);
        }
    }

    void solve(boolean transposed, int b, int sides) {
        if (isSmall() && !transposed && (count > 1 || sides <= PANEL)) {
            small(0, b, sides, false, false);
            return;
        }
        if (!transposed) {
            swap(sides, b, n * sides, 0, n, 1, 0, 0);
        }
        for (boolean forward : new boolean[] {true, false}) {
            for (int done = 0; done < n; done += PANEL) {
                int order = Math.min(PANEL, n - done);
                int top = forward ? done : n - done - order;
                blockStep(
                        order,
                        n - done - order,
                        sides,
                        a + top * (n + 1),
                        forward,
                        transposed,
                        forward != transposed,
                        b + top * sides,
                        n * sides,
                        sides);
            }
        }
        if (transposed) {
            swap(sides, b, n * sides, n - 1, n, -1, 0, 0);
        }
    }

    private void small(int summary, int b, int sides, boolean factor, boolean keep) {
        int perGroup = Math.min(Kernel.SOLVE_SMALL.groupSize / n, Kernel.SMALL_LOCAL / (n * (n | 1)));
        link.launch(
                Kernel.SOLVE_SMALL,
                groups(count, perGroup),
                count,
                n,
                perGroup,
                a,
                pivots,
                summary,
                b,
                sides,
                factor ? 1 : 0,
                keep ? 1 : 0);
    }

    private void swap(int width, int x, int size, int first, int swaps, int direction, int skipFrom, int skipTo) {
        link.launch(
                Kernel.SWAP_ROWS,
                groups((long) count * width, Kernel.SWAP_ROWS.groupSize),
                count,
                width,
                x,
                size,
                pivots,
                Math.min(m, n),
                first,
                swaps,
                direction,
                skipFrom,
                skipTo);
    }

    /** Solves {@code order} rows of X with the diagonal block at {@code t}, and subtracts them from the rows to come. */
    private void blockStep(
            int order,
            int others,
            int columns,
            int t,
            boolean forward,
            boolean transposed,
            boolean unit,
            int x,
            int xSize,
            int xStride) {
        int rowStep = transposed ? 1 : n;
        int columnStep = transposed ? n : 1;
        int direction = forward ? 1 : -1;
        int start = forward ? 0 : order - 1;
        link.launch(
                Kernel.SOLVE_TRIANGLE,
                count * groups(columns, Kernel.SOLVE_TRIANGLE.groupSize),
                order,
                columns,
                t + start * (n + 1),
                m * n,
                direction * rowStep,
                direction * columnStep,
                unit ? 1 : 0,
                x + start * xStride,
                xSize,
                direction * xStride);
        int toOthers = forward ? order : -others;
        link.launch(
                Kernel.UPDATE_TILE,
                count * groups(others, Kernel.TILE) * groups(columns, Kernel.TILE),
                others,
                columns,
                order,
                t + toOthers * rowStep,
                m * n,
                rowStep,
                columnStep,
                x,
                x + toOthers * xStride,
                xSize,
                xStride);
    }

    static long groups(long items, int perGroup) {
        return (items + perGroup - 1) / perGroup;
    }
}
