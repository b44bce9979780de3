package io.dyad;

import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.dense.StandaloneProduct;
import io.dyad.internal.run.CpuContext;
import java.util.Arrays;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * A dense matrix of doubles, counted from 0, with at most {@link #MAX_ENTRIES} entries. No method changes it.
 *
 * <p>The wrapping factories and the views, such as {@link #transpose} and {@link #block}, do not copy, so a later change to a wrapped array shows through.
 * Results own their data and never change.
 */
public final class Matrix {
    /** The most entries that a matrix, or a whole {@link Batch}, may have. */
    public static final int MAX_ENTRIES = Dense.MAX_ENTRIES;

    private static final int SHOWN = 8;

    final Dense dense;

    Matrix(Dense dense) {
        this.dense = dense;
    }

    /** Copies rows of equal length. */
    public static Matrix of(double[][] rows) {
        int columns = rows.length == 0 ? 0 : rows[0].length;
        double[] data = new double[Dense.entries(rows.length, columns)];
        for (int i = 0; i < rows.length; i++) {
            if (rows[i].length != columns) {
                throw new IllegalArgumentException(
                        "row " + i + " has " + rows[i].length + " entries but row 0 has " + columns);
            }
            System.arraycopy(rows[i], 0, data, i * columns, columns);
        }
        return rowMajor(rows.length, columns, data);
    }

    /** Copies values into a matrix of one column. */
    public static Matrix column(double... values) {
        return rowMajor(values.length, 1, values.clone());
    }

    /** Wraps an array of exactly rows·columns entries, in which (i, j) is at {@code i * columns + j}. */
    public static Matrix rowMajor(int rows, int columns, double[] data) {
        Checks.length("a " + rows + "x" + columns + " matrix", Dense.entries(rows, columns), data.length);
        return new Matrix(Dense.wrap(rows, columns, data));
    }

    /** Wraps part of an array, in which (i, j) is at {@code offset + i * stride + j}. */
    public static Matrix rowMajor(int rows, int columns, double[] data, int offset, int stride) {
        Checks.window("the matrix", rows, columns, data, offset, stride);
        return new Matrix(new Dense(data, offset, rows, columns, stride, 1));
    }

    /** Wraps an array of exactly rows·columns entries, in which (i, j) is at {@code i + j * rows}. */
    public static Matrix columnMajor(int rows, int columns, double[] data) {
        Checks.length("a " + rows + "x" + columns + " matrix", Dense.entries(rows, columns), data.length);
        return new Matrix(Dense.wrap(columns, rows, data).transposed());
    }

    /** Wraps part of an array, in which (i, j) is at {@code offset + i + j * stride}. */
    public static Matrix columnMajor(int rows, int columns, double[] data, int offset, int stride) {
        Checks.window("the matrix's transpose", columns, rows, data, offset, stride);
        return new Matrix(new Dense(data, offset, rows, columns, 1, stride));
    }

    /** The n×n identity. */
    public static Matrix identity(int n) {
        return new Matrix(Dense.identity(n));
    }

    /** The number of rows. */
    public int rows() {
        return dense.rows;
    }

    /** The number of columns. */
    public int columns() {
        return dense.columns;
    }

    /** One entry. */
    public double get(int row, int column) {
        return dense.get(Objects.checkIndex(row, dense.rows), Objects.checkIndex(column, dense.columns));
    }

    /** The transpose, as a view of the same data. */
    public Matrix transpose() {
        return new Matrix(dense.transposed());
    }

    /** One row, as a view of the same data. */
    public Matrix rowAt(int row) {
        return block(row, 0, 1, columns());
    }

    /** One column, as a view of the same data. */
    public Matrix columnAt(int column) {
        return block(0, column, rows(), 1);
    }

    /**
     * So many rows and columns from an entry on, as a view of the same data.
     *
     * @throws IndexOutOfBoundsException if they reach outside this matrix
     */
    public Matrix block(int row, int column, int rows, int columns) {
        if ((row | column | rows | columns) < 0 || rows > rows() - row || columns > columns() - column) {
            throw new IndexOutOfBoundsException("a " + dense.shape() + " matrix has no " + rows + "x" + columns
                    + " block at row " + row + ", column " + column + " (counted from 0)");
        }
        return new Matrix(dense.block(row, column, rows, columns));
    }

    /** The entries (k, k) as one column, which is a view of the same data. */
    public Matrix diagonal() {
        int length = Math.min(rows(), columns());
        return new Matrix(
                new Dense(dense.data, dense.offset, length, 1, length > 1 ? dense.rowStep + dense.columnStep : 1, 1));
    }

    /**
     * The product, on the caller's thread. A large one takes the default backend's kernel for the time of the call, so its last
     * bits are that backend's. {@link Dyad#multiply} has threads too, and refuses entries that are not finite.
     */
    public Matrix times(Matrix other) {
        Checks.productShapes(this, other);
        return new Matrix(StandaloneProduct.of(dense, other.dense));
    }

    /** Every entry times a factor. */
    public Matrix times(double factor) {
        return new Matrix(Dense.of(rows(), columns(), (i, j) -> factor * dense.get(i, j)));
    }

    /** The sum with a matrix of the same shape. */
    public Matrix plus(Matrix other) {
        return plusMultiple(1, other);
    }

    /** The difference from a matrix of the same shape. */
    public Matrix minus(Matrix other) {
        return plusMultiple(-1, other);
    }

    private Matrix plusMultiple(double factor, Matrix other) {
        if (rows() != other.rows() || columns() != other.columns()) {
            throw new IllegalArgumentException("the shapes differ: " + dense.shape() + " and " + other.dense.shape());
        }
        return new Matrix(Dense.of(rows(), columns(), (i, j) -> dense.get(i, j) + factor * other.dense.get(i, j)));
    }

    /** The largest sum of magnitudes in a column. */
    public double norm1() {
        return Norms.columnSum(dense, 1);
    }

    /** The largest sum of magnitudes in a row. */
    public double normInfinity() {
        return Norms.columnSum(dense.transposed(), 1);
    }

    /** The root of the sum of squares, without overflow or underflow on the way. */
    public double normFrobenius() {
        return Norms.frobenius(CpuContext.PLAIN, dense);
    }

    /** The largest magnitude of an entry. */
    public double normMax() {
        return Norms.largest(CpuContext.PLAIN, dense);
    }

    /** A copy, as an array of rows. */
    public double[][] toArray() {
        double[][] rows = new double[rows()][];
        Arrays.setAll(rows, i -> rowAt(i).toRowMajor());
        return rows;
    }

    /** A copy, row after row. For column after column, take that of the transpose. */
    public double[] toRowMajor() {
        double[] data = new double[rows() * columns()];
        dense.copyTo(CpuContext.PLAIN, Dense.wrap(rows(), columns(), data));
        return data;
    }

    /** Whether the shapes and all entries are the same, as {@link Double#equals} sees them, in any layout. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Matrix matrix
                && rows() == matrix.rows()
                && columns() == matrix.columns()
                && Arrays.equals(toRowMajor(), matrix.toRowMajor());
    }

    @Override
    public int hashCode() {
        return 31 * rows() + Arrays.hashCode(toRowMajor());
    }

    /** The shape and the first rows and columns, for people. */
    @Override
    public String toString() {
        StringJoiner text = new StringJoiner(", ", dense.shape() + " [", rows() > SHOWN ? ", ...]" : "]");
        for (int i = 0; i < Math.min(rows(), SHOWN); i++) {
            StringJoiner row = new StringJoiner(", ", "[", columns() > SHOWN ? ", ...]" : "]");
            for (int j = 0; j < Math.min(columns(), SHOWN); j++) {
                row.add(Double.toString(get(i, j)));
            }
            text.add(row.toString());
        }
        return text.toString();
    }
}
