package io.dyad.exact.internal.modular;

import io.dyad.internal.dense.Dense;

/** A modulus so small that doubles hold sums of many products of its residues, which lie about zero. */
public final class SmallModulus {
    /** Under this, a sum still has room for 15 products. */
    public static final long LIMIT = 1 << 25;

    /** The largest magnitude of a sum. It leaves a bit spare, so that the multiple that is taken off is exact too. */
    private static final double LARGEST_SUM = 0x1p52;

    /** Adding this and taking it off rounds to an integer, in a form that the JIT vectorizes. */
    private static final double ROUNDER = 0x1.8p52;

    public final int value;
    private final double reciprocal;

    public SmallModulus(int value) {
        this.value = value;
        reciprocal = 1.0 / value;
    }

    /** A modulus up to which a sum has room for so many products. */
    public static int largestFor(int terms) {
        return (int) (2 * Math.sqrt(LARGEST_SUM / (terms + 1))) - 2;
    }

    /** How many products a residue may be joined by before it is reduced. */
    int depth() {
        double largest = value / 2.0 + 1;
        return (int) Math.min(1 << 30, LARGEST_SUM / (largest * largest) - 1);
    }

    /** The nearest quotient or, close to a tie, the other one. */
    public double quotient(double sum) {
        return (sum * reciprocal + ROUNDER) - ROUNDER;
    }

    /** A residue of at most p/2 + 1 in magnitude. A multiple of p gives zero. */
    public double reduce(double sum) {
        return sum - value * quotient(sum);
    }

    /** Reduces the entries of a row-major matrix in place. */
    public void reduce(Dense a) {
        if (a.rowStep == a.columns) {
            reduce(a.data, a.offset, a.rows * a.columns);
            return;
        }
        for (int i = 0; i < a.rows; i++) {
            reduce(a.data, a.index(i, 0), a.columns);
        }
    }

    private void reduce(double[] data, int from, int length) {
        for (int at = from, end = from + length; at < end; at++) {
            data[at] = reduce(data[at]);
        }
    }
}
