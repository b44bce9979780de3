package io.dyad.exact.internal.modular;

import io.dyad.exact.internal.integer.IntegerMatrix;
import io.dyad.exact.internal.work.Meter;
import io.dyad.exact.internal.work.Tile;
import io.dyad.internal.dense.Dense;

/** Residues as doubles, which the tile multiplies as they are. */
public final class SmallResidues extends Residues {
    private final Dense values;
    private final SmallModulus modulus;

    /** Takes over a row-major matrix that is reduced. */
    public SmallResidues(Dense values, SmallModulus modulus) {
        super(modulus.value, values.rows, values.columns);
        this.values = values;
        this.modulus = modulus;
    }

    public static SmallResidues of(IntegerMatrix a, SmallModulus modulus) {
        Dense values = Dense.zeros(a.rows, a.columns);
        boolean exact = a.bits <= 50;
        for (int i = 0; i < a.rows; i++) {
            Meter.checkInterrupt();
            for (int j = 0, at = values.index(i, 0); j < a.columns; j++) {
                values.data[at + j] = (double) (exact ? a.word(i, j) : a.modulo(i, j, modulus.value));
            }
        }
        modulus.reduce(values);
        return new SmallResidues(values, modulus);
    }

    @Override
    public long get(int row, int column) {
        long value = (long) values.get(row, column);
        return value + ((value >> 63) & prime);
    }

    @Override
    void set(int row, int column, long value) {
        values.set(row, column, modulus.reduce((double) value));
    }

    @Override
    Residues zeros(int height, int width) {
        return new SmallResidues(Dense.zeros(height, width), modulus);
    }

    @Override
    Residues block(int row, int column, int height, int width) {
        return new SmallResidues(values.block(row, column, height, width), modulus);
    }

    @Override
    void copyTransposed(Residues from) {
        Tile.copy(((SmallResidues) from).values.transposed(), values);
    }

    @Override
    void subtractProduct(Residues a, Residues b) {
        Dense left = ((SmallResidues) a).values;
        Dense right = ((SmallResidues) b).values;
        int most = modulus.depth();
        for (int t = 0; t < a.columns; t += most) {
            int depth = Math.min(most, a.columns - t);
            Tile.subtractProduct(left.block(0, t, rows, depth), right.block(t, 0, depth, columns), values);
            modulus.reduce(values);
        }
    }

    @Override
    void scale(int row, int from, long factor) {
        double[] data = values.data;
        double weight = (double) factor;
        for (int at = values.index(row, from), end = values.index(row, columns); at < end; at++) {
            data[at] = modulus.reduce(data[at] * weight);
        }
    }

    @Override
    long times(long a, long b) {
        return a * b % prime;
    }
}
