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

    /** Columns that go through all the steps together, so that they stay in the level-1 cache. */
    private static final int BAND = 8;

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
            store(primitives, used, n, n, work, matrixAt(n, lanes), pitch(n), factors.lu(), first * n * n, n);
            for (int lane = 0; lane < used; lane++) {
                for (int k = 0; k < n; k++) {
                    factors.pivots()[(first + lane) * n + k] = k < n - 1 ? k + (int) work[pivotAt(k, lanes) + lane] : k;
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
        Batch kept = Batch.rowMajor(b.count(), n, n, factors.lu());
        System.arraycopy(factors.statuses(), from, statuses, from, to - from);
        for (int first = from; first < to; first += lanes) {
            int used = Math.min(lanes, to - first);
            load(primitives, kept, first, used, 0, n, work, matrixAt(n, lanes), pitch(n));
            for (int lane = 0; lane < lanes; lane++) {
                for (int k = 0; k < n; k++) {
                    work[pivotAt(k, lanes) + lane] = lane < used ? factors.pivots()[(first + lane) * n + k] - k : 0;
                }
            }
            solveGroup(primitives, work, b, first, used, x, statuses);
        }
    }

    private static double[] workArea(Scratch scratch, int n) {
        return scratch.members((1 + n + n * pitch(n) + n * SIDES) * scratch.blocking.lanes());
    }

    /** Entries from one row of the matrix to the next. An odd number spreads a long column over the cache sets. */
    private static int pitch(int n) {
        return n < 32 ? n : n | 1;
    }

    private static int pivotAt(int step, int lanes) {
        return ALIGNED + (1 + step) * lanes;
    }

    private static int matrixAt(int n, int lanes) {
        return pivotAt(n, lanes);
    }

    /** A step's swap moves only the later columns, so the multipliers stay in the order of their own step. */
    private static void factorGroup(
            Primitives primitives, double[] work, Batch a, int first, int used, PivotRule rule, Status[] statuses) {
        int lanes = primitives.blocking().lanes();
        int n = a.rows();
        int at = matrixAt(n, lanes);
        int stride = pitch(n) * lanes;
        load(primitives, a, first, used, 0, n, work, at, pitch(n));
        for (int i = 0; i < n && pitch(n) > n; i++) {
            // The padding repeats an entry, so that it cannot change the largest.
            System.arraycopy(work, at + i * stride, work, at + i * stride + n * lanes, lanes);
        }
        primitives.largestInLanes(n * pitch(n), work, at, ALIGNED);
        for (int left = 0; left < n; left += BAND) {
            int right = Math.min(n, left + BAND);
            for (int k = 0, diagonal = at; k < Math.min(right, n - 1); k++, diagonal += stride + lanes) {
                int from = Math.max(left, k + 1);
                if (k >= left) {
                    primitives.pivotInLanes(n - k, work, diagonal, stride, pivotAt(k, lanes));
                }
                primitives.eliminateInLanes(
                        n - k,
                        right - from,
                        work,
                        diagonal + (from - k) * lanes,
                        stride,
                        diagonal,
                        stride,
                        pivotAt(k, lanes));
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
        int at = matrixAt(n, lanes) + n * pitch(n) * lanes;
        for (int side = 0; side < b.columns(); side += SIDES) {
            int sides = Math.min(SIDES, b.columns() - side);
            load(primitives, b, first, used, side, sides, work, at, sides);
            substitute(primitives, work, n, sides, at);
            store(primitives, used, n, sides, work, at, sides, x, first * size + side, b.columns());
        }
        for (int member = first; member < first + used; member++) {
            statuses[member] = PivotRule.settle(statuses[member], b, member, x);
        }
    }

    private static void substitute(Primitives primitives, double[] work, int n, int sides, int at) {
        int lanes = primitives.blocking().lanes();
        int lu = matrixAt(n, lanes);
        int luStride = pitch(n) * lanes;
        int stride = sides * lanes;
        for (int k = 0; k < n - 1; k++) {
            primitives.eliminateInLanes(
                    n - k,
                    sides,
                    work,
                    at + k * stride,
                    stride,
                    lu + k * (luStride + lanes),
                    luStride,
                    pivotAt(k, lanes));
        }
        for (int side = 0; side < sides; side++) {
            primitives.backSubstituteInLanes(n, work, at + side * lanes, stride, lu, luStride);
        }
    }

    /** Spreads some columns of each member over the lanes. Unused lanes keep old values, which nobody reads. */
    private static void load(
            Primitives primitives,
            Batch batch,
            int first,
            int used,
            int column,
            int columns,
            double[] work,
            int at,
            int pitch) {
        int lanes = primitives.blocking().lanes();
        int rows = batch.rows();
        int size = rows * batch.columns();
        int start = first * size;
        if (columns == batch.columns() && pitch == columns && (batch.isRowMajor() || columns == 1)) {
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
                        at + i * pitch * lanes,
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
                        pitch * lanes);
            }
        }
    }

    /** Gathers some columns from the lanes into row-major members that are {@code width} wide. */
    private static void store(
            Primitives primitives,
            int used,
            int rows,
            int columns,
            double[] work,
            int at,
            int pitch,
            double[] to,
            int toAt,
            int width) {
        int lanes = primitives.blocking().lanes();
        if (columns == width && pitch == width) {
            primitives.transpose(rows * width, used, work, at, lanes, to, toAt, rows * width);
            return;
        }
        for (int i = 0; i < rows; i++) {
            primitives.transpose(
                    columns, used, work, at + i * pitch * lanes, lanes, to, toAt + i * width, rows * width);
        }
    }
}
