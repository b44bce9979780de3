package io.dyad.device.internal;

/**
 * A second buffer, whose transfers go on while kernels run. OpenCL leaves it undefined what happens when two queues change one
 * buffer at once, even in different places, so data waits here and is copied across between the kernels. Its uses happen in the
 * order of the calls.
 */
public interface StagingBuffer extends TransferChannel {
    /** Gives its memory back. */
    void free();

    /** Queues a copy into the kernels' buffer, in line with the launches. */
    void deliver(int from, int to, int count);

    /** Queues a copy out of it. */
    void stash(int from, int to, int count);
}
