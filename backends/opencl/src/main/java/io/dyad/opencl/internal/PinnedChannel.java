package io.dyad.opencl.internal;

import io.dyad.device.internal.Counters;
import io.dyad.device.internal.Counters.Counter;
import io.dyad.device.internal.TransferChannel;
import io.dyad.opencl.internal.Commands.Command;
import io.dyad.opencl.internal.Commands.Enqueue;
import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import org.lwjgl.BufferUtils;
import org.lwjgl.opencl.CL10;

/** A buffer on the device, and two {@link PinnedSlot}s that take turns: the host works on one while the bus works on the other. */
class PinnedChannel implements TransferChannel, AutoCloseable {
    private final long context;
    private final Commands commands;
    private final Counters counters;
    private final Deque<PinnedSlot> slots = new ArrayDeque<>();
    private long handle;
    private @Nullable Command lastUse;

    /** The rest of a download, if its next piece is on its way to the first slot. */
    private @Nullable Rest ahead;

    private record Rest(int from, int wanted) {}

    PinnedChannel(long context, Commands commands, Counters counters) {
        this.context = context;
        this.commands = commands;
        this.counters = counters;
    }

    final long handle() {
        return handle;
    }

    /** Queues a command that uses the buffer, after all earlier ones on any queue. */
    final Command use(Commands queue, String doing, Counter timer, Enqueue enqueue) {
        ahead = null;
        lastUse = queue.add(doing, timer, lastUse, enqueue);
        return lastUse;
    }

    @Override
    public void reserve(int doubles) {
        free();
        while (slots.size() < 2) {
            slots.add(new PinnedSlot(context, commands.queue));
        }
        IntBuffer status = BufferUtils.createIntBuffer(1);
        handle = CL10.clCreateBuffer(context, CL10.CL_MEM_READ_WRITE, bytes(doubles), status);
        Errors.checkAllocation(status.get(0), bytes(doubles));
        // Drivers put off allocating until a buffer is used, so this uses it.
        Errors.checkAllocation(
                CL10.clEnqueueWriteBuffer(commands.queue, handle, true, bytes(doubles - 1), new double[1], null, null),
                bytes(doubles));
    }

    /** Gives the device's memory back. */
    public final void free() {
        if (lastUse != null) {
            lastUse.await();
        }
        release();
    }

    @Override
    public DoubleBuffer stage(int wanted) {
        ahead = null;
        return slots.element().take(wanted);
    }

    @Override
    public void upload(int to, int count) {
        PinnedSlot slot = nextSlot();
        slot.lendTo(use(
                commands,
                "sending data",
                Counter.TRANSFER_NANOS,
                (queue, waitList, event) -> CL10.clEnqueueWriteBuffer(
                        queue, handle, false, bytes(to), slot.piece(count), waitList, event)));
        commands.flush();
        counters.add(Counter.BYTES_TO_DEVICE, bytes(count));
    }

    @Override
    public DoubleBuffer download(int from, int wanted) {
        PinnedSlot slot = nextSlot();
        if (!new Rest(from, wanted).equals(ahead)) {
            fetch(slot, from, wanted);
        }
        ahead = null;
        if (wanted > PIECE) {
            fetch(slots.element(), from + PIECE, wanted - PIECE);
            ahead = new Rest(from + PIECE, wanted - PIECE);
        }
        return slot.take(wanted);
    }

    private void fetch(PinnedSlot slot, int from, int wanted) {
        DoubleBuffer piece = slot.piece(wanted);
        slot.lendTo(use(
                commands,
                "fetching data",
                Counter.TRANSFER_NANOS,
                (queue, waitList, event) ->
                        CL10.clEnqueueReadBuffer(queue, handle, false, bytes(from), piece, waitList, event)));
        commands.flush();
        counters.add(Counter.BYTES_FROM_DEVICE, bytes(piece.remaining()));
    }

    private PinnedSlot nextSlot() {
        slots.add(slots.remove());
        return slots.getLast();
    }

    static long bytes(int doubles) {
        return (long) Double.BYTES * doubles;
    }

    private void release() {
        if (handle != 0) {
            CL10.clReleaseMemObject(handle);
            handle = 0;
        }
    }

    /** Closes its queue too. */
    @Override
    public void close() {
        slots.forEach(PinnedSlot::close);
        commands.close();
        release();
    }
}
