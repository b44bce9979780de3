package io.dyad.opencl.internal;

import io.dyad.device.internal.Counters;
import io.dyad.device.internal.Counters.Counter;
import io.dyad.device.internal.Device;
import io.dyad.device.internal.Kernel;
import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.function.Function;
import org.lwjgl.BufferUtils;
import org.lwjgl.PointerBuffer;
import org.lwjgl.opencl.CL10;

/** A context on one OpenCL device, with its buffer and the order of the commands on it. */
final class OpenClDevice implements Device {
    private final Counters counters;
    private final long context;
    private final Commands work;
    private final Programs programs;
    private final DoubleBuffer staging = BufferUtils.createDoubleBuffer(PIECE);
    private final PointerBuffer globalSize = BufferUtils.createPointerBuffer(1);
    private final PointerBuffer localSize = BufferUtils.createPointerBuffer(1);
    private final IntBuffer status = BufferUtils.createIntBuffer(1);
    private long buffer;

    OpenClDevice(long platform, long device, Function<Kernel, String> source, Counters counters) {
        this.counters = counters;
        PointerBuffer properties = BufferUtils.createPointerBuffer(3)
                .put(CL10.CL_CONTEXT_PLATFORM)
                .put(platform)
                .put(0)
                .flip();
        context = CL10.clCreateContext(properties, device, null, 0, status);
        Errors.check(status.get(0), "creating a context");
        programs = new Programs(context, device, source);
        try {
            work = new Commands(context, device, counters);
        } catch (RuntimeException e) {
            CL10.clReleaseContext(context);
            throw e;
        }
    }

    @Override
    public void reserve(int doubles) {
        finish();
        release(buffer);
        buffer = 0;
        buffer = allocate(doubles);
    }

    /** Drivers put off allocating until a buffer is used, so this uses it. */
    private long allocate(int doubles) {
        long created = CL10.clCreateBuffer(context, CL10.CL_MEM_READ_WRITE, bytes(doubles), status);
        Errors.checkAllocation(status.get(0), bytes(doubles));
        int code = CL10.clEnqueueWriteBuffer(work.queue, created, true, bytes(doubles - 1), new double[1], null, null);
        if (code != CL10.CL_SUCCESS) {
            release(created);
        }
        Errors.checkAllocation(code, bytes(doubles));
        return created;
    }

    @Override
    public DoubleBuffer stage(int wanted) {
        return staging.clear().limit(Math.min(PIECE, wanted));
    }

    @Override
    public void upload(int to, int count) {
        work.await(work.add(
                "sending data",
                Counter.TRANSFER_NANOS,
                event -> CL10.clEnqueueWriteBuffer(work.queue, buffer, true, bytes(to), stage(count), null, event)));
        counters.add(Counter.BYTES_TO_DEVICE, bytes(count));
    }

    @Override
    public DoubleBuffer download(int from, int wanted) {
        work.await(work.add(
                "fetching data",
                Counter.TRANSFER_NANOS,
                event -> CL10.clEnqueueReadBuffer(work.queue, buffer, true, bytes(from), stage(wanted), null, event)));
        counters.add(Counter.BYTES_FROM_DEVICE, bytes(staging.remaining()));
        return staging;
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
        Errors.checkUse(CL10.clSetKernelArg1p(handle, 0, buffer), "passing the buffer");
        Errors.check(
                CL10.clSetKernelArg(handle, 1, Arrays.copyOf(arguments, Kernel.MAX_ARGUMENTS)), "passing arguments");
        globalSize.put(0, (long) groups * kernel.groupSize);
        localSize.put(0, kernel.groupSize);
        work.add(
                "running " + kernel.function,
                Counter.KERNEL_NANOS,
                event -> CL10.clEnqueueNDRangeKernel(work.queue, handle, 1, null, globalSize, localSize, null, event));
    }

    @Override
    public void finish() {
        work.finish();
    }

    private static long bytes(int doubles) {
        return (long) Double.BYTES * doubles;
    }

    private static void release(long memory) {
        if (memory != 0) {
            CL10.clReleaseMemObject(memory);
        }
    }

    @Override
    public void close() {
        work.close();
        release(buffer);
        programs.close();
        CL10.clReleaseContext(context);
    }
}
