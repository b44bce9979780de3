package io.dyad.exact.internal.work;

import io.dyad.ProgressListener;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One job's progress, for the listener that its thread has been given. A job within a reported one is silent. */
public final class Meter {
    /** About a hundredth of a second. */
    private static final double WORTH_REPORTING = 1e8;

    private static final ThreadLocal<@Nullable ProgressListener> LISTENER = new ThreadLocal<>();

    private final @Nullable ProgressListener listener;
    private final String job;
    private final double total;
    private double done;

    private Meter(@Nullable ProgressListener listener, String job, double total) {
        this.listener = listener;
        this.job = job;
        this.total = total;
    }

    public static <T> T listening(@Nullable ProgressListener listener, Supplier<T> work) {
        ProgressListener outer = LISTENER.get();
        LISTENER.set(listener);
        try {
            return work.get();
        } finally {
            if (outer == null) {
                LISTENER.remove();
            } else {
                LISTENER.set(outer);
            }
        }
    }

    /** Runs a job that is expected to cost as much as {@code total} of the tile's operations. */
    public static <T> T run(String job, double total, Function<Meter, T> work) {
        checkInterrupt();
        ProgressListener listener = total < WORTH_REPORTING ? null : LISTENER.get();
        Meter meter = new Meter(listener, job, total);
        if (listener == null) {
            return work.apply(meter);
        }
        T result = listening(null, () -> work.apply(meter));
        listener.onProgress(job, 1);
        return result;
    }

    /** Ends the job if its thread has been interrupted. The flag stays set for the caller to see. */
    public static void checkInterrupt() {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("interrupted");
        }
    }

    public void add(double work) {
        checkInterrupt();
        done += work;
        if (listener != null && work > 0 && done < total) {
            listener.onProgress(job, done / total);
        }
    }
}
