package io.dyad.opencl.internal;

import static org.lwjgl.opencl.CL10.CL_DEVICE_EXTENSIONS;
import static org.lwjgl.opencl.CL10.CL_DEVICE_GLOBAL_MEM_SIZE;
import static org.lwjgl.opencl.CL10.CL_DEVICE_LOCAL_MEM_SIZE;
import static org.lwjgl.opencl.CL10.CL_DEVICE_MAX_MEM_ALLOC_SIZE;
import static org.lwjgl.opencl.CL10.CL_DEVICE_MAX_WORK_GROUP_SIZE;
import static org.lwjgl.opencl.CL10.CL_DEVICE_NAME;
import static org.lwjgl.opencl.CL10.CL_DEVICE_TYPE;
import static org.lwjgl.opencl.CL10.CL_DEVICE_TYPE_ALL;
import static org.lwjgl.opencl.CL10.CL_DEVICE_TYPE_GPU;
import static org.lwjgl.opencl.CL10.CL_SUCCESS;
import static org.lwjgl.opencl.CL10.clGetDeviceIDs;
import static org.lwjgl.opencl.CL10.clGetDeviceInfo;
import static org.lwjgl.opencl.CL10.clGetPlatformIDs;
import static org.lwjgl.opencl.CL11.CL_DEVICE_HOST_UNIFIED_MEMORY;

import io.dyad.BackendUnavailableException;
import io.dyad.device.internal.Candidate;
import io.dyad.device.internal.Kernel;
import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lwjgl.BufferUtils;
import org.lwjgl.PointerBuffer;
import org.lwjgl.system.MemoryUtil;

/** Lists the devices of every installed OpenCL platform. */
final class Drivers {
    private static final int MOST = 64;

    private Drivers() {}

    static List<Candidate> candidates(Function<Kernel, String> source) {
        Signals.keepPoclOffTheDivisionTrap();
        Loader.locate();
        List<Candidate> candidates = new ArrayList<>();
        for (long platform : list((ids, count) -> clGetPlatformIDs(ids, count))) {
            for (long device : list((ids, count) -> clGetDeviceIDs(platform, CL_DEVICE_TYPE_ALL, ids, count))) {
                candidates.add(describe(new Context(platform, device, source)));
            }
        }
        return candidates;
    }

    private static Candidate describe(Context context) {
        long device = context.device;
        String name = "unknown";
        boolean gpu = false;
        try {
            gpu = (number(device, CL_DEVICE_TYPE) & CL_DEVICE_TYPE_GPU) != 0;
            name = text(device, CL_DEVICE_NAME).strip();
            // OpenCL 2.0 has deprecated this query, so a driver may refuse it.
            long[] unified = new long[1];
            clGetDeviceInfo(device, CL_DEVICE_HOST_UNIFIED_MEMORY, unified, null);
            return new Candidate(
                    name,
                    gpu,
                    unified[0] != 0,
                    text(device, CL_DEVICE_EXTENSIONS).contains("cl_khr_fp64"),
                    number(device, CL_DEVICE_GLOBAL_MEM_SIZE),
                    number(device, CL_DEVICE_MAX_MEM_ALLOC_SIZE),
                    Long.MAX_VALUE,
                    "",
                    number(device, CL_DEVICE_LOCAL_MEM_SIZE),
                    number(device, CL_DEVICE_MAX_WORK_GROUP_SIZE),
                    "",
                    counters -> new OpenClDevice(context, counters));
        } catch (BackendUnavailableException e) {
            return Candidate.faulty(name, gpu, String.valueOf(e.getMessage()).split(":", 2)[0]);
        }
    }

    /** OpenCL reports an empty list as an error. */
    private static long[] list(BiFunction<PointerBuffer, IntBuffer, Integer> query) {
        PointerBuffer ids = BufferUtils.createPointerBuffer(MOST);
        IntBuffer count = BufferUtils.createIntBuffer(1);
        return query.apply(ids, count) != CL_SUCCESS
                ? new long[0]
                : IntStream.range(0, Math.min(MOST, count.get(0)))
                        .mapToLong(ids::get)
                        .toArray();
    }

    private static long number(long device, int name) {
        long[] value = new long[1];
        Errors.check(clGetDeviceInfo(device, name, value, null), "asking about a device");
        return value[0];
    }

    private static String text(long device, int name) {
        return text((value, size) -> clGetDeviceInfo(device, name, value, size));
    }

    /** Runs a query for a string twice: for its size, and for itself. */
    static String text(TextQuery query) {
        PointerBuffer size = BufferUtils.createPointerBuffer(1);
        Errors.check(query.run(null, size), "asking for a text's size");
        ByteBuffer value = BufferUtils.createByteBuffer((int) size.get(0) + 1);
        Errors.check(query.run(value, null), "asking for a text");
        return MemoryUtil.memUTF8(value).replace("\0", "");
    }

    interface TextQuery {
        int run(@Nullable ByteBuffer value, @Nullable PointerBuffer size);
    }
}
