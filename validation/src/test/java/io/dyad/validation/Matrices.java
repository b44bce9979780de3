package io.dyad.validation;

import io.dyad.Matrix;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/** Seeded test matrices. */
final class Matrices {
    private Matrices() {}

    interface Entry {
        double at(int i, int j);
    }

    static Matrix of(int m, int n, Entry entry) {
        double[] data = new double[m * n];
        Arrays.setAll(data, k -> entry.at(k / n, k % n));
        return Matrix.rowMajor(m, n, data);
    }

    static Matrix rows(double[]... rows) {
        return Matrix.of(rows);
    }

    static double[] row(double... values) {
        return values;
    }

    static Matrix random(Random random, int m, int n) {
        return of(m, n, (i, j) -> 2 * random.nextDouble() - 1);
    }

    static Matrix integers(Random random, int m, int n, int bound) {
        return of(m, n, (i, j) -> random.nextInt(2 * bound + 1) - bound);
    }

    static Matrix product(Random random, int m, int n, int rank) {
        return Oracle.times(random(random, m, rank), random(random, rank, n));
    }

    /** Symmetric and dominated by its diagonal. */
    static Matrix definite(Random random, int n) {
        Matrix a = random(random, n, n);
        return of(n, n, (i, j) -> i == j ? 1 + 2 * Math.sqrt(n) : a.get(Math.min(i, j), Math.max(i, j)));
    }

    /** GGᵀ, whose halves are equal bit for bit. */
    static Matrix gram(Matrix g) {
        Matrix product = Oracle.times(g, g.transpose());
        return of(g.rows(), g.rows(), (i, j) -> product.get(Math.min(i, j), Math.max(i, j)));
    }

    /** A with zeros outside so many subdiagonals and superdiagonals. */
    static Matrix band(Matrix a, int below, int above) {
        return of(a.rows(), a.columns(), (i, j) -> i - j <= below && j - i <= above ? a.get(i, j) : 0);
    }

    static Matrix with(Matrix a, int row, int column, double entry) {
        return of(a.rows(), a.columns(), (i, j) -> i == row && j == column ? entry : a.get(i, j));
    }

    static Matrix diagonal(double... values) {
        return of(values.length, values.length, (i, j) -> i == j ? values[i] : 0);
    }

    static Matrix columnMajor(Matrix a) {
        return Matrix.columnMajor(a.rows(), a.columns(), a.transpose().toRowMajor());
    }

    static Matrix scaled(Matrix a, int exponent) {
        return of(a.rows(), a.columns(), (i, j) -> Math.scalb(a.get(i, j), exponent));
    }

    static Matrix magnitudes(Matrix a) {
        return of(a.rows(), a.columns(), (i, j) -> Math.abs(a.get(i, j)));
    }

    static Matrix select(Matrix a, int[] rows, int[] columns) {
        return of(rows.length, columns.length, (i, j) -> a.get(rows[i], columns[j]));
    }

    static int[] all(int n) {
        return IntStream.range(0, n).toArray();
    }

    /** Ones on the diagonal and −1 above it, in blocks of the given orders: each hides one tiny singular value. */
    static Matrix triangles(int... orders) {
        int[] block = IntStream.range(0, orders.length)
                .flatMap(k -> IntStream.range(0, orders[k]).map(i -> k))
                .toArray();
        return of(block.length, block.length, (i, j) -> i == j ? 1 : j > i && block[i] == block[j] ? -1 : 0);
    }

    static Matrix kahan(int n, double angle) {
        return of(n, n, (i, j) -> j < i ? 0 : Math.pow(Math.sin(angle), i) * (i == j ? 1 : -Math.cos(angle)));
    }

    /** Wilkinson's matrix, on which partial pivoting grows by 2ⁿ⁻¹. */
    static Matrix growth(int n) {
        return of(n, n, (i, j) -> i == j || j == n - 1 ? 1 : j < i ? -1 : 0);
    }

    /** The given singular values, between dense random orthogonal factors. */
    static Matrix withSingularValues(Random random, int m, int n, double[] values) {
        Matrix right = orthonormal(random, n, values.length);
        return Oracle.times(
                orthonormal(random, m, values.length), of(values.length, n, (k, j) -> values[k] * right.get(j, k)));
    }

    static Matrix orthonormal(Random random, int m, int columns) {
        if (columns == 0) {
            return of(m, 0, (i, j) -> 0);
        }
        var qr = DecompositionFactory_DDRM.qr(m, columns);
        qr.decompose(Oracle.ejml(of(m, columns, (i, j) -> random.nextGaussian())));
        return Oracle.matrix(qr.getQ(null, true));
    }

    static double[] graded(int count, double condition) {
        return IntStream.range(0, count)
                .mapToDouble(k -> Math.pow(condition, -k / Math.max(1.0, count - 1)))
                .toArray();
    }
}
