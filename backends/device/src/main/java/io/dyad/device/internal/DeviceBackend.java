package io.dyad.device.internal;

import io.dyad.BackendUnavailableException;
import io.dyad.spi.Backend;
import io.dyad.spi.Engine;
import io.dyad.spi.Settings;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A backend on a device: it chooses one among its driver's, and runs the shared host logic there. */
public abstract class DeviceBackend implements Backend {
    /** The environment variable that, at 0, keeps PoCL from swallowing integer division by zero. */
    public static final String POCL_TRAP = "POCL_SIGFPE_HANDLER";

    protected DeviceBackend() {}

    /** The driver's devices, at least one, or else a {@link BackendUnavailableException}. */
    protected abstract List<Candidate> candidates();

    @Override
    public final int priority() {
        return -1;
    }

    @Override
    public final List<String> devices() {
        List<Candidate> candidates = load();
        choose(candidates, null);
        return candidates.stream().map(Candidate::describe).toList();
    }

    @Override
    public final Engine open(Settings settings) {
        return open(settings, Grid.MOST_WORK);
    }

    /** With another bound on a launch than {@link Grid#MOST_WORK}, so that small jobs can test the cuts. */
    public final Engine open(Settings settings, long mostWork) {
        Candidate chosen = choose(load(), settings.device());
        Counters counters = new Counters();
        Residency memory = new Residency(
                new Budget(chosen, settings.deviceMemory()), () -> new Connection(chosen.opener(), mostWork, counters));
        return new DeviceEngine(counters, memory, settings.listener());
    }

    private List<Candidate> load() {
        List<Candidate> candidates = isAppleSilicon() ? onAppleSilicon() : candidates();
        if (!dividingByZeroThrows(0)) {
            System.getLogger("io.dyad")
                    .log(
                            System.Logger.Level.WARNING,
                            "an OpenCL driver has stopped integer division by zero from throwing in this JVM: start it with "
                                    + POCL_TRAP + "=0 in the environment");
        }
        return candidates;
    }

    private static boolean isAppleSilicon() {
        return System.getProperty("os.name", "").startsWith("Mac") && "aarch64".equals(System.getProperty("os.arch"));
    }

    /** No driver mends this, though one such as PoCL may offer the processor. */
    private List<Candidate> onAppleSilicon() {
        BackendUnavailableException noDoubles =
                new BackendUnavailableException("Apple silicon's GPUs have no double precision (fp64), which the "
                        + name() + " backend needs: use the vector backend");
        try {
            List<Candidate> found = candidates();
            if (found.stream().anyMatch(Candidate::doubles)) {
                return found;
            }
        } catch (BackendUnavailableException none) {
            noDoubles.addSuppressed(none);
        }
        throw noDoubles;
    }

    private static boolean dividingByZeroThrows(int zero) {
        try {
            int unused = 1 / zero;
            return false;
        } catch (ArithmeticException expected) {
            return true;
        }
    }

    /** The best usable device of those that are wanted. Memory counts last, since an integrated GPU reports the host's. */
    private Candidate choose(List<Candidate> all, @Nullable String wanted) {
        List<Candidate> matching = IntStream.range(0, all.size())
                .filter(index -> wanted == null || matches(all.get(index), index, wanted))
                .mapToObj(all::get)
                .toList();
        return matching.stream()
                .filter(candidate -> candidate.problem().isEmpty())
                .max(Comparator.comparing(Candidate::isDiscreteGpu)
                        .thenComparing(Candidate::gpu)
                        .thenComparingLong(Candidate::memory))
                .orElseThrow(() -> new BackendUnavailableException(
                        "the " + name() + " backend found no " + (matching.isEmpty() ? "" : "usable ") + "device"
                                + (wanted == null ? "" : " '" + wanted + "'") + " among "
                                + IntStream.range(0, all.size())
                                        .mapToObj(index -> "[" + index + ": "
                                                + all.get(index).describe() + "]")
                                        .collect(Collectors.joining(" "))
                                + ": choose one with fp64, or use a CPU backend"));
    }

    private static boolean matches(Candidate candidate, int index, String wanted) {
        return wanted.matches("\\d{1,2}")
                ? Integer.parseInt(wanted) == index
                : candidate.name().toLowerCase(Locale.ROOT).contains(wanted.toLowerCase(Locale.ROOT));
    }
}
