package io.dyad.device.internal;

import io.dyad.BackendUnavailableException;

/** How many doubles of the device's memory may be taken: by the user's cap, by the driver's limits, and by what it has refused. */
final class Budget {
    /** Places stay far enough under 2³¹ for the kernels' index arithmetic. */
    private static final long LARGEST_INDEX = 2_000_000_000;

    /** How long a shortage is believed, since what else uses the device comes and goes. */
    private static final long SHORTAGE_NANOS = 60_000_000_000L;

    private final long limit;
    private final long largestBuffer;
    private final String advice;

    /** What is left of the limit since the driver refused more. */
    private long ceiling;

    private long refusedAt;

    /** @param cap the user's, in bytes */
    Budget(Candidate device, long cap) {
        long own = device.memory() / 4 * 3;
        long bytes = Math.min(cap, Math.min(own, device.allowance()));
        advice = bytes == own ? "" : bytes == cap ? "raise the cap on device memory, " : device.allowanceAdvice();
        limit = bytes / Double.BYTES;
        largestBuffer = Math.min(LARGEST_INDEX, device.largestBuffer() / Double.BYTES);
        ceiling = limit;
    }

    /** The most that all buffers should take, given the least that a job can do with. */
    long total(long least) {
        if (least > largestBuffer && largestBuffer < limit) {
            String cause = largestBuffer == LARGEST_INDEX
                    ? "the most that the kernels index"
                    : "the driver's largest allocation";
            throw new BackendUnavailableException(needs(least) + " in one buffer, but " + cause + " is "
                    + largestBuffer * Double.BYTES + " bytes: choose a larger device, or use a CPU backend");
        }
        if (least > limit) {
            throw new BackendUnavailableException(needs(least) + ", but " + limit * Double.BYTES + " are available: "
                    + advice + "choose a larger device, or use a CPU backend");
        }
        if (System.nanoTime() - refusedAt > SHORTAGE_NANOS) {
            ceiling = limit;
        }
        return Math.max(least, ceiling);
    }

    long largestBuffer() {
        return largestBuffer;
    }

    /** The size of which the fewest equal buffers fill the limit. */
    long share() {
        return limit / Math.max(1, Kernel.groups(limit, largestBuffer));
    }

    /** Believes for a while that only so much is free. */
    void lower(long doubles) {
        ceiling = doubles;
        refusedAt = System.nanoTime();
    }

    /** The error for a job that was refused the least that will do. */
    BackendUnavailableException exhausted(long least, DeviceMemoryException refusal) {
        ceiling = limit;
        return new BackendUnavailableException(needs(least) + ", which the device refused (" + refusal.getMessage()
                + "): close what else uses it, choose a larger device, or use a CPU backend");
    }

    private static String needs(long doubles) {
        return "the job needs " + doubles * Double.BYTES + " bytes of device memory";
    }
}
