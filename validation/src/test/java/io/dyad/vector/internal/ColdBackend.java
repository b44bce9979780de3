package io.dyad.vector.internal;

import io.dyad.internal.cpu.CpuEngine;
import io.dyad.internal.cpu.FloatKernels;
import io.dyad.spi.Backend;
import io.dyad.spi.Engine;
import io.dyad.spi.Settings;
import java.util.List;

/** The vector backend as it starts by default, with no kernel compiled, and for good. */
public final class ColdBackend implements Backend {
    @Override
    public String name() {
        return "cold-vector";
    }

    @Override
    public int priority() {
        return -1;
    }

    @Override
    public List<String> devices() {
        return new VectorBackend().devices();
    }

    @Override
    public Engine open(Settings settings) {
        var doubles = new CompiledKernels().primitives();
        var floats = new FloatCompiledKernels().primitives();
        return new CpuEngine(
                settings, flops -> doubles, new FloatKernels(VectorBackend.leastMixedOrder(), () -> flops -> floats));
    }
}
