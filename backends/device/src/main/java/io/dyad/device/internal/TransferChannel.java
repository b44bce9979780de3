package io.dyad.device.internal;

import java.nio.DoubleBuffer;

/** Transfers between the host and a buffer on the device, a piece at a time and in order. */
public interface TransferChannel {
    /** The most doubles in one transfer. */
    int PIECE = 1 << 18;

    /** Replaces the buffer by one of this many doubles, and makes sure that it exists. What it held is lost. */
    void reserve(int doubles);

    /** Room for the next upload: as much of {@code wanted} as one transfer takes. */
    DoubleBuffer stage(int wanted);

    /** Queues the transfer of what was staged. */
    void upload(int to, int count);

    /**
     * Fetches as much of {@code wanted} as one transfer takes, into a buffer that is valid until the next call, which must ask
     * for the rest if there is any. It returns only if all the work that it depends on has happened.
     */
    DoubleBuffer download(int from, int wanted);
}
