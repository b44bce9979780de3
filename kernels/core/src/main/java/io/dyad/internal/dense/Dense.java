package io.dyad.internal.dense;

import io.dyad.internal.cpu.Gemm;
import io.dyad.internal.run.CpuContext;
import io.dyad.internal.run.Scratch;
import io.dyad.internal.run.View;
import io.dyad.internal.run.Views;
import io.dyad.internal.stack.Stack;
import io.dyad.spi.Primitives;

/** A mutable view of a matrix in an array. At least one of its steps is one. */
public final class Dense {
    /** The most entries of a matrix; the rest of an array's index range is left for padding. */
    public static final int MAX_ENTRIES = 2_000_000_000;

    public static final double EPSILON = 0x1p-52;

    /** Half the digits: the most that cancellation is taken to cost. */
    public static final double SQRT_EPSILON = 0x1p-26;

    /** The most doubles that padding may add. */
    private static final int PADDING_BUDGET = 1 << 19;

    public final double[] data;
    public final int offset;
    public final int rows;
    public final int columns;
    public final int rowStep;
    public final int columnStep;

    /** Known only of a matrix that no longer changes. Its transpose keeps it, and its blocks do not. */
    public final Structure structure;

    public Dense(double[] data, int offset, int rows, int columns, int rowStep, int columnStep) {
        this(data, offset, rows, columns, rowStep, columnStep, Structure.GENERAL);
    }

    private Dense(double[] data, int offset, int rows, int columns, int rowStep, int columnStep, Structure structure) {
        this.structure = structure;
        this.data = data;
        this.offset = offset;
        this.rows = rows;
        this.columns = columns;
        this.rowStep = rowStep;
        this.columnStep = columnStep;
    }

    public static Dense wrap(int rows, int columns, double[] data) {
        return new Dense(data, 0, rows, columns, columns, 1);
    }

    /** One member of a stack: where it lies in an array, or a copy of it from a buffer. */
    public static Dense member(Stack stack, int member) {
        int rows = stack.rows();
        int columns = stack.columns();
        boolean byRows = stack.isRowMajor();
        double[] data = stack.isInArray() ? stack.array() : new double[stack.size()];
        if (!stack.isInArray()) {
            stack.read(member, member + 1, data, 0);
        }
        return new Dense(
                data, stack.isInArray() ? stack.at(member) : 0, rows, columns, byRows ? columns : 1, byRows ? 1 : rows);
    }

    /** Row-major zeros. Long rows are padded to a {@linkplain Gemm#pitch pitch} that suits the caches. */
    public static Dense zeros(int rows, int columns) {
        int entries = entries(rows, columns);
        long stride = Gemm.pitch(columns);
        if (columns < 128 || rows * (stride - columns) > PADDING_BUDGET) {
            return wrap(rows, columns, new double[entries]);
        }
        return new Dense(
                new double[(int) (Scratch.ALIGNED + rows * stride)], Scratch.ALIGNED, rows, columns, (int) stride, 1);
    }

    public static Dense identity(int n) {
        Dense identity = zeros(n, n);
        for (int i = 0; i < n; i++) {
            identity.set(i, i, 1);
        }
        return identity;
    }

    public static Dense of(int rows, int columns, Entries entries) {
        Dense result = zeros(rows, columns);
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                result.set(i, j, entries.at(i, j));
            }
        }
        return result;
    }

    /** The number of entries, if the size is allowed. */
    public static int entries(int rows, int columns) {
        if (rows < 0 || columns < 0) {
            throw new IllegalArgumentException(
                    "a matrix cannot be " + rows + "x" + columns + ": sizes must not be negative");
        }
        if ((long) rows * columns > MAX_ENTRIES || Math.max(rows, columns) > MAX_ENTRIES) {
            throw new IllegalArgumentException(
                    "a " + rows + "x" + columns + " matrix is past the limit of " + MAX_ENTRIES + " entries");
        }
        return rows * columns;
    }

    /** This matrix for the kernels, whose blocks come from one thread's working memory. */
    public View view(Scratch scratch) {
        return scratch.views.of(rows, columns, data, offset, rowStep, columnStep);
    }

    /** This matrix for a kernel that has no working memory. */
    public View view() {
        return new Views().of(rows, columns, data, offset, rowStep, columnStep);
    }

    public int index(int row, int column) {
        return offset + row * rowStep + column * columnStep;
    }

    public double get(int row, int column) {
        return data[index(row, column)];
    }

    public void set(int row, int column, double value) {
        data[index(row, column)] = value;
    }

    public boolean isEmpty() {
        return rows == 0 || columns == 0;
    }

    public boolean isRowMajor() {
        return columnStep == 1;
    }

    public Dense transposed() {
        return new Dense(data, offset, columns, rows, columnStep, rowStep, structure.transposed());
    }

    public Dense with(Structure known) {
        return new Dense(data, offset, rows, columns, rowStep, columnStep, known);
    }

    /** The first column of a row that is not known to be zero. */
    public int start(int row) {
        return Math.max(0, row - structure.below());
    }

    /** The column after the last such. */
    public int end(int row) {
        return columns - row > structure.above() ? row + structure.above() + 1 : columns;
    }

    /** The block that holds all that some rows have but their known zeros. It starts in column {@code start(from)}. */
    public Dense strip(int from, int to) {
        return block(from, start(from), to - from, end(to - 1) - start(from));
    }

    /** This or its transpose, whichever has contiguous rows. */
    public Dense byLines() {
        return isRowMajor() ? this : transposed();
    }

    public Dense block(int row, int column, int height, int width) {
        return new Dense(data, height == 0 || width == 0 ? 0 : index(row, column), height, width, rowStep, columnStep);
    }

    public Dense column(int column) {
        return block(0, column, rows, 1);
    }

    /** A copy of a square matrix's diagonal. */
    public double[] diagonal() {
        double[] diagonal = new double[rows];
        for (int k = 0; k < rows; k++) {
            diagonal[k] = get(k, k);
        }
        return diagonal;
    }

    /** Copies the entries of one row that {@code chosen} names, from its place {@code from} up to {@code to}, to the same places of a row-major matrix's row. */
    public void gatherRow(int row, int[] chosen, int from, int to, Dense target, int targetRow) {
        int start = index(row, 0);
        int at = target.index(targetRow, 0);
        for (int k = from; k < to; k++) {
            target.data[at + k] = data[start + chosen[k] * columnStep];
        }
    }

    /** A new matrix of some rows and columns, in the order given. */
    public Dense select(int[] chosenRows, int[] chosenColumns) {
        Dense result = zeros(chosenRows.length, chosenColumns.length);
        for (int i = 0; i < result.rows; i++) {
            gatherRow(chosenRows[i], chosenColumns, 0, result.columns, result, i);
        }
        return result;
    }

    /** A new matrix of some height, with these rows at the given places and zeros elsewhere. */
    public Dense scatterRows(int[] places, int height) {
        Dense result = zeros(height, columns);
        for (int k = 0; k < rows; k++) {
            for (int j = 0; j < columns; j++) {
                result.set(places[k], j, get(k, j));
            }
        }
        return result;
    }

    /** Zeros in this matrix's layout. */
    public Dense likeRoom(int height, int width) {
        return isRowMajor() ? zeros(height, width) : zeros(width, height).transposed();
    }

    /** Copies some columns, in the order given, into the first rows of a matrix, and returns those rows. */
    public Dense gatherColumns(int[] chosen, Dense room) {
        if (rowStep == 1 && room.rowStep == 1) {
            for (int k = 0; k < chosen.length; k++) {
                System.arraycopy(data, index(0, chosen[k]), room.data, room.index(0, k), rows);
            }
        } else {
            for (int i = 0; i < rows; i++) {
                for (int k = 0; k < chosen.length; k++) {
                    room.set(i, k, get(i, chosen[k]));
                }
            }
        }
        return room.block(0, 0, rows, chosen.length);
    }

    /** A new matrix of the entries' magnitudes. */
    public Dense magnitudes() {
        Dense result = zeros(rows, columns);
        copyTo(CpuContext.PLAIN, result);
        return result.dropSigns();
    }

    public void copyTo(Primitives primitives, Dense to) {
        if (isEmpty()) {
            return;
        }
        if (!to.isRowMajor()) {
            transposed().copyTo(primitives, to.transposed());
        } else if (isRowMajor() && rowStep == columns && to.rowStep == columns) {
            System.arraycopy(data, offset, to.data, to.offset, rows * columns);
        } else if (isRowMajor()) {
            primitives.copy(rows, columns, data, offset, rowStep, to.data, to.offset, to.rowStep);
        } else {
            primitives.transpose(columns, rows, data, offset, columnStep, to.data, to.offset, to.rowStep);
        }
    }

    /** Replaces the entries by their magnitudes. */
    public Dense dropSigns() {
        Dense lines = runs();
        for (int i = 0; i < lines.rows; i++) {
            for (int at = lines.index(i, 0), end = at + lines.columns; at < end; at++) {
                data[at] = Math.abs(data[at]);
            }
        }
        return this;
    }

    /** The same entries in contiguous rows that are as long as can be. */
    private Dense runs() {
        Dense lines = byLines();
        return lines.rowStep == lines.columns ? new Dense(data, offset, 1, rows * columns, rows * columns, 1) : lines;
    }

    /** Negates in place. It subtracts from zero, which leaves no −0. */
    public Dense negate() {
        Dense lines = runs();
        for (int i = 0; i < lines.rows; i++) {
            for (int at = lines.index(i, 0), end = at + lines.columns; at < end; at++) {
                data[at] = 0 - data[at];
            }
        }
        return this;
    }

    public String shape() {
        return rows + "x" + columns;
    }

    /** A matrix given entry by entry. */
    @FunctionalInterface
    public interface Entries {
        double at(int row, int column);
    }
}
