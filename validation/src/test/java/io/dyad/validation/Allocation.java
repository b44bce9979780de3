package io.dyad.validation;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.concurrent.TimeUnit;

/** The bytes that the calling thread allocates, which bounds what it holds. */
public final class Allocation {
    /** How long the JIT may take. Under an emulator it needs the property {@code dyad.warmUpSeconds}. */
    private static final long PATIENCE = TimeUnit.SECONDS.toNanos(Long.getLong("dyad.warmUpSeconds", 20));

    private Allocation() {}

    private static long of(Runnable job) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        job.run();
        return threads.getCurrentThreadAllocatedBytes() - before;
    }

    /** Vector code allocates until it is compiled, so a job gets many tries to come under its bound. */
    public static void assertOnceWarm(long bound, Runnable job) {
        long least = Long.MAX_VALUE;
        for (long start = System.nanoTime(); least > bound && System.nanoTime() - start < PATIENCE; ) {
            least = Math.min(least, of(job));
        }
        assertThat(least).as("bytes allocated").isLessThanOrEqualTo(bound);
    }
}
