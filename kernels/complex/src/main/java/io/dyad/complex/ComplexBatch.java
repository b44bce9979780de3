package io.dyad.complex;

import io.dyad.complex.internal.Interleaved;
import java.util.Objects;

/** Many complex matrices of one shape, one after another in an array, each as a {@link ComplexMatrix} lies. The array is wrapped, not copied, and never changed. */
public final class ComplexBatch {
    private final int count;
    private final Interleaved first;

    private ComplexBatch(int count, int rows, int columns, double[] data, boolean byRows) {
        Interleaved.requireLength(words(count, rows, columns), count, rows, columns, data);
        this.count = count;
        first = new Interleaved(rows, columns, data, 0, byRows);
    }

    static String words(int count, int rows, int columns) {
        return "a batch of " + count + " complex matrices of " + rows + "x" + columns;
    }

    /** Wraps members that each lie row after row, as in a C-ordered count×rows×columns array. */
    public static ComplexBatch rowMajor(int count, int rows, int columns, double[] data) {
        return new ComplexBatch(count, rows, columns, data, true);
    }

    /** Wraps members that each lie column after column. */
    public static ComplexBatch columnMajor(int count, int rows, int columns, double[] data) {
        return new ComplexBatch(count, rows, columns, data, false);
    }

    /** The number of members. */
    public int count() {
        return count;
    }

    /** The rows of each member. */
    public int rows() {
        return first.rows();
    }

    /** The columns of each member. */
    public int columns() {
        return first.columns();
    }

    /** One member, as a view of the array. */
    public ComplexMatrix get(int member) {
        return new ComplexMatrix(entries(Objects.checkIndex(member, count)));
    }

    Interleaved entries(int member) {
        return new Interleaved(rows(), columns(), first.data(), 2 * member * rows() * columns(), first.byRows());
    }
}
