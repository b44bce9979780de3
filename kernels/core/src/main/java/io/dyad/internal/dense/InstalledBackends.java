package io.dyad.internal.dense;

import io.dyad.BackendUnavailableException;
import io.dyad.internal.cpu.CpuEngine;
import io.dyad.internal.run.CpuContext;
import io.dyad.spi.Backend;
import io.dyad.spi.Settings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The backends on the class path or module path. */
public final class InstalledBackends {
    private InstalledBackends() {}

    /** The best backend that runs on the CPU, or the reference loops if there is none or it fails to load. */
    public static Compute openOnCpu(Settings settings) {
        return ifAvailable(InstalledBackends::ranked).orElse(List.of()).stream()
                .flatMap(backend ->
                        ifAvailable(() -> new Compute(backend.name(), backend.open(settings), settings)).stream())
                .filter(InstalledBackends::keepIfOnCpu)
                .findFirst()
                .orElseGet(() -> new Compute("plain", new CpuEngine(CpuContext.plain(settings)), settings));
    }

    private static boolean keepIfOnCpu(Compute compute) {
        if (compute.engine instanceof CpuEngine) {
            return true;
        }
        compute.close();
        return false;
    }

    private static <T> Optional<T> ifAvailable(Supplier<T> attempt) {
        try {
            return Optional.of(attempt.get());
        } catch (BackendUnavailableException e) {
            System.getLogger("io.dyad").log(System.Logger.Level.DEBUG, e.getMessage());
            return Optional.empty();
        }
    }

    /** Those that may be the default, the best first. */
    public static List<Backend> ranked() {
        List<Backend> ranked = new ArrayList<>(find().values());
        ranked.removeIf(backend -> backend.priority() < 0);
        ranked.sort(Comparator.comparingInt(Backend::priority).reversed());
        return ranked;
    }

    /** Looks through Dyad's own class loader and the thread's, since containers put a program's jars in either. */
    public static Map<String, Backend> find() {
        Map<String, Backend> found = new LinkedHashMap<>();
        Set<@Nullable ClassLoader> loaders = new LinkedHashSet<>();
        loaders.add(Backend.class.getClassLoader());
        loaders.add(Thread.currentThread().getContextClassLoader());
        for (ClassLoader loader : loaders) {
            try {
                for (Backend backend : ServiceLoader.load(Backend.class, loader)) {
                    found.putIfAbsent(backend.name(), backend);
                }
            } catch (ServiceConfigurationError e) {
                // The thread's loader may hold a second copy of Dyad, whose backends are of no use here.
                if (found.isEmpty()) {
                    throw new BackendUnavailableException("a backend failed to load: " + e.getMessage(), e);
                }
            }
        }
        return found;
    }
}
