package io.dyad.spark;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;

/** Which of a backend's devices Spark means by a GPU's address. */
final class AssignedGpu {
    private AssignedGpu() {}

    /** The address of the GPU that Spark has assigned to the running task. */
    static Optional<String> address() {
        return Optional.ofNullable(TaskContext.get().resourcesJMap().get("gpu"))
                .flatMap(gpu -> Stream.of(gpu.addresses()).findFirst());
    }

    /**
     * An address counts the discrete GPUs, as their vendors' tools do, while a backend also lists processors and integrated GPUs.
     * An executor that sees one GPU has been given that one, whatever its address is outside.
     *
     * @param devices as in {@link io.dyad.BackendInfo#devices}
     */
    static OptionalInt index(String address, List<String> devices) {
        int[] discrete = discrete(devices);
        int[] counted = discrete.length > 0
                ? discrete
                : IntStream.range(0, devices.size()).toArray();
        int place = counted.length == 1 ? 0 : address.matches("\\d{1,2}") ? Integer.parseInt(address) : counted.length;
        return place < counted.length ? OptionalInt.of(counted[place]) : OptionalInt.empty();
    }

    /**
     * Whether the driver may list its GPUs in another order than Spark's addresses, which are {@code nvidia-smi}'s. CUDA puts the
     * fastest first, unless it is told to go by the bus.
     */
    static boolean mayBeMisordered(List<String> devices, Map<String, String> environment) {
        return discrete(devices).length > 1 && !"PCI_BUS_ID".equals(environment.get("CUDA_DEVICE_ORDER"));
    }

    private static int[] discrete(List<String> devices) {
        return IntStream.range(0, devices.size())
                .filter(k -> devices.get(k).contains(", GPU, "))
                .toArray();
    }
}
