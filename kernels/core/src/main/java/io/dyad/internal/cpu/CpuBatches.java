package io.dyad.internal.cpu;

import io.dyad.Matrix;
import io.dyad.internal.run.CpuContext;
import io.dyad.internal.run.LaneLayout;
import io.dyad.internal.run.Progress;
import io.dyad.internal.run.Scratch;
import io.dyad.internal.stack.BatchJob;
import io.dyad.internal.stack.FactorStore;
import io.dyad.spi.Blocking;

/** Cuts a batch job into tasks, and picks their worker and threads. On one thread it allocates nothing. */
final class CpuBatches {
    /** The work of one task, in floating-point operations at the speed of the tile. */
    private static final double TASK = 4e6;

    private final CpuContext host;
    private final Blocking blocking;
    private final MemberWorker threaded;

    CpuBatches(CpuContext host, CpuLu blocked) {
        this.host = host;
        blocking = host.primitives(0).blocking();
        threaded = new MemberWorker(blocked);
    }

    FactorStore reserve(int count, int n) {
        long doubles = ((long) count + blocking.lanes()) * LaneLayout.keptSize(n);
        return fitsLanes(n) && doubles <= Matrix.MAX_ENTRIES
                ? FactorStore.inLanes(count, n, (int) doubles)
                : FactorStore.byMember(count, n);
    }

    void run(BatchJob job) {
        Progress progress = host.progress("batch", job.count);
        double each = cost(job);
        boolean fewAndLarge = !fitsLanes(job.n) && host.threadsFor(each, Integer.MAX_VALUE) > job.count;
        BatchWorker worker = fewAndLarge ? threaded : workerFor(job.n);
        if (fewAndLarge || host.threadsFor(each * job.count, Integer.MAX_VALUE) == 1) {
            Scratch scratch = host.borrow();
            inTurn(scratch, job, worker, progress);
            host.handBack(scratch);
        } else {
            host.forRanges(job.count, chunk(job), each * job.count, job::isReachable, (scratch, from, to) -> {
                worker.run(scratch, job, from, to);
                progress.add(to - from);
            });
        }
        progress.finish();
    }

    void run(Scratch scratch, BatchJob job) {
        inTurn(scratch, job, workerFor(job.n), Progress.SILENT);
    }

    private void inTurn(Scratch scratch, BatchJob job, BatchWorker worker, Progress progress) {
        int chunk = chunk(job);
        for (int from = 0, to; from < job.count; from = to) {
            Progress.checkInterrupt();
            to = from + Math.min(chunk, job.count - from);
            worker.run(scratch.expect(cost(job) * (to - from)), job, from, to);
            progress.add(to - from);
        }
    }

    private boolean fitsLanes(int n) {
        return n <= blocking.laneLimit();
    }

    private BatchWorker workerFor(int n) {
        return fitsLanes(n) ? LaneWorker.INSTANCE : MemberWorker.SERIAL;
    }

    /** Every job on factors that are kept in lanes has the same ranges. */
    private int chunk(BatchJob job) {
        double each = job.factors != null && job.factors.inLanes ? factorCost(job.n) : cost(job);
        return Gemm.roundUp((int) Math.ceil(TASK / each), fitsLanes(job.n) ? blocking.lanes() : 1);
    }

    /** Of one member. Small systems run far below the tile's speed, which the constant terms stand for. */
    private static double cost(BatchJob job) {
        return (job.a == null ? 0 : factorCost(job.n))
                + (job.b == null ? 0 : (4.0 * job.b.columns() + 20) * job.n * job.n);
    }

    static double factorCost(int n) {
        return (n + 100.0) * n * n;
    }
}
