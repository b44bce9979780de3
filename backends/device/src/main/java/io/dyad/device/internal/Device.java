package io.dyad.device.internal;

import io.dyad.BackendUnavailableException;
import java.util.Optional;

/**
 * What a GPU backend supplies, as often as it is asked: one buffer of doubles, and transfers and launches that run in order. It counts their bytes and
 * times. One thread at a time uses it.
 *
 * <p>A failure is a {@link DeviceMemoryException}, or a {@link BackendUnavailableException} that says what to do. After either,
 * it is only asked for downloads, which must be right or throw, and closed.
 */
public interface Device extends TransferChannel, AutoCloseable {
    /** The factor by which the buffer grows, which is larger where replacing it costs more. */
    default int growth() {
        return 2;
    }

    /** Whether the buffer should be replaced before the next job, to free what has built up around it. */
    default boolean needsRenewal() {
        return false;
    }

    /** Empty where transfers cannot overlap kernels. Replacing the kernels' buffer frees the staging buffer too. */
    default Optional<StagingBuffer> staging() {
        return Optional.empty();
    }

    /** Whether a kernel's registers leave room for its threads. Asking may compile it. */
    default boolean allows(Kernel kernel) {
        return true;
    }

    /** Queues a kernel, with {@link Kernel#MAX_ARGUMENTS} arguments. */
    void launch(Kernel kernel, int groups, int[] arguments);

    /** Waits for all that is queued, and makes sure that it has happened. */
    void finish();

    /** Frees all that can be freed, whatever state the driver is in. */
    @Override
    void close();
}
