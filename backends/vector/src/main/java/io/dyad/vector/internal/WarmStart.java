// Also compiled for floats, by FloatTwins.
package io.dyad.vector.internal;

import com.sun.management.ThreadMXBean;
import io.dyad.spi.Primitives;
import java.lang.management.ManagementFactory;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.DoubleFunction;
import java.util.function.IntConsumer;

/**
 * Hides the JIT from a program that took the default backend. Until it is compiled, vector code is a hundred times
 * slower than plain loops, and compiling it takes longer than most one-off jobs. So work starts on plain loops that
 * give the same bits. Once there has been enough of it, a background thread gets the kernels that it has
 * called for compiled, one after another, and the work moves over to each, in the middle of a job if need be.
 */
final class WarmStart implements DoubleFunction<Primitives> {
    /** About as much as the plain loops do in the time that compiling the tile takes. */
    private static final long WORTH_COMPILING = 1_000_000_000;

    private static final int PER_CALL = 200;

    /** A kernel that still allocates after this long is taken as it is. */
    private static final long PATIENCE_NANOS = 10_000_000_000L;

    /** After so many rounds the JIT has a kernel in its queue, and needs the processor more than the rehearsal does. */
    private static final int EAGER_ROUNDS = 150;

    private static final long PAUSE_NANOS = 1_000_000;

    private final AtomicBoolean compiling = new AtomicBoolean();
    private final IntConsumer missed = this::want;
    private volatile Primitives current = new VectorPrimitives(0, missed);
    private volatile int ready;

    // These two are updated without a lock: a lost update only delays the change.
    private volatile int wanted;
    private long work;

    /** A backend that was asked for by name has no warm start, and runs vector code from its first call. */
    static DoubleFunction<Primitives> open(boolean named) {
        if (!named) {
            return new WarmStart();
        }
        if (Runtime.version().feature() == 17) {
            // When this JIT meets the tile among other vector code, it sometimes leaves it a fifth slower for good.
            rehearseUntilCompiled(new Rehearsal(), Kernel.MAIN_TILE);
        }
        Primitives primitives = new VectorPrimitives();
        return flops -> primitives;
    }

    private void want(int kernel) {
        int before = wanted;
        if ((before & kernel) == 0) {
            wanted = before | kernel;
        }
    }

    @Override
    public Primitives apply(double flops) {
        if ((wanted & ~ready) != 0 && !compiling.get()) {
            work += (long) flops + PER_CALL;
            if (work > WORTH_COMPILING && compiling.compareAndSet(false, true)) {
                Thread thread = new Thread(this::compileWanted, "dyad-warm-up");
                thread.setDaemon(true);
                thread.start();
            }
        }
        return current;
    }

    boolean isCompiling() {
        return compiling.get();
    }

    private void compileWanted() {
        Rehearsal rehearsal = new Rehearsal();
        for (int kernel; (kernel = Integer.lowestOneBit(wanted & ~ready)) != 0; ) {
            rehearseUntilCompiled(rehearsal, kernel);
            int more = ready | kernel;
            current = new VectorPrimitives(more, missed);
            ready = more;
        }
        compiling.set(false);
    }

    /** A vector is an object until its method is compiled, so a round that allocates nothing shows that it is. */
    private static void rehearseUntilCompiled(Rehearsal rehearsal, int kernel) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long deadline = System.nanoTime() + PATIENCE_NANOS;
        for (int round = 0; System.nanoTime() - deadline < 0; round++) {
            long allocated = threads.getCurrentThreadAllocatedBytes();
            rehearsal.round(kernel);
            if (threads.getCurrentThreadAllocatedBytes() == allocated) {
                return;
            }
            if (round > EAGER_ROUNDS) {
                LockSupport.parkNanos(PAUSE_NANOS);
            }
        }
    }
}
