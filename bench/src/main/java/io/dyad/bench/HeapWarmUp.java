package io.dyad.bench;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.util.Set;

/**
 * A warm-up turn that repeats a job until the heap has stopped growing. The first touch of a page can cost more than the
 * work done on it, and a long-running program pays that only once.
 */
record HeapWarmUp(Contender job) implements Contender {
    private static final long PATIENCE_NANOS = 12_000_000_000L;
    private static final int QUIET_COLLECTIONS = 8;

    /** The cases whose results make enough garbage to grow the heap. */
    static boolean suits(Case c) {
        return Set.of("lu", "lu2", "solve", "inverse", "rank").contains(c.job()) && c.other() > 1;
    }

    @Override
    public Object run() throws Exception {
        long deadline = System.nanoTime() + PATIENCE_NANOS;
        long size = 0;
        long quietSince = 0;
        do {
            job.run();
            if (size != Runtime.getRuntime().totalMemory()) {
                size = Runtime.getRuntime().totalMemory();
                quietSince = collections();
            }
        } while (collections() < quietSince + QUIET_COLLECTIONS && System.nanoTime() < deadline);
        return size;
    }

    private static long collections() {
        return ManagementFactory.getGarbageCollectorMXBeans().stream()
                .filter(collector -> !collector.getName().contains("Concurrent"))
                .mapToLong(GarbageCollectorMXBean::getCollectionCount)
                .sum();
    }
}
