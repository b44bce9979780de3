package io.dyad.validation;

import static org.assertj.core.api.Assertions.assertThat;

import io.dyad.Matrix;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** LAPACK's scale-free error ratios, each of which must be under 30. The worst of each is kept for the report. */
final class Ratios {
    static final double UNIT = 0x1p-53;

    private final Map<String, Double> worst = new TreeMap<>();

    void factors(String what, Matrix a, Matrix lower, Matrix upper, int[] rowOrder, int[] columnOrder) {
        double residual = Oracle.times(lower, upper)
                .minus(Matrices.select(a, rowOrder, columnOrder))
                .norm1();
        check("factors", what, residual, a.columns() * a.norm1() * UNIT);
    }

    void residual(String what, Matrix a, Matrix x, Matrix b) {
        int n = a.rows();
        check("residual", what, b.minus(Oracle.times(a, x)).norm1(), a.norm1() * x.norm1() * UNIT * (n > 50 ? n : 1));
    }

    void inverse(String what, Matrix a, Matrix inverse) {
        check(
                "inverse",
                what,
                Matrix.identity(a.rows()).minus(Oracle.times(inverse, a)).norm1(),
                a.rows() * a.norm1() * inverse.norm1() * UNIT);
    }

    /** Penrose's four conditions. */
    void pseudoInverse(String what, Matrix a, Matrix x) {
        Matrix ax = Oracle.times(a, x);
        Matrix xa = Oracle.times(x, a);
        double scale = Math.max(a.rows(), a.columns()) * a.norm1() * x.norm1() * UNIT;
        check("pinv", what, Oracle.times(ax, a).minus(a).norm1(), scale * a.norm1());
        check("pinv", what, Oracle.times(xa, x).minus(x).norm1(), scale * x.norm1());
        check("pinv", what, ax.minus(ax.transpose()).norm1(), scale);
        check("pinv", what, xa.minus(xa.transpose()).norm1(), scale);
    }

    void error(String what, Matrix x, Matrix exact, double rcond) {
        check("error", what, x.minus(exact).normMax() * rcond, exact.normMax() * UNIT);
    }

    void condition(String what, double estimate, double rcond) {
        check("rcond", what, Math.max(estimate, rcond), Math.min(estimate, rcond));
    }

    private synchronized void check(String kind, String what, double error, double scale) {
        double ratio = error == 0 ? 0 : error / scale;
        worst.merge(kind, ratio, Math::max);
        // Written so that NaN fails.
        assertThat(ratio < 30).as("%s ratio %s for %s", kind, ratio, what).isTrue();
    }

    @Override
    public synchronized String toString() {
        return worst.entrySet().stream()
                .map(entry -> String.format(Locale.ROOT, "%s %.2f", entry.getKey(), entry.getValue()))
                .collect(Collectors.joining(", "));
    }
}
