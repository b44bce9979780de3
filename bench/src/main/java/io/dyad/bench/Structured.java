package io.dyad.bench;

import io.dyad.Dyad;
import io.dyad.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** The cases on definite matrices, bands and triangles. All are stored whole. */
final class Structured {
    /** The diagonals on each side of a band. */
    static final int REACH = 10;

    static final Map<String, String> JOBS = Map.of(
            "cholesky", "`cholesky`",
            "cholesky2", "`cholesky`, 2 threads",
            "definite", "`solve`, definite",
            "definiteunits", "`solve`, definite, 6 decades of units",
            "kernel", "`solve`, a Gaussian kernel with 10⁻⁶ on its diagonal",
            "band", "`solve`, " + REACH + " diagonals each side",
            "bandunits", "`solve`, the same, 6 decades of units",
            "upper", "`solve`, a triangle");

    private Structured() {}

    /** The last peer of a band or a triangle is told its structure. */
    static List<String> contenders(Case c) {
        return switch (c.job()) {
            case "cholesky", "cholesky2" -> List.of("dyad", "dpotrf");
            case "band", "bandunits" -> List.of("dyad", "dgesv", "dgbsv");
            case "upper" -> List.of("dyad", "dgesv", "dtrtrs");
            default -> List.of("dyad", "dposv", "dsposv");
        };
    }

    static Contender create(Dyad dyad, Case c) {
        Matrix a = matrix(c);
        Matrix b = Matrix.column(Inputs.sides(c));
        return c.job().startsWith("cholesky") ? () -> dyad.cholesky(a) : () -> dyad.solve(a, b);
    }

    static Matrix matrix(Case c) {
        int n = c.n();
        double[] a = Inputs.random(1, n * n);
        switch (c.job()) {
            case "band", "bandunits" -> Arrays.setAll(a, k -> Math.abs(k / n - k % n) <= REACH ? a[k] : 0);
            case "upper" -> Arrays.setAll(a, k -> k / n > k % n ? 0 : k / n < k % n ? a[k] : a[k] + Math.sqrt(n));
            case "kernel" -> {
                double[] points = Inputs.random(3, 2 * n);
                Arrays.setAll(a, k -> {
                    double distance = Math.hypot(points[k / n] - points[k % n], points[n + k / n] - points[n + k % n]);
                    return Math.exp(-8 * distance * distance) + (k / n == k % n ? 1e-6 : 0);
                });
            }
            default -> {
                // The eigenvalues of the random part lie within ±2√(n/3), so the condition is near 50.
                Arrays.setAll(a, k -> k / n == k % n ? 1.2 * Math.sqrt(n) : a[Math.min(k, k % n * n + k / n)]);
            }
        }
        if (c.job().endsWith("units")) {
            double[] units = Inputs.units(2 * n);
            int columns = c.job().equals("bandunits") ? n : 0;
            Arrays.setAll(a, k -> a[k] * (units[k / n] * units[columns + k % n]));
        }
        return Matrix.rowMajor(n, n, a);
    }
}
