package io.dyad.opencl.internal;

import io.dyad.BackendUnavailableException;
import io.dyad.device.internal.Device;
import io.dyad.device.internal.Kernel;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.lwjgl.BufferUtils;
import org.lwjgl.PointerBuffer;
import org.lwjgl.opencl.CL10;
import org.lwjgl.system.MemoryUtil;

/** A context, an in-order queue and the compiled kernels on one OpenCL device. */
final class OpenClDevice implements Device {
    private static final List<String> SOURCES = List.of("common.cl", "small.cl", "blocked.cl", "reduction.cl");

    /** All of a launch's integers travel as one int16 argument. */
    private static final int ARGUMENT_SLOTS = 16;

    private final long device;
    private final String source;
    private final long context;
    private final long queue;
    private final Map<Kernel, Long> kernels = new EnumMap<>(Kernel.class);
    private final DoubleBuffer staging = BufferUtils.createDoubleBuffer(PIECE);
    private final PointerBuffer globalSize = BufferUtils.createPointerBuffer(1);
    private final PointerBuffer localSize = BufferUtils.createPointerBuffer(1);
    private final IntBuffer status = BufferUtils.createIntBuffer(1);
    private long program;
    private long buffer;

    OpenClDevice(long platform, long device, String source) {
        this.device = device;
        this.source = source;
        PointerBuffer properties = BufferUtils.createPointerBuffer(3)
                .put(CL10.CL_CONTEXT_PLATFORM)
                .put(platform)
                .put(0)
                .flip();
        context = CL10.clCreateContext(properties, device, null, 0, status);
        check(status.get(0), "creating a context");
        queue = CL10.clCreateCommandQueue(context, device, 0, status);
        if (status.get(0) != CL10.CL_SUCCESS) {
            CL10.clReleaseContext(context);
            check(status.get(0), "creating a queue");
        }
    }

    static String source() {
        StringBuilder source = new StringBuilder();
        for (String name : SOURCES) {
            try (InputStream in = Objects.requireNonNull(OpenClDevice.class.getResourceAsStream(name), name)) {
                source.append(new String(in.readAllBytes(), StandardCharsets.UTF_8));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return source.toString();
    }

    static void check(int code, String doing) {
        if (code != CL10.CL_SUCCESS) {
            boolean memory = code == CL10.CL_MEM_OBJECT_ALLOCATION_FAILURE
                    || code == CL10.CL_OUT_OF_RESOURCES
                    || code == CL10.CL_OUT_OF_HOST_MEMORY
                    || code == CL10.CL_INVALID_BUFFER_SIZE;
            throw new BackendUnavailableException("OpenCL error " + code + " while " + doing
                    + (memory
                            ? ": the device is short of memory; close what else uses it, or lower the cap on device memory"
                            : ": update the driver, or choose another device or backend"));
        }
    }

    @Override
    public void reserve(int doubles) {
        releaseBuffer();
        buffer = CL10.clCreateBuffer(context, CL10.CL_MEM_READ_WRITE, (long) Double.BYTES * doubles, status);
        check(status.get(0), "allocating " + (long) Double.BYTES * doubles + " bytes");
    }

    @Override
    public int upload(int to, int count, Consumer<DoubleBuffer> filler) {
        filler.accept(staging.clear());
        check(
                CL10.clEnqueueWriteBuffer(queue, buffer, true, (long) Double.BYTES * to, staging.flip(), null, null),
                "sending data");
        return count;
    }

    @Override
    public DoubleBuffer download(int from, int count) {
        check(
                CL10.clEnqueueReadBuffer(
                        queue,
                        buffer,
                        true,
                        (long) Double.BYTES * from,
                        staging.clear().limit(count),
                        null,
                        null),
                "fetching data");
        return staging;
    }

    @Override
    public boolean launch(Kernel kernel, int groups, int[] arguments) {
        boolean first = !kernels.containsKey(kernel);
        long handle = kernels.computeIfAbsent(kernel, this::create);
        check(CL10.clSetKernelArg1p(handle, 0, buffer), "passing the buffer");
        check(CL10.clSetKernelArg(handle, 1, Arrays.copyOf(arguments, ARGUMENT_SLOTS)), "passing arguments");
        globalSize.put(0, (long) groups * kernel.groupSize);
        localSize.put(0, kernel.groupSize);
        check(
                CL10.clEnqueueNDRangeKernel(queue, handle, 1, null, globalSize, localSize, null, null),
                "launching " + kernel.function);
        return first;
    }

    private long create(Kernel kernel) {
        if (program == 0) {
            program = build();
        }
        long handle = CL10.clCreateKernel(program, kernel.function, status);
        check(status.get(0), "creating " + kernel.function);
        return handle;
    }

    /** With no options, arithmetic is IEEE: NaN spreads and division is exact. */
    private long build() {
        // From a buffer, since LWJGL would put a string on its small stack.
        ByteBuffer text = MemoryUtil.memUTF8(source, false);
        long built;
        try {
            built = CL10.clCreateProgramWithSource(
                    context,
                    BufferUtils.createPointerBuffer(1).put(0, text),
                    BufferUtils.createPointerBuffer(1).put(0, text.remaining()),
                    status);
        } finally {
            MemoryUtil.memFree(text);
        }
        check(status.get(0), "loading the kernels");
        if (CL10.clBuildProgram(built, device, "", null, 0) != CL10.CL_SUCCESS) {
            String log = Drivers.text(
                    (value, size) -> CL10.clGetProgramBuildInfo(built, device, CL10.CL_PROGRAM_BUILD_LOG, value, size));
            CL10.clReleaseProgram(built);
            throw new BackendUnavailableException(
                    "the driver cannot compile Dyad's kernels: update it, or choose another device or backend. It says:\n"
                            + log.strip());
        }
        return built;
    }

    @Override
    public void finish() {
        check(CL10.clFinish(queue), "running the kernels");
    }

    private void releaseBuffer() {
        if (buffer != 0) {
            CL10.clReleaseMemObject(buffer);
            buffer = 0;
        }
    }

    @Override
    public void close() {
        CL10.clFinish(queue);
        releaseBuffer();
        kernels.values().forEach(CL10::clReleaseKernel);
        if (program != 0) {
            CL10.clReleaseProgram(program);
        }
        CL10.clReleaseCommandQueue(queue);
        CL10.clReleaseContext(context);
    }
}
