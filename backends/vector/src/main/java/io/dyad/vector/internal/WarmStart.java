// Also compiled for floats, by FloatTwins.
package io.dyad.vector.internal;

import io.dyad.internal.run.Background;
import io.dyad.spi.Primitives;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Hides the JIT from a program that took the default backend. Until it is compiled, vector code is a hundred times
 * slower than plain loops, and compiling it takes longer than most one-off jobs. So work starts on plain loops that
 * give the same bits. Once there has been enough of it, a background thread gets the kernels that it has
 * called for compiled, one after another, and the work moves over to each, in the middle of a job if need be.
 */
final class WarmStart implements DoubleFunction<Primitives>, Background {
    private final CompiledKernels kernels;
    private volatile boolean stopped;
    private @Nullable Thread thread;

    WarmStart(CompiledKernels kernels) {
        this.kernels = kernels;
    }

    /** A backend that was asked for by name has no warm start, and runs vector code from its first call. */
    static DoubleFunction<Primitives> open(boolean named) {
        if (!named) {
            return new WarmStart(CompiledKernels.SHARED);
        }
        if (Runtime.version().feature() == 17) {
            // When this JIT meets the tile among other vector code, it sometimes leaves it a fifth slower for good.
            new CompiledKernels().rehearse(new Rehearsal(), Kernel.MAIN_TILE, () -> false);
        }
        Primitives primitives = new VectorPrimitives();
        return flops -> primitives;
    }

    @Override
    public Primitives apply(double flops) {
        if (!stopped && kernels.claim(flops)) {
            start();
        }
        return kernels.primitives();
    }

    private synchronized void start() {
        boolean started = false;
        try {
            if (!stopped) {
                // One before it has given up its turn, and has only to end.
                awaitThread();
                thread = new Thread(() -> kernels.compile(() -> stopped), "dyad-warm-up");
                thread.setDaemon(true);
                thread.start();
                started = true;
            }
        } finally {
            if (!started) {
                kernels.release();
            }
        }
    }

    @Override
    public synchronized void stop() {
        stopped = true;
        awaitThread();
    }

    /** Waits even when interrupted, since it takes a round at most. */
    private void awaitThread() {
        boolean interrupted = false;
        while (thread != null) {
            try {
                thread.join();
                thread = null;
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
