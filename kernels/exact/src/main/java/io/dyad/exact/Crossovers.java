package io.dyad.exact;

import io.dyad.exact.internal.integer.IntegerMatrix;
import io.dyad.exact.internal.integer.IntegerProduct;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Where work modulo primes is faster than Bareiss's elimination. Both give the same results. */
final class Crossovers {
    /** In GF(p), smaller matrices take microseconds in any way, and need not wait for a backend to start. */
    private static final int RESIDUE_ORDER = 4;

    private static final int LIFTING_ORDER = 14;
    private static final int TABLE_ORDER = 24;

    // Lifting's costs for one digit and step, in operations of the tile.
    private static final double PER_PRODUCT = 4;
    private static final double PER_CARRY = 30;

    private static final double DIGIT_BITS = 22;

    private Crossovers() {}

    /** Whether A is in GF(p), for a prime that fits a long, and is not tiny. */
    static boolean suitsResidues(ExactMatrix a) {
        return !a.field().isRational()
                && a.field().characteristic().bitLength() < Long.SIZE
                && order(a) >= RESIDUE_ORDER;
    }

    /** A's rows as integers, if it is rational and lifting pays with these right sides. */
    static @Nullable IntegerRows forLifting(ExactMatrix a, ExactMatrix b) {
        if (!a.field().isRational() || order(a) < LIFTING_ORDER) {
            return null;
        }
        IntegerRows integers = IntegerRows.of(a);
        int sideBits = b.entries()
                .mapToInt(entry -> entry.getNumerator().bitLength())
                .max()
                .orElse(0);
        boolean isShort = integers.matrix.isWords() && sideBits <= IntegerMatrix.WORD_BITS;
        return isShort
                        || liftingCost(integers.matrix, sideBits, b.columns())
                                < bareissCost(integers.matrix, sideBits, b.columns())
                ? integers
                : null;
    }

    /** A's rows as integers, if it is rational and a {@link MinorTable} pays. */
    static @Nullable IntegerRows forTable(ExactMatrix a) {
        return order(a) < TABLE_ORDER ? null : forLifting(a, Echelon.noSides(a));
    }

    private static int order(ExactMatrix a) {
        return Math.min(a.rows(), a.columns());
    }

    /** Each step passes over all digits, so this is quadratic in the length of even a single entry. */
    private static double liftingCost(IntegerMatrix a, int sideBits, int sides) {
        int order = Math.min(a.rows, a.columns);
        double rowDigits = IntStream.range(0, a.rows)
                .mapToDouble(i -> 1 + a.rowBits(i) / DIGIT_BITS)
                .sum();
        double steps = 3 * rowDigits * order / a.rows + 2 * sideBits / DIGIT_BITS;
        double carries = rowDigits + a.rows * sideBits / DIGIT_BITS;
        return steps * (PER_PRODUCT * rowDigits * order + PER_CARRY * carries) * Math.max(1, sides);
    }

    /** A long column costs little until it holds a pivot, and long products are less than quadratic. */
    private static double bareissCost(IntegerMatrix a, int sideBits, int sides) {
        IntegerMatrix turned = a.transposed();
        double[] words = IntStream.range(0, a.columns)
                .mapToDouble(j -> (1.0 + turned.rowBits(j)) / Long.SIZE)
                .toArray();
        double later = Arrays.stream(words).sum();
        double pivot = 0;
        double cost = 0;
        for (int k = 0; k < Math.min(a.rows, a.columns); k++) {
            pivot += words[k];
            later -= words[k];
            int count = a.columns - k - 1;
            double perRow = count * IntegerProduct.termCost(pivot, pivot + later / Math.max(1, count))
                    + sides * IntegerProduct.termCost(pivot, pivot + (double) sideBits / Long.SIZE);
            cost += Elimination.PRODUCTS_PER_UPDATE * (a.rows - k) * perRow;
        }
        return cost;
    }
}
