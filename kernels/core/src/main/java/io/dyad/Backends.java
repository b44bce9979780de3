package io.dyad;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.InstalledBackends;
import io.dyad.spi.Backend;
import io.dyad.spi.Settings;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Opens the chosen backend, and describes them all. */
final class Backends {
    private Backends() {}

    static Compute open(String name, Settings settings) {
        Map<String, Backend> found = InstalledBackends.find();
        Backend backend = found.get(name);
        if (backend != null) {
            return InstalledBackends.open(backend, settings);
        }
        if (InstalledBackends.ownNames().contains(name)) {
            throw new BackendUnavailableException(missing(name));
        }
        throw new IllegalArgumentException(
                "there is no backend named '" + name + "': choose among " + String.join(", ", names(found)));
    }

    static Compute openBest(Settings settings) {
        String passedOver = null;
        for (Backend backend : InstalledBackends.ranked()) {
            try {
                Compute compute = InstalledBackends.open(backend, settings);
                if (passedOver != null) {
                    System.getLogger("io.dyad")
                            .log(
                                    System.Logger.Level.WARNING,
                                    "Dyad is using the slower " + backend.name() + " backend: " + passedOver);
                }
                return compute;
            } catch (BackendUnavailableException e) {
                passedOver = e.getMessage();
            }
        }
        throw new BackendUnavailableException(passedOver != null ? passedOver : missing("vector"));
    }

    static List<BackendInfo> describe() {
        Map<String, Backend> found = InstalledBackends.find();
        return names(found).stream()
                .map(name -> describe(name, found.get(name)))
                .toList();
    }

    private static BackendInfo describe(String name, @Nullable Backend backend) {
        try {
            return backend == null
                    ? new BackendInfo(name, List.of(), missing(name))
                    : new BackendInfo(name, backend.devices(), null);
        } catch (BackendUnavailableException e) {
            return new BackendInfo(name, List.of(), e.getMessage());
        }
    }

    private static Set<String> names(Map<String, Backend> found) {
        Set<String> names = new LinkedHashSet<>(InstalledBackends.ownNames());
        names.addAll(found.keySet());
        return names;
    }

    private static String missing(String name) {
        return "the " + name + " backend is not on the class path or module path: add io.dyad:dyad-" + name
                + (name.equals("tornado") ? ", which is built when TORNADOVM_HOME names a TornadoVM SDK" : "");
    }
}
