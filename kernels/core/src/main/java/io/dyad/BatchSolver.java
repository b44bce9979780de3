package io.dyad;

import io.dyad.internal.batch.KeptBatch;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.stack.BatchJob;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Factors a batch and solves with it, as often as a time loop needs, in memory of its own. Statuses and answers have the bits of
 * {@link Dyad#solveBatch(Batch, Batch, Tolerance)}. Once warm it allocates as little as a {@link Workspace}. Calls on it take turns,
 * so use one for each thread. A GPU backend keeps the factors on its device until {@link #close}.
 *
 * <pre>{@code
 * try (BatchSolver solver = dyad.batchSolver(cells, n)) {
 *     int failed = solver.factor(a);
 *     solver.solve(b, x);
 * }
 * }</pre>
 */
public final class BatchSolver implements AutoCloseable {
    private final BatchJob job = new BatchJob();
    private final Status[] statuses;
    private final boolean[] ambiguous;

    /** Null once closed. */
    private @Nullable KeptBatch factors;

    private boolean factored;

    BatchSolver(Compute compute, int count, int n, Tolerance tolerance) {
        Checks.batchShape(count, n, n);
        factors = new KeptBatch(compute, count, n, tolerance.pivotRule(), false);
        statuses = new Status[count];
        ambiguous = new boolean[count];
    }

    /**
     * Replaces the factors by those of A, which may have fewer members than this solver was made for. A is not kept, so it may be
     * refilled at once.
     *
     * @return how many members failed
     */
    public synchronized int factor(Batch a) {
        KeptBatch kept = open();
        if (a.rows() != kept.n || a.columns() != kept.n || a.count() > statuses.length) {
            throw new IllegalArgumentException(
                    "the batch has " + a.count() + " matrices of " + a.rows() + "x" + a.columns()
                            + ", but this solver is for up to " + statuses.length + " of " + kept.n + "x" + kept.n);
        }
        factored = false;
        try {
            int failures = kept.factor(job, a.stack);
            System.arraycopy(kept.statuses, 0, statuses, 0, a.count());
            System.arraycopy(kept.ambiguous, 0, ambiguous, 0, a.count());
            factored = true;
            return failures;
        } finally {
            job.release();
        }
    }

    /**
     * Solves each member that was factored last. B has a member for each of them, or one for all, and any number of columns.
     *
     * @param x receives the answers, member after member, each row after row, and NaN for a failed one; it must not overlap B
     * @return how many members failed
     * @throws IllegalStateException if nothing has been factored
     */
    public synchronized int solve(Batch b, double[] x) {
        job.into(x);
        return solve(b, x.length);
    }

    /** The same, into a buffer from its position on. The position does not move. */
    public synchronized int solve(Batch b, DoubleBuffer x) {
        job.into(Checks.writable(x));
        return solve(b, x.remaining());
    }

    private int solve(Batch b, int room) {
        try {
            KeptBatch kept = factored();
            Checks.sides(kept.count(), kept.n, b);
            Checks.answers(job.x.shaped(kept.count(), kept.n, b.columns(), true), room, b);
            Arrays.fill(ambiguous, 0, kept.count(), false);
            return kept.solve(job, b.stack, statuses, ambiguous);
        } finally {
            job.release();
        }
    }

    /** What became of a member in the last call of {@link #factor} or {@code solve}. A side that is not finite fails only its own solve. */
    public synchronized Status status(int member) {
        return statuses[Objects.checkIndex(member, factored().count())];
    }

    /** Whether a member is called singular only because it is in doubt, as in {@link BatchSolution#ambiguous}. */
    public synchronized boolean ambiguous(int member) {
        return ambiguous[Objects.checkIndex(member, factored().count())];
    }

    /** Lets go of the factors. Any later call but this one throws {@link IllegalStateException}. */
    @Override
    public synchronized void close() {
        if (factors != null) {
            factors.discard();
        }
        factors = null;
    }

    private KeptBatch open() {
        if (factors == null) {
            throw new IllegalStateException("this BatchSolver has been closed");
        }
        return factors;
    }

    private KeptBatch factored() {
        KeptBatch kept = open();
        if (!factored) {
            throw new IllegalStateException("this BatchSolver has no factors: call factor first, and let it finish");
        }
        return kept;
    }
}
