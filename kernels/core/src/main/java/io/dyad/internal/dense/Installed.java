package io.dyad.internal.dense;

import io.dyad.BackendUnavailableException;
import io.dyad.internal.cpu.CpuEngine;
import io.dyad.internal.run.Host;
import io.dyad.spi.Backend;
import io.dyad.spi.Engine;
import io.dyad.spi.Settings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The backends on the class path or module path. */
public final class Installed {
    private Installed() {}

    /** The best backend that runs on the CPU, or the reference loops if there is none. */
    public static Compute openOnCpu(Settings settings) {
        for (Backend backend : ranked()) {
            try {
                Engine engine = backend.open(settings);
                if (engine instanceof CpuEngine) {
                    return new Compute(backend.name(), engine, settings);
                }
                engine.close();
            } catch (BackendUnavailableException e) {
                System.getLogger("io.dyad").log(System.Logger.Level.DEBUG, e.getMessage());
            }
        }
        return new Compute("plain", new CpuEngine(Host.plain(settings)), settings);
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
