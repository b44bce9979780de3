package io.dyad.device.internal;

import io.dyad.BackendUnavailableException;
import io.dyad.ProgressListener;
import io.dyad.device.internal.Counters.Counter;
import io.dyad.device.internal.Job.Chunk;
import io.dyad.device.internal.Job.Held;
import io.dyad.device.internal.KeptFactors.Part;
import io.dyad.device.internal.Tenant.Claim;
import io.dyad.internal.stack.BatchEngine;
import io.dyad.internal.stack.BatchJob;
import io.dyad.internal.stack.FactorStore;
import io.dyad.spi.Reduction;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** The jobs on a device, one at a time. A matrix crosses the bus at most once each way. */
final class DeviceEngine implements BatchEngine.Own {
    static final DoubleConsumer SILENT = DeviceEngine::ignore;

    private final Counters counters;
    private final Residency memory;
    private final SingleFactors singles = new SingleFactors();
    private final @Nullable ProgressListener listener;
    private final ReentrantLock lock = new ReentrantLock();
    private boolean closed;

    DeviceEngine(Counters counters, Residency memory, @Nullable ProgressListener listener) {
        this.counters = counters;
        this.memory = memory;
        this.listener = listener;
    }

    @Override
    public void factor(int rows, int columns, double[] a, int offset, int stride, int[] pivots, boolean keep) {
        int steps = Math.min(rows, columns);
        run("factor", progress -> {
            Tenant tenant = keep && rows == columns ? singles.of(a, offset, rows, stride) : null;
            Held factors = new Held(tenant, (long) rows * columns + steps, lease -> List.of());
            complete(progress, new Job(1, Members.scratch(rows), 2 * factors.size(), factors, (lease, first, count) -> {
                Members members = single(lease, rows, columns);
                return new Chunk(
                        List.of(Transfer.send(a, offset, rows, columns, stride, members.a())),
                        () -> factor(members, lease.scratchAt(), progress),
                        List.of(
                                Transfer.fetch(members.pivots(), pivots, 0, steps),
                                Transfer.fetch(members.a(), a, offset, rows, columns, stride)));
            }));
        });
    }

    private static Members single(Lease lease, int rows, int columns) {
        return new Members(lease.connection(), 1, rows, columns, lease.at(), lease.at() + rows * columns);
    }

    private static void factor(Members matrix, int scratch, DoubleConsumer progress) {
        if (matrix.isSmall()) {
            Systems.unjudged(matrix).factorAndSolve(true, true, Sides.NONE, scratch);
        } else {
            matrix.factor(scratch, progress);
        }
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
        run("solve", progress -> {
            Held factors = new Held(
                    keep ? singles.of(lu, offset, n, stride) : null,
                    (long) n * n + n,
                    lease -> List.of(
                            Transfer.send(lu, offset, n, n, stride, lease.at()),
                            Transfer.send(pivots, 0, n, lease.at() + n * n)));
            boolean few = sides <= Members.FEW_SIDES;
            Job.Chunks chunks = (lease, first, width) -> new Chunk(
                    List.of(Transfer.send(b, bOffset + first, n, width, bStride, lease.scratchAt())),
                    () -> single(lease, n, n).solve(transposed, Sides.inPlace(lease.scratchAt(), width), few),
                    List.of(Transfer.fetch(lease.scratchAt(), b, bOffset + first, n, width, bStride)));
            complete(progress, new Job(sides, n, 2L * n, factors, chunks));
        });
    }

    @Override
    public void reduce(Reduction job) {
        run("reduce", progress -> complete(progress, Reducer.job(job, job.steps().length == 1 ? progress : SILENT)));
    }

    @Override
    public FactorStore reserve(int count, int n) {
        return new KeptFactors(count, n, Claim.SOLVER, memory.largestTenant(), this::exclusively).store;
    }

    @Override
    public FactorStore reserveByMember(int count, int n) {
        return new KeptFactors(count, n, Claim.RESULT, memory.largestTenant(), this::exclusively).store;
    }

    @Override
    public void run(BatchJob job) {
        run("batch", progress -> {
            if (job.factors != null && job.factors.remote instanceof KeptFactors kept) {
                partByPart(job, kept, progress);
            } else {
                complete(progress, new BatchJobs(job, 0, job.count).passing());
            }
        });
    }

    private void partByPart(BatchJob job, KeptFactors kept, DoubleConsumer progress) {
        boolean fills = job.a != null;
        if (fills) {
            kept.discard();
        }
        for (Part part : kept.parts(job.count)) {
            part.requireSomewhere();
            int count = Math.min(part.capacity, job.count - part.first);
            DoubleConsumer share = fraction -> progress.accept((part.first + fraction * count) / job.count);
            if (part.first > 0) {
                share.accept(0);
            }
            BatchJobs ways = new BatchJobs(job, part.first, count);
            new Run(memory, share).complete(List.of(ways.staying(part), ways.passing()), fills);
            if (fills) {
                part.filled(count);
            }
        }
    }

    private void complete(DoubleConsumer progress, Job job) {
        new Run(memory, progress).complete(List.of(job), false);
    }

    private static void ignore(double fraction) {}

    private void run(String name, Consumer<DoubleConsumer> job) {
        DoubleConsumer progress = listener == null
                ? SILENT
                : fraction -> Objects.requireNonNull(listener).onProgress(name, fraction);
        try {
            lock.lockInterruptibly();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("interrupted");
        }
        long start = hostTime();
        try {
            if (closed) {
                throw new IllegalStateException("this needs the device, but its Dyad has been closed");
            }
            job.accept(progress);
        } finally {
            counters.add(Counter.HOST_NANOS, hostTime() - start);
            lock.unlock();
        }
        progress.accept(1);
    }

    /** A clock that stands still while the driver is at work. */
    private long hostTime() {
        return System.nanoTime() - memory.driverNanos();
    }

    @Override
    public Map<String, Long> counters() {
        return counters.byName();
    }

    /** A {@code BatchLu} still gives determinants afterwards, so its factors come back. */
    @Override
    public void close() {
        exclusively(() -> {
            closed = true;
            memory.release(Claim.RESULT);
        });
    }

    private void exclusively(Runnable action) {
        lock.lock();
        try {
            action.run();
        } catch (BackendUnavailableException failure) {
            memory.release(Claim.SOLVER);
            throw failure;
        } finally {
            lock.unlock();
        }
    }
}
