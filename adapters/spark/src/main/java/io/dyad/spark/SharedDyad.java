package io.dyad.spark;

import io.dyad.Dyad;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.TaskContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The choice of a backend, which travels to the executors, and the one {@code Dyad} that each keeps for it. */
record SharedDyad(@Nullable String backend, @Nullable String device) implements Serializable {
    private static final Logger LOG = LoggerFactory.getLogger(DyadSpark.class);

    /** They last as long as the executor, so that compiled code and kernels serve all its tasks. */
    private static final Map<List<Object>, Dyad> OPEN = new ConcurrentHashMap<>();

    /** A job gets the cores that Spark has set aside for its task, and no more. */
    static int threads() {
        return Math.max(1, TaskContext.get().cpus());
    }

    Dyad get() {
        int threads = threads();
        Optional<String> address = isOnCpu() || device != null ? Optional.empty() : AssignedGpu.address();
        return OPEN.computeIfAbsent(List.of(this, threads, address), key -> {
            Dyad.Builder builder = Dyad.builder().threads(threads);
            Optional.ofNullable(backend).ifPresent(builder::backend);
            Optional.ofNullable(device)
                    .or(() -> address.flatMap(this::deviceAt))
                    .ifPresent(builder::device);
            return builder.build();
        });
    }

    boolean isOnCpu() {
        return backend == null || backend.equals("scalar") || backend.equals("vector");
    }

    private Optional<String> deviceAt(String address) {
        List<String> devices = Dyad.backends().stream()
                .filter(info -> info.name().equals(backend))
                .flatMap(info -> info.devices().stream())
                .toList();
        if (AssignedGpu.mayBeMisordered(devices, System.getenv())) {
            LOG.warn("NVIDIA's GPUs match Spark's addresses only under spark.executorEnv.CUDA_DEVICE_ORDER=PCI_BUS_ID");
        }
        OptionalInt index = AssignedGpu.index(address, devices);
        if (index.isPresent()) {
            LOG.info("Spark's GPU {} is device {}, {}", address, index.getAsInt(), devices.get(index.getAsInt()));
        } else {
            LOG.warn(
                    "Spark's GPU {} is none of {}, so the backend chooses its own: name one with withDevice",
                    address,
                    devices);
        }
        return index.stream().mapToObj(Integer::toString).findFirst();
    }
}
