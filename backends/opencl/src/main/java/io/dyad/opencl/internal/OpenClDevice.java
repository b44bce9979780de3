package io.dyad.opencl.internal;

import io.dyad.device.internal.Counters;
import io.dyad.device.internal.Counters.Counter;
import io.dyad.device.internal.Device;
import io.dyad.device.internal.Kernel;
import io.dyad.device.internal.StagingBuffer;
import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.Optional;
import java.util.function.Function;
import org.lwjgl.BufferUtils;
import org.lwjgl.PointerBuffer;
import org.lwjgl.opencl.CL10;

/** A context on one OpenCL device, with a queue for the kernels and their buffer, and one for the staging buffer. */
final class OpenClDevice implements Device {
    private final Counters counters;
    private final long context;
    private final Commands work;
    private final Programs programs;
    private final PinnedChannel main;
    private final OpenClStagingBuffer staging;
    private final PointerBuffer globalSize = BufferUtils.createPointerBuffer(1);
    private final PointerBuffer localSize = BufferUtils.createPointerBuffer(1);

    OpenClDevice(long platform, long device, Function<Kernel, String> source, Counters counters) {
        this.counters = counters;
        PointerBuffer properties = BufferUtils.createPointerBuffer(3)
                .put(CL10.CL_CONTEXT_PLATFORM)
                .put(platform)
                .put(0)
                .flip();
        IntBuffer status = BufferUtils.createIntBuffer(1);
        context = CL10.clCreateContext(properties, device, null, 0, status);
        Errors.check(status.get(0), "creating a context");
        programs = new Programs(context, device, source);
        Overlap overlap = new Overlap(nanos -> counters.add(Counter.OVERLAP_NANOS, nanos));
        Commands opened = null;
        try {
            opened = new Commands(context, device, counters, overlap::addWork);
            work = opened;
            main = new PinnedChannel(context, work, counters);
            staging = new OpenClStagingBuffer(
                    context, new Commands(context, device, counters, overlap::addBus), work, main, counters);
        } catch (RuntimeException e) {
            if (opened != null) {
                opened.close();
            }
            CL10.clReleaseContext(context);
            throw e;
        }
    }

    @Override
    public void reserve(int doubles) {
        finish();
        staging.free();
        main.reserve(doubles);
    }

    @Override
    public Optional<StagingBuffer> staging() {
        return Optional.of(staging);
    }

    @Override
    public DoubleBuffer stage(int wanted) {
        return main.stage(wanted);
    }

    @Override
    public void upload(int to, int count) {
        main.upload(to, count);
    }

    @Override
    public DoubleBuffer download(int from, int wanted) {
        return main.download(from, wanted);
    }

    /** A kernel's first launch counts as compile time, since drivers put off part of the compiling until then. */
    @Override
    public void launch(Kernel kernel, int groups, int[] arguments) {
        if (programs.has(kernel)) {
            enqueue(kernel, groups, arguments);
            return;
        }
        finish();
        long start = System.nanoTime();
        enqueue(kernel, groups, arguments);
        finish();
        counters.add(Counter.COMPILE_NANOS, System.nanoTime() - start);
        counters.add(Counter.KERNELS_COMPILED, 1);
    }

    private void enqueue(Kernel kernel, int groups, int[] arguments) {
        long handle = programs.handle(kernel);
        Errors.checkUse(CL10.clSetKernelArg1p(handle, 0, main.handle()), "passing the buffer");
        Errors.check(CL10.clSetKernelArg(handle, 1, arguments), "passing arguments");
        globalSize.put(0, (long) groups * kernel.groupSize);
        localSize.put(0, kernel.groupSize);
        main.use(
                work,
                "running " + kernel.function,
                Counter.KERNEL_NANOS,
                (queue, waitList, event) ->
                        CL10.clEnqueueNDRangeKernel(queue, handle, 1, null, globalSize, localSize, waitList, event));
    }

    @Override
    public void finish() {
        work.finish();
    }

    @Override
    public void close() {
        staging.close();
        main.close();
        programs.close();
        CL10.clReleaseContext(context);
    }
}
