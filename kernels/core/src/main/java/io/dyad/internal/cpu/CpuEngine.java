package io.dyad.internal.cpu;

import io.dyad.internal.run.CpuContext;
import io.dyad.internal.run.Progress;
import io.dyad.internal.run.Scratch;
import io.dyad.internal.run.View;
import io.dyad.internal.stack.BatchEngine;
import io.dyad.internal.stack.BatchJob;
import io.dyad.internal.stack.FactorStore;
import io.dyad.spi.Blocking;
import io.dyad.spi.Engine;
import io.dyad.spi.Primitives;
import io.dyad.spi.Reduction;
import io.dyad.spi.Settings;
import java.util.Arrays;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/** The jobs on the CPU: picks the algorithm and the number of threads. On one thread nothing here allocates. */
public final class CpuEngine implements BatchEngine.Own {
    private final CpuContext host;
    private final @Nullable FloatKernels floats;
    private final CpuLu blocked;
    private final CpuBatches batches;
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
        batches = new CpuBatches(host, blocked);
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
        reduce(job, progress);
        progress.finish();
    }

    /** As a part of a larger job. */
    public void reduce(Reduction job, Progress progress) {
        if (UnblockedRook.suits(job)) {
            UnblockedRook elimination =
                    new UnblockedRook(host.primitives(job.steps().length * CpuBatches.factorCost(job.maxSteps())), job);
            Arrays.setAll(job.steps(), elimination::run);
        } else {
            Scratch scratch = host.borrow();
            Arrays.setAll(job.steps(), member -> new BlockedRook(host, scratch, job, member).run(progress));
            host.handBack(scratch);
        }
    }

    /** {@link #factor} as a part of a larger job, unseen by the listener. */
    public void factorPanel(View panel, int[] pivots) {
        Scratch scratch = host.borrow();
        blocked.factor(scratch, scratch.views.of(panel), pivots, Safeguards.NONE, Progress.SILENT);
        host.handBack(scratch);
    }

    /** Few enough to stay in the caches from their copy to their use. */
    @Override
    public int entriesAtOnce() {
        return 1 << 13;
    }

    @Override
    public FactorStore reserve(int count, int n) {
        return batches.reserve(count, n);
    }

    @Override
    public void run(BatchJob job) {
        batches.run(job);
    }

    /** The whole job on this thread, unseen by the listener. */
    public void run(Scratch scratch, BatchJob job) {
        batches.run(scratch, job);
    }

    @Override
    public void close() {
        host.close();
        if (floats != null) {
            floats.close();
        }
    }
}
