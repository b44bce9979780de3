package io.dyad.internal.cpu;

import static io.dyad.internal.run.Scratch.ALIGNED;

import io.dyad.Pivoting;
import io.dyad.internal.run.CpuContext;
import io.dyad.internal.run.Progress;
import io.dyad.internal.run.Scratch;
import io.dyad.internal.run.View;
import io.dyad.spi.Primitives;
import io.dyad.spi.Reduction;

/**
 * One member of a {@link Reduction}. A rook search looks at about three rows and columns a step, so only those are
 * brought up to date, and a block of steps reaches the rest as one matrix product. Complete pivoting needs every entry
 * at every step, so it updates each row and searches it while that row is in the cache.
 */
final class BlockedRook extends RookSearch {
    private static final int DELAY = 32;

    private final CpuContext host;
    private final Scratch scratch;
    private final Reduction job;
    private final int m;
    private final int n;
    private final double[] a;
    private final int at;
    private final int stride;
    private final int swapsAt;
    private final double threshold;
    private final int delay;

    /** The delayed steps' multipliers, a column to a row of {@link #pitch} doubles; then the pivot row. */
    private final double[] work;

    private final int pitch;
    private final int rowAt;

    /** For each step, how many rows had left the block and missed its column swap. */
    private final int[] blockStart;

    private int applied;

    BlockedRook(CpuContext host, Scratch scratch, Reduction job, int member) {
        this.host = host;
        this.scratch = scratch;
        this.job = job;
        m = job.rows();
        n = job.columns();
        a = job.data();
        stride = job.stride();
        at = job.offset() + member * m * stride;
        swapsAt = member * job.maxSteps();
        threshold = job.thresholds()[member];
        // The multipliers of a large matrix may take a tenth of its memory.
        int affordable = (int) Math.min(DELAY, Math.max(n / 10, (1L << 16) / m));
        delay = Math.max(1, Math.min(affordable, scratch.blocking.depth()));
        pitch = Gemm.pitch(m);
        rowAt = ALIGNED + delay * pitch;
        work = scratch.members(delay * pitch + n);
        blockStart = new int[job.maxSteps()];
    }

    /** Eliminates, and returns the number of steps taken. */
    int run(Progress progress) {
        while (step < job.maxSteps() && findPivot()) {
            takePivot();
            if (step - applied == delay && job.pivoting() != Pivoting.COMPLETE) {
                applyDelayed();
            }
            if (step % DELAY == 0) {
                Progress.checkInterrupt();
                progress.add(2.0 * DELAY * (m - step) * (n - step));
            }
        }
        applyDelayed();
        swapFinishedRows();
        return step;
    }

    /** Leaves the pivot's row and column, up to date, in the work area; false if elimination ends here. */
    private boolean findPivot() {
        if (job.pivoting() == Pivoting.NONE) {
            searchRow(step);
            double below = searchColumn(step);
            pivotRow = step;
            pivotColumn = step;
            return work[rowAt + step] != 0 || below == 0;
        }
        return (job.pivoting() == Pivoting.ROOK && searchRook() > threshold) || searchAll();
    }

    private boolean searchAll() {
        if (step - applied > 1) {
            applyDelayed();
        }
        Primitives primitives = scratch.expect(2.0 * (m - step) * (n - step)).primitives();
        int delayed = step - applied;
        storeMultipliers();
        double largest = -1;
        int row = step;
        int column = step;
        for (int i = step; i < m; i++) {
            int start = at + i * stride + step;
            primitives.subtractCombination(
                    n - step, delayed, work, ALIGNED + i, pitch, a, at + applied * stride + step, stride, a, start);
            int j = primitives.indexOfLargest(n - step, a, start);
            if (Math.abs(a[start + j]) > largest) {
                largest = Math.abs(a[start + j]);
                row = i;
                column = step + j;
            }
        }
        applied = step;
        searchRow(row);
        searchColumn(column);
        pivotRow = row;
        pivotColumn = column;
        return largest > threshold;
    }

    /** Brings row i up to date in the work area first. */
    @Override
    double searchRow(int i) {
        Primitives primitives = scratch.primitives();
        System.arraycopy(a, at + i * stride + step, work, rowAt + step, n - step);
        primitives.subtractCombination(
                n - step,
                step - applied,
                work,
                ALIGNED + i,
                pitch,
                a,
                at + applied * stride + step,
                stride,
                work,
                rowAt + step);
        pivotColumn = step + primitives.indexOfLargest(n - step, work, rowAt + step);
        return Math.abs(work[rowAt + pivotColumn]);
    }

    /** The same for column j, with the same roundings, so that the two agree on the entry that they share. */
    @Override
    double searchColumn(int j) {
        Primitives primitives = scratch.primitives();
        int column = ALIGNED + (step - applied) * pitch;
        for (int i = step, from = at + step * stride + j; i < m; i++, from += stride) {
            work[column + i] = a[from];
        }
        primitives.subtractCombination(
                m - step,
                step - applied,
                a,
                at + applied * stride + j,
                stride,
                work,
                ALIGNED + step,
                pitch,
                work,
                column + step);
        pivotRow = step + primitives.indexOfLargest(m - step, work, column + step);
        return Math.abs(work[column + pivotRow]);
    }

    private void takePivot() {
        Primitives primitives = scratch.primitives();
        int top = at + step * stride;
        int delayed = step - applied;
        job.rowSwaps()[swapsAt + step] = pivotRow;
        job.columnSwaps()[swapsAt + step] = pivotColumn;
        blockStart[step] = applied;
        if (pivotRow != step) {
            int other = at + pivotRow * stride;
            primitives.swap(applied, a, top, other);
            System.arraycopy(a, top + step, a, other + step, n - step);
            for (int t = 0; t <= delayed; t++) {
                RowSwaps.exchange(work, ALIGNED + t * pitch + step, ALIGNED + t * pitch + pivotRow);
            }
        }
        System.arraycopy(work, rowAt + step, a, top + step, n - step);
        if (pivotColumn != step) {
            for (int row = at + applied * stride; row <= top; row += stride) {
                RowSwaps.exchange(a, row + step, row + pivotColumn);
            }
            // Below the pivot the move is one-way: the pivot's column is in the work area.
            int distance = pivotColumn - step;
            for (int i = step + 1, from = top + stride + step; i < m; i++, from += stride) {
                a[from + distance] = a[from];
            }
        }
        RecursivePanel.divide(primitives, m - step - 1, a[top + step], work, ALIGNED + delayed * pitch + step + 1);
        step++;
    }

    private void applyDelayed() {
        storeMultipliers();
        int first = applied;
        int next = step;
        applied = step;
        int rows = m - next;
        int columns = n - next;
        if (next == first || rows == 0 || columns == 0) {
            return;
        }
        double flops = 2.0 * rows * columns * (next - first);
        int threads = host.threadsFor(flops, rows);
        CpuContext.RangeTask update = (own, from, to) -> {
            int mark = own.views.mark();
            View whole = own.views.of(m, n, a, at, stride);
            View below = whole.rows(next + from, next + to);
            Gemm.subtract(
                    own,
                    below.columns(next, n),
                    below.columns(first, next),
                    whole.block(first, next, next - first, columns));
            own.views.release(mark);
        };
        if (threads == 1) {
            update.run(scratch.expect(flops), 0, rows);
        } else {
            host.forRanges(rows, Math.max(64, rows / (4 * threads)), flops, update);
        }
    }

    private void storeMultipliers() {
        int delayed = step - applied;
        for (int t = 0; t < delayed; t++) {
            for (int i = applied + t + 1; i < step; i++) {
                a[at + i * stride + applied + t] = work[ALIGNED + t * pitch + i];
            }
        }
        scratch.primitives()
                .transpose(delayed, m - step, work, ALIGNED + step, pitch, a, at + step * stride + applied, stride);
    }

    /** Gives the rows of earlier blocks their column swaps, a row at a time rather than a cache line per entry. */
    private void swapFinishedRows() {
        int[] swaps = job.columnSwaps();
        int firstMissed = 0;
        for (int i = 0; i < step; i++) {
            while (firstMissed < step && blockStart[firstMissed] <= i) {
                firstMissed++;
            }
            int row = at + i * stride;
            for (int k = firstMissed; k < step; k++) {
                RowSwaps.exchange(a, row + k, row + swaps[swapsAt + k]);
            }
        }
    }
}
