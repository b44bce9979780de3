// Also compiled for floats, by FloatTwins.
package io.dyad.internal.run;

import io.dyad.spi.Blocking;
import io.dyad.spi.Primitives;
import io.dyad.spi.Settings;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/** The CPU's resources for one {@code Dyad}: primitives, working memory, threads and the listener. */
public final class CpuContext implements AutoCloseable {
    /** Floating-point operations that pay for waking one more thread. */
    private static final double WORK_PER_THREAD = 8e6;

    /** The reference loops. */
    public static final Primitives PLAIN = new Primitives(new Blocking(4, 4, 1, 128, 128, 8, 0), false);

    private final Settings settings;
    private final DoubleFunction<Primitives> primitives;
    private final Executor executor;
    private final AtomicReferenceArray<@Nullable Scratch> idle;

    public CpuContext(Settings settings, DoubleFunction<Primitives> primitives) {
        this.settings = settings;
        this.primitives = primitives;
        Executor supplied = settings.executor();
        executor = supplied != null ? supplied : daemonPool(Math.max(1, settings.threads() - 1));
        idle = new AtomicReferenceArray<>(4 * Runtime.getRuntime().availableProcessors() + 4);
    }

    private static ExecutorService daemonPool(int size) {
        ThreadPoolExecutor pool =
                new ThreadPoolExecutor(size, size, 10, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), task -> {
                    Thread thread = new Thread(task, "dyad-worker");
                    thread.setDaemon(true);
                    return thread;
                });
        pool.allowCoreThreadTimeOut(true);
        return pool;
    }

    /** The settings for another context on the same threads. */
    public Settings sharingThreads() {
        return new Settings(
                settings.threads(), executor, settings.listener(), null, settings.deviceMemory(), settings.named());
    }

    public Primitives primitives(double flops) {
        return primitives.apply(flops);
    }

    /** Lends working memory. One that is not handed back, after an exception, is simply collected. */
    public Scratch borrow() {
        for (int i = 0; i < idle.length(); i++) {
            Scratch scratch = idle.get(i);
            if (scratch != null && idle.compareAndSet(i, scratch, null)) {
                return scratch.expect(0);
            }
        }
        return new Scratch(primitives);
    }

    public void handBack(Scratch scratch) {
        scratch.views.clear();
        scratch.flushes = false;
        for (int i = 0; i < idle.length(); i++) {
            if (idle.get(i) == null && idle.compareAndSet(i, null, scratch)) {
                return;
            }
        }
    }

    /** How many threads a job of this size is worth. */
    public int threadsFor(double flops, int tasks) {
        return flops < 2 * WORK_PER_THREAD
                ? 1
                : (int) Math.max(1, Math.min(Math.min(settings.threads(), tasks), flops / WORK_PER_THREAD));
    }

    /** Counts towards so many operations, or members. */
    public Progress progress(String job, double flops) {
        return settings.listener() == null ? Progress.SILENT : new Progress(settings.listener(), job, flops);
    }

    /** Runs a loop that claims tasks on up to {@code threads} threads, each with its own working memory. */
    public void together(int threads, BiConsumer<ThreadTeam, Scratch> loop) {
        ThreadTeam.run(executor, threads - 1, team -> {
            Scratch scratch = borrow();
            loop.accept(team, scratch);
            handBack(scratch);
        });
    }

    /** Covers 0 up to {@code count} with independent tasks of {@code chunk} each, which cost {@code flops} in all. */
    public void forRanges(int count, int chunk, double flops, RangeTask task) {
        forRanges(count, chunk, flops, () -> true, task);
    }

    /** The same, where each other thread asks whether it may help. */
    public void forRanges(int count, int chunk, double flops, BooleanSupplier mayHelp, RangeTask task) {
        int tasks = (int) ((count + (long) chunk - 1) / chunk);
        if (tasks == 1) {
            Progress.checkInterrupt();
            Scratch scratch = borrow();
            task.run(scratch.expect(flops), 0, count);
            handBack(scratch);
            return;
        }
        AtomicInteger next = new AtomicInteger();
        Thread caller = Thread.currentThread();
        together(threadsFor(flops, tasks), (team, scratch) -> {
            if (!Thread.currentThread().equals(caller) && !mayHelp.getAsBoolean()) {
                return;
            }
            for (int i = next.getAndIncrement(); i < tasks && team.goesOn(); i = next.getAndIncrement()) {
                int from = i * chunk;
                task.run(scratch.expect(flops / tasks), from, from + Math.min(chunk, count - from));
                scratch.views.release(0);
            }
        });
    }

    @Override
    public void close() {
        if (primitives instanceof Background background) {
            background.stop();
        }
        if (settings.executor() == null) {
            ((ExecutorService) executor).shutdown();
        }
        freeWorkingMemory();
    }

    /** All that is not on loan. */
    public void freeWorkingMemory() {
        for (int i = 0; i < idle.length(); i++) {
            idle.set(i, null);
        }
    }

    /** Work on the indexes {@code from} up to {@code to}. */
    @FunctionalInterface
    public interface RangeTask {
        void run(Scratch scratch, int from, int to);
    }
}
