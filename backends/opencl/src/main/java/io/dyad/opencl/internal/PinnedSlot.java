package io.dyad.opencl.internal;

import io.dyad.device.internal.TransferChannel;
import io.dyad.opencl.internal.Commands.Command;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lwjgl.BufferUtils;
import org.lwjgl.opencl.CL10;

/** Host memory for one piece of a transfer. The driver allocates it, and so pins it: the bus can then use it on its own. */
final class PinnedSlot implements AutoCloseable {
    private static final long BYTES = (long) Double.BYTES * TransferChannel.PIECE;

    private final long queue;
    private final long memory;
    private final ByteBuffer mapped;
    private final DoubleBuffer doubles;
    private @Nullable Command transfer;

    PinnedSlot(long context, long queue) {
        this.queue = queue;
        IntBuffer status = BufferUtils.createIntBuffer(1);
        memory = CL10.clCreateBuffer(context, CL10.CL_MEM_READ_WRITE | CL10.CL_MEM_ALLOC_HOST_PTR, BYTES, status);
        Errors.checkAllocation(status.get(0), BYTES);
        ByteBuffer map = CL10.clEnqueueMapBuffer(
                queue, memory, true, CL10.CL_MAP_READ | CL10.CL_MAP_WRITE, 0, BYTES, null, null, status, null);
        if (status.get(0) != CL10.CL_SUCCESS) {
            CL10.clReleaseMemObject(memory);
        }
        Errors.checkAllocation(status.get(0), BYTES);
        mapped = Objects.requireNonNull(map);
        doubles = mapped.order(ByteOrder.nativeOrder()).asDoubleBuffer();
    }

    /** As much of {@code wanted} as it has, for the driver. */
    DoubleBuffer piece(int wanted) {
        return doubles.clear().limit(Math.min(TransferChannel.PIECE, wanted));
    }

    void lendTo(Command command) {
        transfer = command;
    }

    /** The same for the host, once the driver is done with it. */
    DoubleBuffer take(int wanted) {
        if (transfer != null) {
            transfer.await();
        }
        return piece(wanted);
    }

    /** The unmapping follows any transfer in the queue, so the memory outlives them even if no wait succeeds. */
    @Override
    public void close() {
        if (CL10.clEnqueueUnmapMemObject(queue, memory, mapped, null, null) == CL10.CL_SUCCESS) {
            CL10.clReleaseMemObject(memory);
        }
    }
}
