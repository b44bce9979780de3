package io.dyad.exact.internal.lifting;

import io.dyad.exact.internal.integer.IntegerMatrix;
import io.dyad.exact.internal.work.Meter;
import java.util.stream.IntStream;

/** Hadamard's bound: a determinant is at most the product of its rows' lengths, and of its columns'. */
final class Hadamard {
    /** Longer entries are scaled, so that the sum of their squares is a double. */
    private static final int DOUBLE_BITS = 400;

    private Hadamard() {}

    /** An upper bound on log₂ |det A|. */
    static double bits(IntegerMatrix a) {
        return a.rows == 0 ? 0 : borderedBits(a)[a.rows - 1];
    }

    /** For each k, that bound for every minor that is the leading k×k block with one more row and column. */
    static double[] borderedBits(IntegerMatrix a) {
        double[] byRows = byRows(a);
        double[] byColumns = byRows(a.transposed());
        // The roundings come to far less than is added.
        return IntStream.range(0, Math.min(a.rows, a.columns))
                .mapToDouble(k -> Math.min(byRows[k], byColumns[k]) + 0.01)
                .toArray();
    }

    private static double[] byRows(IntegerMatrix a) {
        double[] lengths =
                IntStream.range(0, a.rows).mapToDouble(i -> lengthBits(a, i)).toArray();
        double[] bounds = lengths.clone();
        for (int k = a.rows - 2; k >= 0; k--) {
            bounds[k] = Math.max(bounds[k], bounds[k + 1]);
        }
        double before = 0;
        for (int k = 0; k < a.rows; k++) {
            bounds[k] += before;
            before += lengths[k];
        }
        return bounds;
    }

    private static double lengthBits(IntegerMatrix a, int row) {
        Meter.checkInterrupt();
        int shift = Math.max(0, a.rowBits(row) - DOUBLE_BITS);
        double squares = 0;
        for (int j = 0; j < a.columns; j++) {
            double entry = a.isWords()
                    ? (double) a.word(row, j)
                    : a.get(row, j).shiftRight(shift).doubleValue();
            squares += entry * entry;
        }
        return shift + Math.log(Math.max(1, squares)) / Math.log(4);
    }
}
