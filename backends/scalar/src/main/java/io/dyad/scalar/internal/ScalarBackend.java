package io.dyad.scalar.internal;

import io.dyad.internal.cpu.CpuEngine;
import io.dyad.internal.cpu.FloatKernels;
import io.dyad.internal.run.FloatPrimitives;
import io.dyad.spi.Backend;
import io.dyad.spi.Blocking;
import io.dyad.spi.Engine;
import io.dyad.spi.Primitives;
import io.dyad.spi.Settings;
import java.util.List;
import java.util.function.DoubleFunction;

/** Runs anywhere. It never fuses a multiply with an add, which is very slow where the hardware cannot. */
public final class ScalarBackend implements Backend {
    private static final Blocking BLOCKING = new Blocking(4, 4, 1, 256, 128, 8, 0);

    /** Plain loops are no faster on floats, which gain only from the caches. From here they draw level, in half the memory. */
    private static final int LEAST_MIXED_ORDER = 1000;

    @Override
    public String name() {
        return "scalar";
    }

    @Override
    public int priority() {
        return 0;
    }

    @Override
    public List<String> devices() {
        return List.of("CPU, plain Java");
    }

    @Override
    public Engine open(Settings settings) {
        Primitives primitives = new ScalarPrimitives(BLOCKING, false);
        return new CpuEngine(settings, flops -> primitives, new FloatKernels(LEAST_MIXED_ORDER, ScalarBackend::floats));
    }

    private static DoubleFunction<FloatPrimitives> floats() {
        FloatPrimitives primitives = new FloatScalarPrimitives(BLOCKING, false);
        return flops -> primitives;
    }
}
