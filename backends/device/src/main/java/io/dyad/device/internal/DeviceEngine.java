package io.dyad.device.internal;

import io.dyad.Batch;
import io.dyad.ProgressListener;
import io.dyad.Status;
import io.dyad.device.internal.Residency.Lease;
import io.dyad.spi.BatchFactors;
import io.dyad.spi.Engine;
import io.dyad.spi.PivotRule;
import io.dyad.spi.Reduction;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** The jobs on a device, one at a time: cut into chunks that fit, each matrix crossing the bus once each way. */
final class DeviceEngine implements Engine {
    /** Doubles in a chunk: enough to fill a GPU, and few enough for progress and interrupts to be prompt. */
    private static final int CHUNK = (1 << 24) - 1;

    private static final DoubleConsumer SILENT = DeviceEngine::ignore;

    private final Link link;
    private final Residency memory;
    private final @Nullable ProgressListener listener;
    private final ReentrantLock lock = new ReentrantLock();
    private boolean closed;

    DeviceEngine(Link link, Residency memory, @Nullable ProgressListener listener) {
        this.link = link;
        this.memory = memory;
        this.listener = listener;
    }

    @Override
    public void factor(int rows, int columns, double[] a, int offset, int stride, int[] pivots, boolean keep) {
        int steps = Math.min(rows, columns);
        run("factor", progress -> {
            Lease lease = memory.lease(null, (long) rows * columns + steps, steps + 1);
            Members members = new Members(link, 1, rows, columns, lease.at(), lease.at() + rows * columns);
            link.upload(a, offset, rows, columns, stride, members.a());
            members.factorAndSolve(lease.scratchAt(), 0, 0, true, progress);
            link.download(members.a(), a, offset, rows, columns, stride);
            link.download(members.pivots(), pivots, 0, steps);
            if (keep && rows == columns) {
                memory.keep(a, lease);
            }
        });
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
        long size = (long) n * n + n;
        run("solve", progress -> {
            int chunk = chunk(sides, n, size);
            Lease lease = memory.lease(keep ? lu : null, size, (long) chunk * n);
            Members members = new Members(link, 1, n, n, lease.at(), lease.at() + n * n);
            if (!lease.resident()) {
                link.upload(lu, offset, n, n, stride, members.a());
                link.upload(pivots, 0, n, members.pivots());
            }
            if (keep) {
                memory.keep(lu, lease);
            }
            forChunks(sides, chunk, progress, (first, width) -> {
                link.upload(b, bOffset + first, n, width, bStride, lease.scratchAt());
                members.solve(transposed, lease.scratchAt(), width);
                link.download(lease.scratchAt(), b, bOffset + first, n, width, bStride);
            });
        });
    }

    @Override
    public void reduce(Reduction job) {
        int count = job.steps().length;
        long each = Reducer.memberSize(job);
        run("reduce", progress -> {
            int chunk = chunk(count, each, 0);
            int at = memory.lease(null, 0, chunk * each).scratchAt();
            forChunks(
                    count,
                    chunk,
                    progress,
                    (first, members) -> Reducer.run(link, job, first, members, at, count == 1 ? progress : SILENT));
        });
    }

    @Override
    public void solveBatch(Batch a, Batch b, PivotRule rule, double[] x, Status[] statuses) {
        int n = a.rows();
        long each = (long) n * n + 2L * n + 1 + (long) n * b.columns();
        run("batch", progress -> {
            int chunk = chunk(a.count(), each, 0);
            int at = memory.lease(null, 0, chunk * each).scratchAt();
            int summary = at + chunk * (n * n + n);
            int sides = summary + chunk * (n + 1);
            forChunks(a.count(), chunk, progress, (first, count) -> {
                link.upload(a, first, count, at);
                link.upload(b, first, count, sides);
                new Members(link, count, n, n, at, at + chunk * n * n)
                        .factorAndSolve(summary, sides, b.columns(), false, SILENT);
                judge(summary, n, rule, statuses, first, count);
                fetchAnswers(sides, b, x, statuses, first, count);
            });
        });
    }

    @Override
    public void factorBatch(Batch a, PivotRule rule, BatchFactors factors) {
        int n = a.rows();
        run(
                "batch",
                progress -> withFactors(factors, n + 1, progress, (members, lease, first) -> {
                    link.upload(a, first, members.count(), members.a());
                    members.factorAndSolve(lease.scratchAt(), 0, 0, true, SILENT);
                    judge(lease.scratchAt(), n, rule, factors.statuses(), first, members.count());
                    link.download(members.a(), factors.lu(), first * n * n, members.count() * n, n, n);
                    link.download(members.pivots(), factors.pivots(), first * n, members.count() * n);
                }));
    }

    @Override
    public void solveBatch(BatchFactors factors, Batch b, double[] x, Status[] statuses) {
        int n = factors.n();
        System.arraycopy(factors.statuses(), 0, statuses, 0, b.count());
        run(
                "batch",
                progress -> withFactors(factors, (long) n * b.columns(), progress, (members, lease, first) -> {
                    if (!lease.resident()) {
                        link.upload(factors.lu(), first * n * n, members.count() * n, n, n, members.a());
                        link.upload(factors.pivots(), first * n, members.count() * n, members.pivots());
                    }
                    link.upload(b, first, members.count(), lease.scratchAt());
                    members.solve(false, lease.scratchAt(), b.columns());
                    fetchAnswers(lease.scratchAt(), b, x, statuses, first, members.count());
                }));
    }

    /** Goes through a batch's factors in chunks. If they leave room to work in, all of them stay on the device. */
    private void withFactors(BatchFactors factors, long scratchEach, DoubleConsumer progress, FactorChunk task) {
        int n = factors.n();
        int count = factors.statuses().length;
        long each = (long) n * n + n;
        boolean stay = count * each + scratchEach <= memory.limit * 0.9;
        int chunk = stay ? chunk(count, scratchEach, count * each) : chunk(count, each + scratchEach, 0);
        int held = stay ? count : chunk;
        Lease lease = memory.lease(stay ? factors.lu() : null, held * each, chunk * scratchEach);
        forChunks(count, chunk, progress, (first, members) -> {
            int skipped = stay ? first : 0;
            task.run(
                    new Members(
                            link, members, n, n, lease.at() + skipped * n * n, lease.at() + held * n * n + skipped * n),
                    lease,
                    first);
        });
        if (stay) {
            memory.keep(factors.lu(), lease);
        }
    }

    private void judge(int summary, int n, PivotRule rule, Status[] statuses, int first, int count) {
        double[] summaries = new double[count * (n + 1)];
        link.download(summary, summaries, 0, count, n + 1, n + 1);
        for (int member = 0; member < count; member++) {
            int at = member * (n + 1);
            statuses[first + member] = rule.judge(summaries[at], n, summaries, at + 1, 1);
        }
    }

    private void fetchAnswers(int from, Batch b, double[] x, Status[] statuses, int first, int count) {
        int size = b.rows() * b.columns();
        link.download(from, x, first * size, count, size, size);
        for (int member = first; member < first + count; member++) {
            statuses[member] = PivotRule.settle(statuses[member], b, member, x);
        }
    }

    private static void ignore(double fraction) {}

    /** How many items go in a chunk beside {@code fixed} doubles. */
    private int chunk(int count, long each, long fixed) {
        memory.require(fixed + each);
        return (int) Math.max(1, Math.min(count, Math.min(CHUNK, memory.limit - fixed) / each));
    }

    private void forChunks(int count, int chunk, DoubleConsumer progress, Chunk task) {
        for (int first = 0; first < count; first += chunk) {
            if (first > 0) {
                progress.accept((double) first / count);
            }
            link.count("chunks", 1);
            task.run(first, Math.min(chunk, count - first));
        }
    }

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
        try {
            if (closed) {
                throw new IllegalStateException("this needs the device, but its Dyad has been closed");
            }
            job.accept(progress);
        } finally {
            lock.unlock();
        }
        progress.accept(1);
    }

    @Override
    public Map<String, Long> counters() {
        return link.counters();
    }

    @Override
    public void close() {
        lock.lock();
        try {
            if (!closed) {
                closed = true;
                link.close();
            }
        } finally {
            lock.unlock();
        }
    }

    private interface Chunk {
        void run(int first, int count);
    }

    private interface FactorChunk {
        void run(Members members, Lease lease, int first);
    }
}
