package io.dyad.complex.internal;

import io.dyad.Matrix;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;

/**
 * Complex entries as pairs of doubles, and the two real forms that they take. In the <i>planar</i> one, row i becomes a row of real
 * parts and a row of imaginary parts. In the <i>embedded</i> one, each a + bi becomes the block [a −b; b a]. An embedded matrix times a planar one is their planar product.
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record Interleaved(int rows, int columns, double[] data, int offset, boolean byRows) {
    /** Part 0 is the real one, and part 1 the imaginary. */
    public interface Parts {
        double at(int row, int column, int part);
    }

    public static Interleaved of(int rows, int columns, Parts parts) {
        double[] data = new double[length("a " + rows + "x" + columns + " complex matrix", 1, rows, columns)];
        for (int i = 0, at = 0; i < rows && columns > 0; i++) {
            for (int j = 0; j < columns; j++) {
                data[at++] = parts.at(i, j, 0);
                data[at++] = parts.at(i, j, 1);
            }
        }
        return new Interleaved(rows, columns, data, 0, true);
    }

    public static Interleaved ofPlanar(Matrix planar) {
        return of(planar.rows() / 2, planar.columns(), (i, j, part) -> planar.get(2 * i + part, j));
    }

    /** The doubles of so many matrices, if their size is allowed. */
    public static int length(String what, int count, int rows, int columns) {
        if ((count | rows | columns) < 0) {
            throw new IllegalArgumentException(what + " is impossible: sizes must not be negative");
        }
        if (2.0 * count * rows * columns > Matrix.MAX_ENTRIES || Math.max(rows, columns) > Matrix.MAX_ENTRIES / 2) {
            throw new IllegalArgumentException(what + " is past the limit of " + Matrix.MAX_ENTRIES / 2 + " entries");
        }
        return 2 * count * rows * columns;
    }

    public static void requireLength(String what, int count, int rows, int columns, double[] data) {
        int needed = length(what, count, rows, columns);
        if (data.length != needed) {
            throw new IllegalArgumentException(what + " has " + needed + " doubles but its array has " + data.length);
        }
    }

    public double part(int row, int column, int part) {
        return data[offset + 2 * (byRows ? row * columns + column : column * rows + row) + part];
    }

    public Matrix parts(int part) {
        double[] chosen = new double[rows * columns];
        for (int k = 0; k < chosen.length; k++) {
            chosen[k] = data[offset + 2 * k + part];
        }
        return byRows ? Matrix.rowMajor(rows, columns, chosen) : Matrix.columnMajor(rows, columns, chosen);
    }

    public Interleaved transposed() {
        return new Interleaved(columns, rows, data, offset, !byRows);
    }

    public Interleaved conjugate() {
        return of(rows, columns, (i, j, part) -> part == 0 ? part(i, j, 0) : 0 - part(i, j, 1));
    }

    public String shape() {
        return rows + "x" + columns;
    }

    /** Names the entry, where the real code would name a place in the real form. */
    public Interleaved requireFinite(String name) {
        for (int k = 0; k < 2 * rows * columns; k++) {
            if (!Double.isFinite(data[offset + k])) {
                int entry = k / 2;
                int row = byRows ? entry / columns : entry % rows;
                int column = byRows ? entry % columns : entry / rows;
                throw Compute.notFinite(name, data[offset + k], row, column);
            }
        }
        return this;
    }

    public Matrix planar() {
        double[] planar = new double[2 * rows * columns];
        planarInto(planar, 0, columns);
        return Matrix.rowMajor(2 * rows, columns, planar);
    }

    /** Into row-major doubles. */
    public void planarInto(double[] to, int at, int stride) {
        if (byRows) {
            for (int i = 0; i < rows; i++) {
                split(offset + 2 * i * columns, 2, columns, to, at + 2 * i * stride, stride);
            }
            return;
        }
        // A few columns at a time, so that their cache lines serve several rows.
        for (int j = 0; j < columns; j += 16) {
            for (int i = 0; i < rows; i++) {
                split(
                        offset + 2 * (j * rows + i),
                        2 * rows,
                        Math.min(16, columns - j),
                        to,
                        at + 2 * i * stride + j,
                        stride);
            }
        }
    }

    private void split(int from, int step, int count, double[] to, int at, int stride) {
        for (int j = 0; j < count; j++, from += step) {
            to[at + j] = data[from];
            to[at + stride + j] = data[from + 1];
        }
    }

    /** In this matrix's layout. */
    public Matrix embedded() {
        double[] blocks = new double[Dense.entries(2 * rows, 2 * columns)];
        embedInto(blocks, 0);
        return byRows
                ? Matrix.rowMajor(2 * rows, 2 * columns, blocks)
                : Matrix.columnMajor(2 * rows, 2 * columns, blocks);
    }

    public void embedInto(double[] to, int at) {
        int length = 2 * (byRows ? columns : rows);
        // A block's transpose has the other sign.
        double sign = byRows ? 1 : -1;
        for (int line = 0, from = offset; line < (byRows ? rows : columns); line++, from += length, at += 2 * length) {
            for (int k = 0; k < length; k += 2) {
                double re = data[from + k];
                double im = sign * data[from + k + 1];
                to[at + k] = re;
                to[at + k + 1] = 0 - im;
                to[at + length + k] = im + 0.0;
                to[at + length + k + 1] = re;
            }
        }
    }
}
