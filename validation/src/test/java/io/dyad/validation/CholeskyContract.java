package io.dyad.validation;

import static io.dyad.validation.Matrices.row;
import static io.dyad.validation.Matrices.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dyad.Cholesky;
import io.dyad.Determinant;
import io.dyad.Matrix;
import io.dyad.NotPositiveDefiniteException;
import io.dyad.exact.Exact;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.junit.jupiter.api.Test;

/** A = LLᵀ against EJML and LAPACK's ratios, and what is refused. */
interface CholeskyContract extends OnBackend {
    private void checkRatios(String what, Matrix a, Matrix b) {
        int n = a.rows();
        Cholesky cholesky = dyad().cholesky(a);
        Matrix lower = cholesky.lower();
        assertThat(lower).isEqualTo(Matrices.band(lower, n, 0));
        ratios().factors(what, a, lower, lower.transpose(), Matrices.all(n), Matrices.all(n));
        ratios().residual(what, a, cholesky.solve(b), b);
        ratios().residual(what, lower, cholesky.solveLower(b), b);
        ratios().residual(what, lower.transpose(), cholesky.solveLowerTransposed(b), b);
        Matrix inverse = cholesky.inverse();
        assertThat(inverse).isEqualTo(inverse.transpose());
        ratios().inverse(what, a, inverse);
        ratios().condition(what, cholesky.rcond(), 1 / a.norm1() / inverse.norm1());
    }

    @Test
    default void choleskyAgreesWithEjmlAtEverySize() {
        Random random = new Random(310);
        for (int n : IntStream.concat(IntStream.of(1, 2, 3, 5, 193), IntStream.of(edgeSizes()))
                .toArray()) {
            Matrix a = Matrices.definite(random, n);
            checkRatios("order " + n, n % 2 == 0 ? a : Matrices.columnMajor(a), Matrices.random(random, n, 1 + n % 5));
            var ejml = DecompositionFactory_DDRM.chol(n, true);
            assertThat(ejml.decompose(Oracle.ejml(a))).isTrue();
            Matrix expected = Oracle.matrix(ejml.getT(null));
            Cholesky cholesky = dyad().cholesky(a);
            Oracle.assertClose(cholesky.lower(), expected, 1e-14);
            assertThat(cholesky.determinant().logAbs())
                    .isCloseTo(
                            IntStream.range(0, n)
                                    .mapToDouble(k -> 2 * Math.log(expected.get(k, k)))
                                    .sum(),
                            within(n * 1e-14));
        }
    }

    @Test
    default void choleskyOfLapacksConditionsAndNorms() {
        Random random = new Random(311);
        for (int n : new int[] {2, 10, 50}) {
            Matrix b = Matrices.random(random, n, 2);
            for (double condition : new double[] {2, 2e7, 1e13}) {
                Matrix a = Matrices.gram(
                        Matrices.withSingularValues(random, n, n, Matrices.graded(n, Math.sqrt(condition))));
                checkRatios("condition " + condition, a, b);
            }
            for (int exponent : new int[] {-972, 972}) {
                checkRatios(
                        "2^" + exponent,
                        Matrices.scaled(Matrices.definite(random, n), exponent),
                        Matrices.scaled(b, exponent / 2));
            }
        }
    }

    @Test
    default void aFactorOfIntegersComesOutExactlyInAnyUnits() {
        Matrix lower = rows(row(5, 0, 0), row(3, 3, 0), row(-1, 1, 7));
        for (double[] units : List.of(row(1, 1, 1), row(0x1p-536, 1, 0x1p500), row(0x1p-536, 0x1p-536, 0x1p-536))) {
            Cholesky cholesky = dyad().cholesky(Units.scaled(units, Matrices.gram(lower), units));
            assertThat(cholesky.lower()).isEqualTo(Units.scaled(units, lower));
            assertThat(cholesky.determinant().logAbs())
                    .isCloseTo(
                            2 * (Math.log(105 * units[0]) + Math.log(units[1]) + Math.log(units[2])),
                            withinPercentage(1e-12));
        }
        Cholesky empty = dyad().cholesky(Matrix.identity(0));
        assertThat(List.of(
                        empty.rcond(),
                        empty.determinant().value(),
                        empty.determinant().forwardError()))
                .containsExactly(1.0, 1.0, 0.0);
        assertThat(List.of(empty.lower(), empty.inverse(), empty.solve(Matrix.identity(0))))
                .containsOnly(Matrix.identity(0));
    }

    @Test
    default void aCholeskyDeterminantKeepsItsBoundInAnyUnits() {
        Random random = new Random(312);
        for (int draw = 0; draw < cases(200); draw++) {
            int n = 1 + draw % 9;
            double[] units = new Units(random, draw % 2 * 12).draw(n);
            Matrix a = Units.scaled(units, Matrices.gram(Matrices.random(random, n, n + 1)), units);
            Determinant found = dyad().cholesky(a).determinant();
            double exact = Exact.determinant(Oracle.exact(a)).doubleValue();
            assertThat(found.forwardError()).isBetween(Math.abs(found.value() / exact - 1), 1e-9);
        }
    }

    @Test
    default void anIndefiniteMatrixNamesItsStep() {
        Random random = new Random(313);
        Matrix a = Matrices.definite(random, 200);
        for (int step : new int[] {0, 1, 31, 32, 96, 130, 199}) {
            Matrix coupled = Matrices.with(Matrices.with(a, 0, step, 99), step, 0, 99);
            for (Matrix given : List.of(step == 0 ? a.times(-1) : coupled, Matrices.with(a, step, step, 0))) {
                assertThatExceptionOfType(NotPositiveDefiniteException.class)
                        .isThrownBy(() -> dyad().cholesky(given))
                        .withMessageContainingAll("step " + step + " ", "quadraticForm")
                        .matches(e -> e.step() == step);
            }
        }
    }

    /** Rounding leaves about half of these a positive last pivot. */
    @Test
    default void aSemidefiniteMatrixIsRefusedInAnyUnits() {
        Random random = new Random(314);
        for (int draw = 0; draw < cases(600); draw++) {
            int n = 2 + draw % 45;
            double[] units = new Units(random, draw % 3 * 6).draw(n);
            Matrix g = draw % 2 == 0 ? Matrices.integers(random, n, n - 1, 5) : Matrices.random(random, n, n - 1);
            Matrix a = Units.scaled(units, Matrices.gram(g), units);
            assertThatThrownBy(() -> dyad().cholesky(a), "draw %d", draw)
                    .isInstanceOf(NotPositiveDefiniteException.class);
        }
    }

    /** Its rank by the default tolerance is not full, yet that much is what Gaussian processes add. */
    @Test
    default void aKernelMatrixWithATinyNuggetIsFactored() {
        int n = 200;
        Matrix a = Matrices.of(n, n, (i, j) -> Math.exp(-Math.pow((i - j) / (double) n, 2)) + (i == j ? 1e-12 : 0));
        Matrix lower = dyad().cholesky(a).lower();
        ratios().factors("a kernel", a, lower, lower.transpose(), Matrices.all(n), Matrices.all(n));
    }

    @Test
    default void halvesThatDifferAreTreatedAsInertiaTreatsThem() {
        Random random = new Random(315);
        for (int n : new int[] {3, 70}) {
            Matrix a = Matrices.definite(random, n);
            for (double change : new double[] {1e-15, 1e-9, 1e-6, 1e-2, 1e3}) {
                Matrix skewed = Matrices.with(a, n - 1, 1, a.get(n - 1, 1) + change);
                Throwable refusal = catchThrowable(() -> dyad().quadraticForm(skewed));
                assertThat(refusal == null).as("%s", change).isEqualTo(change < 1e-8 || (change < 1e-5 && n == 70));
                if (refusal == null) {
                    assertThat(dyad().cholesky(skewed).lower())
                            .isEqualTo(dyad().cholesky(
                                            skewed.plus(skewed.transpose()).times(0.5))
                                    .lower());
                } else {
                    assertThatIllegalArgumentException()
                            .isThrownBy(() -> dyad().cholesky(skewed))
                            .withMessage(refusal.getMessage());
                }
            }
        }
        Matrix inverse =
                dyad().lu(Matrices.of(8, 8, (i, j) -> 1.0 / (i + j + 1))).inverse();
        assertThat(inverse).isNotEqualTo(inverse.transpose());
        assertThat(dyad().cholesky(inverse).inverse().get(7, 7)).isCloseTo(1.0 / 15, withinPercentage(0.01));
    }

    @Test
    default void misuseOfCholeskyIsNamed() {
        for (int n : new int[] {4, 70}) {
            Matrix a = Matrices.definite(new Random(316), n);
            for (double bad : new double[] {Double.NaN, Double.POSITIVE_INFINITY}) {
                Matrix one = Matrices.with(a, 2, n - 1, bad);
                for (Matrix given : List.of(one, Matrices.with(one, n - 1, 2, bad), Matrices.with(a, 2, 2, bad))) {
                    assertThatIllegalArgumentException()
                            .isThrownBy(() -> dyad().cholesky(given))
                            .withMessageContaining(bad + " at row 2");
                }
            }
        }
        Cholesky two = dyad().cholesky(Matrices.diagonal(1e-300, 1));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> dyad().cholesky(Matrix.column(1, 2)))
                .withMessageContaining("2x1");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> two.solveLower(Matrix.column(1)))
                .withMessageContaining("2 rows");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> two.solve(Matrix.column(1, Double.NaN)))
                .withMessageContaining("row 1");
        assertThatThrownBy(() -> two.solve(Matrix.column(1e300, 1))).hasMessageContaining("overflows");
    }
}
