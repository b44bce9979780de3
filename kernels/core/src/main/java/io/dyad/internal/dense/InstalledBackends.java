package io.dyad.internal.dense;

import io.dyad.BackendUnavailableException;
import io.dyad.internal.cpu.CpuEngine;
import io.dyad.internal.run.CpuContext;
import io.dyad.spi.Backend;
import io.dyad.spi.Engine;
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
    /** Dyad's own backends. Joining jars into one often keeps a single service file, so these are also looked for by name. */
    private static final List<Map.Entry<String, String>> OWN = List.of(
            Map.entry("vector", "io.dyad.vector.internal.VectorBackend"),
            Map.entry("scalar", "io.dyad.scalar.internal.ScalarBackend"),
            Map.entry("opencl", "io.dyad.opencl.internal.OpenClBackend"),
            Map.entry("tornado", "io.dyad.tornado.internal.TornadoBackend"));

    private InstalledBackends() {}

    /** Those of Dyad's own backends, installed or not, so that a missing one is told apart from a mistyped name. */
    public static List<String> ownNames() {
        return OWN.stream().map(Map.Entry::getKey).toList();
    }

    /** Starts a backend. A device gets the best CPU backend beside it, for the host's share of the work. */
    public static Compute open(Backend backend, Settings settings) {
        Engine engine = backend.open(settings);
        return new Compute(
                backend.name(), engine, engine instanceof CpuEngine cpu ? cpu : bestCpu(settings, backend.name()));
    }

    /** The best CPU backend alone, on the caller's thread. */
    public static Compute openOnCpu() {
        CpuEngine cpu = bestCpu(new Settings(1, null, null, null, Long.MAX_VALUE, false), "");
        return new Compute("host", cpu, cpu);
    }

    /** Falls back on the reference loops where no CPU backend is installed, or none loads. */
    private static CpuEngine bestCpu(Settings given, String except) {
        Settings settings =
                new Settings(given.threads(), given.executor(), given.listener(), null, Long.MAX_VALUE, false);
        for (Backend backend : ifAvailable(InstalledBackends::ranked).orElse(List.of())) {
            Optional<Engine> engine =
                    backend.name().equals(except) ? Optional.empty() : ifAvailable(() -> backend.open(settings));
            if (engine.orElse(null) instanceof CpuEngine cpu) {
                return cpu;
            }
            engine.ifPresent(Engine::close);
        }
        return new CpuEngine(settings, flops -> CpuContext.PLAIN, null);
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
        ServiceConfigurationError failure = null;
        for (ClassLoader loader : loaders) {
            try {
                for (Backend backend : ServiceLoader.load(Backend.class, loader)) {
                    found.putIfAbsent(backend.name(), backend);
                }
            } catch (ServiceConfigurationError e) {
                // The thread's loader may hold a second copy of Dyad, whose backends are of no use here.
                failure = failure == null ? e : failure;
            }
            OWN.forEach(own -> found.computeIfAbsent(own.getKey(), unlisted -> load(own.getValue(), loader)));
        }
        if (found.isEmpty() && failure != null) {
            throw new BackendUnavailableException("a backend failed to load: " + failure.getMessage(), failure);
        }
        return found;
    }

    /** Null if the loader has no such class, or only one of another copy of Dyad. */
    private static @Nullable Backend load(String type, @Nullable ClassLoader loader) {
        try {
            Class<?> found = Class.forName(type, false, loader);
            return Backend.class.isAssignableFrom(found)
                    ? found.asSubclass(Backend.class).getConstructor().newInstance()
                    : null;
        } catch (ReflectiveOperationException | LinkageError absent) {
            return null;
        }
    }
}
