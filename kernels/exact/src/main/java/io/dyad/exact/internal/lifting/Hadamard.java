package io.dyad.exact.internal.lifting;

import io.dyad.exact.internal.integer.IntegerMatrix;
import io.dyad.exact.internal.work.Meter;

/** Hadamard's bound: a determinant is at most the product of its rows' lengths, and of its columns'. */
final class Hadamard {
    /** Longer entries are scaled, so that the sum of their squares is a double. */
    private static final int DOUBLE_BITS = 400;

    private Hadamard() {}

    /** An upper bound on log₂ |det A|. */
    static double bits(IntegerMatrix a) {
        // The roundings come to less than n²·2⁻⁵² bits.
        return Math.min(byRows(a), byRows(a.transposed())) + 0.01;
    }

    private static double byRows(IntegerMatrix a) {
        double bits = 0;
        for (int i = 0; i < a.rows; i++) {
            Meter.checkInterrupt();
            int shift = Math.max(0, a.rowBits(i) - DOUBLE_BITS);
            double squares = 0;
            for (int j = 0; j < a.columns; j++) {
                double entry = a.isWords()
                        ? (double) a.word(i, j)
                        : a.get(i, j).shiftRight(shift).doubleValue();
                squares += entry * entry;
            }
            bits += shift + Math.log(Math.max(1, squares)) / Math.log(4);
        }
        return bits;
    }
}
