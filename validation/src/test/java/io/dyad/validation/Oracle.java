package io.dyad.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dyad.LeastSquares;
import io.dyad.Matrix;
import io.dyad.exact.Exact;
import io.dyad.exact.ExactMatrix;
import io.dyad.exact.Field;
import java.util.Arrays;
import java.util.OptionalInt;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;

/** Answers from EJML and from exact arithmetic, which share no code with the kernels. */
final class Oracle {
    private Oracle() {}

    static DMatrixRMaj ejml(Matrix a) {
        return DMatrixRMaj.wrap(a.rows(), a.columns(), a.toRowMajor());
    }

    static Matrix matrix(DMatrixRMaj a) {
        return Matrix.rowMajor(a.numRows, a.numCols, a.data, 0, a.numCols);
    }

    static Matrix times(Matrix a, Matrix b) {
        DMatrixRMaj product = new DMatrixRMaj(a.rows(), b.columns());
        if (a.columns() > 0 && product.getNumElements() > 0) {
            CommonOps_DDRM.mult(ejml(a), ejml(b), product);
        }
        return matrix(product);
    }

    static Matrix solve(Matrix a, Matrix b) {
        DMatrixRMaj x = new DMatrixRMaj(a.columns(), b.columns());
        assertThat(CommonOps_DDRM.solve(ejml(a), ejml(b), x)).isTrue();
        return matrix(x);
    }

    /** Largest first. */
    static double[] singularValues(Matrix a) {
        return a.rows() * a.columns() == 0 ? new double[0] : SingularOps_DDRM.singularValues(ejml(a));
    }

    /** The count of singular values above a share of the largest; empty if one is within 100× of that. */
    static OptionalInt clearRank(Matrix a, double share) {
        double[] values = singularValues(a);
        double tolerance = values.length == 0 ? 0 : share * values[0];
        if (Arrays.stream(values).anyMatch(value -> value > tolerance / 100 && value < tolerance * 100)) {
            return OptionalInt.empty();
        }
        return OptionalInt.of(
                (int) Arrays.stream(values).filter(value -> value > tolerance).count());
    }

    static int exactRank(Matrix a) {
        return Exact.rankFactorization(exact(a)).rank();
    }

    /** Fails on NaN too. */
    static void assertClose(Matrix actual, Matrix expected, double share) {
        assertThat(actual.minus(expected).normMax() <= share * expected.normMax())
                .as("%s is within %s of %s", actual, share, expected)
                .isTrue();
    }

    /** That A·B is C, to the rounding of the product and a share of its terms. */
    static void assertProduct(Matrix a, Matrix b, Matrix c, double share) {
        double error = times(a, b).minus(c).normMax();
        double allowed = share * Math.max(1, a.columns()) * a.normMax() * b.normMax();
        assertThat(error <= allowed)
                .as("a %dx%d product is off by %s, more than %s", c.rows(), c.columns(), error, allowed)
                .isTrue();
    }

    /** That each reported residual is that of the x beside it, in exact arithmetic. */
    static void assertResiduals(String what, Matrix a, Matrix b, LeastSquares fit) {
        Matrix residuals = exact(b).minus(exact(a).times(exact(fit.x()))).toMatrix();
        Matrix terms = times(Matrices.magnitudes(a), Matrices.magnitudes(fit.x()));
        for (int side = 0; side < b.columns(); side++) {
            double norm = 0;
            for (int i = 0; i < b.rows(); i++) {
                norm = Math.hypot(norm, residuals.get(i, side));
            }
            assertThat(fit.residualNorm(side)).as(what).isCloseTo(norm, within(1e-14 * norm + 1e-29 * terms.normMax()));
        }
    }

    static ExactMatrix exact(Matrix a) {
        return ExactMatrix.of(Field.RATIONALS, a);
    }

    static void assertNullSpace(Matrix a, Matrix basis, int rank) {
        assertThat(basis.columns()).isEqualTo(a.columns() - rank);
        assertProduct(a, basis, Matrices.of(a.rows(), basis.columns(), (i, j) -> 0), 1e-12);
        assertThat(Arrays.stream(singularValues(basis)).min().orElse(1)).isGreaterThan(1e-6);
    }
}
