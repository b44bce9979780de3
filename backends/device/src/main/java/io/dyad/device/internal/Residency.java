package io.dyad.device.internal;

import io.dyad.BackendUnavailableException;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Shares out the device's one buffer. Kept factors pile up from its start, and a job's scratch follows them. The host
 * has a copy of whatever is kept, so when the buffer is full it is simply cleared. It grows when a job needs that, or
 * when factors were asked for after they had been cleared.
 */
final class Residency {
    private static final int SMALLEST = 1 << 22;

    /** Places stay far enough under 2³¹ for the kernels' index arithmetic. */
    private static final long LARGEST = 2_000_000_000;

    private static final int CLEARED = -1;

    /** The most doubles that the buffer may have. */
    final int limit;

    private final Link link;
    private final String advice;

    /** Arrays are compared by identity, and forgotten along with their results. */
    private final Map<double[], Integer> places = new WeakHashMap<>();

    private int capacity;
    private int used;

    Residency(Link link, long bytes, String advice) {
        this.link = link;
        this.advice = advice;
        limit = (int) Math.min(LARGEST, bytes / Double.BYTES);
    }

    /**
     * Room for a job.
     *
     * @param key the host copy of what the first part will hold, or null if that is not to be kept
     */
    Lease lease(double @Nullable [] key, long size, long scratch) {
        require(size + scratch);
        if (link.needsRenewal()) {
            places.clear();
            capacity = 0;
        }
        Integer place = key == null ? null : places.get(key);
        if (place != null && place != CLEARED && used + scratch <= capacity) {
            return new Lease(place, (int) size, used, true);
        }
        if (used + size + scratch > capacity) {
            places.replaceAll((array, old) -> CLEARED);
            used = 0;
            long wanted = Math.max(place != null ? 2L * capacity : SMALLEST, Long.highestOneBit(size + scratch) * 2);
            if (Math.min(limit, wanted) > capacity) {
                // Zero until it has worked, so that the next job tries again after a failure.
                capacity = 0;
                link.reserve((int) Math.min(limit, wanted));
                capacity = (int) Math.min(limit, wanted);
            }
        }
        return new Lease(used, (int) size, used + (int) size, false);
    }

    /** Records that a lease's first part now matches its host copy. A job that fails never gets here. */
    void keep(double[] key, Lease lease) {
        if (!lease.resident) {
            places.put(key, lease.at);
            used = lease.at + lease.size;
        }
    }

    void require(long doubles) {
        if (doubles > limit) {
            throw new BackendUnavailableException("the job needs " + doubles * Double.BYTES
                    + " bytes of device memory, but " + (long) limit * Double.BYTES + " are available: " + advice
                    + "choose a larger device, or use a CPU backend");
        }
    }

    /** @param resident whether the first part already holds what it should */
    record Lease(int at, int size, int scratchAt, boolean resident) {}
}
