package io.dyad;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What {@link Dyad#backends} found out about one backend. */
public final class BackendInfo {
    private final String name;
    private final List<String> devices;
    private final @Nullable String problem;

    BackendInfo(String name, List<String> devices, @Nullable String problem) {
        this.name = name;
        this.devices = List.copyOf(devices);
        this.problem = problem;
    }

    /** The name to give to {@link Dyad.Builder#backend}. */
    public String name() {
        return name;
    }

    /** A line on each device, in the order of their indexes. */
    public List<String> devices() {
        return devices;
    }

    /** Why it cannot run and what to do about that; empty if it can. */
    public Optional<String> problem() {
        return Optional.ofNullable(problem);
    }

    @Override
    public String toString() {
        return name + ": " + (problem != null ? problem : devices);
    }
}
