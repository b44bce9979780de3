package io.dyad.internal.cpu;

import io.dyad.internal.run.Scratch;
import io.dyad.internal.stack.BatchJob;
import io.dyad.internal.stack.Stack;
import org.jspecify.annotations.Nullable;

/** A batch job on one thread, for the members {@code from} up to {@code to}. */
abstract class BatchWorker {
    final void run(Scratch scratch, BatchJob job, int from, int to) {
        Stack a = job.a == null ? null : scratch.matrices.read(job.a, from, to);
        if (a == null && job.factors != null) {
            System.arraycopy(job.factors.statuses, from, job.statuses, from, to - from);
        }
        if (job.b == null) {
            run(scratch, job, a, null, job.x, from, to);
        } else {
            run(
                    scratch,
                    job,
                    a,
                    scratch.sides.read(job.b, from, to),
                    scratch.answers.roomFor(job.x, from, to),
                    from,
                    to);
            scratch.answers.flush(job.x, from, to);
        }
    }

    /** Takes the job's stacks again, with these members in arrays. */
    abstract void run(Scratch scratch, BatchJob job, @Nullable Stack a, @Nullable Stack b, Stack x, int from, int to);
}
