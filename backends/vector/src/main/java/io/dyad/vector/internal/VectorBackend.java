package io.dyad.vector.internal;

import io.dyad.BackendUnavailableException;
import io.dyad.spi.Backend;
import io.dyad.spi.Engine;
import io.dyad.spi.Primitives;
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
        if (!settings.named()) {
            return Engine.onCpu(settings, new WarmStart());
        }
        if (Runtime.version().feature() == 17) {
            // The Vector API's own type profiles are shared. If a search on vectors of longs fills them first, this JIT
            // leaves class checks in the tile, which then runs a third slower for good.
            WarmStart.compileTile();
        }
        Primitives primitives = new VectorPrimitives();
        return Engine.onCpu(settings, flops -> primitives);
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
