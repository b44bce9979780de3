package io.dyad.device.internal;

import io.dyad.BackendUnavailableException;
import io.dyad.device.internal.Counters.Counter;
import io.dyad.device.internal.Job.Chunk;
import io.dyad.device.internal.Residency.Lease;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.IntFunction;

/** One job's way through the device: in chunks that fit, and in smaller ones when the driver refuses the memory. */
final class Run {
    /** Chunks that overlap are small, since the first one's inputs and the last one's outputs overlap nothing. */
    private static final int OVERLAPPED_CHUNK = 1 << 21;

    /** But they have this many items where they can, so that a group for each fills a large device. */
    private static final int ENOUGH_ITEMS = 1024;

    /** The share of the room that a job may hold where it has a choice, so that its chunks are not tiny. */
    private static final double HELD_SHARE = 0.9;

    private final Connection connection;
    private final Residency memory;
    private final DoubleConsumer progress;

    /** The items whose results are on the host. They are never done again, since results may replace their input. */
    private int done;

    Run(Connection connection, Residency memory, DoubleConsumer progress) {
        this.connection = connection;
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
        int left = job.count() - done;
        long spare = room - job.held().size();
        long overlapped = overlappedItems(job, spare, memory.stagingShare(room));
        long most = overlapped > 0 ? overlapped : Math.max(1, items(job, Job.LARGEST_CHUNK, spare));
        // Chunks are of one size, so that the last is not too small to fill the device.
        int size = (int) Kernel.groups(left, Kernel.groups(left, most));
        Lease lease = memory.lease(job.held(), size * job.each(), room);
        if (!lease.resident()) {
            job.held().contents().apply(lease).forEach(connection::upload);
        }
        IntFunction<Chunk> chunks = first -> job.chunks().of(lease, first, Math.min(size, job.count() - first));
        if (overlapped > 0 && size < left && memory.reserveStaging(size * job.traffic(), room)) {
            overlap(job, size, chunks);
        } else {
            oneByOne(job, size, chunks);
        }
        if (whole) {
            memory.keep(job.held(), lease);
        }
    }

    /** The most items in a chunk that leaves room for a staging buffer, which may be none. */
    private static long overlappedItems(Job job, long spare, long stagingShare) {
        long wanted = Math.max(OVERLAPPED_CHUNK, ENOUGH_ITEMS * job.traffic());
        return items(job, Math.min(wanted, stagingShare), spare - stagingShare);
    }

    private static long items(Job job, long traffic, long room) {
        return Math.min(traffic / job.traffic(), room / Math.max(1, job.each()));
    }

    private void oneByOne(Job job, int size, IntFunction<Chunk> chunks) {
        while (done < job.count()) {
            Chunk chunk = chunks.apply(done);
            chunk.inputs().forEach(connection::upload);
            chunk.launches().run();
            collect(job, size, () -> chunk.outputs().forEach(connection::download));
        }
    }

    /** While a chunk's kernels run, the bus carries the next one's inputs and the outputs of the one before. */
    private void overlap(Job job, int size, IntFunction<Chunk> chunks) {
        Pipeline pipeline = new Pipeline(connection, (int) (size * job.traffic()));
        Chunk running = chunks.apply(done);
        pipeline.send(running);
        pipeline.start(running);
        Chunk next = chunks.apply(done + size);
        pipeline.send(next);
        while (job.count() - done > size) {
            Chunk ended = running;
            running = next;
            pipeline.stash(ended);
            pipeline.start(running);
            if (job.count() - done > 2L * size) {
                next = chunks.apply(done + 2 * size);
                pipeline.send(next);
            }
            collect(job, size, () -> pipeline.fetch(ended));
        }
        Chunk last = running;
        collect(job, size, () -> last.outputs().forEach(connection::download));
    }

    private void collect(Job job, int size, Runnable downloads) {
        try {
            downloads.run();
        } catch (DeviceMemoryException refusal) {
            // A part of the input may be overwritten by now, so there is no trying again.
            throw new BackendUnavailableException(refusal.getMessage() + ": close what else uses the device");
        }
        connection.counters.add(Counter.CHUNKS, 1);
        done += Math.min(size, job.count() - done);
        if (done < job.count()) {
            progress.accept((double) done / job.count());
        }
    }
}
