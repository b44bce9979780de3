package io.dyad;

import io.dyad.internal.dense.Dense;
import io.dyad.internal.stack.Stack;
import java.nio.DoubleBuffer;
import java.util.Objects;

/**
 * Many matrices of one shape, one after another in an array or a buffer, with at most {@link Matrix#MAX_ENTRIES} entries. That
 * memory is wrapped, not copied, and Dyad never changes it; refill it to use a batch again.
 */
public final class Batch {
    final Stack stack;

    private Batch(Stack stack) {
        this.stack = stack;
    }

    /** Wraps members that each lie row after row, as in a C-ordered count×rows×columns array. */
    public static Batch rowMajor(int count, int rows, int columns, double[] data) {
        return of(count, rows, columns, true, data);
    }

    /** Wraps members that each lie column after column. */
    public static Batch columnMajor(int count, int rows, int columns, double[] data) {
        return of(count, rows, columns, false, data);
    }

    /**
     * Wraps what a buffer has between its position and its limit, which Dyad does not move. It may be direct, mapped or read-only, and
     * is read a piece at a time. A view of bytes has their order, which is big-endian unless it has been set.
     */
    public static Batch rowMajor(int count, int rows, int columns, DoubleBuffer data) {
        return of(count, rows, columns, true, data);
    }

    /** The same for members that each lie column after column. */
    public static Batch columnMajor(int count, int rows, int columns, DoubleBuffer data) {
        return of(count, rows, columns, false, data);
    }

    private static Batch of(int count, int rows, int columns, boolean rowMajor, double[] data) {
        Checks.length(Checks.batchShape(count, rows, columns), (long) count * rows * columns, data.length);
        return new Batch(Stack.of(count, rows, columns, rowMajor, data));
    }

    private static Batch of(int count, int rows, int columns, boolean rowMajor, DoubleBuffer data) {
        String what = Checks.batchShape(count, rows, columns);
        if (data.remaining() != count * rows * columns) {
            throw new IllegalArgumentException(what + " has " + count * rows * columns + " entries but its buffer has "
                    + data.remaining() + " between its position and its limit");
        }
        return new Batch(Stack.of(count, rows, columns, rowMajor, data));
    }

    /** The members {@code from} up to {@code to}, as a window on the same memory. */
    public Batch members(int from, int to) {
        Objects.checkFromToIndex(from, to, count());
        return new Batch(stack.members(from, to));
    }

    /** The number of members. */
    public int count() {
        return stack.count();
    }

    /** The rows of each member. */
    public int rows() {
        return stack.rows();
    }

    /** The columns of each member. */
    public int columns() {
        return stack.columns();
    }

    /** Whether a member lies row after row. */
    public boolean isRowMajor() {
        return stack.isRowMajor();
    }

    /** The wrapped array itself, where the batch is all of one. For any other window or buffer, a new copy of its entries. */
    public double[] data() {
        if (stack.isWholeArray()) {
            return stack.array();
        }
        double[] copy = new double[count() * stack.size()];
        stack.read(0, count(), copy, 0);
        return copy;
    }

    /** One member: a view of an array, or a copy from a buffer that shows no array. */
    public Matrix get(int member) {
        return new Matrix(Dense.member(stack, Objects.checkIndex(member, count())));
    }
}
