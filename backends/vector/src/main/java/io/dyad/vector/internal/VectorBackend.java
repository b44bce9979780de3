package io.dyad.vector.internal;

import io.dyad.BackendUnavailableException;
import io.dyad.internal.cpu.CpuEngine;
import io.dyad.internal.cpu.FloatKernels;
import io.dyad.spi.Backend;
import io.dyad.spi.Engine;
import io.dyad.spi.Settings;
import java.util.List;

/** The guard in front of the incubator code, which is not loaded until this JVM is known to run it well. */
public final class VectorBackend implements Backend {
    @Override
    public String name() {
        return "vector";
    }

    @Override
    public int priority() {
        return 10;
    }

    @Override
    public List<String> devices() {
        requireUsable();
        return List.of("CPU, " + 8 * Hardware.BYTES + "-bit vectors with FMA");
    }

    @Override
    public Engine open(Settings settings) {
        requireUsable();
        return new CpuEngine(
                settings,
                WarmStart.open(settings.named()),
                new FloatKernels(leastMixedOrder(), () -> FloatWarmStart.open(settings.named())));
    }

    /** As measured. A wider tile leaves less of the LU to save, and without masks the steps' dot products are plain loops. */
    static int leastMixedOrder() {
        return Hardware.BYTES == 32 && Hardware.MASKS ? 256 : 320;
    }

    private static void requireUsable() {
        if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
            throw new BackendUnavailableException(
                    "the vector backend needs the JVM flag --add-modules jdk.incubator.vector");
        }
        if (ModuleLayer.boot().findModule("jdk.management").isEmpty()) {
            throw new BackendUnavailableException(
                    "the vector backend needs the module jdk.management, to see what the processor can do: add it to the runtime");
        }
        if (Hardware.PROBLEM != null) {
            throw new BackendUnavailableException("the vector backend " + Hardware.PROBLEM);
        }
    }
}
