package io.dyad.bench;

import java.util.Set;

/**
 * A warm-up turn that makes garbage of the size of a case's result, until the heap has stopped growing. The first touch
 * of a page can cost more than the work done on it, and a long-running program pays that only once.
 */
final class HeapWarmUp implements Contender {
    private static final long PATIENCE_NANOS = 4_000_000_000L;

    private final int length;
    private double[] garbage = {};

    HeapWarmUp(Case c) {
        length = c.n() * c.other();
    }

    static boolean suits(Case c) {
        return Set.of("lu", "lu2", "solve", "inverse", "rank").contains(c.job());
    }

    @Override
    public void begin() {
        long deadline = System.nanoTime() + PATIENCE_NANOS;
        for (long size = -1; size != Runtime.getRuntime().totalMemory() && System.nanoTime() < deadline; ) {
            size = Runtime.getRuntime().totalMemory();
            for (long made = 0; made < 2 * size; made += 8L * length) {
                garbage = new double[length];
            }
        }
    }

    @Override
    public Object run() {
        return garbage;
    }
}
