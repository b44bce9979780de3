package io.dyad.validation;

import static io.dyad.validation.Matrices.row;
import static io.dyad.validation.Matrices.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dyad.Determinant;
import io.dyad.Lu;
import io.dyad.Matrix;
import io.dyad.Pivoting;
import io.dyad.SingularMatrixException;
import io.dyad.Workspace;
import io.dyad.ZeroPivotException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** PLU, and what follows from the factors. */
interface LuContract extends OnBackend {
    @ParameterizedTest
    @EnumSource(MatrixType.class)
    default void lapackRatios(MatrixType type) {
        Random random = new Random(type.name().hashCode());
        int[] sizes = {0, 1, 2, 3, 5, 10, 33, 50, 70};
        for (int m : sizes) {
            for (int n : sizes) {
                Matrix a = type.unscaled(random, m, n);
                String what = type + " " + m + "x" + n;
                Lu lu = dyad().lu(Matrices.scaled(a, type.exponent()));
                ratios().factors(
                                what,
                                a,
                                lu.lower(),
                                Matrices.scaled(lu.upper(), -type.exponent()),
                                lu.rowOrder(),
                                lu.columnOrder());
                assertThat(lu.lower().normMax()).isLessThanOrEqualTo(1);
                if (m == n && n > 0 && type.isSingular()) {
                    assertThat(lu.rcond()).isZero();
                    assertThat(lu.determinant().sign()).isZero();
                    assertThatThrownBy(lu::inverse).isInstanceOf(SingularMatrixException.class);
                } else if (m == n && n > 0) {
                    checkSolves(what, random, a, lu, type.exponent());
                }
            }
        }
    }

    private void checkSolves(String what, Random random, Matrix a, Lu lu, int exponent) {
        Matrix inverse = Matrices.scaled(lu.inverse(), exponent);
        ratios().inverse(what, a, inverse);
        double rcond = 1 / (a.norm1() * inverse.norm1());
        ratios().condition(what, lu.rcond(), rcond);
        for (int sides : new int[] {1, 2, 15}) {
            Matrix exact = Matrices.random(random, a.rows(), sides);
            Matrix b = Oracle.times(a, exact);
            Matrix x = lu.solve(Matrices.scaled(b, exponent));
            ratios().residual(what, a, x, b);
            ratios().error(what, x, exact, rcond);
            ratios().residual(what + " transposed", a.transpose(), lu.solveTransposed(Matrices.scaled(b, exponent)), b);
        }
    }

    @Test
    default void everyEdgeOfEveryBlock() {
        Random random = new Random(1);
        for (int n : edgeSizes()) {
            for (int[] shape : new int[][] {{n, n}, {n + 37, n}, {n / 2 + 1, n}, {n, 3}, {3, n}}) {
                Matrix a = Matrices.random(random, shape[0], shape[1]);
                Lu lu = dyad().lu(n % 2 == 0 ? a : Matrices.columnMajor(a));
                ratios().factors(Arrays.toString(shape), a, lu.lower(), lu.upper(), lu.rowOrder(), lu.columnOrder());
                assertThat(lu.lower().normMax()).isLessThanOrEqualTo(1);
                if (shape[0] == shape[1]) {
                    checkSolves("order " + n, random, a, lu, 0);
                    Matrix b = Matrices.random(random, n, n);
                    ratios().residual("many sides, order " + n, a, lu.solve(b), b);
                }
            }
        }
    }

    /** Past the height at which the CPU's panels change their method, with a column of zeros and one of tiny entries. */
    @Test
    default void tallMatricesStillPivotOnTheLargestEntry() {
        Random random = new Random(3);
        for (int[] shape : new int[][] {{4113, 1}, {4200, 9}, {4131, 33}, {4301, 77}}) {
            int m = shape[0];
            int n = shape[1];
            double[] data = Matrices.random(random, m, n).toRowMajor();
            for (int i = 0; i < m && n > 1; i++) {
                data[i * n + n / 2] = 0;
                data[i * n + n - 2] *= 0x1p-1030;
            }
            Matrix a = Matrix.rowMajor(m, n, data);
            Lu lu = dyad().lu(a);
            ratios().factors(Arrays.toString(shape), a, lu.lower(), lu.upper(), lu.rowOrder(), lu.columnOrder());
            assertThat(lu.lower().normMax()).isEqualTo(1);
        }
    }

    /** Wide enough for a panel to be packed once for all later columns. */
    @Test
    default void aWideMatrix() {
        Matrix a = Matrices.random(new Random(4), 141, 4300);
        Lu lu = dyad().lu(a);
        ratios().factors("wide", a, lu.lower(), lu.upper(), lu.rowOrder(), lu.columnOrder());
    }

    @Test
    default void agreesWithEjml() {
        Random random = new Random(2);
        for (int n : new int[] {1, 2, 6, 19, 60, 140}) {
            Matrix a = Matrices.withSingularValues(random, n, n, Matrices.graded(n, 10));
            Matrix b = Matrices.random(random, n, 4);
            Lu lu = dyad().lu(a);
            assertThat(lu.backend()).isEqualTo(dyad().backend());
            Oracle.assertClose(lu.solve(b), Oracle.solve(a, b), 1e-12);
            Oracle.assertClose(lu.solveTransposed(b), Oracle.solve(a.transpose(), b), 1e-12);
            Oracle.assertClose(lu.inverse(), Oracle.solve(a, Matrix.identity(n)), 1e-12);
            Oracle.assertClose(
                    dyad().multiply(a.transpose(), Matrices.columnMajor(a)), Oracle.times(a.transpose(), a), 1e-14);
            double determinant = CommonOps_DDRM.det(Oracle.ejml(a));
            assertThat(lu.determinant().value()).isCloseTo(determinant, withinPercentage(1e-9));
            assertThat(lu.determinant().logAbs()).isCloseTo(Math.log(Math.abs(determinant)), within(1e-10));
            assertThat(lu.determinant().sign()).isEqualTo((int) Math.signum(determinant));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"ROOK", "COMPLETE", "NONE"})
    default void otherPivotings(Pivoting pivoting) {
        Random random = new Random(3);
        for (int[] shape :
                new int[][] {{0, 0}, {1, 1}, {1, 5}, {5, 1}, {9, 9}, {31, 33}, {65, 65}, {100, 40}, {40, 100}}) {
            Matrix a = Matrices.of(
                    shape[0],
                    shape[1],
                    (i, j) -> random.nextDouble() - 0.5 + (pivoting == Pivoting.NONE && i == j ? 100 : 0));
            Lu lu = dyad().lu(a, pivoting);
            Matrix upper = lu.upper();
            ratios().factors(pivoting + Arrays.toString(shape), a, lu.lower(), upper, lu.rowOrder(), lu.columnOrder());
            assertThat(lu.lower().normMax()).isLessThanOrEqualTo(1);
            assertThat(Matrices.of(upper.rows(), upper.columns(), (i, j) -> upper.get(i, j) / upper.get(i, i))
                            .normMax())
                    .isLessThanOrEqualTo(1);
            if (pivoting == Pivoting.NONE) {
                assertThat(lu.rowOrder()).isSorted();
            } else if (pivoting == Pivoting.COMPLETE && shape[0] > 0) {
                assertThat(Math.abs(upper.get(0, 0))).isEqualTo(a.normMax());
            }
            if (shape[0] == shape[1] && shape[0] > 0) {
                checkSolves(pivoting.name(), random, a, lu, 0);
                assertThat(lu.determinant().value())
                        .isCloseTo(dyad().lu(a).determinant().value(), withinPercentage(1e-8));
            }
        }
    }

    @Test
    default void theFirstOfEqualMagnitudesIsThePivot() {
        for (int m : new int[] {4, 40, 300}) {
            Matrix a = Matrices.of(m, 5, (i, j) -> j > 0 ? i * j % 7 : i < m / 2 ? 1 : i % 2 == 0 ? -3 : 3);
            assertThat(dyad().lu(a).rowOrder()[0]).isEqualTo(m / 2);
        }
        Matrix ties = rows(row(1, 2, 2), row(0, -3, 3), row(3, 3, 0));
        Lu rook = dyad().lu(ties, Pivoting.ROOK);
        assertThat(List.of(rook.rowOrder()[0], rook.columnOrder()[0])).containsExactly(1, 1);
        Lu complete = dyad().lu(rows(row(1, 0, 3), row(3, 0, 3)), Pivoting.COMPLETE);
        assertThat(List.of(complete.rowOrder()[0], complete.columnOrder()[0])).containsExactly(0, 2);
    }

    @Test
    default void withoutPivotingTheFailingStepIsNamed() {
        assertThatThrownBy(() -> dyad().lu(rows(row(1, 1, 1), row(1, 1, 2), row(1, 2, 1)), Pivoting.NONE))
                .isInstanceOfSatisfying(
                        ZeroPivotException.class, e -> assertThat(e.step()).isEqualTo(1));
        Matrix zeroColumn = rows(row(0, 1, 2), row(0, 3, 4), row(0, 6, 7));
        Lu lu = dyad().lu(zeroColumn, Pivoting.NONE);
        assertThat(lu.lower().times(lu.upper())).isEqualTo(zeroColumn);
    }

    @Test
    default void extremePivotsKeepTheirDigits() {
        for (int m : new int[] {2, 200}) {
            for (double pivot : new double[] {0x3p-1070, 0x1.8p1023}) {
                Matrix a = Matrices.of(m, 2, (i, j) -> j > 0 ? 1 : i == 0 ? pivot : pivot / 2);
                assertThat(dyad().lu(a).lower().get(m - 1, 0)).isEqualTo(0.5);
            }
        }
        assertThat(dyad().lu(Matrices.diagonal(0x1p600, 0x1p600, 0x1p-600, 0x1p-600))
                        .determinant()
                        .value())
                .isEqualTo(1);
        Determinant huge = dyad().lu(Matrices.diagonal(-0x1p800, 0x1p800)).determinant();
        assertThat(huge.value()).isEqualTo(Double.NEGATIVE_INFINITY);
        assertThat(huge.logAbs()).isCloseTo(1600 * Math.log(2), within(1e-10));
        assertThat(dyad().lu(rows(row(1e308, 0), row(1e308, 1e308))).rcond()).isBetween(0.2, 0.5);
    }

    @Test
    default void nothingGoesWrongInSilence() {
        Matrix overflowing = rows(row(1e308, 1e308), row(-1e308, 1e308));
        assertThatThrownBy(() -> dyad().lu(overflowing))
                .isInstanceOf(ArithmeticException.class)
                .hasMessageContaining("overflow");
        assertThatThrownBy(() -> dyad().lu(rows(row(1, 0, 1e308), row(-1, 1, 1e308))))
                .hasMessageContaining("overflow");
        assertThat(dyad().determinant(overflowing).logAbs())
                .isCloseTo(Math.log(2) + 2 * Math.log(1e308), within(1e-10));
        assertThatThrownBy(() -> dyad().lu(Matrices.diagonal(1e-300)).solve(Matrix.column(1e300)))
                .hasMessageContaining("overflow");
        Lu noise = dyad().lu(rows(row(4, -9, 0), row(-5, 9, 3), row(4, -6, -4)));
        assertThatThrownBy(() -> noise.solve(Matrix.column(1, 0, 0)))
                .isInstanceOf(SingularMatrixException.class)
                .hasMessageContaining("singular");
        assertThat(dyad().lu(Matrices.diagonal(1, 0x1p-90)).solve(Matrix.column(1, 0x1p-90)))
                .isEqualTo(Matrix.column(1, 1));
        assertThat(dyad().lu(Matrices.growth(40)).pivotGrowth()).isEqualTo(0x1p39);
    }

    @Test
    default void misuseIsRefusedByPlace() {
        for (double bad : new double[] {Double.NaN, Double.NEGATIVE_INFINITY}) {
            for (int n : new int[] {3, 41}) {
                Matrix a = Matrices.of(n, n, (i, j) -> i == 1 && j == n - 1 ? bad : 1);
                String place = bad + " at row 1, column " + (n - 1);
                assertThatIllegalArgumentException()
                        .isThrownBy(() -> dyad().lu(a))
                        .withMessageContaining(place);
                assertThatIllegalArgumentException()
                        .isThrownBy(() -> dyad().rankFactorization(Matrices.columnMajor(a)))
                        .withMessageContaining(place);
                assertThatIllegalArgumentException()
                        .isThrownBy(() -> dyad().lu(Matrix.identity(n)).solve(a))
                        .withMessageContaining("right side has " + place);
                assertThatIllegalArgumentException()
                        .isThrownBy(() -> dyad().solve(a, Matrix.identity(n)))
                        .withMessageContaining(place);
                double[] data = a.toRowMajor();
                assertThatIllegalArgumentException()
                        .isThrownBy(() -> dyad().workspace().factor(n, n, data, 0, n, new int[n]))
                        .withMessageContaining(place);
                assertThat(data).isEqualTo(a.toRowMajor());
            }
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() -> dyad().lu(Matrix.identity(2)).solve(Matrix.column(1, 2, 3)))
                .withMessageContainingAll("2 rows", "3");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> dyad().lu(Matrix.column(1, 2)).determinant())
                .withMessageContaining("2x1");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> dyad().workspace().factor(3, 3, new double[10], 2, 3, new int[3]))
                .withMessageContainingAll("11", "10");
    }

    @Test
    default void emptyMatricesAreValid() {
        Lu lu = dyad().lu(Matrix.identity(0));
        assertThat(lu.determinant().value()).isEqualTo(1);
        assertThat(lu.inverse().rows()).isZero();
        assertThat(lu.solve(Matrix.rowMajor(0, 3, new double[0])).columns()).isEqualTo(3);
        assertThat(dyad().lu(Matrix.identity(3))
                        .solve(Matrix.rowMajor(3, 0, new double[0]))
                        .rows())
                .isEqualTo(3);
    }

    @Test
    default void inPlaceWithOffsetsAndStrides() {
        Random random = new Random(4);
        Workspace workspace = dyad().workspace();
        for (int[] shape :
                new int[][] {{1, 1}, {4, 4}, {8, 8}, {13, 13}, {32, 32}, {67, 67}, {150, 150}, {50, 21}, {21, 50}}) {
            int m = shape[0];
            int n = shape[1];
            int steps = Math.min(m, n);
            Matrix a = Matrices.random(random, m, n);
            double[] data = framed(a, 5, n + 3);
            int[] pivots = new int[steps];
            assertThat(workspace.factor(m, n, data, 5, n + 3, pivots)).isEqualTo(-1);
            Matrix packed = unframed(data, m, n, 5, n + 3);
            List<Integer> order = new ArrayList<>(IntStream.range(0, m).boxed().toList());
            IntStream.range(0, steps).forEach(k -> Collections.swap(order, k, pivots[k]));
            ratios().factors(
                            "in place",
                            a,
                            Matrices.of(m, steps, (i, k) -> k < i ? packed.get(i, k) : k == i ? 1 : 0),
                            Matrices.of(steps, n, (k, j) -> j >= k ? packed.get(k, j) : 0),
                            order.stream().mapToInt(i -> i).toArray(),
                            Matrices.all(n));
            for (int sides : m == n ? new int[] {1, 2, 11} : new int[0]) {
                Matrix b = Matrices.random(random, n, sides);
                double[] x = framed(b, 2, sides + 1);
                workspace.solve(n, data, 5, n + 3, pivots, sides, x, 2, sides + 1);
                ratios().residual("in place", a, unframed(x, n, sides, 2, sides + 1), b);
                x = framed(b, 2, sides + 1);
                workspace.solveTransposed(n, data, 5, n + 3, pivots, sides, x, 2, sides + 1);
                ratios().residual("in place, transposed", a.transpose(), unframed(x, n, sides, 2, sides + 1), b);
            }
        }
        double[] singular = {1, 2, 2, 4};
        int[] pivots = new int[2];
        assertThat(workspace.factor(2, 2, singular, 0, 2, pivots)).isEqualTo(1);
        assertThatThrownBy(() -> workspace.solve(2, singular, 0, 2, pivots, 1, new double[2], 0, 1))
                .isInstanceOf(SingularMatrixException.class);
    }

    /** Surrounds a matrix with NaN, which shows any stray read in the result. The array ends with its last entry. */
    private static double[] framed(Matrix a, int offset, int stride) {
        double[] data = new double[offset + (a.rows() - 1) * stride + a.columns()];
        Arrays.setAll(
                data,
                k -> k >= offset && (k - offset) % stride < a.columns()
                        ? a.get((k - offset) / stride, (k - offset) % stride)
                        : Double.NaN);
        return data;
    }

    private static Matrix unframed(double[] data, int m, int n, int offset, int stride) {
        Matrix inside = Matrix.rowMajor(m, n, data, offset, stride);
        assertThat(data).as("the frame").isEqualTo(framed(inside, offset, stride));
        return inside;
    }
}
