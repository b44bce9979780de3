package io.dyad.internal.cpu;

import static io.dyad.internal.run.Scratch.ALIGNED;

import io.dyad.Batch;
import io.dyad.Status;
import io.dyad.internal.run.Scratch;
import io.dyad.spi.BatchFactors;
import io.dyad.spi.PivotRule;
import io.dyad.spi.Primitives;

/**
 * Batch jobs on small members, one to a SIMD lane. Every instruction serves a whole group, each lane pivots
 * on its own, and no value ever crosses from one lane to another.
 *
 * <p>A group lies in the work area as entries of one double a lane: the largest magnitude, n pivot positions (counted
 * from the diagonal), the matrix by rows, and some right sides by rows.
 */
final class LaneWorker implements BatchWorker {
    static final LaneWorker INSTANCE = new LaneWorker();

    /** The most right sides that a group holds at once, which bounds the work area. */
    private static final int SIDES = 32;

    private LaneWorker() {}

    @Override
    public void solve(
            Scratch scratch, Batch a, Batch b, PivotRule rule, double[] x, Status[] statuses, int from, int to) {
        Primitives primitives = scratch.primitives();
        int lanes = scratch.blocking.lanes();
        double[] work = workArea(scratch, a.rows());
        for (int first = from; first < to; first += lanes) {
            int used = Math.min(lanes, to - first);
            factorGroup(primitives, work, a, first, used, rule, statuses);
            solveGroup(primitives, work, b, first, used, x, statuses);
        }
    }

    @Override
    public void factor(Scratch scratch, Batch a, PivotRule rule, BatchFactors factors, int from, int to) {
        Primitives primitives = scratch.primitives();
        int lanes = scratch.blocking.lanes();
        int n = a.rows();
        double[] work = workArea(scratch, n);
        for (int first = from; first < to; first += lanes) {
            int used = Math.min(lanes, to - first);
            factorGroup(primitives, work, a, first, used, rule, factors.statuses());
            primitives.transpose(n * n, used, work, matrixAt(n, lanes), lanes, factors.lu(), first * n * n, n * n);
            for (int lane = 0; lane < used; lane++) {
                for (int k = 0; k < n; k++) {
                    factors.pivots()[(first + lane) * n + k] = k + (int) work[pivotAt(k, lanes) + lane];
                }
            }
        }
    }

    @Override
    public void solve(Scratch scratch, BatchFactors factors, Batch b, double[] x, Status[] statuses, int from, int to) {
        Primitives primitives = scratch.primitives();
        int lanes = scratch.blocking.lanes();
        int n = factors.n();
        double[] work = workArea(scratch, n);
        System.arraycopy(factors.statuses(), from, statuses, from, to - from);
        for (int first = from; first < to; first += lanes) {
            int used = Math.min(lanes, to - first);
            primitives.transpose(used, n * n, factors.lu(), first * n * n, n * n, work, matrixAt(n, lanes), lanes);
            for (int lane = 0; lane < lanes; lane++) {
                for (int k = 0; k < n; k++) {
                    work[pivotAt(k, lanes) + lane] = lane < used ? factors.pivots()[(first + lane) * n + k] - k : 0;
                }
            }
            solveGroup(primitives, work, b, first, used, x, statuses);
        }
    }

    private static double[] workArea(Scratch scratch, int n) {
        return scratch.members((1 + n + n * n + n * SIDES) * scratch.blocking.lanes());
    }

    private static int pivotAt(int step, int lanes) {
        return ALIGNED + (1 + step) * lanes;
    }

    private static int matrixAt(int n, int lanes) {
        return pivotAt(n, lanes);
    }

    /** Crout's order: each entry is loaded and stored once, and gathers all its products in a register. */
    private static void factorGroup(
            Primitives primitives, double[] work, Batch a, int first, int used, PivotRule rule, Status[] statuses) {
        int lanes = primitives.blocking().lanes();
        int n = a.rows();
        int at = matrixAt(n, lanes);
        int stride = n * lanes;
        load(primitives, a, first, used, 0, n, work, at);
        primitives.largestInLanes(n * n, work, at, ALIGNED);
        for (int k = 0; k < n; k++) {
            int row = at + k * stride;
            int diagonal = row + k * lanes;
            primitives.subtractInLanes(n - k, k, work, diagonal, stride, row, lanes, at + k * lanes, stride);
            primitives.indexOfLargestInLanes(n - k, work, diagonal, stride, pivotAt(k, lanes));
            if (k < n - 1) {
                primitives.swapInLanes(n - k, n, work, row, stride, pivotAt(k, lanes));
                primitives.divideInLanes(n - k - 1, work, diagonal + stride, stride, diagonal);
                primitives.subtractInLanes(
                        n - k - 1, k, work, diagonal + lanes, lanes, at + (k + 1) * lanes, stride, row, lanes);
            }
        }
        for (int lane = 0; lane < used; lane++) {
            statuses[first + lane] = rule.judge(work[ALIGNED + lane], n, work, at + lane, stride + lanes);
        }
    }

    private static void solveGroup(
            Primitives primitives, double[] work, Batch b, int first, int used, double[] x, Status[] statuses) {
        int lanes = primitives.blocking().lanes();
        int n = b.rows();
        int size = n * b.columns();
        int at = matrixAt(n, lanes) + n * n * lanes;
        for (int side = 0; side < b.columns(); side += SIDES) {
            int sides = Math.min(SIDES, b.columns() - side);
            load(primitives, b, first, used, side, sides, work, at);
            substitute(primitives, work, n, sides, at);
            if (sides == b.columns()) {
                primitives.transpose(size, used, work, at, lanes, x, first * size, size);
            } else {
                for (int i = 0; i < n; i++) {
                    primitives.transpose(
                            sides,
                            used,
                            work,
                            at + i * sides * lanes,
                            lanes,
                            x,
                            first * size + i * b.columns() + side,
                            size);
                }
            }
        }
        for (int member = first; member < first + used; member++) {
            statuses[member] = PivotRule.settle(statuses[member], b, member, x);
        }
    }

    private static void substitute(Primitives primitives, double[] work, int n, int sides, int at) {
        int lanes = primitives.blocking().lanes();
        int lu = matrixAt(n, lanes);
        int luStride = n * lanes;
        int stride = sides * lanes;
        for (int k = 0; k < n - 1; k++) {
            primitives.swapInLanes(n - k, sides, work, at + k * stride, stride, pivotAt(k, lanes));
        }
        for (int i = 1; i < n; i++) {
            primitives.subtractInLanes(sides, i, work, at + i * stride, lanes, at, stride, lu + i * luStride, lanes);
        }
        int last = at + (n - 1) * stride;
        for (int i = n - 1; i >= 0; i--) {
            int row = lu + i * luStride;
            // The newest unknown comes last in the sum, so that one row's sum overlaps with the next.
            primitives.subtractInLanes(
                    sides, n - 1 - i, work, at + i * stride, lanes, last, -stride, row + (n - 1) * lanes, -lanes);
            primitives.divideInLanes(sides, work, at + i * stride, lanes, row + i * lanes);
        }
    }

    /** Spreads some columns of each member over the lanes. Unused lanes keep old values, which nobody reads. */
    private static void load(
            Primitives primitives, Batch batch, int first, int used, int column, int columns, double[] work, int at) {
        int lanes = primitives.blocking().lanes();
        int rows = batch.rows();
        int size = rows * batch.columns();
        int start = first * size;
        if (columns == batch.columns() && (batch.isRowMajor() || columns == 1)) {
            primitives.transpose(used, size, batch.data(), start, size, work, at, lanes);
        } else if (batch.isRowMajor()) {
            for (int i = 0; i < rows; i++) {
                primitives.transpose(
                        used,
                        columns,
                        batch.data(),
                        start + i * batch.columns() + column,
                        size,
                        work,
                        at + i * columns * lanes,
                        lanes);
            }
        } else {
            for (int j = 0; j < columns; j++) {
                primitives.transpose(
                        used,
                        rows,
                        batch.data(),
                        start + (column + j) * rows,
                        size,
                        work,
                        at + j * lanes,
                        columns * lanes);
            }
        }
    }
}
