package io.dyad.internal.stack;

import io.dyad.Batch;
import io.dyad.Status;
import io.dyad.spi.BatchFactors;
import io.dyad.spi.Engine;
import io.dyad.spi.PivotRule;

/** The batch jobs of an {@link Engine}, on stacks of every kind and on factors that are made again in the same place. */
@FunctionalInterface
public interface BatchEngine {
    /** Statuses and answers are as {@link Engine} has them. No count or dimension is zero. */
    void run(BatchJob job);

    /** Room for so many members' factors, in the layout that solves fastest. */
    default FactorStore reserve(int count, int n) {
        return FactorStore.byMember(count, n);
    }

    /** The same, in the layout of {@link BatchFactors}. */
    default FactorStore reserveByMember(int count, int n) {
        return FactorStore.byMember(count, n);
    }

    /** One of Dyad's own engines, whose public batch jobs are special cases of {@link #run}. */
    interface Own extends BatchEngine, Engine {
        @Override
        default void solveBatch(Batch a, Batch b, PivotRule rule, double[] x, Status[] statuses) {
            run(new BatchJob().solve(Stack.of(a), Stack.of(b), rule, statuses).into(x));
        }

        @Override
        default void factorBatch(Batch a, PivotRule rule, BatchFactors factors) {
            run(new BatchJob().factor(a.count(), Stack.of(a), rule, FactorStore.of(factors)));
        }

        @Override
        default void solveBatch(BatchFactors factors, Batch b, double[] x, Status[] statuses) {
            run(new BatchJob()
                    .solve(b.count(), FactorStore.of(factors), Stack.of(b), statuses)
                    .into(x));
        }
    }
}
