package io.dyad.opencl.internal;

import io.dyad.device.internal.Counters;
import io.dyad.device.internal.Counters.Counter;
import io.dyad.device.internal.StagingBuffer;
import org.lwjgl.opencl.CL10;

/** A staging buffer whose transfers have a queue of their own, and whose copies go on the kernels'. */
final class OpenClStagingBuffer extends PinnedChannel implements StagingBuffer {
    private final Commands work;
    private final PinnedChannel main;

    OpenClStagingBuffer(long context, Commands bus, Commands work, PinnedChannel main, Counters counters) {
        super(context, bus, counters);
        this.work = work;
        this.main = main;
    }

    @Override
    public void deliver(int from, int to, int count) {
        copy(handle(), from, main.handle(), to, count);
    }

    @Override
    public void stash(int from, int to, int count) {
        copy(main.handle(), from, handle(), to, count);
    }

    private void copy(long source, int from, long target, int to, int count) {
        use(
                work,
                "copying data",
                Counter.KERNEL_NANOS,
                (queue, waitList, event) -> CL10.clEnqueueCopyBuffer(
                        queue, source, target, bytes(from), bytes(to), bytes(count), waitList, event));
    }
}
