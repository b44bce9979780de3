package io.dyad.internal.cpu;

import io.dyad.Batch;
import io.dyad.Status;
import io.dyad.internal.run.CpuContext;
import io.dyad.internal.run.Progress;
import io.dyad.internal.run.Scratch;
import io.dyad.internal.run.View;
import io.dyad.spi.BatchFactors;
import io.dyad.spi.Blocking;
import io.dyad.spi.Engine;
import io.dyad.spi.PivotRule;
import io.dyad.spi.Primitives;
import io.dyad.spi.Reduction;
import io.dyad.spi.Settings;
import java.util.Arrays;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/** The jobs on the CPU: picks the algorithm and the number of threads. On one thread nothing here allocates. */
public final class CpuEngine implements Engine {
    /** The work of one task of a batch, in floating-point operations at the speed of the tile. */
    private static final double BATCH_TASK = 4e6;

    private final CpuContext host;
    private final @Nullable FloatKernels floats;
    private final CpuLu blocked;
    private final Blocking blocking;

    /** As {@link Engine#onCpu}, with kernels for floats if the backend has any. */
    public CpuEngine(Settings settings, DoubleFunction<Primitives> primitives, @Nullable FloatKernels floats) {
        if (settings.device() != null) {
            throw new IllegalArgumentException("the device '" + settings.device()
                    + "' was asked for, but a CPU backend has none to choose: name a GPU backend too");
        }
        host = new CpuContext(settings, primitives);
        this.floats = floats;
        blocked = new CpuLu(host);
        blocking = host.primitives(0).blocking();
    }

    public CpuContext host() {
        return host;
    }

    /** Null if the backend has none. */
    public @Nullable FloatKernels floats() {
        return floats;
    }

    @Override
    public void factor(int rows, int columns, double[] a, int offset, int stride, int[] pivots, boolean keep) {
        blocked.factor(rows, columns, a, offset, stride, pivots, Safeguards.NONE);
    }

    @Override
    public void solve(
            int n,
            double[] lu,
            int offset,
            int stride,
            int[] pivots,
            boolean keep,
            boolean transposed,
            int sides,
            double[] b,
            int bOffset,
            int bStride) {
        blocked.solve(n, lu, offset, stride, pivots, transposed, sides, b, bOffset, bStride);
    }

    /** The columns to give {@link #invertTransposed}: spare ones fill the last vector of each row. */
    public int inverseColumns(int n) {
        return Gemm.roundUp(n, blocking.lanes());
    }

    /** Writes A⁻ᵀ into zeros, in two thirds of the time that solving with the identity takes. */
    public void invertTransposed(View lu, int[] pivots, View x) {
        int n = lu.rows();
        Progress progress = host.progress("inverse", n);
        host.forRanges(n, Trsm.sidesPerTask(blocking), 4.0 * n * n * n / 3, (scratch, from, to) -> {
            BlockedLu.invertTransposed(
                    scratch,
                    scratch.views.of(lu),
                    pivots,
                    from,
                    scratch.views.of(x).columns(from, to < n ? to : x.columns()));
            progress.add(to - from);
        });
        progress.finish();
    }

    @Override
    public void reduce(Reduction job) {
        int count = job.steps().length;
        Progress progress =
                count == 1 ? host.progress("reduce", BlockedLu.flops(job.rows(), job.columns())) : Progress.SILENT;
        if (UnblockedRook.suits(job)) {
            UnblockedRook elimination = new UnblockedRook(host.primitives(count * factorCost(job.maxSteps())), job);
            Arrays.setAll(job.steps(), elimination::run);
        } else {
            Scratch scratch = host.borrow();
            Arrays.setAll(job.steps(), member -> new BlockedRook(host, scratch, job, member).run(progress));
            host.handBack(scratch);
        }
        progress.finish();
    }

    /** Few enough to stay in the caches from their copy to their use. */
    @Override
    public int entriesAtOnce() {
        return 1 << 13;
    }

    @Override
    public void solveBatch(Batch a, Batch b, PivotRule rule, double[] x, Status[] statuses) {
        int n = a.rows();
        double each = factorCost(n) + solveCost(b);
        if (host.threadsFor(each * a.count(), Integer.MAX_VALUE) > 1) {
            share(
                    a.count(),
                    n,
                    each,
                    (worker, scratch, from, to) -> worker.solve(scratch, a, b, rule, x, statuses, from, to));
            return;
        }
        Progress progress = host.progress("batch", a.count());
        Scratch scratch = host.borrow();
        int chunk = batchChunk(n, each);
        for (int from = 0; from < a.count(); from += chunk) {
            Progress.checkInterrupt();
            int to = Math.min(a.count(), from + chunk);
            workerFor(n).solve(scratch.expect(each * (to - from)), a, b, rule, x, statuses, from, to);
            progress.add(to - from);
        }
        host.handBack(scratch);
        progress.finish();
    }

    @Override
    public void factorBatch(Batch a, PivotRule rule, BatchFactors factors) {
        share(
                a.count(),
                a.rows(),
                factorCost(a.rows()),
                (worker, scratch, from, to) -> worker.factor(scratch, a, rule, factors, from, to));
    }

    @Override
    public void solveBatch(BatchFactors factors, Batch b, double[] x, Status[] statuses) {
        share(
                b.count(),
                b.rows(),
                solveCost(b),
                (worker, scratch, from, to) -> worker.solve(scratch, factors, b, x, statuses, from, to));
    }

    private void share(int count, int n, double each, BatchTask task) {
        Progress progress = host.progress("batch", count);
        boolean fewAndLarge = n > blocking.laneLimit() && host.threadsFor(each, Integer.MAX_VALUE) > count;
        BatchWorker worker = fewAndLarge ? new MemberWorker(blocked) : workerFor(n);
        host.forRanges(count, fewAndLarge ? count : batchChunk(n, each), each * count, (scratch, from, to) -> {
            task.run(worker, scratch, from, to);
            progress.add(to - from);
        });
        progress.finish();
    }

    private BatchWorker workerFor(int n) {
        return n <= blocking.laneLimit() ? LaneWorker.INSTANCE : MemberWorker.SERIAL;
    }

    private int batchChunk(int n, double each) {
        return Gemm.roundUp((int) Math.ceil(BATCH_TASK / each), n <= blocking.laneLimit() ? blocking.lanes() : 1);
    }

    /** Small systems run far below the tile's speed, which the constant terms of both costs stand for. */
    private static double factorCost(int n) {
        return (n + 100.0) * n * n;
    }

    private static double solveCost(Batch b) {
        return (4.0 * b.columns() + 20) * b.rows() * b.rows();
    }

    private interface BatchTask {
        void run(BatchWorker worker, Scratch scratch, int from, int to);
    }

    @Override
    public void close() {
        host.close();
        if (floats != null) {
            floats.close();
        }
    }
}
