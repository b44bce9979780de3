package io.dyad.internal.batch;

import io.dyad.Batch;
import io.dyad.Status;
import io.dyad.internal.cpu.FirstLook;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.stack.BatchEngine;
import io.dyad.internal.stack.BatchJob;
import io.dyad.internal.stack.FactorStore;
import io.dyad.internal.stack.Stack;
import io.dyad.spi.BatchFactors;
import io.dyad.spi.Engine;
import io.dyad.spi.PivotRule;
import java.util.Arrays;

/**
 * Batch jobs on an engine that knows only the public {@link Engine}. It gets whole arrays with a side for each member: the caller's
 * own where they are such, and otherwise copies of a piece at a time. It judges by pivots alone, so {@link GrowthCheck} follows it.
 */
record OutsideBatches(Compute compute) implements BatchEngine {
    static BatchEngine engineOf(Compute compute) {
        return compute.engine instanceof BatchEngine own ? own : new OutsideBatches(compute);
    }

    @Override
    public void run(BatchJob job) {
        Stack a = job.a;
        Stack b = job.b;
        FactorStore kept = job.factors;
        boolean whole = (a == null || isWhole(a, job)) && (b == null || isWhole(b, job));
        int piece = whole ? job.count : compute.membersAtOnce((long) job.n * job.n + job.x.size());
        if (a != null && kept != null) {
            renew(kept, job.count);
        }
        for (int from = 0, to; from < job.count; from = to) {
            to = from + Math.min(piece, job.count - from);
            if (b != null) {
                solve(job, batch(b, from, to), from);
            } else if (a != null && kept != null) {
                factor(job, batch(a, from, to), kept, from);
            }
        }
    }

    private static boolean isWhole(Stack stack, BatchJob job) {
        return stack.isWholeArray() && stack.count() == job.count;
    }

    private static Batch batch(Stack stack, int from, int to) {
        double[] data = stack.array();
        if (!stack.isWholeArray() || to - from != stack.count()) {
            data = new double[(to - from) * stack.size()];
            stack.read(from, to, data, 0);
        }
        return stack.isRowMajor()
                ? Batch.rowMajor(to - from, stack.rows(), stack.columns(), data)
                : Batch.columnMajor(to - from, stack.rows(), stack.columns(), data);
    }

    /** The contract is that factors never change, so each factorization gets new arrays. */
    private static void renew(FactorStore kept, int count) {
        if (kept.filledOutside != null || kept.pivots.length != count * kept.n) {
            kept.lu = new double[count * kept.n * kept.n];
            kept.pivots = new int[count * kept.n];
        }
        kept.filledOutside = new BatchFactors(kept.n, kept.lu, kept.pivots, new Status[count]);
    }

    private void factor(BatchJob job, Batch a, FactorStore kept, int from) {
        int n = job.n;
        BatchFactors all = all(kept);
        BatchFactors some = part(all, from, a.count());
        compute.engine.factorBatch(a, job.rule, some);
        if (a.count() < job.count) {
            System.arraycopy(some.lu(), 0, all.lu(), from * n * n, some.lu().length);
            System.arraycopy(some.pivots(), 0, all.pivots(), from * n, some.pivots().length);
            System.arraycopy(some.statuses(), 0, all.statuses(), from, a.count());
        }
        Status[] statuses = some.statuses().clone();
        if (FirstLook.watchesGrowth(job.rule, n)) {
            GrowthCheck.overFactors(compute, Stack.of(a), some.lu(), statuses);
        }
        System.arraycopy(statuses, 0, job.statuses, from, a.count());
    }

    private void solve(BatchJob job, Batch b, int from) {
        int count = b.count();
        boolean inPlace = count == job.count && job.x.isInArray() && job.x.at(0) == 0;
        Stack x = Stack.of(count, job.n, b.columns(), true, inPlace ? job.x.array() : new double[b.data().length]);
        Status[] statuses = new Status[count];
        if (job.a != null) {
            Batch a = batch(job.a, from, from + count);
            compute.engine.solveBatch(a, b, job.rule, x.array(), statuses);
            if (FirstLook.watchesGrowth(job.rule, job.n)) {
                GrowthCheck.overAnswers(compute, Stack.of(a), Stack.of(b), x, statuses);
            }
        } else if (job.factors != null) {
            compute.engine.solveBatch(part(all(job.factors), from, count), b, x.array(), statuses);
            for (int k = 0; k < count; k++) {
                if (job.factors.statuses[from + k] == Status.SINGULAR) {
                    statuses[k] = PivotRule.settle(Status.SINGULAR, b, k, x.array());
                }
            }
        }
        if (!inPlace) {
            job.x.write(from, from + count, x.array(), 0);
        }
        System.arraycopy(statuses, 0, job.statuses, from, count);
    }

    private static BatchFactors all(FactorStore kept) {
        return kept.filledOutside != null
                ? kept.filledOutside
                : new BatchFactors(kept.n, kept.lu, kept.pivots, kept.statuses);
    }

    /** The same factors if these are all their members, and otherwise a copy of some. */
    private static BatchFactors part(BatchFactors all, int from, int count) {
        int n = all.n();
        return count == all.statuses().length
                ? all
                : new BatchFactors(
                        n,
                        Arrays.copyOfRange(all.lu(), from * n * n, (from + count) * n * n),
                        Arrays.copyOfRange(all.pivots(), from * n, (from + count) * n),
                        Arrays.copyOfRange(all.statuses(), from, from + count));
    }
}
