package io.dyad.validation;

import static io.dyad.validation.ComplexMatrices.byColumns;
import static io.dyad.validation.ComplexMatrices.integers;
import static io.dyad.validation.ComplexMatrices.minus;
import static io.dyad.validation.ComplexMatrices.moduli;
import static io.dyad.validation.ComplexMatrices.norm1;
import static io.dyad.validation.ComplexMatrices.relativeError;
import static io.dyad.validation.ComplexMatrices.scaled;
import static io.dyad.validation.ComplexMatrices.times;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.dyad.Dyad;
import io.dyad.Matrix;
import io.dyad.SingularMatrixException;
import io.dyad.complex.Complex;
import io.dyad.complex.ComplexDeterminant;
import io.dyad.complex.ComplexDyad;
import io.dyad.complex.ComplexLu;
import io.dyad.complex.ComplexMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.ejml.data.Complex_F64;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.ejml.dense.row.decompose.lu.LUDecompositionAlt_ZDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The complex LU, which runs on the CPU under every backend: by LAPACK's ratios, against EJML, and on Gaussian integers. */
class ComplexLuTest {
    /** LAPACK's own threshold for its ratios. */
    private static final double PASS = 30;

    private static ComplexDyad on(String backend) {
        Shared.assumeAvailable(backend);
        return ComplexDyad.of(Shared.dyad(backend));
    }

    private static void assertFactors(ComplexMatrix a, ComplexLu lu) {
        int[] order = lu.rowOrder();
        ComplexMatrix permuted = ComplexMatrices.of(a.rows(), a.columns(), (i, j) -> a.get(order[i], j));
        assertThat(norm1(minus(times(lu.lower(), lu.upper()), permuted)) / (a.columns() * norm1(a) * Ratios.UNIT))
                .as("%dx%d", a.rows(), a.columns())
                .isLessThan(PASS);
        assertThat(moduli(lu.lower()).normMax()).isLessThan(1.4143);
    }

    private static double residualRatio(ComplexMatrix a, ComplexMatrix x, ComplexMatrix b) {
        return norm1(minus(times(a, x), b)) / (norm1(a) * norm1(x) * Ratios.UNIT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"scalar", "vector"})
    void anyShapeFactorsInEitherLayout(String backend) {
        Random random = new Random(1);
        int[] sizes =
                Shared.LONG ? new int[] {1, 2, 7, 8, 9, 17, 33, 64, 65, 129, 257, 401} : new int[] {1, 8, 9, 33, 131};
        for (int m : sizes) {
            for (int n : sizes) {
                ComplexMatrix a = ComplexMatrices.random(random, m, n);
                ComplexLu lu = on(backend).lu(a);
                assertFactors(a, lu);
                assertThat(on(backend).lu(byColumns(a)).upper()).isEqualTo(lu.upper());
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"scalar", "vector"})
    void solvesInversesAndDeterminantsAgreeWithEjml(String backend) {
        Random random = new Random(2);
        for (int n : new int[] {1, 2, 9, 40, 100}) {
            ComplexMatrix a = ComplexMatrices.random(random, n, n);
            ComplexMatrix b = ComplexMatrices.random(random, n, 3);
            ComplexLu lu = on(backend).lu(a);
            assertThat(residualRatio(a, lu.solve(b), b)).isLessThan(PASS);
            assertThat(residualRatio(a.transpose(), lu.solveTransposed(b), b)).isLessThan(PASS);
            assertThat(residualRatio(a.transpose().conjugate(), lu.solveConjugateTransposed(b), b))
                    .isLessThan(PASS);
            assertThat(residualRatio(lu.inverse(), a, ComplexMatrix.of(Matrix.identity(n))) / n)
                    .isLessThan(PASS);

            ZMatrixRMaj inverse = new ZMatrixRMaj(n, n);
            CommonOps_ZDRM.invert(ComplexMatrices.ejml(a), inverse);
            double rcond = 1 / (norm1(a) * norm1(ComplexMatrices.wrap(inverse)));
            assertThat(relativeError(lu.inverse(), ComplexMatrices.wrap(inverse)) * rcond / Ratios.UNIT)
                    .isLessThan(PASS);
            assertThat(lu.rcond() / rcond).isBetween(0.49, 10.0);

            LUDecompositionAlt_ZDRM theirs = new LUDecompositionAlt_ZDRM();
            theirs.decompose(ComplexMatrices.ejml(a));
            Complex_F64 expected = theirs.computeDeterminant();
            Complex quotient = lu.determinant().value().dividedBy(new Complex(expected.real, expected.imaginary));
            assertThat(Math.hypot(quotient.re() - 1, quotient.im()) * rcond / (n * Ratios.UNIT))
                    .isLessThan(PASS);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {-1018, -600, 0, 600, 1012})
    void aPowerOfTwoChangesNoDigitOfADeterminant(int exponent) {
        int n = 6;
        Random random = new Random(3);
        // A unit lower triangle times an upper one with 1 + i on its diagonal: (1 + i)⁶ = −8i.
        ComplexMatrix lower = ComplexMatrices.of(
                n,
                n,
                (i, j) -> j < i
                        ? new Complex(random.nextInt(3) - 1, random.nextInt(3) - 1)
                        : new Complex(i.equals(j) ? 1 : 0, 0));
        ComplexMatrix upper = ComplexMatrices.of(
                n,
                n,
                (i, j) -> j > i
                        ? new Complex(random.nextInt(3), random.nextInt(3))
                        : i.equals(j) ? new Complex(1, 1) : new Complex(0, 0));
        int[] rows = new int[n];
        Arrays.fill(rows, exponent);
        ComplexMatrix a = scaled(times(lower, upper), rows, new int[n]);
        for (ComplexDeterminant d :
                List.of(on("vector").determinant(a), on("vector").lu(a).determinant())) {
            assertThat(d.logAbs()).isCloseTo((3 + n * exponent) * Math.log(2), within(1e-11));
            assertThat(Math.hypot(d.phase().re(), d.phase().im() + 1)).isLessThan(1e-12);
        }
        ComplexDeterminant d = on("vector").determinant(a);
        assertThat(d.forwardError())
                .isBetween(Math.hypot(d.phase().re(), d.phase().im() + 1), 1e-9);
    }

    @Test
    void aMatrixMayBeSingularThoughItsPartsAreNot() {
        ComplexMatrix a = ComplexMatrix.rowMajor(2, 2, new double[] {1, 0, 0, 1, 0, 1, -1, 0});
        ComplexLu lu = on("vector").lu(a);
        assertThat(lu.isSingular()).isTrue();
        assertThat(lu.determinant().phase()).isEqualTo(new Complex(0, 0));
        assertThat(lu.determinant().forwardError()).isInfinite();
        assertThatThrownBy(lu::inverse)
                .isInstanceOf(SingularMatrixException.class)
                .hasMessageContaining("pivot 1");

        Random random = new Random(4);
        ComplexMatrix product = times(integers(random, 12, 11), integers(random, 11, 12));
        assertThat(on("vector").lu(product).isSingular()).isTrue();
        assertThat(on("vector").determinant(product).forwardError()).isGreaterThan(1);
    }

    @Test
    void threadsChangeNoBit() {
        ComplexMatrix a = ComplexMatrices.random(new Random(5), 400, 400);
        try (Dyad one = Dyad.builder().threads(1).build();
                Dyad three = Dyad.builder().threads(3).build()) {
            ComplexLu lu = ComplexDyad.of(three).lu(a);
            assertFactors(a, lu);
            assertThat(lu.upper()).isEqualTo(ComplexDyad.of(one).lu(a).upper());
        }
    }

    @Test
    void anArrayIsWrappedAndItsFaultsAreNamed() {
        double[] data = {1, 2, 3, 4, 5, 6, 7, 8};
        ComplexMatrix a = ComplexMatrix.columnMajor(2, 2, data);
        assertThat(a.get(0, 1)).isEqualTo(new Complex(5, 6));
        data[3] = Double.NaN;
        assertThatIllegalArgumentException()
                .isThrownBy(() -> on("vector").lu(a))
                .withMessageContaining("row 1, column 0");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ComplexMatrix.rowMajor(2, 3, data))
                .withMessageContaining("12 doubles");
        ComplexMatrix huge = ComplexMatrix.rowMajor(2, 2, new double[] {1e308, 0, 1e308, 0, -1e308, 0, 1e308, 0});
        assertThatThrownBy(() -> on("vector").lu(huge)).isInstanceOf(ArithmeticException.class);
        assertThat(on("vector").determinant(huge).logAbs()).isCloseTo(Math.log(2) + 2 * Math.log(1e308), within(1e-12));
        assertThat(on("vector")
                        .determinant(ComplexMatrix.of(Matrix.identity(0)))
                        .value())
                .isEqualTo(new Complex(1, 0));
    }
}
