package io.dyad.internal.batch;

import io.dyad.Matrix;
import io.dyad.Status;
import io.dyad.internal.cpu.FirstLook;
import io.dyad.internal.cpu.RowSwaps;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.ScaledProduct;
import io.dyad.internal.scale.ScaledDeterminant;
import io.dyad.internal.stack.BatchEngine;
import io.dyad.internal.stack.BatchJob;
import io.dyad.internal.stack.FactorStore;
import io.dyad.internal.stack.Stack;
import io.dyad.spi.PivotRule;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The stages of {@link BatchDriver}, with all their factors kept. Between two factorizations, any threads may solve. */
public final class KeptBatch {
    public final int n;

    /** The last word on each member's matrix. */
    public final Status[] statuses;

    public final boolean[] ambiguous;

    private final BatchEngine engine;
    private final FactorStore store;
    private final HandedOver handedOver;
    private final PivotRule rule;
    private int count;

    /** @param byMember whether to keep the factors so that {@link #pivotProduct} and {@link #inverse} can find them */
    public KeptBatch(Compute compute, int capacity, int n, PivotRule rule, boolean byMember) {
        this.n = n;
        this.rule = rule;
        engine = OutsideBatches.engineOf(compute);
        store = byMember ? engine.reserveByMember(capacity, n) : engine.reserve(capacity, n);
        handedOver = new HandedOver(compute);
        statuses = new Status[capacity];
        ambiguous = new boolean[capacity];
    }

    /** The members that were factored last. */
    public int count() {
        return count;
    }

    /** Fills in the job, and returns how many members failed. */
    public int factor(BatchJob job, Stack a) {
        count = a.count();
        Arrays.fill(ambiguous, 0, count, false);
        if (count == 0 || n == 0) {
            Arrays.fill(statuses, 0, count, Status.OK);
            return 0;
        }
        engine.run(job.factor(count, a, rule, store));
        System.arraycopy(store.statuses, 0, statuses, 0, count);
        job.statuses = statuses;
        if (FirstLook.isDefault(rule)) {
            handedOver.run(job, ambiguous);
        }
        return job.failures();
    }

    /** Takes a job that says where the answers go, and returns how many members failed. */
    public int solve(BatchJob job, Stack b, Status[] solved, boolean @Nullable [] doubts) {
        job.solve(count, store, b, solved);
        if (count == 0 || b.size() == 0) {
            System.arraycopy(statuses, 0, solved, 0, count);
            if (doubts != null) {
                System.arraycopy(ambiguous, 0, doubts, 0, count);
            }
        } else {
            engine.run(job);
            handedOver.run(job, doubts);
        }
        return job.failures();
    }

    /** Null where the engine's factors are the last word, or the member is singular. */
    public @Nullable ScaledDeterminant equilibratedDeterminant(int member) {
        return handedOver.determinant(member);
    }

    /** The determinant by the engine's factors. */
    public ScaledProduct pivotProduct(int member) {
        fetch();
        return ScaledProduct.of(RowSwaps.sign(store.pivots, member * n, n), n, store.lu, member * n * n, n + 1);
    }

    /** One member's inverse by the engine's factors, row after row, or null if they give none. */
    public double @Nullable [] inverse(int member) {
        fetch();
        FactorStore own = FactorStore.byMember(1, n);
        System.arraycopy(store.lu, member * n * n, own.lu, 0, n * n);
        System.arraycopy(store.pivots, member * n, own.pivots, 0, n);
        own.statuses[0] = store.statuses[member];
        BatchJob job = new BatchJob().solve(1, own, identity(n), new Status[1]);
        engine.run(job.into(new double[n * n]));
        return job.failures() == 0 ? job.x.array() : null;
    }

    private void fetch() {
        if (store.remote != null) {
            store.remote.fetch();
        }
    }

    /** Frees what the factors take on a device. */
    public void discard() {
        if (store.remote != null) {
            store.remote.discard();
        }
    }

    /** The right side that gives every member's inverse. */
    public static Stack identity(int n) {
        return Stack.of(1, n, n, true, Matrix.identity(n).toRowMajor());
    }
}
