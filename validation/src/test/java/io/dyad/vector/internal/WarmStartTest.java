package io.dyad.vector.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.dyad.spi.Engine;
import io.dyad.spi.Primitives;
import io.dyad.spi.Settings;
import io.dyad.validation.Shared;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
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
        WarmStart start = new WarmStart();
        Primitives plain = start.apply(0);
        List<Boolean> onSimd = new ArrayList<>();
        double[] mixed = factors(flops -> {
            Primitives now = start.apply(flops);
            for (; now == plain && start.isCompiling(); now = start.apply(0)) {
                LockSupport.parkNanos(1_000_000);
            }
            onSimd.add(now != plain);
            return now;
        });
        assertThat(onSimd).startsWith(false, false, false).endsWith(true, true, true);
        assertThat(mixed).isEqualTo(factors(flops -> plain));
    }
}
