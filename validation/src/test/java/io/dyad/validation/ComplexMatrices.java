package io.dyad.validation;

import io.dyad.Matrix;
import io.dyad.complex.Complex;
import io.dyad.complex.ComplexMatrix;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/** Complex test matrices, and arithmetic on them that is EJML's. */
final class ComplexMatrices {
    private ComplexMatrices() {}

    static ComplexMatrix of(int rows, int columns, BiFunction<Integer, Integer, Complex> entry) {
        double[] data = new double[2 * rows * columns];
        for (int k = 0; k < rows * columns; k++) {
            Complex value = entry.apply(k / columns, k % columns);
            data[2 * k] = value.re();
            data[2 * k + 1] = value.im();
        }
        return ComplexMatrix.rowMajor(rows, columns, data);
    }

    static ComplexMatrix random(Random random, int rows, int columns) {
        return of(rows, columns, (i, j) -> new Complex(random.nextGaussian(), random.nextGaussian()));
    }

    /** Gaussian integers, whose products and sums are exact. */
    static ComplexMatrix integers(Random random, int rows, int columns) {
        return of(rows, columns, (i, j) -> new Complex(random.nextInt(19) - 9, random.nextInt(19) - 9));
    }

    static ComplexMatrix byColumns(ComplexMatrix a) {
        return ComplexMatrix.columnMajor(a.rows(), a.columns(), a.transpose().toRowMajor());
    }

    /** Each entry times 2 to its row's and its column's exponent. */
    static ComplexMatrix scaled(ComplexMatrix a, int[] rows, int[] columns) {
        return of(
                a.rows(),
                a.columns(),
                (i, j) -> new Complex(
                        Math.scalb(a.get(i, j).re(), rows[i] + columns[j]),
                        Math.scalb(a.get(i, j).im(), rows[i] + columns[j])));
    }

    static ZMatrixRMaj ejml(ComplexMatrix a) {
        return new ZMatrixRMaj(a.rows(), a.columns(), true, a.toRowMajor());
    }

    static ComplexMatrix wrap(ZMatrixRMaj a) {
        return ComplexMatrix.rowMajor(a.numRows, a.numCols, a.data);
    }

    static ComplexMatrix times(ComplexMatrix a, ComplexMatrix b) {
        ZMatrixRMaj product = new ZMatrixRMaj(a.rows(), b.columns());
        if (a.columns() > 0) {
            CommonOps_ZDRM.mult(ejml(a), ejml(b), product);
        }
        return wrap(product);
    }

    static ComplexMatrix minus(ComplexMatrix a, ComplexMatrix b) {
        return ComplexMatrix.of(a.real().minus(b.real()), a.imaginary().minus(b.imaginary()));
    }

    static Matrix moduli(ComplexMatrix a) {
        return Matrix.rowMajor(
                a.rows(),
                a.columns(),
                IntStream.range(0, a.rows() * a.columns())
                        .mapToDouble(
                                k -> a.get(k / a.columns(), k % a.columns()).abs())
                        .toArray());
    }

    static double norm1(ComplexMatrix a) {
        return moduli(a).norm1();
    }

    static double relativeError(ComplexMatrix x, ComplexMatrix exact) {
        return moduli(minus(x, exact)).normMax() / moduli(exact).normMax();
    }

    /** [Re −Im; Im Re], which is not the embedding that Dyad uses. */
    static Matrix inBlocks(ComplexMatrix a) {
        int m = a.rows();
        int n = a.columns();
        return Matrix.rowMajor(
                2 * m,
                2 * n,
                IntStream.range(0, 4 * m * n)
                        .mapToDouble(k -> {
                            int i = k / (2 * n);
                            int j = k % (2 * n);
                            Complex entry = a.get(i % m, j % n);
                            return i / m == j / n ? entry.re() : i < m ? -entry.im() : entry.im();
                        })
                        .toArray());
    }

    /** [Re; Im]. */
    static Matrix stacked(ComplexMatrix a) {
        return inBlocks(a).block(0, 0, 2 * a.rows(), a.columns());
    }
}
