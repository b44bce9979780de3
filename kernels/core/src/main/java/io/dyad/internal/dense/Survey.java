package io.dyad.internal.dense;

import io.dyad.internal.run.CpuContext;
import io.dyad.internal.run.Passes;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What one pass tells of a matrix: whether it is finite, the largest entries that equilibrate it, and its norms. A norm
 * may overflow.
 *
 * @param largest the largest magnitude that is a number
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record Survey(
        Dense matrix, double[] rowLargest, double[] columnLargest, double largest, double norm1, double normInfinity) {
    /** The entries of one task. The tasks follow the shape alone, since they fix the order of the sums. */
    private static final int TASK = 1 << 18;

    /** The fewest lines of a task, which keeps the tasks' own sums small beside the matrix. */
    private static final int LEAST_LINES = 256;

    /** What an entry costs, in operations at the speed of the tile. */
    private static final double ENTRY_COST = 12;

    /** The lines that are handed to a {@link Companion} at once: as many as the widest vector has floats. */
    public static final int SHARED_LINES = 16;

    /** More work on the rows of a row-major matrix, or the columns of another, which shares their trip from memory. */
    public interface Companion {
        void accept(Passes passes, int from, int to);
    }

    /** Refuses entries that are not finite. */
    public static Survey of(Compute compute, Dense a) {
        return of(compute, a, null);
    }

    /** The same, with a companion. Several threads may call it, for different lines. */
    public static Survey of(Compute compute, Dense a, @Nullable Companion companion) {
        Dense lines = a.byLines();
        int chunk = Math.max(LEAST_LINES, TASK / Math.max(1, lines.columns) & -SHARED_LINES);
        Band[] bands = new Band[Math.max(0, lines.rows - 1) / chunk + 1];
        double[] lineLargest = new double[lines.rows];
        if (bands.length == 1 && companion == null) {
            bands[0] = new Band(lines.columns);
            bands[0].take(Passes.of(compute.primitivesFor(a)), lines, 0, lines.rows, lineLargest);
        } else {
            compute.host.forRanges(lines.rows, chunk, ENTRY_COST * a.rows * a.columns, (scratch, from, to) -> {
                Band band = new Band(lines.columns);
                bands[from / chunk] = band;
                for (int top = from; top < to; top += SHARED_LINES) {
                    int end = Math.min(to, top + SHARED_LINES);
                    // The lighter loop goes first, since it draws the lines from memory faster.
                    if (companion != null) {
                        companion.accept(Passes.of(scratch.primitives()), top, end);
                    }
                    band.take(Passes.of(scratch.primitives()), lines, top, end, lineLargest);
                }
            });
        }
        Band all = bands[0];
        for (int k = 1; k < bands.length; k++) {
            all.add(bands[k]);
        }
        double across = largest(all.sums);
        if (!Double.isFinite(across)) {
            compute.requireFinite("the matrix", a);
        }
        if (a.structure.symmetric()) {
            return new Survey(a, all.largest, all.largest, largest(all.largest), across, across);
        }
        return a.isRowMajor()
                ? new Survey(a, lineLargest, all.largest, largest(lineLargest), across, all.lineSum)
                : new Survey(a, all.largest, lineLargest, largest(lineLargest), all.lineSum, across);
    }

    /** That of this matrix under a scaling, which may have left it as it is. */
    public Survey after(Compute compute, Dense scaled) {
        return scaled == matrix ? this : of(compute, scaled);
    }

    public Magnitudes magnitudes() {
        return Magnitudes.of(matrix, largest, norm1);
    }

    private static double largest(double[] x) {
        return CpuContext.PLAIN.largest(x.length, x, 0);
    }

    /** Some lines' largest magnitude and sum of magnitudes at each place, and the largest sum along one of them. */
    private static final class Band {
        private final double[] largest;
        private final double[] sums;
        private final double[] parts = new double[Passes.PARTS];
        private double lineSum;

        Band(int length) {
            largest = new double[length];
            sums = new double[length];
        }

        void take(Passes passes, Dense lines, int from, int to, double[] lineLargest) {
            for (int i = from; i < to; i++) {
                int at = lines.index(i, 0);
                if (!lines.structure.symmetric()) {
                    int start = lines.start(i) & -Passes.PARTS;
                    lineLargest[i] = passes.survey(start, lines.end(i), lines.data, at, largest, sums, parts);
                    lineSum = Math.max(lineSum, takeSum());
                    continue;
                }
                // What lies to the right of the line's block on the diagonal also stands for what lies under it.
                int start = i & -Passes.PARTS;
                int right = Math.min(lines.columns, start + Passes.PARTS);
                passes.survey(start, right, lines.data, at, largest, sums, parts);
                takeSum();
                double most = passes.survey(right, lines.columns, lines.data, at, largest, sums, parts);
                largest[i] = Math.max(largest[i], most);
                sums[i] += takeSum();
            }
        }

        private double takeSum() {
            double sum =
                    ((parts[0] + parts[4]) + (parts[2] + parts[6])) + ((parts[1] + parts[5]) + (parts[3] + parts[7]));
            Arrays.fill(parts, 0);
            return sum;
        }

        void add(Band other) {
            for (int j = 0; j < sums.length; j++) {
                largest[j] = Math.max(largest[j], other.largest[j]);
                sums[j] += other.sums[j];
            }
            lineSum = Math.max(lineSum, other.lineSum);
        }
    }
}
