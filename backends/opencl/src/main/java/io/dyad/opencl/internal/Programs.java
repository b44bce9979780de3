package io.dyad.opencl.internal;

import io.dyad.BackendUnavailableException;
import io.dyad.device.internal.Kernel;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.nio.charset.StandardCharsets;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.lwjgl.BufferUtils;
import org.lwjgl.opencl.CL10;
import org.lwjgl.system.MemoryUtil;

/** The kernels' source, and its compiled form on one device. A file is compiled when a kernel in it is first wanted. */
final class Programs implements AutoCloseable {
    private final long context;
    private final long device;
    private final Function<Kernel, String> source;
    private final Map<String, Long> programs = new HashMap<>();
    private final Map<Kernel, Long> kernels = new EnumMap<>(Kernel.class);
    private final Map<Kernel, Long> largestGroups = new EnumMap<>(Kernel.class);
    private final Set<Kernel> launched = EnumSet.noneOf(Kernel.class);
    private final IntBuffer status = BufferUtils.createIntBuffer(1);

    Programs(long context, long device, Function<Kernel, String> source) {
        this.context = context;
        this.device = device;
        this.source = source;
    }

    /** A whole program that has the kernel in it. */
    static String source(Kernel kernel) {
        String file = switch (kernel) {
            case SOLVE_SMALL_4,
                    SOLVE_SMALL_8,
                    SOLVE_SMALL_16,
                    SOLVE_SMALL_24,
                    SOLVE_SMALL_32,
                    SOLVE_SMALL_48,
                    SOLVE_SMALL_64 -> "small.cl";
            case FACTOR_PANEL_64, FACTOR_PANEL_256, FACTOR_PANEL_512, FACTOR_PANEL_1024, FACTOR_PANEL_2048 ->
                "panel.cl";
            case FACTOR_COLUMN -> "tall.cl";
            case SWAP_ROWS, SOLVE_TRIANGLE, UPDATE_TILE -> "blocked.cl";
            case SOLVE_COLUMN -> "column.cl";
            case TRANSPOSE, MEASURE, JUDGE, SETTLE -> "batch.cl";
            case CHOOSE_PIVOT, ELIMINATE -> "reduction.cl";
        };
        return "#define SIZE " + kernel.size + "\n" + read("common.cl") + read(file);
    }

    private static String read(String name) {
        try (InputStream in = Objects.requireNonNull(Programs.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    boolean has(Kernel kernel) {
        return kernels.containsKey(kernel);
    }

    long handle(Kernel kernel) {
        return kernels.computeIfAbsent(kernel, this::create);
    }

    /** The most threads in a group of this kernel, which its registers may hold under the device's limit. */
    long largestGroup(Kernel kernel) {
        return largestGroups.computeIfAbsent(kernel, unasked -> {
            long[] threads = new long[1];
            Errors.check(
                    CL10.clGetKernelWorkGroupInfo(
                            handle(kernel), device, CL10.CL_KERNEL_WORK_GROUP_SIZE, threads, null),
                    "asking about " + kernel.function);
            return threads[0];
        });
    }

    /** True the first time that it is asked of a kernel. */
    boolean isFirstLaunch(Kernel kernel) {
        return launched.add(kernel);
    }

    private long create(Kernel kernel) {
        long program = programs.computeIfAbsent(source.apply(kernel), this::build);
        long handle = CL10.clCreateKernel(program, kernel.function, status);
        Errors.check(status.get(0), "creating " + kernel.function);
        return handle;
    }

    /** With no options, arithmetic is IEEE: NaN spreads and division is exact. */
    private long build(String program) {
        // From a buffer, since LWJGL would put a string on its small stack.
        ByteBuffer text = MemoryUtil.memUTF8(program, false);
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
        Errors.check(status.get(0), "loading the kernels");
        int code = Signals.restoredAfter(() -> CL10.clBuildProgram(built, device, "", null, 0));
        if (code == CL10.CL_SUCCESS) {
            return built;
        }
        try {
            throw new BackendUnavailableException("the driver cannot compile Dyad's kernels (OpenCL error " + code
                    + "): update it, or choose another device or backend. It says:\n" + log(built));
        } finally {
            CL10.clReleaseProgram(built);
        }
    }

    private String log(long program) {
        try {
            return Drivers.text((value, size) ->
                            CL10.clGetProgramBuildInfo(program, device, CL10.CL_PROGRAM_BUILD_LOG, value, size))
                    .strip();
        } catch (BackendUnavailableException noLog) {
            return "nothing";
        }
    }

    @Override
    public void close() {
        kernels.values().forEach(CL10::clReleaseKernel);
        programs.values().forEach(CL10::clReleaseProgram);
    }
}
