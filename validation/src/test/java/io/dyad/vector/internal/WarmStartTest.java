package io.dyad.vector.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.dyad.spi.Engine;
import io.dyad.spi.Primitives;
import io.dyad.spi.Settings;
import io.dyad.validation.Shared;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.DoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class WarmStartTest {
    /** Its LU takes twice the work from which kernels are compiled. */
    private static final int ORDER = 1450;

    private static double[] factors(DoubleFunction<Primitives> primitives) {
        double[] a = new Random(71).doubles(ORDER * ORDER).toArray();
        try (Engine engine = Engine.onCpu(new Settings(1, null, null, null, Long.MAX_VALUE, false), primitives)) {
            engine.factor(ORDER, ORDER, a, 0, ORDER, new int[ORDER], false);
        }
        return a;
    }

    /** Once the compiler has started, the job waits for its first kernel, so that the change falls inside it. */
    @Test
    @Timeout(60)
    void theChangeToSimdInTheMiddleOfAJobChangesNoBit() {
        Shared.assumeAvailable("vector");
        CompiledKernels kernels = new CompiledKernels();
        WarmStart start = new WarmStart(kernels);
        Primitives plain = start.apply(0);
        List<Boolean> onSimd = new ArrayList<>();
        double[] mixed = factors(flops -> {
            Primitives now = start.apply(flops);
            for (; now == plain && kernels.isCompiling(); now = start.apply(0)) {
                LockSupport.parkNanos(1_000_000);
            }
            onSimd.add(now != plain);
            return now;
        });
        assertThat(onSimd).startsWith(false, false, false).endsWith(true, true, true);
        assertThat(mixed).isEqualTo(factors(flops -> plain));
        start.stop();
    }

    @Test
    @Timeout(60)
    void theThreadEndsWithItsEngineAndAnotherEngineGoesOn() {
        Shared.assumeAvailable("vector");
        CompiledKernels kernels = new CompiledKernels();
        Primitives plain = kernels.primitives();
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        WarmStart first = new WarmStart(kernels);
        Engine engine = Engine.onCpu(new Settings(1, null, null, null, Long.MAX_VALUE, false), first);
        engine.factor(99, 99, new Random(72).doubles(99 * 99).toArray(), 0, 99, new int[99], false);
        first.apply(1e10);
        assertThat(kernels.isCompiling() || kernels.primitives() != plain).isTrue();
        Thread.currentThread().interrupt();
        engine.close();
        assertThat(Thread.interrupted()).isTrue();
        first.apply(1e10);
        assertThat(kernels.isCompiling()).isFalse();
        assertThat(Thread.getAllStackTraces().keySet())
                .filteredOn(thread -> thread.getName().equals("dyad-warm-up"))
                .isSubsetOf(before);

        WarmStart second = new WarmStart(kernels);
        while (second.apply(1e10) == plain) {
            LockSupport.parkNanos(1_000_000);
        }
        second.stop();
        assertThat(new WarmStart(kernels).apply(0)).isNotSameAs(plain);
    }
}
