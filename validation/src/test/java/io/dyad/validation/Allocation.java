package io.dyad.validation;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import jdk.jfr.consumer.RecordingStream;

/** The bytes that the calling thread allocates, which bounds what it holds. */
final class Allocation {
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
    static void assertOnceWarm(long bound, Runnable job) {
        long least = Long.MAX_VALUE;
        for (long start = System.nanoTime(); least > bound && System.nanoTime() - start < PATIENCE; ) {
            least = Math.min(least, of(job));
        }
        assertThat(least).as(() -> "bytes allocated, in " + sites(job)).isLessThanOrEqualTo(bound);
    }

    /** Where the job allocates, with each place's count of samples. What the JIT boxes can differ from run to run. */
    private static Map<String, Integer> sites(Runnable job) {
        Map<String, Integer> sites = new ConcurrentSkipListMap<>();
        try (RecordingStream recording = new RecordingStream()) {
            recording.enable("jdk.ObjectAllocationSample").withStackTrace();
            recording.onEvent(sample -> Stream.ofNullable(sample.getStackTrace())
                    .flatMap(trace -> trace.getFrames().stream())
                    .map(frame -> frame.getMethod().getType().getName() + ":" + frame.getLineNumber())
                    .filter(place -> place.startsWith("io.dyad"))
                    .findFirst()
                    .ifPresent(place -> sites.merge(place, 1, Integer::sum)));
            recording.startAsync();
            for (long start = System.nanoTime(); System.nanoTime() - start < TimeUnit.SECONDS.toNanos(3); ) {
                job.run();
            }
        }
        return sites;
    }
}
