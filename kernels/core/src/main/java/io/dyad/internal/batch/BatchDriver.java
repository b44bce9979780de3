package io.dyad.internal.batch;

import io.dyad.internal.cpu.FirstLook;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.stack.BatchEngine;
import io.dyad.internal.stack.BatchJob;
import org.jspecify.annotations.Nullable;

/**
 * Solves batches and keeps no factors. Under the default tolerance each stage takes only the members that the one before leaves
 * open: the engine's {@link FirstLook}, refinement as {@link DoubtfulMembers}, and a {@link SecondLook}.
 */
public final class BatchDriver {
    private final BatchEngine engine;
    private final HandedOver handedOver;

    public BatchDriver(Compute compute) {
        engine = OutsideBatches.engineOf(compute);
        handedOver = new HandedOver(compute);
    }

    /** Takes a job with no dimension of zero, and returns how many members failed. */
    public int solve(BatchJob job, boolean @Nullable [] ambiguous) {
        engine.run(job);
        int failures = job.failures();
        if (failures == 0 || !FirstLook.isDefault(job.rule)) {
            return failures;
        }
        handedOver.run(job, ambiguous);
        return job.failures();
    }
}
