package io.dyad.exact.internal.work;

import io.dyad.ProgressListener;
import io.dyad.internal.run.Progress;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One job's progress, for the listener that its thread has been given. A job within a reported one is silent. */
public final class Meter {
    /** About a hundredth of a second. */
    private static final double WORTH_REPORTING = 1e8;

    private static final ThreadLocal<@Nullable ProgressListener> LISTENER = new ThreadLocal<>();

    private final Progress progress;

    private Meter(Progress progress) {
        this.progress = progress;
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
        if (listener == null) {
            return work.apply(new Meter(Progress.SILENT));
        }
        Progress progress = new Progress(listener, job, total);
        T result = listening(null, () -> work.apply(new Meter(progress)));
        progress.finish();
        return result;
    }

    public static void checkInterrupt() {
        Progress.checkInterrupt();
    }

    public void add(double work) {
        checkInterrupt();
        if (work > 0) {
            progress.add(work);
        }
    }
}
