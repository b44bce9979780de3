package io.dyad;

import io.dyad.internal.batch.BatchDriver;
import io.dyad.internal.batch.KeptBatch;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.lu.LuFactors;
import io.dyad.internal.stack.BatchJob;
import io.dyad.internal.stack.Stack;
import io.dyad.spi.PivotRule;
import java.nio.DoubleBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The in-place layer, for hot loops: it works in the caller's arrays. On a CPU backend and one thread it allocates
 * nothing once warm, except for a batch member that needs a second look; a job that is shared among threads allocates a
 * few small objects. Use one for each thread, since its batches take turns.
 *
 * <p>Matrices are row-major: entry (i, j) is at {@code offset + i * stride + j}, so the stride is the leading
 * dimension. Column-major data is the transpose of that: factor it as it lies, and use {@link #solveTransposed}.
 * Arguments are checked before anything is written. After an overflow or an interrupt the outputs hold partial work.
 */
public final class Workspace {
    private final Compute compute;
    private final BatchDriver batches;
    private final BatchJob job = new BatchJob();
    private PivotRule rule = new PivotRule(0, 0);

    Workspace(Compute compute) {
        this.compute = compute;
        batches = new BatchDriver(compute);
    }

    /**
     * Overwrites A with the factors of PA = LU: U on and above the diagonal, and L below it without its ones. Step k
     * exchanges rows k and {@code pivots[k]}.
     *
     * @param pivots has room for min(rows, columns) entries
     * @return the first step whose pivot is exactly zero, or −1 if there is none
     * @throws ArithmeticException if the factors overflow
     */
    public int factor(int rows, int columns, double[] a, int offset, int stride, int[] pivots) {
        Checks.window("the matrix", rows, columns, a, offset, stride);
        int steps = Math.min(rows, columns);
        Checks.room("pivots", steps, pivots.length);
        if (steps == 0) {
            return -1;
        }
        requireFinite("the matrix", rows, columns, a, offset, stride);
        compute.engine.factor(rows, columns, a, offset, stride, pivots, false);
        if (LuFactors.overflowed(compute.host.primitives(0), rows, columns, a, offset, stride)) {
            throw Checks.factorsOverflow();
        }
        return LuFactors.firstZeroPivot(steps, a, offset, stride);
    }

    /**
     * Overwrites the n×sides matrix B with the solution of AX = B, given what {@link #factor} made of A. B may share an
     * array with the factors, but no entry.
     *
     * @throws SingularMatrixException if a pivot is exactly zero; the condition is not estimated
     * @throws ArithmeticException if the solution overflows
     */
    public void solve(
            int n, double[] lu, int offset, int stride, int[] pivots, int sides, double[] b, int bOffset, int bStride) {
        solve(false, n, lu, offset, stride, pivots, sides, b, bOffset, bStride);
    }

    /** The same as {@link #solve}, for AᵀX = B. */
    public void solveTransposed(
            int n, double[] lu, int offset, int stride, int[] pivots, int sides, double[] b, int bOffset, int bStride) {
        solve(true, n, lu, offset, stride, pivots, sides, b, bOffset, bStride);
    }

    private void solve(
            boolean transposed,
            int n,
            double[] lu,
            int offset,
            int stride,
            int[] pivots,
            int sides,
            double[] b,
            int bOffset,
            int bStride) {
        Checks.window("the factors", n, n, lu, offset, stride);
        Checks.window("the right side", n, sides, b, bOffset, bStride);
        Checks.room("pivots", n, pivots.length);
        for (int k = 0; k < n; k++) {
            if (pivots[k] < k || pivots[k] >= n) {
                throw new IllegalArgumentException(
                        "pivots[" + k + "] is " + pivots[k] + ": it must be from " + k + " to " + (n - 1));
            }
        }
        requireFinite("the right side", n, sides, b, bOffset, bStride);
        int zero = LuFactors.firstZeroPivot(n, lu, offset, stride);
        if (zero >= 0) {
            throw Checks.zeroPivot(zero);
        }
        if (n > 0 && sides > 0) {
            compute.engine.solve(n, lu, offset, stride, pivots, false, transposed, sides, b, bOffset, bStride);
            if (!isFinite(n, sides, b, bOffset, bStride)) {
                compute.requireInRange("the solution", new Dense(b, bOffset, n, sides, bStride, 1));
            }
        }
    }

    /** Solves a batch at the default tolerance, as the method with a tolerance does. */
    public int solveBatch(Batch a, Batch b, double[] x, Status[] statuses) {
        return solveBatch(a, b, Tolerance.DEFAULT, x, statuses);
    }

    /**
     * Solves a batch as {@link Dyad#solveBatch(Batch, Batch, Tolerance)} does, into the caller's arrays.
     *
     * @param x receives the answers, member after member, each row after row; it must not overlap either batch
     * @param statuses receives one status a member
     * @return how many members failed
     */
    public synchronized int solveBatch(Batch a, Batch b, Tolerance tolerance, double[] x, Status[] statuses) {
        job.into(x);
        return checkAndSolve(a, b, tolerance, x.length, statuses);
    }

    /** The same at the default tolerance, into a buffer from its position on. The position does not move. */
    public int solveBatch(Batch a, Batch b, DoubleBuffer x, Status[] statuses) {
        return solveBatch(a, b, Tolerance.DEFAULT, x, statuses);
    }

    /** The same, at a tolerance. */
    public synchronized int solveBatch(Batch a, Batch b, Tolerance tolerance, DoubleBuffer x, Status[] statuses) {
        job.into(Checks.writable(x));
        return checkAndSolve(a, b, tolerance, x.remaining(), statuses);
    }

    private int checkAndSolve(Batch a, Batch b, Tolerance tolerance, int room, Status[] statuses) {
        try {
            Checks.squareMembers(a);
            Checks.sides(a.count(), a.rows(), b);
            Checks.answers(job.x.shaped(a.count(), a.rows(), b.columns(), true), room, a);
            Checks.answers(job.x, room, b);
            Checks.room("statuses", a.count(), statuses.length);
            return solve(a.stack, b.stack, tolerance, statuses, null);
        } finally {
            job.release();
        }
    }

    /** For shapes that fit. */
    BatchSolution solveBatch(Stack a, Stack b, Tolerance tolerance) {
        return new BatchSolution(compute.backend, a.count(), b, (x, statuses, ambiguous) -> {
            job.into(x);
            solve(a, b, tolerance, statuses, ambiguous);
        });
    }

    private int solve(Stack a, Stack b, Tolerance tolerance, Status[] statuses, boolean @Nullable [] ambiguous) {
        if (a.count() > 0 && b.size() > 0) {
            return batches.solve(job.solve(a, b, ruleFor(tolerance), statuses), ambiguous);
        }
        KeptBatch factors = new KeptBatch(compute, a.count(), a.rows(), ruleFor(tolerance), false);
        factors.factor(job, a);
        return factors.solve(job, b, statuses, ambiguous);
    }

    /** Keeps the last rule, so that a loop with one tolerance allocates none. */
    private PivotRule ruleFor(Tolerance tolerance) {
        if (tolerance.isDefault()) {
            return tolerance.pivotRule();
        }
        if (rule.relative() != tolerance.relativePart(0, 0) || rule.absolute() != tolerance.absolutePart()) {
            rule = tolerance.pivotRule();
        }
        return rule;
    }

    private boolean isFinite(int rows, int columns, double[] a, int offset, int stride) {
        return Double.isFinite(
                Norms.largest(compute.host.primitives(16.0 * rows * columns), rows, columns, a, offset, stride));
    }

    private void requireFinite(String name, int rows, int columns, double[] a, int offset, int stride) {
        if (!isFinite(rows, columns, a, offset, stride)) {
            compute.requireFinite(name, new Dense(a, offset, rows, columns, stride, 1));
        }
    }
}
