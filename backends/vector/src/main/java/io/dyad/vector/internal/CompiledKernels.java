// Also compiled for floats, by FloatTwins.
package io.dyad.vector.internal;

import com.sun.management.ThreadMXBean;
import io.dyad.spi.Primitives;
import java.lang.management.ManagementFactory;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Which kernels the JIT has compiled, and which the work has called for. The primitives use the first, and plain loops for the rest. */
final class CompiledKernels {
    /** Compiled code serves every engine, so they share this. It changes no result. */
    static final CompiledKernels SHARED = new CompiledKernels();

    /** About as much as the plain loops do in the time that compiling the tile takes. */
    private static final long WORTH_COMPILING = 1_000_000_000;

    private static final int PER_CALL = 200;

    /** A kernel that still allocates after so much rehearsal is taken as it is. */
    private static final long PATIENCE_NANOS = 10_000_000_000L;

    /** After so many rounds the JIT has a kernel in its queue, and needs the processor more than the rehearsal does. */
    private static final int EAGER_ROUNDS = 150;

    private static final long PAUSE_NANOS = 1_000_000;

    private final AtomicBoolean compiling = new AtomicBoolean();
    private volatile Primitives current = new VectorPrimitives(0, this::want);
    private volatile int ready;

    // These two are updated without a lock: a lost update only delays the change.
    private volatile int wanted;
    private long work;

    /** The time that has gone to the kernel at hand, from threads that were stopped too. */
    private long rehearsed;

    Primitives primitives() {
        return current;
    }

    private void want(int kernel) {
        int before = wanted;
        if ((before & kernel) == 0) {
            wanted = before | kernel;
        }
    }

    /** Counts work that is about to be done. True if the caller is now to {@link #compile}, or else to {@link #release} that turn. */
    boolean claim(double flops) {
        if ((wanted & ~ready) == 0 || compiling.get()) {
            return false;
        }
        work += (long) flops + PER_CALL;
        return work > WORTH_COMPILING && compiling.compareAndSet(false, true);
    }

    void release() {
        compiling.set(false);
    }

    boolean isCompiling() {
        return compiling.get();
    }

    /** Takes the wanted kernels one after another. Once stopped it ends with the round at hand, and a later turn goes on from there. */
    void compile(BooleanSupplier stopped) {
        try {
            Rehearsal rehearsal = new Rehearsal();
            for (int kernel; (kernel = Integer.lowestOneBit(wanted & ~ready)) != 0; ) {
                if (!rehearse(rehearsal, kernel, stopped)) {
                    return;
                }
                int more = ready | kernel;
                current = new VectorPrimitives(more, this::want);
                ready = more;
            }
        } finally {
            release();
        }
    }

    /**
     * A vector is an object until its method is compiled, so a round that allocates nothing shows that it is. False if it was
     * stopped before that.
     */
    boolean rehearse(Rehearsal rehearsal, int kernel, BooleanSupplier stopped) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long start = System.nanoTime() - rehearsed;
        for (int round = 0; rehearsed < PATIENCE_NANOS; round++) {
            long allocated = threads.getCurrentThreadAllocatedBytes();
            rehearsal.round(kernel);
            if (threads.getCurrentThreadAllocatedBytes() == allocated) {
                break;
            }
            rehearsed = System.nanoTime() - start;
            if (stopped.getAsBoolean()) {
                return false;
            }
            if (round > EAGER_ROUNDS) {
                LockSupport.parkNanos(PAUSE_NANOS);
            }
        }
        rehearsed = 0;
        return true;
    }
}
