package io.dyad.device.internal;

import io.dyad.ProgressListener;
import io.dyad.device.internal.Counters.Counter;
import io.dyad.device.internal.Job.Chunk;
import io.dyad.device.internal.Job.Held;
import io.dyad.device.internal.Job.HostCopy;
import io.dyad.internal.stack.BatchEngine;
import io.dyad.internal.stack.BatchJob;
import io.dyad.spi.Reduction;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The jobs on a device, one at a time. Each matrix crosses the bus once each way. */
final class DeviceEngine implements BatchEngine.Own {
    static final DoubleConsumer SILENT = DeviceEngine::ignore;

    private final Connection connection;
    private final Residency memory;
    private final BatchJobs batches;
    private final @Nullable ProgressListener listener;
    private final ReentrantLock lock = new ReentrantLock();
    private boolean closed;

    DeviceEngine(Connection connection, Residency memory, @Nullable ProgressListener listener) {
        this.connection = connection;
        this.memory = memory;
        this.listener = listener;
        batches = new BatchJobs(connection);
    }

    @Override
    public void factor(int rows, int columns, double[] a, int offset, int stride, int[] pivots, boolean keep) {
        int steps = Math.min(rows, columns);
        Held factors = new Held(
                keep && rows == columns ? new HostCopy(a, offset, rows, stride) : null,
                (long) rows * columns + steps,
                lease -> List.of());
        run(
                "factor",
                progress -> List.of(new Job(
                        1, Members.scratch(rows), 2 * factors.size(), factors, (lease, first, count) -> {
                            Members members =
                                    new Members(connection, 1, rows, columns, lease.at(), lease.at() + rows * columns);
                            return new Chunk(
                                    List.of(Transfer.send(a, offset, rows, columns, stride, members.a())),
                                    () -> factor(members, lease.scratchAt(), progress),
                                    List.of(
                                            Transfer.fetch(members.pivots(), pivots, 0, steps),
                                            Transfer.fetch(members.a(), a, offset, rows, columns, stride)));
                        })));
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
        Held factors = new Held(
                keep ? new HostCopy(lu, offset, n, stride) : null,
                (long) n * n + n,
                lease -> List.of(
                        Transfer.send(lu, offset, n, n, stride, lease.at()),
                        Transfer.send(pivots, 0, n, lease.at() + n * n)));
        run(
                "solve",
                progress -> List.of(new Job(
                        sides,
                        n,
                        2L * n,
                        factors,
                        (lease, first, width) -> new Chunk(
                                List.of(Transfer.send(b, bOffset + first, n, width, bStride, lease.scratchAt())),
                                () -> new Members(connection, 1, n, n, lease.at(), lease.at() + n * n)
                                        .solve(
                                                transposed,
                                                Sides.inPlace(lease.scratchAt(), width),
                                                sides <= Members.FEW_SIDES),
                                List.of(Transfer.fetch(lease.scratchAt(), b, bOffset + first, n, width, bStride))))));
    }

    @Override
    public void reduce(Reduction job) {
        run("reduce", progress -> List.of(Reducer.job(connection, job, job.steps().length == 1 ? progress : SILENT)));
    }

    @Override
    public void run(BatchJob job) {
        run("batch", progress -> {
            if (job.a != null && job.factors != null) {
                memory.outdate(job.factors.lu);
            }
            return batches.ways(job);
        });
    }

    private static void ignore(double fraction) {}

    private void run(String name, Function<DoubleConsumer, List<Job>> ways) {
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
            new Run(connection, memory, progress).complete(ways.apply(progress));
        } finally {
            connection.counters.add(Counter.HOST_NANOS, hostTime() - start);
            lock.unlock();
        }
        progress.accept(1);
    }

    /** A clock that stands still while the driver is at work. */
    private long hostTime() {
        return System.nanoTime() - connection.driverNanos();
    }

    @Override
    public Map<String, Long> counters() {
        return connection.counters.byName();
    }

    @Override
    public void close() {
        lock.lock();
        try {
            closed = true;
            memory.release();
        } finally {
            lock.unlock();
        }
    }
}
