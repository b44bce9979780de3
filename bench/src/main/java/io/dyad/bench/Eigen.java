package io.dyad.bench;

import java.nio.file.Files;
import java.nio.file.Path;

/** Eigen's LU at fixed sizes, in its own column-major order, through the library that {@code bench/run} compiles. */
final class Eigen {
    private Eigen() {}

    static boolean isBuilt(int bits) {
        return Files.exists(library(bits));
    }

    private static Path library(int bits) {
        return Path.of("bench/target/native", "eigen-" + (bits < Jvm.WIDEST ? "avx2" : "native") + ".so")
                .toAbsolutePath();
    }

    /** The flag that gives a fork the library for its width. */
    static String flag(int bits) {
        return "-Dbench.eigen=" + library(bits);
    }

    static String describe(int bits) {
        if (!isBuilt(bits)) {
            return "no Eigen";
        }
        System.load(library(bits).toString());
        return "Eigen " + version();
    }

    static Contender create(Case c) {
        System.load(System.getProperty("bench.eigen"));
        double[] matrices = Inputs.byColumns(c);
        double[] sides = Inputs.sides(c);
        double[] x = new double[c.count() * c.n()];
        return () -> {
            if (!solve(c.n(), c.count(), c.solves(), matrices, sides, x)) {
                throw new IllegalArgumentException("eigen.cpp lists no order " + c.n() + ": add it there");
            }
            return checked(c.n(), matrices, sides, x);
        };
    }

    /** One equation shows that the library did the job. */
    private static double[] checked(int n, double[] matrices, double[] sides, double[] x) {
        double residual = sides[sides.length - 1];
        double terms = 0;
        for (int j = 0; j < n; j++) {
            double term = matrices[matrices.length - 1 - j * n] * x[x.length - 1 - j];
            residual -= term;
            terms += Math.abs(term);
        }
        if (!(Math.abs(residual) < 1e-8 * terms)) {
            throw new IllegalStateException("Eigen left a residual of " + residual);
        }
        return x;
    }

    private static native boolean solve(int n, int count, int solves, double[] matrices, double[] sides, double[] x);

    private static native String version();
}
