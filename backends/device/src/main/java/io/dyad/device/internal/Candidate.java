package io.dyad.device.internal;

import java.util.Optional;
import java.util.function.Function;

/**
 * A device that a driver reports.
 *
 * @param sharesMemory whether its memory is the host's, as an integrated GPU's is
 * @param memory its memory, in bytes
 * @param largestBuffer the most bytes that one buffer may have
 * @param allowance the most bytes that a runtime above the driver lets all buffers have
 * @param allowanceAdvice how to raise that
 * @param fault why the driver could not describe it, or empty
 * @param opener gives a {@link Device} for each buffer
 */
public record Candidate(
        String name,
        boolean gpu,
        boolean sharesMemory,
        boolean doubles,
        long memory,
        long largestBuffer,
        long allowance,
        String allowanceAdvice,
        long localMemory,
        long largestGroup,
        String fault,
        Function<Counters, Device> opener) {
    /** One that the driver cannot describe. It keeps its place in the list, and the others their numbers. */
    public static Candidate faulty(String name, boolean gpu, String cause) {
        return new Candidate(name, gpu, false, false, 0, 0, 0, "", 0, 0, cause, counters -> {
            throw new IllegalStateException(cause);
        });
    }

    /** Why it cannot run the kernels, if it cannot. */
    Optional<String> problem() {
        if (!fault.isEmpty()) {
            return Optional.of("its driver does not answer (" + fault + ")");
        }
        if (!doubles) {
            return Optional.of("it has no double precision (fp64)");
        }
        if (localMemory < Kernel.LOCAL_BYTES || largestGroup < Kernel.MAX_GROUP) {
            return Optional.of("it lacks " + (Kernel.LOCAL_BYTES >> 10) + " KB of local memory or groups of "
                    + Kernel.MAX_GROUP + " threads");
        }
        return Optional.empty();
    }

    boolean isDiscreteGpu() {
        return gpu && !sharesMemory;
    }

    String describe() {
        return name + ", " + (!gpu ? "not a GPU" : sharesMemory ? "integrated GPU" : "GPU") + ", " + (memory >> 20)
                + " MB" + problem().map(why -> ", unusable: " + why).orElse(", fp64");
    }
}
