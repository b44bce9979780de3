package io.dyad.exact.internal.integer;

import io.dyad.exact.internal.work.Meter;
import io.dyad.internal.dense.Dense;
import java.math.BigInteger;

/** The ordinary product of integer matrices: on the tile, unless the entries are so long or uneven that it is slower. */
public final class IntegerProduct {
    // Costs are in operations of the tile, of which a core does about 30 a nanosecond.
    private static final double PER_PLANE_ENTRY = 150;
    private static final double PER_BIG_TERM = 1500;
    private static final double PER_WORD_PAIR = 30;

    /** {@link BigInteger} splits longer factors in halves. */
    private static final double KARATSUBA_WORDS = 40;

    /** The most doubles in the planes of one product, for each word of its factors. */
    private static final double MOST_GROWTH = 64;

    private IntegerProduct() {}

    static double cost(IntegerMatrix a, IntegerMatrix b) {
        return Math.min(tileCost(a, b), termCost(a, b));
    }

    public static IntegerMatrix of(IntegerMatrix a, IntegerMatrix b) {
        return Meter.run("multiply", cost(a, b), meter -> isForTile(a, b) ? onTile(a, b, meter) : byTerms(a, b, meter));
    }

    static boolean isForTile(IntegerMatrix a, IntegerMatrix b) {
        return tileCost(a, b) < termCost(a, b);
    }

    private static double tileCost(IntegerMatrix a, IntegerMatrix b) {
        int width = Planes.width(a.bits, b.bits, a.columns);
        double left = Planes.count(a.bits, width);
        double right = Planes.count(b.bits, width);
        double held = a.columns * (left * a.rows + right * b.columns);
        if (held > MOST_GROWTH * a.columns * (words(a) * a.rows + words(b) * b.columns)) {
            return Double.POSITIVE_INFINITY;
        }
        double perPair = 2.0 * a.rows * a.columns * b.columns + 2 * PER_BIG_TERM;
        return left * right * perPair + PER_PLANE_ENTRY * (held + (left + right) * a.rows * b.columns);
    }

    private static double termCost(IntegerMatrix a, IntegerMatrix b) {
        return (double) a.rows * a.columns * b.columns * termCost(words(a), words(b));
    }

    /** The cost of one product and sum of numbers that have so many words. */
    public static double termCost(double first, double second) {
        double shorter = Math.min(first, second);
        double saving = Math.pow(Math.max(1, shorter / KARATSUBA_WORDS), 0.4);
        return PER_BIG_TERM + PER_WORD_PAIR * first * second / saving;
    }

    private static double words(IntegerMatrix a) {
        return 1 + a.meanBits() / Long.SIZE;
    }

    static IntegerMatrix byTerms(IntegerMatrix a, IntegerMatrix b, Meter meter) {
        double share = termCost(a, b) / a.rows / b.columns;
        return IntegerMatrix.of(a.rows, b.columns, (i, j) -> {
            BigInteger sum = BigInteger.ZERO;
            for (int k = 0; k < a.columns; k++) {
                Meter.checkInterrupt();
                sum = sum.add(a.get(i, k).multiply(b.get(k, j)));
            }
            meter.add(share);
            return sum;
        });
    }

    static boolean fitsWords(IntegerMatrix a, IntegerMatrix b) {
        return a.bits + b.bits + Integer.SIZE - Integer.numberOfLeadingZeros(a.columns) <= IntegerMatrix.WORD_BITS;
    }

    static IntegerMatrix onTile(IntegerMatrix a, IntegerMatrix b, Meter meter) {
        Planes planes = new Planes(a, b);
        double share = tileCost(a, b) / planes.places();
        int n = b.columns;
        long[] sums = new long[Dense.entries(a.rows, n)];
        boolean fitsWords = fitsWords(a, b);
        int width = planes.width();
        // Each entry's low bits, in two's complement and the highest byte first. The rest of it stays in the sums.
        int length = (planes.places() * width) / Byte.SIZE + Long.BYTES + 2;
        byte[][] bytes = new byte[fitsWords ? 0 : sums.length][length];
        for (int place = 0; place < planes.places(); place++) {
            Dense part = planes.negatedPart(place);
            for (int i = 0; i < a.rows; i++) {
                for (int j = 0, k = i * n; j < n; j++, k++) {
                    if (fitsWords) {
                        sums[k] -= (long) part.get(i, j) << (place * width);
                    } else {
                        long sum = sums[k] - (long) part.get(i, j);
                        write(sum & ((1L << width) - 1), place * width, bytes[k]);
                        sums[k] = sum >> width;
                    }
                }
            }
            meter.add(share);
        }
        return fitsWords
                ? IntegerMatrix.of(a.rows, n, sums)
                : IntegerMatrix.of(a.rows, n, (i, j) -> {
                    write(sums[i * n + j], planes.places() * width, bytes[i * n + j]);
                    return new BigInteger(bytes[i * n + j]);
                });
    }

    /** Sets the bits from a position up. A negative value sets all that are above it. */
    private static void write(long value, int position, byte[] bytes) {
        long rest = value << (position % Byte.SIZE);
        for (int at = bytes.length - 1 - position / Byte.SIZE; rest != 0 && at >= 0; at--, rest >>= Byte.SIZE) {
            bytes[at] |= (byte) rest;
        }
    }
}
