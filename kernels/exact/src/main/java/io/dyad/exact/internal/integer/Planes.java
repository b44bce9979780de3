package io.dyad.exact.internal.integer;

import io.dyad.exact.internal.work.Meter;
import io.dyad.exact.internal.work.Tile;
import io.dyad.internal.dense.Dense;
import java.math.BigInteger;
import java.util.Arrays;

/** Products of integer matrices on the tile. Each factor is cut into planes of so few bits that every sum is exact. */
public final class Planes {
    private static final int EXACT_BITS = 53;

    private final int width;
    private final Dense[] left;
    private final Dense[] right;
    private final Dense sum;

    public Planes(IntegerMatrix a, IntegerMatrix b) {
        width = width(a.bits, b.bits, a.columns);
        left = cut(a, width);
        right = cut(b, width);
        sum = Dense.zeros(a.rows, b.columns);
    }

    /** The most bits that a plane may hold, for factors with entries of so many bits. */
    static int width(int left, int right, int terms) {
        int shorter = Math.min(left, right);
        int width = Math.min(EXACT_BITS - 1, Math.max(1, Math.max(left, right)));
        while (width + Math.min(width, shorter) + bitLength((long) terms * count(shorter, width)) > EXACT_BITS) {
            width--;
        }
        return width;
    }

    /** How many products of planes such factors take. */
    static long pairs(int left, int right, int terms) {
        int width = width(left, right, terms);
        return (long) count(left, width) * count(right, width);
    }

    static int count(int bits, int width) {
        return Math.max(1, (bits + width - 1) / width);
    }

    private static int bitLength(long value) {
        return Long.SIZE - Long.numberOfLeadingZeros(value);
    }

    /** The magnitudes' digits, the lowest first, each with its entry's sign. */
    private static Dense[] cut(IntegerMatrix a, int width) {
        Dense[] planes = new Dense[count(a.bits, width)];
        Arrays.setAll(planes, k -> Dense.zeros(a.rows, a.columns));
        for (int i = 0; i < a.rows; i++) {
            Meter.checkInterrupt();
            int at = planes[0].index(i, 0);
            for (int j = 0; j < a.columns; j++) {
                if (!a.isWords()) {
                    cut(a.get(i, j), width, planes, at + j);
                } else if (planes.length == 1) {
                    planes[0].data[at + j] = (double) a.word(i, j);
                } else {
                    cut(a.word(i, j), width, planes, at + j);
                }
            }
        }
        return planes;
    }

    private static void cut(long entry, int width, Dense[] planes, int at) {
        long held = Math.abs(entry);
        for (Dense plane : planes) {
            plane.data[at] = (double) (Long.signum(entry) * (held & ((1L << width) - 1)));
            held >>= width;
        }
    }

    private static void cut(BigInteger entry, int width, Dense[] planes, int at) {
        byte[] bytes = entry.abs().toByteArray();
        long held = 0;
        int heldBits = 0;
        int next = bytes.length - 1;
        for (Dense plane : planes) {
            for (; heldBits < width && next >= 0; heldBits += Byte.SIZE) {
                held |= (bytes[next--] & 0xffL) << heldBits;
            }
            plane.data[at] = (double) (entry.signum() * (held & ((1L << width) - 1)));
            held >>= width;
            heldBits -= width;
        }
    }

    public int width() {
        return width;
    }

    public int places() {
        return left.length + right.length - 1;
    }

    /** Minus the part of the product that has the weight 2^(place·width). The next call overwrites it. */
    public Dense negatedPart(int place) {
        Arrays.fill(sum.data, 0);
        for (int k = Math.max(0, place - right.length + 1); k <= Math.min(place, left.length - 1); k++) {
            Tile.subtractProduct(left[k], right[place - k], sum);
        }
        return sum;
    }
}
