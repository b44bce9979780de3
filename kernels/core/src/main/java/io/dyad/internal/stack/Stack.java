package io.dyad.internal.stack;

import io.dyad.Batch;
import java.nio.DoubleBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Matrices of one shape that follow one another in an array or a buffer. A stack of one member repeats it at every index, so
 * that one right side serves a whole batch.
 *
 * <p>A {@link Batch}'s stack never changes. Those for answers and for {@link Staging} are pointed at other memory for each job,
 * so that a job allocates nothing.
 */
public final class Stack {
    private static final double[] NO_ARRAY = {};

    private int count;
    private int rows;
    private int columns;
    private boolean rowMajor;
    private double[] array = NO_ARRAY;
    private @Nullable DoubleBuffer buffer;

    /** The array or the buffer as the caller knows it. */
    private Object owner = NO_ARRAY;

    /** Where member 0 starts, and the distance to the next. */
    private int offset;

    private int step;

    public static Stack of(int count, int rows, int columns, boolean rowMajor, double[] data) {
        return new Stack().in(data, 0).shaped(count, rows, columns, rowMajor);
    }

    /** From the buffer's position on. Later changes to its position and limit do not matter. */
    public static Stack of(int count, int rows, int columns, boolean rowMajor, DoubleBuffer data) {
        Stack stack = new Stack().in(data).shaped(count, rows, columns, rowMajor);
        stack.buffer = data.hasArray() ? null : data.duplicate();
        return stack;
    }

    /** For the public contract, whose batches are whole arrays. */
    public static Stack of(Batch batch) {
        return of(batch.count(), batch.rows(), batch.columns(), batch.isRowMajor(), batch.data());
    }

    public Stack in(double[] data, int at) {
        owner = array = data;
        buffer = null;
        offset = at;
        return this;
    }

    public Stack in(DoubleBuffer data) {
        if (data.hasArray()) {
            return in(data.array(), data.arrayOffset() + data.position());
        }
        array = NO_ARRAY;
        owner = buffer = data;
        offset = data.position();
        return this;
    }

    public Stack shaped(int count, int rows, int columns, boolean rowMajor) {
        this.count = count;
        this.rows = rows;
        this.columns = columns;
        this.rowMajor = rowMajor;
        step = count == 1 ? 0 : rows * columns;
        return this;
    }

    /** Lets go of the caller's memory. */
    public void release() {
        in(NO_ARRAY, 0);
    }

    public Stack members(int from, int to) {
        Stack window = new Stack().in(array, at(from)).shaped(to - from, rows, columns, rowMajor);
        window.buffer = buffer;
        window.owner = owner;
        return window;
    }

    public int count() {
        return count;
    }

    public int rows() {
        return rows;
    }

    public int columns() {
        return columns;
    }

    /** The entries of one member. */
    public int size() {
        return rows * columns;
    }

    public boolean isRowMajor() {
        return rowMajor;
    }

    public boolean isInArray() {
        return buffer == null;
    }

    /** Whether the members are all of one array. */
    public boolean isWholeArray() {
        return isInArray() && array.length == count * size();
    }

    /** Of a stack that {@link #isInArray}. */
    public double[] array() {
        return array;
    }

    /** Where a member starts. */
    public int at(int member) {
        return offset + member * step;
    }

    /** Whether they share an entry. Two direct buffers on the same memory are not seen to. */
    public boolean overlaps(Stack other) {
        return owner == other.owner
                && Math.max(offset, other.offset)
                        < Math.min(offset + count * size(), other.offset + other.count * other.size());
    }

    /** False for another thread's confined memory segment. */
    public boolean isReachable() {
        try {
            if (buffer != null && count * size() > 0) {
                buffer.get(offset);
            }
            return true;
        } catch (RuntimeException wrongThread) {
            return false;
        }
    }

    public double get(int member, int row, int column) {
        int at = index(member, row, column);
        return buffer == null ? array[at] : buffer.get(at);
    }

    public void set(int member, int row, int column, double value) {
        int at = index(member, row, column);
        if (buffer == null) {
            array[at] = value;
        } else {
            buffer.put(at, value);
        }
    }

    private int index(int member, int row, int column) {
        return at(member) + (rowMajor ? row * columns + column : column * rows + row);
    }

    /** Gives a member the answer of one that has failed. */
    public void spoil(int member) {
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                set(member, i, j, Double.NaN);
            }
        }
    }

    /** Copies the members {@code from} up to {@code to}, as they lie, to an array. */
    public void read(int from, int to, double[] into, int intoAt) {
        int length = (to - from) * size();
        int done = count == 1 ? Math.min(length, size()) : length;
        if (buffer == null) {
            System.arraycopy(array, at(from), into, intoAt, done);
        } else {
            buffer.get(at(from), into, intoAt, done);
        }
        for (; done < length; done += Math.min(done, length - done)) {
            System.arraycopy(into, intoAt, into, intoAt + done, Math.min(done, length - done));
        }
    }

    /** The reverse of {@link #read}. */
    public void write(int from, int to, double[] source, int sourceAt) {
        if (buffer == null) {
            System.arraycopy(source, sourceAt, array, at(from), (to - from) * size());
        } else {
            buffer.put(at(from), source, sourceAt, (to - from) * size());
        }
    }

    /** Puts entries, counted from the first member's first, at a buffer's position, and moves that on. */
    public void send(int first, int length, DoubleBuffer into) {
        for (int end = first + length, run; first < end; first += run) {
            int at = count == 1 ? first % size() : first;
            run = Math.min(end - first, count * size() - at);
            if (buffer == null) {
                into.put(array, offset + at, run);
            } else {
                into.put(into.position(), buffer, offset + at, run).position(into.position() + run);
            }
        }
    }

    /** The reverse of {@link #send}. */
    public void receive(int first, int length, DoubleBuffer source) {
        if (buffer == null) {
            source.get(array, offset + first, length);
        } else {
            buffer.put(offset + first, source, source.position(), length);
            source.position(source.position() + length);
        }
    }
}
