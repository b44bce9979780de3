package io.dyad.internal.run;

import io.dyad.ProgressListener;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** Counts one job's finished work for the listener, which sees rising fractions, one call at a time. */
public final class Progress {
    public static final Progress SILENT = new Progress(null, "", 1);

    private final @Nullable ProgressListener listener;
    private final String job;
    private final double total;
    private double done;

    public Progress(@Nullable ProgressListener listener, String job, double total) {
        this.listener = listener;
        this.job = job;
        this.total = total;
    }

    /** Ends the current job if its thread has been interrupted. The flag stays set for the caller to see. */
    public static void checkInterrupt() {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("interrupted");
        }
    }

    public void add(double work) {
        if (listener != null) {
            synchronized (this) {
                done += work;
                if (done < total) {
                    listener.onProgress(job, done / total);
                }
            }
        }
    }

    public void finish() {
        if (listener != null) {
            listener.onProgress(job, 1);
        }
    }
}
