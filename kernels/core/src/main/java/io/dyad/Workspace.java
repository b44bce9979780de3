package io.dyad;

import io.dyad.internal.batch.GrowthCheck;
import io.dyad.internal.batch.SecondLook;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.lu.LuFactors;
import io.dyad.spi.PivotRule;
import org.jspecify.annotations.Nullable;

/**
 * The in-place layer, for hot loops: it works in the caller's arrays. On a CPU backend and one thread it allocates
 * nothing once warm, except for a batch member that needs a second look; a job that is shared among threads allocates a few
 * small objects. Use one for each thread.
 *
 * <p>Matrices are row-major: entry (i, j) is at {@code offset + i * stride + j}, so the stride is the leading
 * dimension. Column-major data is the transpose of that: factor it as it lies, and use {@link #solveTransposed}.
 * Arguments are checked before anything is written. After an overflow or an interrupt the outputs hold partial work.
 */
public final class Workspace {
    private final Compute compute;
    private PivotRule rule = new PivotRule(0, 0);

    Workspace(Compute compute) {
        this.compute = compute;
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
     * @param x receives the answers, member after member, each row after row; neither batch may wrap it
     * @param statuses receives one status a member
     * @return how many members failed
     */
    public int solveBatch(Batch a, Batch b, Tolerance tolerance, double[] x, Status[] statuses) {
        return solveBatch(a, b, tolerance, x, statuses, null);
    }

    BatchSolution solveBatch(Batch a, Batch b, Tolerance tolerance) {
        return new BatchSolution(
                compute.backend, b, (x, statuses, ambiguous) -> solveBatch(a, b, tolerance, x, statuses, ambiguous));
    }

    private int solveBatch(
            Batch a, Batch b, Tolerance tolerance, double[] x, Status[] statuses, boolean @Nullable [] ambiguous) {
        int n = a.rows();
        Checks.squareMembers(a);
        Checks.sides(a.count(), n, b);
        Checks.room("x", b.data().length, x.length);
        Checks.room("statuses", a.count(), statuses.length);
        if (b.data().length == 0) {
            new BatchLu(compute, a, tolerance).solveInto(b, x, statuses, ambiguous);
            return failures(a.count(), statuses);
        }
        if (x == a.data() || x == b.data()) {
            throw new IllegalArgumentException("x is also an input's array: give the answers one of their own");
        }
        compute.engine.solveBatch(a, b, ruleFor(tolerance), x, statuses);
        GrowthCheck.overAnswers(compute, a, b, ruleFor(tolerance), x, statuses);
        int failures = failures(a.count(), statuses);
        if (failures == 0 || !tolerance.isDefault()) {
            return failures;
        }
        SecondLook.atEach(
                compute, a, statuses, (member, look) -> look.solve(compute, b, member, x, statuses, ambiguous));
        return failures(a.count(), statuses);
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

    private static int failures(int count, Status[] statuses) {
        int failures = 0;
        for (int member = 0; member < count; member++) {
            failures += statuses[member] == Status.OK ? 0 : 1;
        }
        return failures;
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
