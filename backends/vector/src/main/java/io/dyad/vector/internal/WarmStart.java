package io.dyad.vector.internal;

import io.dyad.Batch;
import io.dyad.Pivoting;
import io.dyad.Status;
import io.dyad.scalar.internal.ScalarPrimitives;
import io.dyad.spi.Engine;
import io.dyad.spi.PivotRule;
import io.dyad.spi.Primitives;
import io.dyad.spi.Reduction;
import io.dyad.spi.Settings;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Hides the JIT from a program that took the default backend. Until it is compiled, vector code is a hundred times
 * slower than plain loops, and compiling it takes longer than most one-off jobs. So work starts on plain loops that
 * give the same bits. Once there has been enough of it, a background thread gets the vector code compiled, and the work
 * moves over, in the middle of a job if need be.
 */
final class WarmStart implements DoubleFunction<Primitives> {
    /** About as much as the plain loops do in the time that compiling takes. */
    private static final double WORTH_COMPILING = 2e9;

    private static final double PER_CALL = 200;
    private static final long PATIENCE_NANOS = 20_000_000_000L;

    private final Primitives plain = new ScalarPrimitives(Hardware.blocking(), true);
    private final AtomicBoolean started = new AtomicBoolean();
    private volatile @Nullable Primitives compiled;

    /** Updated without a lock: a lost update only delays the change. */
    private double work;

    @Override
    public Primitives apply(double flops) {
        Primitives ready = compiled;
        if (ready != null) {
            return ready;
        }
        work += flops + PER_CALL;
        if (work > WORTH_COMPILING && !started.get() && started.compareAndSet(false, true)) {
            Thread thread = new Thread(this::compile, "dyad-warm-up");
            thread.setDaemon(true);
            thread.start();
        }
        return plain;
    }

    private void compile() {
        Primitives simd = VectorPrimitives.create();
        Settings serial = new Settings(1, null, null, null, Long.MAX_VALUE, true);
        try (Engine fast = Engine.onCpu(serial, flops -> simd);
                Engine slow = Engine.onCpu(serial, flops -> plain)) {
            long deadline = System.nanoTime() + PATIENCE_NANOS;
            long plainTime = Long.MAX_VALUE;
            for (int round = 0; round < 3; round++) {
                plainTime = Math.min(plainTime, rehearse(slow, plain));
            }
            // One method still interpreted is enough to lose this race.
            long simdTime;
            do {
                simdTime = rehearse(fast, simd);
            } while (simdTime > plainTime && System.nanoTime() - deadline < 0);
        } finally {
            compiled = simd;
        }
    }

    /** Times one small job of each kind, at sizes that reach every tile and edge. */
    private static long rehearse(Engine engine, Primitives primitives) {
        int n = 125;
        int order = 9;
        int count = 67;
        double[] a = new SplittableRandom(1).doubles((long) n * n, -1, 1).toArray();
        double[] lu = a.clone();
        double[] b = a.clone();
        int[] pivots = new int[n];
        Batch members = Batch.rowMajor(count, order, order, Arrays.copyOf(a, count * order * order));
        Batch sides = Batch.rowMajor(count, order, 1, Arrays.copyOf(a, count * order));
        long start = System.nanoTime();
        engine.factor(n, n, lu, 0, n, pivots, false);
        for (int width : new int[] {1, 59}) {
            engine.solve(n, lu, 0, n, pivots, false, false, width, b, 0, n);
            engine.solve(n, lu, 0, n, pivots, false, true, width, b, 0, n);
        }
        engine.reduce(new Reduction(n, n, a, 0, n, Pivoting.ROOK, new double[1], n, pivots, new int[n], new int[1]));
        engine.solveBatch(members, sides, new PivotRule(0, 0), b, new Status[count]);
        double[] sums = new double[16];
        for (int i = 0; i < n; i++) {
            primitives.addProductsDoubled(n, lu, i * n, lu, 0, sums);
        }
        return System.nanoTime() - start;
    }
}
