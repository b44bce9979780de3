package io.dyad.device.internal;

import io.dyad.BackendUnavailableException;
import io.dyad.device.internal.Counters.Counter;
import io.dyad.device.internal.Job.Chunk;
import io.dyad.device.internal.Residency.Room;
import io.dyad.device.internal.Tenant.Claim;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.IntFunction;

/** One job's way through the device: in chunks that fit, and in smaller ones when the driver refuses the memory. */
final class Run {
    /** Chunks that overlap are small, since the first one's inputs and the last one's outputs overlap nothing. */
    private static final int OVERLAPPED_CHUNK = 1 << 21;

    /** But they have this many items where they can, so that a group for each fills a large device. */
    private static final int ENOUGH_ITEMS = 1024;

    private final Residency memory;
    private final DoubleConsumer progress;

    /** The items whose results are on the host. They are never done again, since results may replace their input. */
    private int done;

    Run(Residency memory, DoubleConsumer progress) {
        this.memory = memory;
        this.progress = progress;
    }

    /**
     * Takes the first of some ways to do a job that finds room. The last is the most frugal.
     *
     * @param fills whether its results are factors that may stay on the device, and so are lost with a buffer
     */
    void complete(List<Job> ways, boolean fills) {
        long least = ways.get(ways.size() - 1).least();
        while (true) {
            Room room = memory.room(least);
            try {
                for (Job way : ways) {
                    if (way.least() <= room.buffer() && attempt(way, room)) {
                        return;
                    }
                }
                throw new IllegalStateException("a job that fits the budget has found no room");
            } catch (DeviceMemoryException refusal) {
                memory.retreat(least, refusal);
                done = fills ? 0 : done;
            } catch (BackendUnavailableException failure) {
                // Some drivers work again only in a new context.
                memory.release(Claim.SOLVER);
                throw failure;
            }
        }
    }

    private boolean attempt(Job job, Room room) {
        long overlapped = overlappedItems(job, room);
        long most = overlapped > 0
                ? overlapped
                : Math.max(
                        1,
                        items(job, Job.LARGEST_CHUNK, room.buffer() - job.held().size()));
        Optional<Lease> found = memory.lease(job.held(), job.each(), evenly(job, most) * job.each(), room);
        if (found.isEmpty()) {
            return false;
        }
        Lease lease = found.get();
        Connection connection = lease.connection();
        Tenant tenant = job.held().tenant();
        if (tenant == null || tenant.arena == null) {
            job.held().contents().apply(lease).forEach(connection::upload);
        }
        int size = evenly(job, job.each() == 0 ? most : Math.min(most, lease.scratch() / job.each()));
        IntFunction<Chunk> chunks = first -> job.chunks().of(lease, first, Math.min(size, job.count() - first));
        if (overlapped > 0 && size < job.count() - done && memory.reserveStaging(lease, size * job.traffic(), room)) {
            overlap(connection, job, size, chunks);
        } else {
            oneByOne(connection, job, size, chunks);
        }
        if (tenant != null) {
            memory.keep(tenant, lease);
        }
        return true;
    }

    /** Chunks are of one size, so that the last is not too small to fill the device. */
    private int evenly(Job job, long most) {
        int left = job.count() - done;
        return (int) Kernel.groups(left, Kernel.groups(left, most));
    }

    /** The most items in a chunk that leaves room for a staging buffer, which may be none. */
    private static long overlappedItems(Job job, Room room) {
        long wanted = Math.max(OVERLAPPED_CHUNK, ENOUGH_ITEMS * job.traffic());
        long buffer = Math.min(room.buffer(), room.total() - room.staging());
        return items(job, Math.min(wanted, room.staging()), buffer - job.held().size());
    }

    private static long items(Job job, long traffic, long room) {
        return Math.min(
                traffic / job.traffic(),
                job.each() == 0 && room >= 0 ? Long.MAX_VALUE : room / Math.max(1, job.each()));
    }

    private void oneByOne(Connection connection, Job job, int size, IntFunction<Chunk> chunks) {
        while (done < job.count()) {
            Chunk chunk = chunks.apply(done);
            chunk.inputs().forEach(connection::upload);
            chunk.launches().run();
            collect(connection, job, size, () -> chunk.outputs().forEach(connection::download));
        }
    }

    /** While a chunk's kernels run, the bus carries the next one's inputs and the outputs of the one before. */
    private void overlap(Connection connection, Job job, int size, IntFunction<Chunk> chunks) {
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
            collect(connection, job, size, () -> pipeline.fetch(ended));
        }
        Chunk last = running;
        collect(connection, job, size, () -> last.outputs().forEach(connection::download));
    }

    private void collect(Connection connection, Job job, int size, Runnable downloads) {
        Connection.withoutRetry(downloads);
        connection.counters.add(Counter.CHUNKS, 1);
        done += Math.min(size, job.count() - done);
        if (done < job.count()) {
            progress.accept((double) done / job.count());
        }
    }
}
