package io.dyad.internal.cpu;

import io.dyad.Batch;
import io.dyad.Status;
import io.dyad.internal.run.Scratch;
import io.dyad.spi.BatchFactors;
import io.dyad.spi.Engine;
import io.dyad.spi.PivotRule;

/** The batch jobs of {@link Engine}, on one thread, for the members {@code from} up to {@code to}. */
interface BatchWorker {
    void solve(Scratch scratch, Batch a, Batch b, PivotRule rule, double[] x, Status[] statuses, int from, int to);

    void solve(Scratch scratch, BatchFactors factors, Batch b, double[] x, Status[] statuses, int from, int to);

    void factor(Scratch scratch, Batch a, PivotRule rule, BatchFactors factors, int from, int to);
}
