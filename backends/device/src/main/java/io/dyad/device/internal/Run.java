package io.dyad.device.internal;

import io.dyad.BackendUnavailableException;
import io.dyad.device.internal.Counters.Counter;
import io.dyad.device.internal.Job.Chunk;
import io.dyad.device.internal.Residency.Lease;
import java.util.List;
import java.util.function.DoubleConsumer;

/** One job's way through the device: in chunks that fit, and in smaller ones when the driver refuses the memory. */
final class Run {
    /** The most doubles in a chunk: few enough for progress and interrupts to be prompt. */
    private static final int LARGEST_CHUNK = 1 << 24;

    /** The share of the room that a job may hold where it has a choice, so that its chunks are not tiny. */
    private static final double HELD_SHARE = 0.9;

    private final Link link;
    private final Residency memory;
    private final DoubleConsumer progress;

    /** The items whose results are on the host. They are never done again, since results may replace their input. */
    private int done;

    Run(Link link, Residency memory, DoubleConsumer progress) {
        this.link = link;
        this.memory = memory;
        this.progress = progress;
    }

    /** Takes the first of some ways to do a job that fits well, or else the last, which is the most frugal. */
    void complete(List<Job> ways) {
        Job frugal = ways.get(ways.size() - 1);
        while (true) {
            long room = memory.room(frugal.least());
            try {
                attempt(
                        ways.stream()
                                .filter(way -> way.least() <= HELD_SHARE * room)
                                .findFirst()
                                .orElse(frugal),
                        room);
                return;
            } catch (DeviceMemoryException refusal) {
                memory.retreat(frugal.least(), refusal);
            } catch (BackendUnavailableException failure) {
                // Nothing on the device can be trusted now, and some drivers work again only in a new context.
                memory.release();
                throw failure;
            }
        }
    }

    private void attempt(Job job, long room) {
        boolean whole = done == 0;
        int size = chunkSize(job, room - job.held().size());
        Lease lease = memory.lease(job.held(), size * job.each(), room);
        if (!lease.resident()) {
            job.held().contents().apply(lease).forEach(link::upload);
        }
        while (done < job.count()) {
            int count = Math.min(size, job.count() - done);
            Chunk chunk = job.chunks().of(lease, done, count);
            chunk.inputs().forEach(link::upload);
            chunk.launches().run();
            collect(job, count, () -> chunk.outputs().forEach(link::download));
        }
        if (whole) {
            memory.keep(job.held(), lease);
        }
    }

    /** The items in a chunk. Chunks are of one size, so that the last is not too small to fill the device. */
    private int chunkSize(Job job, long room) {
        long most = Math.max(1, Math.min(LARGEST_CHUNK / job.traffic(), room / Math.max(1, job.each())));
        int left = job.count() - done;
        return (int) Kernel.groups(left, Kernel.groups(left, most));
    }

    private void collect(Job job, int count, Runnable downloads) {
        try {
            downloads.run();
        } catch (DeviceMemoryException refusal) {
            // A part of the input may be overwritten by now, so there is no trying again.
            throw new BackendUnavailableException(refusal.getMessage() + ": close what else uses the device");
        }
        link.counters.add(Counter.CHUNKS, 1);
        done += count;
        if (done < job.count()) {
            progress.accept((double) done / job.count());
        }
    }
}
