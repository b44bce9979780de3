package io.dyad.internal.cpu;

import io.dyad.Pivoting;
import io.dyad.spi.Primitives;
import io.dyad.spi.Reduction;

/**
 * A rook {@link Reduction} in place, which updates the whole remainder at each step. For small members that beats
 * {@link BlockedRook}.
 */
final class UnblockedRook extends RookSearch {
    private static final int MOST_ENTRIES = 1024;

    private final Primitives primitives;
    private final Reduction job;
    private final double[] a;
    private final int stride;
    private int at;

    UnblockedRook(Primitives primitives, Reduction job) {
        this.primitives = primitives;
        this.job = job;
        a = job.data();
        stride = job.stride();
    }

    static boolean suits(Reduction job) {
        return job.pivoting() == Pivoting.ROOK && job.rows() * job.columns() <= MOST_ENTRIES;
    }

    /** Eliminates, and returns the number of steps taken. */
    int run(int member) {
        at = job.offset() + member * job.rows() * stride;
        double threshold = job.thresholds()[member];
        for (step = 0; step < job.maxSteps() && hasPivot(threshold); step++) {
            if (searchRook() <= threshold) {
                searchAll(threshold);
            }
            job.rowSwaps()[member * job.maxSteps() + step] = pivotRow;
            job.columnSwaps()[member * job.maxSteps() + step] = pivotColumn;
            takePivot();
        }
        return step;
    }

    /**
     * Whether the remainder has an entry above the threshold. Its first entry usually is one, so that is tried before a
     * full scan.
     */
    private boolean hasPivot(double threshold) {
        return Math.abs(a[at + step * (stride + 1)]) > threshold || searchAll(threshold);
    }

    @Override
    double searchRow(int i) {
        int row = at + i * stride;
        pivotColumn = step + placeOfLargest(job.columns() - step, row + step, 1);
        return Math.abs(a[row + pivotColumn]);
    }

    @Override
    double searchColumn(int j) {
        pivotRow = step + placeOfLargest(job.rows() - step, at + step * stride + j, stride);
        return Math.abs(a[at + pivotRow * stride + j]);
    }

    /**
     * idamax without branches, which lines this short would mispredict. Magnitudes order as their bits do, and {@code
     * larger} is all ones where the entry beats the best so far.
     */
    private int placeOfLargest(int length, int first, int distance) {
        long largest = -1;
        int best = 0;
        for (int entry = first, place = 0, end = first + length * distance; entry != end; entry += distance, place++) {
            long gain = largest - (Double.doubleToRawLongBits(a[entry]) & Long.MAX_VALUE);
            long larger = gain >> 63;
            largest -= gain & larger;
            best ^= (best ^ place) & (int) larger;
        }
        return best;
    }

    /** Whether any entry is above the threshold. The pivot is then the first of the largest. */
    private boolean searchAll(double threshold) {
        double largest = threshold;
        for (int i = step; i != job.rows(); i++) {
            for (int j = step, row = at + i * stride; j != job.columns(); j++) {
                if (Math.abs(a[row + j]) > largest) {
                    largest = Math.abs(a[row + j]);
                    pivotRow = i;
                    pivotColumn = j;
                }
            }
        }
        return largest > threshold;
    }

    /** Swaps the pivot to (step, step), and eliminates below it. */
    private void takePivot() {
        int top = at + step * stride;
        int end = at + job.rows() * stride;
        primitives.swap(job.columns(), a, top, at + pivotRow * stride);
        for (int row = at; row != end; row += stride) {
            RowSwaps.exchange(a, row + step, row + pivotColumn);
        }
        if (top + stride != end) {
            UnblockedLu.eliminate(primitives, job.rows() - step - 1, job.columns(), step, false, a, top, stride);
        }
    }
}
