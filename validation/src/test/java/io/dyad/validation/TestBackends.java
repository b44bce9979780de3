package io.dyad.validation;

import io.dyad.internal.cpu.CpuEngine;
import io.dyad.internal.cpu.FloatKernels;
import io.dyad.internal.run.FloatPrimitives;
import io.dyad.spi.Backend;
import io.dyad.spi.Blocking;
import io.dyad.spi.Engine;
import io.dyad.spi.Primitives;
import io.dyad.spi.Settings;
import java.util.List;

/** Backends that exist to test core's algorithms, and the suite itself. */
public final class TestBackends {
    private TestBackends() {}

    private abstract static class OnCpu implements Backend {
        abstract Primitives primitives();

        @Override
        public int priority() {
            return -1;
        }

        @Override
        public List<String> devices() {
            return List.of("CPU");
        }

        @Override
        public Engine open(Settings settings) {
            Primitives primitives = primitives();
            return Engine.onCpu(settings, flops -> primitives);
        }
    }

    /** The reference loops with blocks so small that small matrices reach every branch, and take floats from order 4. */
    public static final class TinyBlocks extends OnCpu {
        @Override
        public String name() {
            return "tiny-blocks";
        }

        @Override
        Primitives primitives() {
            return new Primitives(new Blocking(3, 6, 3, 14, 18, 2, 6), false);
        }

        @Override
        public Engine open(Settings settings) {
            Primitives doubles = primitives();
            FloatPrimitives floats = new FloatPrimitives(doubles.blocking(), false);
            return new CpuEngine(settings, flops -> doubles, new FloatKernels(4, () -> flops -> floats));
        }
    }

    /** A micro-kernel that is off by one part in 10¹⁰ in one corner of each tile. */
    public static final class BrokenTile extends OnCpu {
        @Override
        public String name() {
            return "broken-tile";
        }

        @Override
        Primitives primitives() {
            return new Primitives(new Blocking(4, 4, 1, 64, 64, 8, 0), false) {
                @Override
                public void subtractTile(
                        int rows,
                        int columns,
                        int depth,
                        double[] a,
                        int aAt,
                        int aStride,
                        double[] b,
                        int bAt,
                        int bStride,
                        double[] c,
                        int cAt,
                        int cStride) {
                    super.subtractTile(rows, columns, depth, a, aAt, aStride, b, bAt, bStride, c, cAt, cStride);
                    c[cAt] *= 1 + 1e-10;
                }
            };
        }
    }
}
