package io.dyad.complex.internal;

import io.dyad.internal.cpu.Gemm;
import io.dyad.internal.cpu.Triangle;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.run.Progress;
import io.dyad.internal.run.Scratch;
import io.dyad.spi.Primitives;

/**
 * PA = LU in place on a planar matrix (zgetrf). Each panel's multipliers are also kept embedded. The solve for a block row of U and the update
 * are then real ones, on the real tile and threads, with no operation to spare (Van Zee 2020).
 */
final class BlockedComplexLu {
    private final Compute compute;
    private final Dense a;
    private final int m;
    private final int[] pivots;
    private final ComplexLeaf leaf;
    private final int[] leafPivots = new int[ComplexLeaf.COLUMNS];

    /** The panel's multipliers. Its rows are those of A, and its columns start at the panel's. */
    private final Dense embedded;

    private int panel;

    private BlockedComplexLu(Compute compute, Dense a, int[] pivots) {
        this.compute = compute;
        this.a = a;
        this.pivots = pivots;
        m = a.rows / 2;
        Primitives primitives = compute.host.primitives(0);
        int steps = pivots.length;
        int depth = primitives.blocking().depth();
        int columns = Math.min(2 * steps, Gemm.roundUp(depth, 2));
        // At the tile's own stride they need no packing, which is worth the room unless the matrix is narrow.
        int stride = Math.max(columns, 2 * a.columns >= primitives.packedStride() ? primitives.packedStride() : 0);
        embedded = new Dense(
                new double[Scratch.ALIGNED + Dense.entries(a.rows, stride)],
                Scratch.ALIGNED,
                a.rows,
                columns,
                stride,
                1);
        leaf = new ComplexLeaf(m, steps);
    }

    /** Returns the swaps. The pivot is the first entry of largest |re| + |im| in its column, and a column of zeros is skipped. */
    static int[] factor(Compute compute, Dense planar) {
        int[] pivots = new int[Math.min(planar.rows / 2, planar.columns)];
        if (pivots.length > 0) {
            new BlockedComplexLu(compute, planar, pivots).run();
        }
        return pivots;
    }

    private void run() {
        Progress progress = compute.host.progress("factor", work(0));
        for (int right; panel < pivots.length; panel = right) {
            Progress.checkInterrupt();
            right = Math.min(pivots.length, panel + embedded.columns / 2);
            factor(panel, right);
            update(panel, right, a.columns);
            progress.add(work(panel) - work(right));
        }
        progress.finish();
    }

    /** The real operations from a step on. */
    private double work(int step) {
        double steps = pivots.length - step;
        return 4 * steps * steps * (Math.max(m, a.columns) - step - steps / 3);
    }

    /** By halves, down to leaves (Toledo 1997). */
    private void factor(int from, int to) {
        if (to - from <= ComplexLeaf.COLUMNS) {
            factorLeaf(from, to);
            return;
        }
        int middle = from + Gemm.roundUp((to - from) / 2, ComplexLeaf.COLUMNS);
        factor(from, middle);
        update(from, middle, to);
        factor(middle, to);
    }

    private void factorLeaf(int from, int to) {
        Primitives primitives = compute.host.primitives(work(from) - work(to));
        leaf.factor(
                primitives,
                a.block(2 * from, from, a.rows - 2 * from, to - from),
                multipliers(from, m, from, to),
                leafPivots);
        for (int k = from; k < to; k++) {
            pivots[k] = from + leafPivots[k - from];
            for (int part = 0; part < 2 && pivots[k] != k; part++) {
                int first = 2 * k + part;
                int second = 2 * pivots[k] + part;
                primitives.swap(from, a.data, a.index(first, 0), a.index(second, 0));
                primitives.swap(a.columns - to, a.data, a.index(first, to), a.index(second, to));
                primitives.swap(2 * (from - panel), embedded.data, embedded.index(first, 0), embedded.index(second, 0));
            }
        }
    }

    /** Applies the steps {@code from} up to {@code to} to the next columns, up to {@code end}. */
    private void update(int from, int to, int end) {
        Dense upper = a.block(2 * from, to, 2 * (to - from), end - to);
        compute.solve(Triangle.LOWER, multipliers(from, to, from, to), upper);
        compute.subtractProduct(multipliers(to, m, from, to), upper, a.block(2 * to, to, a.rows - 2 * to, end - to));
    }

    private Dense multipliers(int top, int bottom, int from, int to) {
        return embedded.block(2 * top, 2 * (from - panel), 2 * (bottom - top), 2 * (to - from));
    }
}
