package io.dyad.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.dyad.LeastSquares;
import io.dyad.Matrix;
import io.dyad.Tolerance;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What a fit is worth, its weights, and tall designs, against exact arithmetic on the same doubles. */
interface RegressionContract extends OnBackend {
    private static double[] ones(int length) {
        return DoubleStream.generate(() -> 1).limit(length).toArray();
    }

    private LeastSquares assertAsExact(String what, Matrix a, Matrix b, double[] weights) {
        LeastSquares fit = weights == null ? dyad().leastSquares(a, b) : dyad().weightedLeastSquares(a, b, weights);
        ExactFit exact = new ExactFit(a, b, weights == null ? ones(a.rows()) : weights);
        ExactError error = ExactError.of(exact.x, fit.x());
        assertThat(List.of(fit.rank(), fit.degreesOfFreedom())).as(what).containsExactly(exact.rank, exact.freedom);
        assertThat(fit.doubt()).as(what).isEmpty();
        assertThat(error.entrywise()).as(what).isLessThan(1e-15);
        assertThat(fit.forwardError()).as(what).isBetween(error.normwise(), 2e-14);
        Matrix errors = fit.standardErrors();
        for (int side = 0; side < b.columns(); side++) {
            Matrix covariance = fit.covariance(side);
            for (int j = 0; j < a.columns(); j++) {
                double expected = Math.sqrt(exact.covariance(j, j, side));
                assertClose(what, errors.get(j, side), expected, expected);
                for (int i = 0; i < a.columns(); i++) {
                    double size = expected * Math.sqrt(exact.covariance(i, i, side));
                    assertClose(what, covariance.get(i, j), exact.covariance(i, j, side), size);
                }
            }
        }
        return fit;
    }

    /** An exact fit's standard errors are zero, and come out under the cube of a rounding. */
    private static void assertClose(String what, double actual, double expected, double size) {
        if (Double.isNaN(expected)) {
            assertThat(actual).as(what).isNaN();
        } else {
            assertThat(actual).as(what).isCloseTo(expected, within(size == 0 ? 1e-45 : 1e-11 * size));
        }
    }

    @ParameterizedTest
    @EnumSource
    default void standardErrorsOfAHardFitHaveElevenDigits(FitFamily family) {
        Random random = new Random(134);
        for (int trial = 0; trial < Math.max(1, cases(Integer.getInteger("dyad.fits", 3))); trial++) {
            Matrix a = family.matrix(random);
            Matrix b = FitFamily.sides(random, a);
            boolean weighted = trial % 2 == 0;
            double[] weights = DoubleStream.generate(() -> Structures.spread(random, -3, 3))
                    .limit(a.rows())
                    .toArray();
            assertAsExact("trial " + trial, a, b, weighted ? weights : null);
        }
    }

    @Test
    default void smallIntegersWithWeightsOfWhichSomeAreZero() {
        Random random = new Random(135);
        for (int trial = 0; trial < cases(300); trial++) {
            Matrix a = Matrices.integers(random, 1 + random.nextInt(7), 1 + random.nextInt(4), 1);
            Matrix b = Matrices.integers(random, a.rows(), 2, 2);
            double[] weights = random.ints(a.rows(), 0, 6).asDoubleStream().toArray();
            String what = a + " " + b + Arrays.toString(weights);
            LeastSquares fit = assertAsExact(what, a, b, weights);
            Matrix residuals = Oracle.exact(b)
                    .minus(Oracle.exact(a).times(Oracle.exact(fit.x())))
                    .toMatrix();
            assertThat(fit.residuals().minus(residuals).normMax())
                    .as(what)
                    .isLessThan(1e-15 * residuals.normMax() + 1e-30);
            double squares = IntStream.range(0, a.rows())
                    .mapToDouble(i -> weights[i] * residuals.get(i, 1) * residuals.get(i, 1))
                    .sum();
            assertThat(fit.residualNorm(1))
                    .as(what)
                    .isCloseTo(Math.sqrt(squares), within(1e-14 * Math.sqrt(squares) + 1e-30));
        }
    }

    /** An intercept, a factor whose last two levels have one row each, and a parabola in years. */
    private static Matrix rareLevels(Random random, int m) {
        int[] levels = random.ints(m, 0, 2).toArray();
        levels[random.nextInt(m / 2)] = 2;
        levels[m - 1] = 3;
        double[] years = random.doubles(m, 1990, 2020).toArray();
        return Matrices.of(m, 7, (i, j) -> j > 4 ? Math.pow(years[i], j - 4) : j == 0 || j == 1 + levels[i] ? 1 : 0);
    }

    @Test
    default void levelsThatASampleMissesStillCount() {
        Random random = new Random(136);
        for (int trial = 0; trial < Math.max(2, cases(12)); trial++) {
            Matrix a = rareLevels(random, 300);
            double[] weights =
                    trial % 2 == 0 ? null : random.doubles(300, 0.5, 9).toArray();
            Matrix errors = assertAsExact("trial " + trial, a, Matrices.random(random, 300, 1), weights)
                    .standardErrors();
            assertThat(errors.get(4, 0)).isNaN();
            assertThat(errors.get(5, 0)).isPositive();
        }
    }

    @Test
    default void oneRowThatBreaksADependenceIsFound() {
        Random random = new Random(137);
        for (double miss : new double[] {1, 0x1p-20, 0x1p-30}) {
            Matrix base = Matrices.integers(random, 200, 3, 9);
            int odd = random.nextInt(200);
            Matrix a = Matrices.of(
                    200, 4, (i, j) -> j < 3 ? base.get(i, j) : base.get(i, 0) - base.get(i, 2) + (i == odd ? miss : 0));
            assertThat(assertAsExact("off by " + miss, a, Matrices.random(random, 200, 1), null)
                            .rank())
                    .isEqualTo(4);
        }
    }

    @Test
    default void aRoundedSumLeavesTheOtherCoefficientsTheirErrors() {
        Random random = new Random(138);
        for (int m : new int[] {20, 400}) {
            Matrix three = Matrices.random(random, m, 3);
            Matrix a = Matrices.of(m, 4, (i, j) -> j < 3 ? three.get(i, j) : three.get(i, 0) + three.get(i, 1) / 3);
            Matrix b = Matrices.random(random, m, 1);
            Matrix errors = dyad().leastSquares(a, b).standardErrors();
            double expected = Math.sqrt(new ExactFit(three, b, ones(m)).covariance(2, 2, 0));
            assertThat(errors.get(2, 0)).isCloseTo(expected, within(1e-11 * expected));
            assertThat(List.of(errors.get(0, 0), errors.get(1, 0), errors.get(3, 0)))
                    .containsOnly(Double.NaN);
        }
    }

    /** Rounding √w·A would break the dependence, and leave a rank that rests on that rounding. */
    @Test
    default void weightsOfAnySizeKeepADependenceExact() {
        Random random = new Random(139);
        for (double heavy : new double[] {3, 7e20, 3e50}) {
            Matrix a = FitFamily.DUMMIES.matrix(random);
            double[] weights = IntStream.range(0, a.rows())
                    .mapToDouble(i -> i < 2 ? heavy : 0.3)
                    .toArray();
            assertAsExact("weight " + heavy, a, Matrices.random(random, a.rows(), 1), weights);
        }
    }

    @Test
    default void aCommonFactorOfTheWeightsChangesOnlyTheNorm() {
        Random random = new Random(140);
        Matrix a = Matrices.random(random, 12, 3);
        Matrix b = Matrices.random(random, 12, 1);
        double[] weights = random.ints(12, 1, 99).asDoubleStream().toArray();
        LeastSquares plain = dyad().weightedLeastSquares(a, b, weights);
        for (int power : new int[] {-1070, 1000}) {
            LeastSquares fit = dyad().weightedLeastSquares(
                            a,
                            b,
                            Arrays.stream(weights)
                                    .map(w -> Math.scalb(w, power))
                                    .toArray());
            assertThat(fit.x()).isEqualTo(plain.x());
            assertThat(fit.standardErrors()).isEqualTo(plain.standardErrors());
            assertThat(fit.residualNorm(0)).isEqualTo(Math.scalb(plain.residualNorm(0), power / 2));
        }
        Matrix errors = dyad().weightedLeastSquares(Matrices.scaled(a, -300), Matrices.scaled(b, 600), weights)
                .standardErrors();
        Oracle.assertClose(Matrices.scaled(errors, -900), plain.standardErrors(), 1e-12);
    }

    @Test
    default void aDroppedRowMayHoldAnythingAndOthersMayNot() {
        Matrix a = Matrix.column(Double.NaN, 1, 1, 1);
        Matrix b = Matrix.column(1e300, 1, 2, 9);
        LeastSquares fit = dyad().weightedLeastSquares(a, b, new double[] {0, 3, 1, 0});
        assertThat(fit.x()).isEqualTo(Matrix.column(1.25));
        assertThat(fit.degreesOfFreedom()).isEqualTo(1);
        assertThat(fit.residuals().toRowMajor()).containsExactly(Double.NaN, -0.25, 0.75, 7.75);
        assertThatIllegalArgumentException()
                .isThrownBy(() ->
                        dyad().weightedLeastSquares(a, Matrix.column(0, 1, Double.NaN, 1), new double[] {0, 1, 1, 1}))
                .withMessageContaining("the right side has NaN at row 2");
        for (double bad : new double[] {-1, Double.NaN, Double.POSITIVE_INFINITY}) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> dyad().weightedLeastSquares(a, b, new double[] {0, 1, bad, 1}))
                    .withMessageContaining("the weight of row 2 (counted from 0) is " + bad);
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() -> dyad().weightedLeastSquares(a, b, ones(3)))
                .withMessage("the matrix has 4 rows but there are 3 weights");
    }

    @Test
    default void aDoubtNamesTheCallersRow() {
        Matrix a = Matrices.of(7, 3, (i, j) -> j == 0 ? 1 : j == 1 ? i : StrictMath.sin(Math.PI * i * i) / (1 + i * i));
        double[] weights = {0, 0, 1, 2, 3, 4, 5};
        Matrix b = Matrix.column(1, 3, 2, 5, 4, 6, 8);
        assertThat(dyad().weightedLeastSquares(a, b, weights).doubt().orElseThrow())
                .contains("row 2, column 2");
        LeastSquares settled = dyad().weightedLeastSquares(a, b, weights, Tolerance.relative(1e-10));
        assertThat(List.of(settled.rank(), settled.degreesOfFreedom(), settled.ambiguous()))
                .containsExactly(2, 3, false);
    }

    @Test
    default void whatIsAskedForLaterDoesNotSeeAChangeToTheArrays() {
        Random random = new Random(141);
        for (int[] shape : new int[][] {{60, 4}, {4, 4}, {3, 9}}) {
            int m = shape[0];
            int n = shape[1];
            double[] a = Matrices.of(m, n, (i, j) -> j == 0 || i == 0 ? 0 : random.nextDouble())
                    .toRowMajor();
            double[] b = random.doubles(m).toArray();
            double[] weights = random.doubles(m, 1, 2).toArray();
            List<List<LeastSquares>> twice = IntStream.range(0, 2)
                    .mapToObj(k -> List.of(
                            dyad().leastSquares(Matrix.rowMajor(m, n, a), Matrix.rowMajor(m, 1, b)),
                            dyad().weightedLeastSquares(Matrix.rowMajor(m, n, a), Matrix.rowMajor(m, 1, b), weights)))
                    .toList();
            List<List<Matrix>> before =
                    twice.get(0).stream().map(RegressionContract::later).toList();
            List.of(a, b, weights).forEach(array -> Arrays.fill(array, 7));
            assertThat(twice.get(1).stream().map(RegressionContract::later)).containsExactlyElementsOf(before);
        }
    }

    private static List<Matrix> later(LeastSquares fit) {
        return List.of(fit.residuals(), fit.standardErrors(), fit.nullSpace());
    }
}
