package io.dyad;

import io.dyad.internal.dense.Dense;
import java.util.Objects;

/**
 * Many matrices of one shape, one after another in a single array of at most {@link Matrix#MAX_ENTRIES} entries. The
 * array is wrapped, not copied, and Dyad never changes it; refill it to use a batch again.
 */
public final class Batch {
    private final int count;
    private final int rows;
    private final int columns;
    private final double[] data;
    private final boolean rowMajor;

    private Batch(int count, int rows, int columns, double[] data, boolean rowMajor) {
        String what = "a batch of " + count + " matrices of " + rows + "x" + columns;
        long entries = (long) count * Dense.entries(rows, columns);
        if (count < 0) {
            throw new IllegalArgumentException(what + " is impossible: the count must not be negative");
        }
        if (entries > Matrix.MAX_ENTRIES) {
            throw new IllegalArgumentException(
                    what + " has " + entries + " entries, past the limit of " + Matrix.MAX_ENTRIES + ": split it");
        }
        Checks.length(what, entries, data.length);
        this.count = count;
        this.rows = rows;
        this.columns = columns;
        this.data = data;
        this.rowMajor = rowMajor;
    }

    /** Wraps members that each lie row after row, as in a C-ordered count×rows×columns array. */
    public static Batch rowMajor(int count, int rows, int columns, double[] data) {
        return new Batch(count, rows, columns, data, true);
    }

    /** Wraps members that each lie column after column. */
    public static Batch columnMajor(int count, int rows, int columns, double[] data) {
        return new Batch(count, rows, columns, data, false);
    }

    /** The number of members. */
    public int count() {
        return count;
    }

    /** The rows of each member. */
    public int rows() {
        return rows;
    }

    /** The columns of each member. */
    public int columns() {
        return columns;
    }

    /** Whether a member lies row after row. */
    public boolean isRowMajor() {
        return rowMajor;
    }

    /** The wrapped array itself. */
    public double[] data() {
        return data;
    }

    /** One member, as a view. */
    public Matrix get(int member) {
        return new Matrix(Dense.member(this, Objects.checkIndex(member, count)));
    }
}
