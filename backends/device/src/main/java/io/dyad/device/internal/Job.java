package io.dyad.device.internal;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Work on {@code count} items, such as members or right sides, that can go through the device in chunks. Sizes are in doubles.
 *
 * @param each the room that an item takes while its chunk is on the device
 * @param traffic the most that an item sends and fetches
 * @param held what stays there through all chunks
 */
record Job(int count, long each, long traffic, Held held, Chunks chunks) {
    /** The most traffic in a chunk of several items: little enough for progress and interrupts to be prompt. */
    static final int LARGEST_CHUNK = 1 << 24;

    /** The least room in which it can run. */
    long least() {
        return held.size + each;
    }

    /**
     * The part of a job's room that outlasts its chunks.
     *
     * @param tenant under which it stays for later jobs, or null if it is not to
     * @param contents what is sent there first, unless it has stayed
     */
    record Held(@Nullable Tenant tenant, long size, Function<Lease, List<Transfer>> contents) {
        static final Held NOTHING = new Held(null, 0, lease -> List.of());
    }

    /** What some items need, in order. */
    record Chunk(List<Transfer> inputs, Runnable launches, List<Transfer> outputs) {}

    interface Chunks {
        Chunk of(Lease lease, int first, int count);
    }
}
