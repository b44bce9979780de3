package io.dyad.bench;

import io.dyad.Dyad;
import io.dyad.Matrix;
import io.dyad.Workspace;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Single calls in a fresh JVM. */
public final class OneShots {
    private OneShots() {}

    /** A program's first solve, from before the backend is opened. */
    @State(Scope.Thread)
    public static class FirstCall {
        @Param({"default", "scalar", "vector"})
        public String backend;

        private final Matrix a = Matrix.rowMajor(1000, 1000, Inputs.random(1, 1000 * 1000));
        private final Matrix b = Matrix.column(Inputs.random(2, 1000));

        @Benchmark
        public Object solve() {
            try (Dyad dyad = backend.equals("default")
                    ? Dyad.create()
                    : Dyad.builder().backend(backend).build()) {
                return dyad.solve(a, b);
            }
        }
    }

    /** In-place LU with the code already compiled, in a heap that has no room for a copy. */
    @State(Scope.Thread)
    public static class Large {
        @Param({"2500", "5000", "10000"})
        public int n;

        private Workspace workspace;
        private double[] a;

        @Setup
        public void warmUp() {
            workspace = Dyad.builder().backend("vector").threads(1).build().workspace();
            for (int round = 0; round < 400; round++) {
                workspace.factor(500, 500, Inputs.random(round, 500 * 500), 0, 500, new int[500]);
            }
            a = Inputs.random(1, n * n);
        }

        @Benchmark
        public int factor() {
            return workspace.factor(n, n, a, 0, n, new int[n]);
        }
    }

    /** The exact case that the property {@code bench.case} names. */
    @State(Scope.Thread)
    public static class Exactly {
        @Benchmark
        public Object run() throws Exception {
            return ExactJob.of(Case.parse(System.getProperty("bench.case")))
                    .create("dyad")
                    .run();
        }
    }
}
