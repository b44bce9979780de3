// Also compiled for floats, by FloatTwins.
package io.dyad.internal.run;

import io.dyad.spi.Primitives;

/**
 * A block of a matrix in an array, on loan from one thread's {@link Views}. At least one of its steps is one, and those
 * that are written to are row-major.
 */
public final class View {
    private final Views owner;
    private int source;
    private int offset;
    private int rows;
    private int columns;
    private int rowStep;
    private int columnStep;

    View(Views owner) {
        this.owner = owner;
    }

    View set(int source, int offset, int rows, int columns, int rowStep, int columnStep) {
        this.source = source;
        this.offset = offset;
        this.rows = rows;
        this.columns = columns;
        this.rowStep = rowStep;
        this.columnStep = columnStep;
        return this;
    }

    public double[] data() {
        return owner.array(source);
    }

    public int rows() {
        return rows;
    }

    public int columns() {
        return columns;
    }

    public int rowStep() {
        return rowStep;
    }

    public int columnStep() {
        return columnStep;
    }

    public boolean isRowMajor() {
        return columnStep == 1;
    }

    /** Where an entry lies in {@link #data}. */
    public int at(int row, int column) {
        return offset + row * rowStep + column * columnStep;
    }

    public View block(int row, int column, int height, int width) {
        return owner.next().set(source, at(row, column), height, width, rowStep, columnStep);
    }

    public View rows(int from, int to) {
        return block(from, 0, to - from, columns);
    }

    public View columns(int from, int to) {
        return block(0, from, rows, to - from);
    }

    /** What lies from entry (k, k) on. */
    public View trailing(int k) {
        return block(k, k, rows - k, columns - k);
    }

    public View transposed() {
        return owner.next().set(source, offset, columns, rows, columnStep, rowStep);
    }

    /** Copies this into a row-major block of its size. */
    public void copyTo(Primitives primitives, View to) {
        if (isRowMajor()) {
            primitives.copy(rows, columns, data(), offset, rowStep, to.data(), to.offset, to.rowStep);
        } else {
            primitives.transpose(columns, rows, data(), offset, columnStep, to.data(), to.offset, to.rowStep);
        }
    }
}
