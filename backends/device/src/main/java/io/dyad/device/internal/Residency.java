package io.dyad.device.internal;

import io.dyad.BackendUnavailableException;
import io.dyad.device.internal.Counters.Counter;
import io.dyad.device.internal.Job.Held;
import io.dyad.device.internal.Job.HostCopy;
import io.dyad.device.internal.Job.Window;
import java.util.HashMap;
import java.util.Map;
import java.util.WeakHashMap;

/**
 * Shares out the device's buffer, in doubles. Kept factors pile up from its start, and a job's scratch follows them. The host
 * has a copy of whatever is kept, so when the buffer is full it is simply cleared. It grows when a job needs that, or
 * when factors were asked for after they had been cleared.
 */
final class Residency {
    private static final int SMALLEST = 1 << 22;

    /** Places stay far enough under 2³¹ for the kernels' index arithmetic. */
    private static final long LARGEST = 2_000_000_000;

    /** How long a shortage is believed, since what else uses the device comes and goes. */
    private static final long SHORTAGE_NANOS = 60_000_000_000L;

    private static final int CLEARED = -1;

    private final Connection connection;
    private final int limit;
    private final String advice;

    /** Arrays are compared by identity, and forgotten along with their results. */
    private final Map<double[], Map<Window, Integer>> places = new WeakHashMap<>();

    private int capacity;
    private int used;
    private int lastKept;
    private int stagingCapacity;

    /** What is left of the limit since the driver refused more. */
    private long ceiling;

    private long refusedAt;

    Residency(Connection connection, long bytes, String advice) {
        this.connection = connection;
        this.advice = advice;
        limit = (int) Math.min(LARGEST, bytes / Double.BYTES);
        ceiling = limit;
    }

    /** The most that a job should take, given the least that it can. */
    long room(long least) {
        if (least > limit) {
            throw new BackendUnavailableException(needs(least) + ", but " + (long) limit * Double.BYTES
                    + " are available: " + advice + "choose a larger device, or use a CPU backend");
        }
        if (System.nanoTime() - refusedAt > SHORTAGE_NANOS) {
            ceiling = limit;
        }
        return Math.max(least, ceiling);
    }

    /** The part of the room that is left for a {@link StagingBuffer}, unless a job needs it. */
    long stagingShare(long room) {
        return connection.hasStaging() ? Math.min(room / 2, Job.LARGEST_CHUNK) : 0;
    }

    /** Places a job, and takes no more than its {@link #room}. */
    Lease lease(Held held, long scratch, long room) {
        if (connection.ask(Device::needsRenewal)) {
            forget();
        }
        HostCopy key = held.key();
        Integer place =
                key == null ? null : places.getOrDefault(key.array(), Map.of()).get(key.window());
        if (place != null && place != CLEARED && used + scratch <= capacity) {
            return new Lease(place, used, true);
        }
        if (used + held.size() + scratch > capacity) {
            places.values().forEach(windows -> windows.replaceAll((window, old) -> CLEARED));
            used = 0;
            long needed = Math.max(held.size() + scratch, place != null ? capacity + 1L : 0);
            long wanted = SMALLEST;
            while (wanted < needed) {
                wanted *= connection.ask(Device::growth);
            }
            long granted = Math.max(held.size() + scratch, Math.min(wanted, room - stagingShare(room)));
            if (granted > capacity) {
                resize((int) granted, 0);
                connection.tell(device -> device.reserve(capacity));
            }
        }
        return new Lease(used, used + (int) held.size(), false);
    }

    /** Makes sure of a staging buffer of so many doubles, if the room has them left. */
    boolean reserveStaging(long doubles, long room) {
        if (doubles > stagingCapacity && capacity + doubles <= room) {
            resize(capacity, (int) doubles);
            connection.tellStaging(staging -> staging.reserve(stagingCapacity));
        }
        return doubles <= stagingCapacity;
    }

    /** Records that what a job held now matches its host copy. A job that fails never gets here. */
    void keep(Held held, Lease lease) {
        HostCopy key = held.key();
        if (key != null && !lease.resident) {
            places.computeIfAbsent(key.array(), unseen -> new HashMap<>()).put(key.window(), lease.at);
            lastKept = lease.at;
            used = lease.scratchAt;
        }
    }

    /** Forgets the factors of a host array that is about to change. If they are the last that were kept, their room is free again. */
    void outdate(double[] array) {
        Map<Window, Integer> windows = places.remove(array);
        if (windows != null && windows.containsValue(lastKept)) {
            used = lastKept;
        }
    }

    /** Lets go of the device and lowers the ceiling, so that the job can try again, unless it had the least that will do. */
    void retreat(long least, DeviceMemoryException refusal) {
        long refused = (long) capacity + stagingCapacity;
        release();
        if (refused <= least) {
            ceiling = limit;
            throw new BackendUnavailableException(needs(least) + ", which the device refused (" + refusal.getMessage()
                    + "): close what else uses it, choose a larger device, or use a CPU backend");
        }
        ceiling = refused / (refused > SMALLEST ? 2 : 4);
        refusedAt = System.nanoTime();
    }

    /** Lets go of the device and all that it holds. */
    void release() {
        forget();
        connection.close();
    }

    private void forget() {
        places.clear();
        used = 0;
        resize(0, 0);
    }

    private void resize(int doubles, int stagingDoubles) {
        long change = (long) doubles - capacity + stagingDoubles - stagingCapacity;
        connection.counters.add(Counter.BYTES_RESERVED, Double.BYTES * change);
        capacity = doubles;
        stagingCapacity = stagingDoubles;
    }

    private static String needs(long doubles) {
        return "the job needs " + doubles * Double.BYTES + " bytes of device memory";
    }

    /**
     * A job's places.
     *
     * @param at where the part that it holds starts
     * @param resident whether that part already holds what it should
     */
    record Lease(int at, int scratchAt, boolean resident) {}
}
