package io.dyad.internal.rank;

import io.dyad.internal.dense.Dense;
import io.dyad.internal.run.Progress;
import java.math.BigInteger;
import java.util.SplittableRandom;

/**
 * Whether a reduction's rank is that of the data as given, so that it dropped only its own rounding. No fixed precision can
 * tell: the −1 triangle of order n is 2⁻ⁿ from singular. But doubles are fractions, and modulo a prime nothing is rounded.
 */
public final class ModularRankCheck {
    /** An answer is wrong only where a number that is not zero is a multiple of this. */
    private static final long PRIME = 2_147_483_629;

    private static final int FRACTION_BITS = 52;
    private static final long SEED = 0x5EED;

    /** The rows whose sums are kept at once. */
    private static final int BAND = 512;

    /** What the last bit of a double is worth, for each value of its exponent's field. */
    private static final long[] LAST_BITS = new long[2048];

    static {
        LAST_BITS[0] = 1;
        LAST_BITS[1] = 1;
        for (int field = 2; field < LAST_BITS.length; field++) {
            LAST_BITS[field] = 2 * LAST_BITS[field - 1] % PRIME;
        }
    }

    private ModularRankCheck() {}

    /** A random mixture of the other columns must be, in every row, the combination of the basis that it is in the basis rows. */
    public static boolean holds(Dense a, int[] basisRows, int[] columnOrder) {
        int rank = basisRows.length;
        if (rank == Math.min(a.rows, a.columns)) {
            return true;
        }
        long[] vector = new SplittableRandom(SEED).longs(a.columns, 1, PRIME).toArray();
        long[][] system = new long[rank][rank + 1];
        for (int i = 0; i < rank; i++) {
            Progress.checkInterrupt();
            long[] row = system[i];
            for (int j = 0; j < a.columns; j++) {
                long entry = residue(a.get(basisRows[i], columnOrder[j]));
                int place = Math.min(j, rank);
                row[place] = (row[place] + (j < rank ? entry : entry * vector[j])) % PRIME;
            }
        }
        return completeNullVector(system, vector) && annihilates(a, columnOrder, vector);
    }

    /** Whether Av = 0. Only the columns that v touches are read, and a dependence that is not exact fails in the first band. */
    private static boolean annihilates(Dense a, int[] columnOrder, long[] vector) {
        long[] sums = new long[Math.min(BAND, a.rows)];
        for (int top = 0; top < a.rows; top += BAND) {
            Progress.checkInterrupt();
            int rows = Math.min(BAND, a.rows - top);
            for (int j = 0; j < vector.length; j++) {
                if (vector[j] != 0) {
                    addMultiple(a.block(top, columnOrder[j], rows, 1), vector[j], sums);
                }
            }
            for (int i = 0; i < rows; i++) {
                if (sums[i] % PRIME != 0) {
                    return false;
                }
                sums[i] = 0;
            }
        }
        return true;
    }

    /** An intercept or a dummy has one value beside zero, whose term is worked out once. */
    private static void addMultiple(Dense column, long weight, long[] sums) {
        long known = 0;
        long term = 0;
        for (int i = 0; i < column.rows; i++) {
            long bits = Double.doubleToRawLongBits(column.get(i, 0));
            long unlessZero = (bits | -bits) >> 63;
            if (((bits ^ known) & unlessZero) != 0) {
                known = bits;
                term = residue(column.get(i, 0)) * weight % PRIME;
            }
            sums[i] += term & unlessZero;
        }
    }

    /** Of the value times 2¹⁰⁷⁴, which is a whole number. */
    private static long residue(double value) {
        long bits = Double.doubleToRawLongBits(Math.abs(value));
        int field = (int) (bits >>> FRACTION_BITS);
        long digits = (bits & ((1L << FRACTION_BITS) - 1)) + (field == 0 ? 0 : 1L << FRACTION_BITS);
        long magnitude = digits % PRIME * LAST_BITS[field] % PRIME;
        return value < 0 ? PRIME - magnitude : magnitude;
    }

    /** Sets the vector's first r entries to the v with Bv + c = 0, for rows [B c]. False if B is singular. */
    private static boolean completeNullVector(long[][] rows, long[] vector) {
        int rank = rows.length;
        long[] negatedInverses = new long[rank];
        for (int k = 0; k < rank; k++) {
            Progress.checkInterrupt();
            int chosen = k;
            while (rows[chosen][k] == 0) {
                if (++chosen == rank) {
                    return false;
                }
            }
            long[] top = rows[chosen];
            rows[chosen] = rows[k];
            rows[k] = top;
            negatedInverses[k] = BigInteger.valueOf(-top[k])
                    .modInverse(BigInteger.valueOf(PRIME))
                    .longValue();
            for (int i = k + 1; i < rank; i++) {
                long[] row = rows[i];
                long multiplier = row[k] * negatedInverses[k] % PRIME;
                for (int j = k + 1; j < row.length && multiplier != 0; j++) {
                    row[j] = (row[j] + multiplier * top[j]) % PRIME;
                }
            }
        }
        for (int k = rank - 1; k >= 0; k--) {
            long sum = rows[k][rank];
            for (int j = k + 1; j < rank; j++) {
                sum = (sum + rows[k][j] * vector[j]) % PRIME;
            }
            vector[k] = sum * negatedInverses[k] % PRIME;
        }
        return true;
    }
}
