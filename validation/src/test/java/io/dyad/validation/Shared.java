package io.dyad.validation;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.dyad.BackendUnavailableException;
import io.dyad.Dyad;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** One {@code Dyad} a backend for the whole run, since a device's kernels take seconds to compile. */
public final class Shared {
    /** Whether this is the long run, {@code mvn verify -Plong}. */
    static final boolean LONG = Boolean.getBoolean("dyad.long");

    private static final Map<String, Dyad> OPEN = new HashMap<>();

    private Shared() {}

    /** How many seeded cases to run, of those of the long run. */
    static int draws(int inTheLongRun) {
        return LONG ? inTheLongRun : Math.max(1, inTheLongRun / 10);
    }

    /** A builder for the backend, on the device that the property {@code dyad.device} names if it is a GPU one. */
    static Dyad.Builder builder(String backend) {
        Dyad.Builder builder = Dyad.builder().backend(backend);
        String device = System.getProperty("dyad.device", "");
        return device.isEmpty() || !Set.of("opencl", "tornado").contains(backend) ? builder : builder.device(device);
    }

    static synchronized Dyad dyad(String backend) {
        return OPEN.computeIfAbsent(backend, name -> builder(name).build());
    }

    /** Why the backend cannot run. One that the property {@code dyad.require} lists fails instead. */
    static Optional<String> problem(String backend) {
        try {
            dyad(backend);
            return Optional.empty();
        } catch (BackendUnavailableException e) {
            if (isRequired(backend)) {
                throw e;
            }
            return Optional.of(e.getMessage());
        }
    }

    static boolean isRequired(String backend) {
        return List.of(System.getProperty("dyad.require", "").split(",", -1)).contains(backend);
    }

    public static void assumeAvailable(String backend) {
        Optional<String> problem = problem(backend);
        assumeTrue(problem.isEmpty(), problem.orElse(""));
    }
}
