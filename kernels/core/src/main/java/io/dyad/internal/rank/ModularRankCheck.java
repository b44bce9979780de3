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

    /** Borders the basis minor with one mixture of the other rows and one of the other columns. That must leave it singular. */
    public static boolean holds(Dense a, RankFactors factors) {
        int rank = factors.rank;
        if (rank == Math.min(a.rows, a.columns)) {
            return true;
        }
        SplittableRandom random = new SplittableRandom(SEED);
        long[] weights = random.longs(a.columns, 1, PRIME).toArray();
        long[][] bordered = new long[rank + 1][rank + 1];
        for (int i = 0; i < a.rows; i++) {
            Progress.checkInterrupt();
            long[] row = bordered[Math.min(i, rank)];
            long weight = i < rank ? 1 : random.nextLong(1, PRIME);
            for (int j = 0; j < a.columns; j++) {
                long entry = residue(a.get(factors.rowOrder[i], factors.columnOrder[j]));
                int place = Math.min(j, rank);
                row[place] = (row[place] + weight * (j < rank ? entry : entry * weights[j] % PRIME)) % PRIME;
            }
        }
        return isSingular(bordered);
    }

    /** Of the value times 2¹⁰⁷⁴, which is a whole number. */
    private static long residue(double value) {
        long bits = Double.doubleToRawLongBits(Math.abs(value));
        int field = (int) (bits >>> FRACTION_BITS);
        long digits = (bits & ((1L << FRACTION_BITS) - 1)) + (field == 0 ? 0 : 1L << FRACTION_BITS);
        long magnitude = digits % PRIME * LAST_BITS[field] % PRIME;
        return value < 0 ? PRIME - magnitude : magnitude;
    }

    private static boolean isSingular(long[][] rows) {
        for (int k = 0; k < rows.length; k++) {
            Progress.checkInterrupt();
            int chosen = k;
            while (rows[chosen][k] == 0) {
                if (++chosen == rows.length) {
                    return true;
                }
            }
            long[] top = rows[chosen];
            rows[chosen] = rows[k];
            long inverse = BigInteger.valueOf(-top[k])
                    .modInverse(BigInteger.valueOf(PRIME))
                    .longValue();
            for (int i = k + 1; i < rows.length; i++) {
                long[] row = rows[i];
                long multiplier = row[k] * inverse % PRIME;
                for (int j = k + 1; j < row.length && multiplier != 0; j++) {
                    row[j] = (row[j] + multiplier * top[j]) % PRIME;
                }
            }
        }
        return false;
    }
}
