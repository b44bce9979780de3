package io.dyad.bench;

import io.dyad.exact.ExactMatrix;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** FLINT's routines, on one thread, through the library that {@code bench/run} compiles. */
final class Flint {
    private static final Path LIBRARY = Path.of("bench/target/native/flint.so").toAbsolutePath();

    /** The flag that gives a fork the library. */
    static final String FLAG = "-Dbench.flint=" + LIBRARY;

    private Flint() {}

    static boolean isRoutine(String contender) {
        return contender.contains("_mat_");
    }

    static boolean isBuilt() {
        return Files.exists(LIBRARY);
    }

    static String describe() {
        if (!isBuilt()) {
            return "no FLINT";
        }
        System.load(LIBRARY.toString());
        return "FLINT " + version();
    }

    /** The first call is checked against Dyad's answer. */
    static Contender create(ExactJob job, String routine) {
        System.load(System.getProperty("bench.flint"));
        ExactMatrix a = job.matrix();
        ExactMatrix b = job.sides();
        // Residues are set up for every job, so the rationals are given a modulus too.
        long handle = open(
                a.rows(),
                b.columns(),
                Math.max(2, a.field().characteristic().longValueExact()),
                text(a) + " " + text(b));
        run(handle, routine);
        if (!witness(handle).equals(text(job.run(a, b)))) {
            throw new IllegalStateException(routine + " and Dyad disagree on " + job);
        }
        return () -> {
            run(handle, routine);
            return handle;
        };
    }

    private static String text(ExactMatrix a) {
        return IntStream.range(0, a.rows() * a.columns())
                .mapToObj(k -> text(a.get(k / a.columns(), k % a.columns())))
                .collect(Collectors.joining(" "));
    }

    private static String text(Number number) {
        return number.toString().replace(" ", "");
    }

    private static native long open(int n, int sides, long modulus, String entries);

    private static native void run(long job, String routine);

    private static native String witness(long job);

    private static native String version();
}
