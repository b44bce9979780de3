package io.dyad.opencl.internal;

import io.dyad.BackendUnavailableException;
import io.dyad.device.internal.Counters;
import io.dyad.device.internal.Counters.Counter;
import io.dyad.device.internal.Device;
import io.dyad.device.internal.Kernel;
import io.dyad.device.internal.StagingBuffer;
import java.nio.DoubleBuffer;
import java.util.Optional;
import org.lwjgl.BufferUtils;
import org.lwjgl.PointerBuffer;
import org.lwjgl.opencl.CL10;

/** A buffer on an OpenCL device with a queue for it and the kernels, and a staging buffer with another. */
final class OpenClDevice implements Device {
    private final Counters counters;
    private final Context shared;
    private final Commands work;
    private final Programs programs;
    private final PinnedChannel main;
    private final OpenClStagingBuffer staging;
    private final PointerBuffer globalSize = BufferUtils.createPointerBuffer(1);
    private final PointerBuffer localSize = BufferUtils.createPointerBuffer(1);

    OpenClDevice(Context shared, Counters counters) {
        this.counters = counters;
        this.shared = shared;
        long context = shared.retain();
        long device = shared.device;
        programs = shared.programs();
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
            shared.release();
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

    @Override
    public boolean allows(Kernel kernel) {
        long start = System.nanoTime();
        boolean compiles = !programs.has(kernel);
        boolean allowed = programs.largestGroup(kernel) >= kernel.groupSize;
        counters.add(Counter.COMPILE_NANOS, compiles ? System.nanoTime() - start : 0);
        return allowed;
    }

    /** A kernel's first launch counts as compile time, since drivers put off part of the compiling until then. */
    @Override
    public void launch(Kernel kernel, int groups, int[] arguments) {
        if (!allows(kernel)) {
            throw new BackendUnavailableException(
                    "the kernel " + kernel.function + " needs groups of " + kernel.groupSize
                            + " threads, but this device allows it " + programs.largestGroup(kernel)
                            + " (CL_KERNEL_WORK_GROUP_SIZE): choose another device or backend");
        }
        if (!programs.isFirstLaunch(kernel)) {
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
                (queue, waitList, event) -> Errors.unlessRefused(
                        kernel,
                        CL10.clEnqueueNDRangeKernel(queue, handle, 1, null, globalSize, localSize, waitList, event)));
    }

    @Override
    public void finish() {
        work.finish();
    }

    @Override
    public void close() {
        staging.close();
        main.close();
        shared.release();
    }
}
