package io.dyad.internal.stack;

import io.dyad.Status;
import io.dyad.spi.PivotRule;
import java.nio.DoubleBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Work on the first {@link #count} members of a batch: to factor them, to solve with their factors, or both at once. Its owner
 * fills it anew for each call, so that a call allocates nothing.
 */
public final class BatchJob {
    private static final PivotRule NO_RULE = new PivotRule(0, 0);
    private static final Status[] NO_STATUSES = {};

    public int count;
    public int n;

    /** Null if the members were factored before. */
    public @Nullable Stack a;

    public PivotRule rule = NO_RULE;

    /** Null if the factors are not kept. */
    public @Nullable FactorStore factors;

    /** Null if nothing is solved. */
    public @Nullable Stack b;

    /** The answers, in the shape of B and row-major. */
    public final Stack x = new Stack();

    public Status[] statuses = NO_STATUSES;

    public BatchJob solve(Stack a, Stack b, PivotRule rule, Status[] statuses) {
        return set(a.count(), a.rows(), a, rule, null, b, statuses);
    }

    public BatchJob factor(int count, Stack a, PivotRule rule, FactorStore factors) {
        return set(count, factors.n, a, rule, factors, null, factors.statuses);
    }

    /** The count must be that which was factored. */
    public BatchJob solve(int count, FactorStore factors, Stack b, Status[] statuses) {
        return set(count, factors.n, null, NO_RULE, factors, b, statuses);
    }

    /** Says where the answers go. */
    public BatchJob into(double[] answers) {
        x.in(answers, 0);
        return this;
    }

    public BatchJob into(DoubleBuffer answers) {
        x.in(answers);
        return this;
    }

    private BatchJob set(
            int count,
            int n,
            @Nullable Stack a,
            PivotRule rule,
            @Nullable FactorStore factors,
            @Nullable Stack b,
            Status[] statuses) {
        this.count = count;
        this.n = n;
        this.a = a;
        this.rule = rule;
        this.factors = factors;
        this.b = b;
        this.statuses = statuses;
        x.shaped(count, n, b == null ? 0 : b.columns(), true);
        return this;
    }

    /** Lets go of the caller's memory. */
    public void release() {
        set(0, 0, null, NO_RULE, null, null, NO_STATUSES).x.release();
    }

    /** Whether this thread may touch all the caller's memory. */
    public boolean isReachable() {
        return (a == null || a.isReachable()) && (b == null || b.isReachable()) && x.isReachable();
    }

    public int failures() {
        int failures = 0;
        for (int member = 0; member < count; member++) {
            failures += statuses[member] == Status.OK ? 0 : 1;
        }
        return failures;
    }
}
