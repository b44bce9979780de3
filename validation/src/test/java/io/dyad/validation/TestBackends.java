package io.dyad.validation;

import static org.assertj.core.api.Assertions.assertThat;

import io.dyad.Batch;
import io.dyad.internal.cpu.CpuEngine;
import io.dyad.internal.cpu.FloatKernels;
import io.dyad.internal.run.FloatPrimitives;
import io.dyad.spi.Backend;
import io.dyad.spi.BatchFactors;
import io.dyad.spi.Blocking;
import io.dyad.spi.Engine;
import io.dyad.spi.PivotRule;
import io.dyad.spi.Primitives;
import io.dyad.spi.Settings;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;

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

    /**
     * An engine that shows only the public contract, and holds core to it: a batch is all of one array, each member has its own
     * side, and factors never change. Its copy of a rule gets no more than the test of pivots.
     */
    public static final class Outside extends OnCpu {
        private final Map<double[], Integer> factorHashes = Collections.synchronizedMap(new WeakHashMap<>());

        @Override
        public String name() {
            return "outside";
        }

        @Override
        Primitives primitives() {
            return new Primitives(new Blocking(4, 4, 2, 64, 64, 8, 8), false);
        }

        @Override
        public Engine open(Settings settings) {
            Engine inner = super.open(settings);
            return (Engine) Proxy.newProxyInstance(
                    Engine.class.getClassLoader(), new Class<?>[] {Engine.class}, (proxy, method, arguments) -> {
                        Object[] given = arguments == null ? new Object[0] : arguments;
                        assertThat(Arrays.stream(given)
                                        .filter(Batch.class::isInstance)
                                        .map(Batch.class::cast))
                                .allSatisfy(batch -> assertThat(batch.data()).isSameAs(batch.data()))
                                .allSatisfy(batch -> assertThat(batch.count()).isEqualTo(count(given[0])));
                        Object result = method.invoke(
                                inner, Arrays.stream(given).map(Outside::copied).toArray());
                        for (Object argument : given) {
                            if (argument instanceof BatchFactors factors) {
                                int hash = Arrays.hashCode(factors.lu());
                                assertThat(factorHashes.computeIfAbsent(factors.lu(), unseen -> hash))
                                        .isEqualTo(hash);
                            }
                        }
                        return result;
                    });
        }

        private static int count(Object members) {
            return members instanceof Batch batch ? batch.count() : ((BatchFactors) members).statuses().length;
        }

        private static Object copied(Object argument) {
            return argument instanceof PivotRule rule ? new PivotRule(rule.relative(), rule.absolute()) : argument;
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
