package io.dyad.bench;

import io.dyad.Dyad;
import io.dyad.EntryFunction;
import io.dyad.Matrix;
import io.dyad.Tolerance;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Rank reduction against a plain LU, and the approximation of a kernel against both a rank reduction and the SVD. */
final class Ranks {
    static final Map<String, String> JOBS = Map.of(
            "rank",
            "",
            "rank2",
            ", 2 threads",
            "rankunits",
            ", columns in 6 decades of units",
            "ranksums",
            ", every fifth column a sum");

    static final String APPROXIMATE = "approximate";

    private static final Tolerance TOLERANCE = Tolerance.relative(1e-8);

    /** Above this order the kernel is not formed. */
    static final int MOST_FORMED = 5000;

    private Ranks() {}

    static List<String> contenders(Case c) {
        if (c.job().equals(APPROXIMATE)) {
            return c.n() > MOST_FORMED ? List.of("dyad") : List.of("dyad", "formed", "reduction", "svd");
        }
        return c.job().equals("rank") && c.other() == c.n()
                ? List.of("dyad", "openblas", "peak", "dgeqp3", "svd")
                : List.of("dyad", "openblas");
    }

    static String title(Case c) {
        return c.job().equals(APPROXIMATE)
                ? "n = " + c.n()
                : "rank reduction, n = " + c.n() + (c.other() < c.n() ? " of rank " + c.other() : "")
                        + JOBS.get(c.job());
    }

    /** The potential between two unit segments in line, a hundredth apart. */
    private static EntryFunction kernel(int n) {
        return (i, j) -> 1 / (1.01 + (double) (j - i) / n);
    }

    static Matrix matrix(Case c) {
        int n = c.n();
        double[] a = Inputs.random(1, n * n);
        double[] units = Inputs.units(n);
        EntryFunction kernel = kernel(n);
        switch (c.job()) {
            case APPROXIMATE -> Arrays.setAll(a, k -> kernel.get(k / n, k % n));
            case "rankunits" -> Arrays.setAll(a, k -> a[k] * units[k % n]);
            case "ranksums" -> Arrays.setAll(a, k -> k % n % 5 == 4 ? a[k - 1] + a[k - 2] : a[k]);
            default -> {}
        }
        if (c.other() == n) {
            return Matrix.rowMajor(n, n, a);
        }
        try (Dyad dyad = Dyad.builder().backend("vector").build()) {
            return Calls.product(dyad, n, c.other(), 4);
        }
    }

    static Contender create(Dyad dyad, Case c, String name) {
        int n = c.n();
        boolean approximates = c.job().equals(APPROXIMATE);
        if (approximates && name.equals("dyad")) {
            return () -> dyad.approximate(n, n, kernel(n), TOLERANCE);
        }
        Matrix a = Matrix.rowMajor(n, n, Inputs.matrices(c));
        return name.equals("formed")
                ? () -> dyad.approximate(a, TOLERANCE)
                : () -> dyad.rankFactorization(a, approximates ? TOLERANCE : Tolerance.DEFAULT);
    }

    static String tables(List<Case> cases, Results results) {
        return Tables.table(
                        List.of("job", "Dyad", "× `dgetrf`", "× `dgeqp3`", "× EJML's SVD"),
                        cases.stream()
                                .filter(c -> JOBS.containsKey(c.job()))
                                .map(c -> List.of(
                                        c.title(),
                                        Tables.time(results.time(c, "dyad")),
                                        "**" + Tables.ratio(results.speedup(c, "dyad", "openblas")) + "**",
                                        Tables.ratio(results.speedup(c, "dyad", "dgeqp3")),
                                        Tables.ratio(results.speedup(c, "dyad", "svd")))))
                + "\n"
                + Tables.table(
                        List.of(
                                "`approximate`",
                                "from a function",
                                "from a `Matrix`",
                                "that × `rankFactorization`",
                                "that × EJML's SVD"),
                        cases.stream()
                                .filter(c -> c.job().equals(APPROXIMATE))
                                .map(c -> List.of(
                                        c.title(),
                                        Tables.time(results.time(c, "dyad")),
                                        Tables.time(results.time(c, "formed")),
                                        Tables.ratio(results.speedup(c, "formed", "reduction")),
                                        Tables.ratio(results.speedup(c, "formed", "svd")))));
    }
}
