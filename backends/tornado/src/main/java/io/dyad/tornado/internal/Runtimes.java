package io.dyad.tornado.internal;

import io.dyad.device.internal.Candidate;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import uk.ac.manchester.tornado.api.TornadoRuntime;
import uk.ac.manchester.tornado.api.common.TornadoDevice;
import uk.ac.manchester.tornado.api.enums.TornadoDeviceType;
import uk.ac.manchester.tornado.api.enums.TornadoVMBackendType;
import uk.ac.manchester.tornado.api.runtime.TornadoRuntimeProvider;
import uk.ac.manchester.tornado.api.types.arrays.TornadoNativeArray;

/** Lists the devices of TornadoVM's OpenCL and CUDA backends. */
final class Runtimes {
    private static final Set<TornadoVMBackendType> SUPPORTED =
            Set.of(TornadoVMBackendType.OPENCL, TornadoVMBackendType.CUDA);

    /** The share of TornadoVM's own allowance that the buffers may take; the staging arrays need the rest. */
    private static final double BUFFER_SHARE = 0.9;

    /** The API tells this only in a device's description. */
    private static final Pattern UNIFIED_MEMORY = Pattern.compile("Unified memory *: true");

    private Runtimes() {}

    static List<Candidate> candidates() {
        TornadoRuntime runtime = start();
        return IntStream.range(0, runtime.getNumBackends())
                .filter(index -> SUPPORTED.contains(runtime.getBackendType(index)))
                .mapToObj(runtime::getBackend)
                .flatMap(backend -> backend.getAllDevices().stream())
                .map(Runtimes::describeOrFault)
                .toList();
    }

    /** TornadoVM looks for its drivers once, through the thread's class loader. That of a Spark task hides the module path. */
    private static TornadoRuntime start() {
        Thread thread = Thread.currentThread();
        ClassLoader own = thread.getContextClassLoader();
        thread.setContextClassLoader(TornadoRuntime.class.getClassLoader());
        try {
            return TornadoRuntimeProvider.getTornadoRuntime();
        } finally {
            thread.setContextClassLoader(own);
        }
    }

    private static Candidate describeOrFault(TornadoDevice device) {
        try {
            return describe(device);
        } catch (RuntimeException e) {
            return Candidate.faulty("unknown", false, e.toString());
        }
    }

    private static Candidate describe(TornadoDevice device) {
        return new Candidate(
                device.getPhysicalDevice().getDeviceName().strip() + " (" + device.getTornadoVMBackend() + ")",
                device.getDeviceType() == TornadoDeviceType.GPU,
                UNIFIED_MEMORY
                        .matcher(device.getPhysicalDevice().getDeviceInfo())
                        .find(),
                device.getDeviceContext().isFP64Supported(),
                device.getMaxGlobalMemory(),
                // With its header, an array must be under the limit.
                device.getMaxAllocMemory() - TornadoNativeArray.ARRAY_HEADER - 1,
                (long) (BUFFER_SHARE * allowance()),
                "raise -Dtornado.device.memory, ",
                device.getDeviceLocalMemorySize(),
                device.getPhysicalDevice().getDeviceMaxWorkGroupSize()[0],
                "",
                counters -> new TornadoPlan(device, counters));
    }

    /** The property {@code tornado.device.memory}, such as 4GB, in the smaller of its two possible meanings. */
    private static double allowance() {
        Matcher size = Pattern.compile("(\\d+)([KMGT]?)").matcher(System.getProperty("tornado.device.memory", "4GB"));
        return size.lookingAt()
                ? Double.parseDouble(size.group(1)) * Math.pow(1000, " KMGT".indexOf(size.group(2)))
                : Double.MAX_VALUE;
    }
}
