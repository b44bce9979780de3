package io.dyad.io.internal.source;

import io.dyad.Matrix;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/** Collects doubles. Appending fills chunks, so the peak is twice the matrix however the size turns out. */
public final class DoubleEntries implements Entries<Matrix> {
    private static final int CHUNK = 1 << 14;

    private final List<double[]> full = new ArrayList<>();
    private double[] values = new double[0];
    private int used;
    private double epsilon = Math.ulp(1.0);

    @Override
    public void storedWith(double epsilon) {
        this.epsilon = epsilon;
    }

    public double epsilon() {
        return epsilon;
    }

    @Override
    public int bytesEach() {
        return Double.BYTES;
    }

    @Override
    public void append(Numeral value) throws Numeral.Refused {
        if (used == values.length) {
            full.add(values);
            values = new double[CHUNK];
            used = 0;
        }
        values[used++] = value.toDouble();
    }

    @Override
    public double appended(int index) {
        // The first of the full chunks is the empty one from before any entry.
        int chunk = 1 + index / CHUNK;
        return (chunk < full.size() ? full.get(chunk) : values)[index % CHUNK];
    }

    @Override
    public void allocate(int count) {
        values = new double[count];
    }

    @Override
    public void add(int index, Numeral value, boolean negated) throws Numeral.Refused {
        double term = negated ? 0 - value.toDouble() : value.toDouble();
        // Adding to zero would turn a −0 into 0.
        values[index] = values[index] == 0 ? term : values[index] + term;
        if (!Double.isFinite(values[index])) {
            throw new Numeral.Refused("makes its entry's sum overflow the range of a double");
        }
    }

    @Override
    public void put(int index, double value) {
        values[index] = value;
    }

    @Override
    public void put(int index, BigInteger value) {
        values[index] = value.doubleValue();
    }

    @Override
    public void discard() {
        full.clear();
        values = new double[0];
    }

    @Override
    public Matrix finish(int rows, int columns, boolean rowMajor) {
        double[] data = values;
        if (!full.isEmpty()) {
            data = new double[rows * columns];
            int at = 0;
            for (double[] chunk : full) {
                System.arraycopy(chunk, 0, data, at, chunk.length);
                at += chunk.length;
            }
            System.arraycopy(values, 0, data, at, used);
        }
        // The matrix makes a copy of its own.
        discard();
        return rowMajor ? Matrix.rowMajor(rows, columns, data) : Matrix.columnMajor(rows, columns, data);
    }

    @Override
    public Matrix select(Matrix matrix, IntFunction<int[]> choice) {
        int[] chosen = choice.apply(matrix.columns());
        double[] data = new double[Math.multiplyExact(matrix.rows(), chosen.length)];
        Arrays.setAll(data, k -> matrix.get(k / chosen.length, chosen[k % chosen.length]));
        return Matrix.rowMajor(matrix.rows(), chosen.length, data);
    }
}
