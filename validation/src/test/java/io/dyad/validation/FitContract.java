package io.dyad.validation;

import static io.dyad.validation.Matrices.row;
import static io.dyad.validation.Matrices.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.dyad.LeastSquares;
import io.dyad.Matrix;
import io.dyad.RankOptions;
import io.dyad.Tolerance;
import io.dyad.exact.Exact;
import io.dyad.exact.ExactLeastSquares;
import io.dyad.exact.ExactMatrix;
import io.dyad.exact.Field;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.linsol.svd.SolvePseudoInverseSvd_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Least squares against exact arithmetic on the same doubles, and the pseudo-inverse against its definition. */
interface FitContract extends OnBackend {
    private static ExactLeastSquares exactly(Matrix a, Matrix b) {
        return Exact.leastSquares(ExactMatrix.of(Field.RATIONALS, a), ExactMatrix.of(Field.RATIONALS, b));
    }

    private LeastSquares assertEveryDigit(String what, Matrix a, Matrix b) {
        LeastSquares fit = dyad().leastSquares(a, b);
        ExactLeastSquares exact = exactly(a, b);
        ExactError error = ExactError.of(exact.x(), fit.x());
        assertThat(fit.rank()).as(what).isEqualTo(exact.rank());
        assertThat(fit.doubt()).as(what).isEmpty();
        assertThat(error.entrywise()).as(what).isLessThan(1e-15);
        assertThat(fit.forwardError()).as(what).isBetween(error.normwise(), 2e-14);
        Oracle.assertResiduals(what, a, b, fit);
        return fit;
    }

    @ParameterizedTest
    @EnumSource
    default void everyCoefficientOfAHardFitIsRight(FitFamily family) {
        Random random = new Random(120);
        for (int trial = 0; trial < Math.max(1, cases(Integer.getInteger("dyad.fits", 3))); trial++) {
            Matrix a = family.matrix(random);
            assertEveryDigit(
                    "trial " + trial, trial % 2 == 0 ? a : Matrices.columnMajor(a), FitFamily.sides(random, a));
        }
    }

    @Test
    default void smallIntegersOfEveryShapeAndRank() {
        Random random = new Random(121);
        for (int trial = 0; trial < cases(400); trial++) {
            Matrix a = Matrices.integers(random, 1 + random.nextInt(6), 1 + random.nextInt(5), 1);
            LeastSquares fit = assertEveryDigit(a.toString(), a, Matrices.integers(random, a.rows(), 2, 2));
            Oracle.assertNullSpace(a, fit.nullSpace(), fit.rank());
        }
    }

    /** The residual is exactly orthogonal, and 10¹⁸ times the fitted part, so Aᵀr needs over 40 digits. */
    @Test
    default void aLargeResidualDoesNotSquareTheCondition() {
        Random random = new Random(122);
        Matrix half = Matrices.withSingularValues(random, 8, 4, Matrices.graded(4, 1e12));
        Matrix a = Matrices.of(17, 4, (i, j) -> half.get(i / 2 % 8, j));
        Matrix residual = Matrices.random(random, 8, 1);
        assertEveryDigit(
                "paired rows",
                a,
                Matrices.of(17, 1, (i, j) -> i == 16 ? 1e-18 : (i % 2 * 2 - 1) * residual.get(i / 2, 0)));
    }

    /** Rook pivoting leaves the −1 triangle as it is, so L has all of its condition, about 2ⁿ. */
    @Test
    default void aLeftFactorThatIsTooIllConditionedToSquare() {
        Random random = new Random(123);
        for (int n : new int[] {24, 36}) {
            Matrix a = Matrices.of(n + 5, n, (i, j) -> i % n == j ? 1 : j < i % n ? -1 : 0);
            double[] values = Oracle.singularValues(dyad().rankFactorization(a).left());
            assertThat(values[0] / values[n - 1]).isGreaterThan(Math.scalb(1.0, n - 2));
            assertEveryDigit("order " + n, a, Matrices.integers(random, n + 5, 1, 99));
            ratios().pseudoInverse("order " + n, a, dyad().rankFactorization(a).pseudoInverse());
            assertEveryDigit("order " + n + ", wide", a.transpose(), Matrices.integers(random, n, 1, 99));
        }
    }

    @Test
    default void whereDigitsCannotBeHadTheBoundSaysSo() {
        Random random = new Random(124);
        int unknown = 0;
        for (int trial = 0; trial < cases(200); trial++) {
            int m = 2 + random.nextInt(7);
            int n = 2 + random.nextInt(4);
            Matrix a = Matrices.withSingularValues(
                    random, m, n, Matrices.graded(Math.min(m, n), Structures.spread(random, 12, 18)));
            Matrix b = FitFamily.sides(random, a);
            LeastSquares fit = dyad().leastSquares(a, b, trial % 2 == 0 ? Tolerance.DEFAULT : Tolerance.absolute(0));
            if (Double.isFinite(fit.forwardError())) {
                assertThat(ExactError.of(exactly(a, b).x(), fit.x()).normwise())
                        .as("trial %d", trial)
                        .isLessThanOrEqualTo(fit.forwardError());
            } else {
                unknown++;
            }
        }
        assertThat(unknown).isBetween(1, cases(200) - 1);
    }

    /** The third column is the rounded sum of the others. */
    @Test
    default void aDependenceThatIsNotExactGivesNoBound() {
        Random random = new Random(129);
        Matrix two = Matrices.random(random, 12, 2);
        Matrix a = Matrices.of(12, 3, (i, j) -> j < 2 ? two.get(i, j) : two.get(i, 0) + two.get(i, 1) / 3);
        LeastSquares fit = dyad().leastSquares(a, Matrices.random(random, 12, 1));
        assertThat(List.of(fit.rank(), fit.ambiguous())).containsExactly(2, false);
        assertThat(fit.forwardError()).isInfinite();
    }

    private static double leastResidual(Matrix a, Matrix b, int... columns) {
        return Math.sqrt(exactly(Matrices.select(a, Matrices.all(a.rows()), columns), b)
                .squaredResidualNorm(0)
                .doubleValue());
    }

    /** An intercept and a quantity, which comes again in another unit: rounded, or as an exact shift. */
    @Test
    default void oneQuantityInTwoUnitsKeepsTheBestFit() {
        Random random = new Random(131);
        double[][] conversions = {{1000, 0}, {1 / 60.0, 0}, {1.8, 32}, {1, 273.15}, {0.3048, 0}, {1, 1}};
        for (int trial = 0; trial < cases(240); trial++) {
            int m = 6 + random.nextInt(30);
            double level = Structures.spread(random, 0, 9.3);
            double[] t = random.doubles(m, 0, m).map(step -> level + step).toArray();
            double[] unit = conversions[trial % conversions.length];
            Matrix a = Matrices.of(m, 3, (i, j) -> j == 0 ? 1 : j == 1 ? t[i] : unit[0] * t[i] + unit[1]);
            Matrix b = Matrices.of(m, 1, (i, j) -> t[i] - level + random.nextGaussian());
            LeastSquares fit = dyad().leastSquares(a, b);
            String what = "trial " + trial;
            Oracle.assertResiduals(what, a, b, fit);
            assertThat(List.of(fit.rank(), fit.ambiguous())).as(what).containsExactly(2, false);
            assertThat(fit.residualNorm(0)).as(what).isLessThan(leastResidual(a, b, 0, 1) * (1 + 1e-4));
        }
    }

    @Test
    default void aPolynomialOfTooHighADegreeFitsNoWorseThanALowerOne() {
        Random random = new Random(132);
        double[] points = IntStream.rangeClosed(1, 30).asDoubleStream().toArray();
        for (int degree = 15; degree < 29; degree += 2) {
            Matrix a = Structures.powers(points, degree + 1);
            Matrix b = Matrices.of(30, 1, (i, j) -> Math.sqrt(i) + random.nextGaussian());
            LeastSquares fit = dyad().leastSquares(a, b);
            Oracle.assertResiduals("degree " + degree, a, b, fit);
            assertThat(fit.residualNorm(0)).as("degree %d", degree).isLessThan(leastResidual(a, b, Matrices.all(4)));
        }
    }

    @Test
    default void theConditionIsThatOfTheEquilibratedColumns() {
        Random random = new Random(133);
        for (FitFamily family : List.of(FitFamily.POLYNOMIAL_IN_COUNTS, FitFamily.YEARS, FitFamily.CONDITION)) {
            for (int trial = 0; trial < 5; trial++) {
                Matrix a = family.matrix(random);
                double[] sizes = IntStream.range(0, a.columns())
                        .mapToDouble(j -> Matrices.select(a, Matrices.all(a.rows()), new int[] {j})
                                .normMax())
                        .toArray();
                double[] values =
                        Oracle.singularValues(Matrices.of(a.rows(), a.columns(), (i, j) -> a.get(i, j) / sizes[j]));
                double rcond = dyad().leastSquares(a, Matrices.random(random, a.rows(), 1))
                        .rcond();
                assertThat(rcond / (values[values.length - 1] / values[0]))
                        .as("%s", family)
                        .isBetween(0.1, 10.0);
            }
        }
        assertThat(dyad().leastSquares(Matrix.column(0, 0), Matrix.column(1, 2)).rcond())
                .isZero();
    }

    @Test
    default void aColumnMidwayBetweenTwoOthersIsFound() {
        Random random = new Random(130);
        for (int trial = 0; trial < cases(60); trial++) {
            Matrix base = Matrices.integers(random, 12, 6, 99);
            Matrix a = Matrices.of(12, 6, (i, j) -> j == 2 ? (base.get(i, 0) + base.get(i, 4)) / 2 : base.get(i, j));
            assertThat(dyad().leastSquares(a, Matrices.random(random, 12, 1)).rank())
                    .isEqualTo(5);
        }
    }

    @Test
    default void aRegressorOfRoundingNoiseIsAmbiguous() {
        Matrix a = Matrices.of(6, 3, (i, j) -> j == 0 ? 1 : j == 1 ? i : StrictMath.sin(Math.PI * i * i) / (1 + i * i));
        Matrix b = Matrix.column(1, 3, 2, 5, 4, 6);
        assertThat(dyad().leastSquares(a, b).doubt().orElseThrow()).contains("column 2");
        LeastSquares settled = dyad().leastSquares(a, b, Tolerance.relative(1e-10));
        assertThat(List.of(settled.rank(), settled.ambiguous())).containsExactly(2, false);
    }

    @Test
    default void repeatingTheObservationsLowersNoRank() {
        Matrix once = Matrices.of(10, 3, (i, j) -> StrictMath.pow(1.7e9 + 3600 * i, j));
        Matrix b = Matrices.random(new Random(125), 10, 1);
        LeastSquares fit = dyad().leastSquares(
                        Matrices.of(50_000, 3, (i, j) -> once.get(i % 10, j)),
                        Matrices.of(50_000, 1, (i, j) -> b.get(i % 10, 0)));
        assertThat(fit.ambiguous()).isFalse();
        assertThat(ExactError.of(exactly(once, b).x(), fit.x()).entrywise()).isLessThan(1e-15);
    }

    @Test
    default void fitsAndPseudoInversesAgreeWithTheSvd() {
        Random random = new Random(126);
        for (int trial = 0; trial < cases(100); trial++) {
            int most = trial % 20 == 0 ? 150 : 20;
            int m = 1 + random.nextInt(most);
            int n = 1 + random.nextInt(most);
            int rank = trial % 3 == 0 ? Math.min(m, n) : 1 + random.nextInt(Math.min(m, n));
            double condition = Structures.spread(random, 0, 8);
            Matrix a = Matrices.withSingularValues(random, m, n, Matrices.graded(rank, condition));
            Matrix b = Matrices.random(random, m, 2);
            SolvePseudoInverseSvd_DDRM svd = new SolvePseudoInverseSvd_DDRM(m, n);
            svd.setThreshold(1e-14);
            svd.setA(Oracle.ejml(a));
            DMatrixRMaj expected = new DMatrixRMaj(n, m);
            svd.invert(expected);

            Matrix inverse = dyad().rankFactorization(a).pseudoInverse();
            ratios().pseudoInverse("trial " + trial, a, inverse);
            Oracle.assertClose(inverse, Oracle.matrix(expected), 1e-13 * condition);
            LeastSquares fit = dyad().leastSquares(a, b);
            assertThat(fit.rank()).isEqualTo(rank);
            Oracle.assertClose(fit.x(), Oracle.times(Oracle.matrix(expected), b), 1e-12 * condition);
        }
    }

    @Test
    default void aToleranceGivesTheFitOfWhatItKeeps() {
        Random random = new Random(127);
        Matrix a = Matrices.withSingularValues(random, 12, 6, new double[] {1, 0.5, 0.1, 1e-4, 1e-5, 1e-6});
        Matrix b = Matrices.random(random, 12, 1);
        Tolerance tolerance = Tolerance.relative(3e-3);
        LeastSquares fit = dyad().leastSquares(a, b, tolerance);
        assertThat(fit.rank()).isEqualTo(3);
        assertThat(fit.forwardError()).isInfinite();
        Oracle.assertClose(
                fit.x(), Oracle.times(dyad().rankFactorization(a, tolerance).pseudoInverse(), b), 1e-13);
        Matrix residual = b.minus(Oracle.times(a, fit.x()));
        assertThat(fit.residualNorm(0))
                .isCloseTo(
                        Math.sqrt(Oracle.times(residual.transpose(), residual).get(0, 0)), within(1e-14));
    }

    @Test
    default void anEquilibratedPseudoInverseIsStillThatOfTheMatrixAsGiven() {
        Matrix a = rows(row(1e9, 2e9, 3), row(1, 3, 2e-9), row(2, 1, 5e-9), row(1, 1, 1e-9));
        Matrix exact = Exact.pseudoInverse(ExactMatrix.of(Field.RATIONALS, a)).toMatrix();
        Oracle.assertClose(
                dyad().rankFactorization(a, RankOptions.DEFAULT.withEquilibration(true))
                        .pseudoInverse(),
                exact,
                1e-13);
    }

    @Test
    default void fitsKeepTheirDigitsAtTheEndsOfTheRange() {
        Random random = new Random(128);
        for (Matrix a : List.of(Matrices.integers(random, 7, 3, 99), Matrices.integers(random, 3, 7, 99))) {
            Matrix b = Matrices.integers(random, a.rows(), 1, 99);
            LeastSquares plain = dyad().leastSquares(a, b);
            for (int[] powers : new int[][] {{1000, 1000}, {-1000, -1000}, {900, 0}, {0, -900}, {-1060, -500}}) {
                for (Tolerance tolerance : List.of(Tolerance.DEFAULT, Tolerance.relative(1e-9))) {
                    LeastSquares fit = dyad().leastSquares(
                                    Matrices.scaled(a, powers[0]), Matrices.scaled(b, powers[1]), tolerance);
                    assertThat(fit.x()).isEqualTo(Matrices.scaled(plain.x(), powers[1] - powers[0]));
                    assertThat(Math.scalb(fit.residualNorm(0), -powers[1]))
                            .isCloseTo(plain.residualNorm(0), within(1e-12));
                }
            }
            Oracle.assertClose(
                    Matrices.scaled(
                            dyad().rankFactorization(Matrices.scaled(a, 900)).pseudoInverse(), 900),
                    dyad().rankFactorization(a).pseudoInverse(),
                    1e-14);
            assertThatThrownBy(() -> dyad().leastSquares(Matrices.scaled(a, -900), Matrices.scaled(b, 900)))
                    .isInstanceOf(ArithmeticException.class)
                    .hasMessageContaining("overflows");
        }
    }

    @Test
    default void emptyAndZeroFits() {
        for (int[] shape : new int[][] {{0, 0}, {0, 2}, {4, 0}, {4, 2}}) {
            Matrix a = Matrices.of(shape[0], shape[1], (i, j) -> 0);
            LeastSquares fit = dyad().leastSquares(a, Matrices.of(shape[0], 1, (i, j) -> 1));
            assertThat(fit.x()).isEqualTo(Matrices.of(shape[1], 1, (i, j) -> 0));
            assertThat(List.of(fit.rank(), fit.ambiguous(), fit.forwardError())).containsExactly(0, false, 0.0);
            assertThat(fit.residualNorm(0)).isEqualTo(Math.sqrt(shape[0]));
            assertThat(fit.nullSpace()).isEqualTo(Matrix.identity(shape[1]));
            assertThat(dyad().rankFactorization(a).pseudoInverse()).isEqualTo(a.transpose());
        }
        for (Matrix a : List.of(rows(row(1, 2), row(2, 4)), Matrix.identity(2))) {
            assertThat(dyad().leastSquares(a, Matrices.of(2, 0, (i, j) -> 0))
                            .x()
                            .rows())
                    .isEqualTo(2);
        }
    }

    @Test
    default void badFitsGetTheErrorsOfSolve() {
        Matrix a = Matrix.column(1, 2);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> dyad().leastSquares(Matrix.column(1, Double.NaN), a))
                .withMessageContaining("the matrix has NaN at row 1, column 0");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> dyad().leastSquares(a, Matrix.column(Double.NEGATIVE_INFINITY, 1)))
                .withMessageContaining("the right side has -Infinity at row 0, column 0");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> dyad().leastSquares(a, Matrix.column(1)))
                .withMessage("the matrix has 2 rows but the right side has 1");
    }
}
