package io.dyad.bench;

import io.dyad.Dyad;
import io.dyad.Matrix;
import java.util.Arrays;
import java.util.Map;

/** The kinds of regression that analysts run. Each is a random matrix in which some columns have been replaced. */
final class Designs {
    static final Map<String, String> JOBS = Map.of(
            "fit", "random",
            "collinear", "two columns equal to 8 digits",
            "dummies", "dummies beside an intercept",
            "fitunits", "columns in 6 decades of units");

    private Designs() {}

    static Matrix matrix(Case c) {
        int n = c.other();
        double[] a = Inputs.random(1, c.n() * n);
        double[] units = Inputs.units(n);
        int levels = Math.min(n - 1, 3 + n / 4);
        for (int at = 0; at < a.length; at += n) {
            switch (c.job()) {
                case "collinear" -> a[at + 1] = a[at] + 1e-8 * a[at + 1];
                case "dummies" -> {
                    int level = (int) (Math.abs(a[at]) * levels);
                    Arrays.fill(a, at + 1, at + 1 + levels, 0);
                    a[at] = 1;
                    a[at + 1 + level] = 1;
                }
                case "fitunits" -> {
                    for (int j = 0; j < n; j++) {
                        a[at + j] *= units[j];
                    }
                }
                default -> {}
            }
        }
        return Matrix.rowMajor(c.n(), n, a);
    }

    /** The fit alone; or as {@code errors} with its standard errors, or as {@code weighted} with weights from 1 to 100. */
    static Contender create(Dyad dyad, Case c, String name) {
        Matrix a = Matrix.rowMajor(c.n(), c.other(), Inputs.matrices(c));
        Matrix b = Matrix.column(Inputs.sides(c));
        double[] weights =
                Arrays.stream(Inputs.random(4, c.n())).map(u -> 50.5 + 49.5 * u).toArray();
        return switch (name) {
            case "errors" -> () -> dyad.leastSquares(a, b).standardErrors();
            case "weighted" -> () -> dyad.weightedLeastSquares(a, b, weights);
            default -> () -> dyad.leastSquares(a, b);
        };
    }
}
