package io.dyad.device.internal;

import io.dyad.BackendUnavailableException;
import java.nio.DoubleBuffer;
import java.util.function.Consumer;

/**
 * What a GPU backend supplies: one buffer of doubles, transfers, and launches that run in order. One thread at a time
 * uses it. Any failure is a {@link BackendUnavailableException} that says what to do.
 */
public interface Device extends AutoCloseable {
    /** The most doubles in one transfer. */
    int PIECE = 1 << 18;

    /** Replaces the buffer by one of this many doubles. What it held is lost. */
    void reserve(int doubles);

    /** Whether the buffer should be replaced before the next job, to free what has built up around it. */
    default boolean needsRenewal() {
        return false;
    }

    /** Sends the doubles that {@code filler} puts into a buffer, and returns how many crossed the bus. */
    int upload(int to, int count, Consumer<DoubleBuffer> filler);

    /** Fetches doubles into a buffer that is valid until the next call. */
    DoubleBuffer download(int from, int count);

    /** Queues a kernel, and returns whether it had to be compiled first. */
    boolean launch(Kernel kernel, int groups, int[] arguments);

    /** Waits for all that is queued. */
    void finish();

    @Override
    void close();
}
