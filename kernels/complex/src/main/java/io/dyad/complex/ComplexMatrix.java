package io.dyad.complex;

import io.dyad.Matrix;
import io.dyad.complex.internal.Interleaved;
import java.util.Arrays;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * A dense complex matrix, counted from 0, over doubles in which each real part is followed by its imaginary part. That is how EJML, NumPy and
 * LAPACK keep them. No method changes it. The wrapping factories and {@link #transpose} do not copy, so a later change to a wrapped array shows through.
 */
public final class ComplexMatrix {
    private static final int SHOWN = 8;

    final Interleaved entries;

    ComplexMatrix(Interleaved entries) {
        this.entries = entries;
    }

    /** Wraps an array of exactly 2·rows·columns doubles, in which (i, j) starts at {@code 2 * (i * columns + j)}. */
    public static ComplexMatrix rowMajor(int rows, int columns, double[] data) {
        Interleaved.requireLength("a " + rows + "x" + columns + " complex matrix", 1, rows, columns, data);
        return new ComplexMatrix(new Interleaved(rows, columns, data, 0, true));
    }

    /** Wraps an array of exactly 2·rows·columns doubles, in which (i, j) starts at {@code 2 * (i + j * rows)}. */
    public static ComplexMatrix columnMajor(int rows, int columns, double[] data) {
        Interleaved.requireLength("a " + rows + "x" + columns + " complex matrix", 1, rows, columns, data);
        return new ComplexMatrix(new Interleaved(rows, columns, data, 0, false));
    }

    /** Copies a real matrix. */
    public static ComplexMatrix of(Matrix real) {
        return new ComplexMatrix(
                Interleaved.of(real.rows(), real.columns(), (i, j, part) -> part == 0 ? real.get(i, j) : 0));
    }

    /** Copies real and imaginary parts of one shape. */
    public static ComplexMatrix of(Matrix real, Matrix imaginary) {
        if (real.rows() != imaginary.rows() || real.columns() != imaginary.columns()) {
            throw new IllegalArgumentException("the real part is " + real.rows() + "x" + real.columns()
                    + " but the imaginary part is " + imaginary.rows() + "x" + imaginary.columns());
        }
        return new ComplexMatrix(
                Interleaved.of(real.rows(), real.columns(), (i, j, part) -> (part == 0 ? real : imaginary).get(i, j)));
    }

    /** The number of rows. */
    public int rows() {
        return entries.rows();
    }

    /** The number of columns. */
    public int columns() {
        return entries.columns();
    }

    /** One entry. */
    public Complex get(int row, int column) {
        Objects.checkIndex(row, rows());
        Objects.checkIndex(column, columns());
        return new Complex(entries.part(row, column, 0), entries.part(row, column, 1));
    }

    /** A copy of the real parts. */
    public Matrix real() {
        return entries.parts(0);
    }

    /** A copy of the imaginary parts. */
    public Matrix imaginary() {
        return entries.parts(1);
    }

    /** Aᵀ, as a view of the same data. */
    public ComplexMatrix transpose() {
        return new ComplexMatrix(entries.transposed());
    }

    /** A copy with each entry conjugated. That of the {@link #transpose} is Aᴴ. */
    public ComplexMatrix conjugate() {
        return new ComplexMatrix(entries.conjugate());
    }

    /** A copy, row after row, with two doubles for each entry. */
    public double[] toRowMajor() {
        return Interleaved.of(rows(), columns(), entries::part).data();
    }

    /** Whether the shapes and all parts are the same, as {@link Double#equals} sees them, in any layout. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ComplexMatrix matrix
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
        StringJoiner text = new StringJoiner(", ", entries.shape() + " [", rows() > SHOWN ? ", ...]" : "]");
        for (int i = 0; i < Math.min(rows(), SHOWN); i++) {
            StringJoiner row = new StringJoiner(", ", "[", columns() > SHOWN ? ", ...]" : "]");
            for (int j = 0; j < Math.min(columns(), SHOWN); j++) {
                row.add(get(i, j).toString());
            }
            text.add(row.toString());
        }
        return text.toString();
    }
}
