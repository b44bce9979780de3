package io.dyad.spark;

import io.dyad.Dyad;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.TaskContext;
import org.jspecify.annotations.Nullable;

/** The choice of a backend, which travels to the executors, and the one {@code Dyad} that each keeps for it. */
record SharedDyad(@Nullable String backend, @Nullable String device) implements Serializable {
    /** They last as long as the executor, so that compiled code and kernels serve all its tasks. */
    private static final Map<List<Object>, Dyad> OPEN = new ConcurrentHashMap<>();

    /** A job gets the cores that Spark has set aside for its task, and no more. */
    Dyad get() {
        int threads = Math.max(1, TaskContext.get().cpus());
        return OPEN.computeIfAbsent(List.of(this, threads), key -> {
            Dyad.Builder builder = Dyad.builder().threads(threads);
            Optional.ofNullable(backend).ifPresent(builder::backend);
            Optional.ofNullable(device).ifPresent(builder::device);
            return builder.build();
        });
    }
}
