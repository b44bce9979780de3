package io.dyad.device.internal;

import io.dyad.BackendUnavailableException;
import java.nio.DoubleBuffer;

/**
 * What a GPU backend supplies: one buffer of doubles, and transfers and launches that run in order. It counts their bytes and
 * times. One thread at a time uses it.
 *
 * <p>A failure is a {@link DeviceMemoryException}, or a {@link BackendUnavailableException} that says what to do. After either,
 * the device is only closed.
 */
public interface Device extends AutoCloseable {
    /** The most doubles in one transfer. */
    int PIECE = 1 << 18;

    /** Replaces the buffer by one of this many doubles, and makes sure that it exists. What it held is lost. */
    void reserve(int doubles);

    /** The factor by which the buffer grows, which is larger where replacing it costs more. */
    default int growth() {
        return 2;
    }

    /** Whether the buffer should be replaced before the next job, to free what has built up around it. */
    default boolean needsRenewal() {
        return false;
    }

    /** Room for the next upload: as much of {@code wanted} as one transfer takes. */
    DoubleBuffer stage(int wanted);

    /** Queues the transfer of what was staged. */
    void upload(int to, int count);

    /**
     * Fetches as much of {@code wanted} as one transfer takes, into a buffer that is valid until the next call. It returns only
     * if all the work that it depends on has happened.
     */
    DoubleBuffer download(int from, int wanted);

    /** Queues a kernel. */
    void launch(Kernel kernel, int groups, int[] arguments);

    /** Waits for all that is queued, and makes sure that it has happened. */
    void finish();

    /** Frees all that can be freed, whatever state the driver is in. */
    @Override
    void close();
}
