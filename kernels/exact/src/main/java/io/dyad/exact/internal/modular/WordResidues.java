package io.dyad.exact.internal.modular;

import io.dyad.exact.internal.integer.IntegerMatrix;
import io.dyad.exact.internal.integer.Planes;
import io.dyad.exact.internal.work.Meter;
import io.dyad.internal.dense.Dense;
import java.math.BigInteger;

/** Residues from 0 to p − 1 as longs, multiplied in Montgomery's way. Large products go to the tile in parts. */
final class WordResidues extends Residues {
    /** With a shorter side, cutting the factors into planes costs more than the tile saves. */
    private static final int TILE_SIDE = 24;

    private final Modulus modulus;
    private final long[] data;
    private final int offset;
    private final int stride;

    private WordResidues(Modulus modulus, int rows, int columns, long[] data, int offset, int stride) {
        super(modulus.prime, rows, columns);
        this.modulus = modulus;
        this.data = data;
        this.offset = offset;
        this.stride = stride;
    }

    private WordResidues(Modulus modulus, int rows, int columns) {
        this(modulus, rows, columns, new long[Dense.entries(rows, columns)], 0, columns);
    }

    public static Residues of(IntegerMatrix a, long prime) {
        Residues residues = new WordResidues(Modulus.of(prime), a.rows, a.columns);
        for (int i = 0; i < a.rows; i++) {
            Meter.checkInterrupt();
            for (int j = 0; j < a.columns; j++) {
                residues.set(i, j, a.modulo(i, j, prime));
            }
        }
        return residues;
    }

    @Override
    public long get(int row, int column) {
        return data[offset + row * stride + column];
    }

    @Override
    void set(int row, int column, long value) {
        data[offset + row * stride + column] = value;
    }

    @Override
    Residues zeros(int height, int width) {
        return new WordResidues(modulus, height, width);
    }

    @Override
    Residues block(int row, int column, int height, int width) {
        return new WordResidues(modulus, height, width, data, offset + row * stride + column, stride);
    }

    @Override
    void copyTransposed(Residues from) {
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                set(i, j, from.get(j, i));
            }
        }
    }

    @Override
    void subtractProduct(Residues a, Residues b) {
        if (Math.min(a.columns, Math.min(rows, columns)) >= TILE_SIDE) {
            subtractOnTile(a, b);
            return;
        }
        WordResidues right = (WordResidues) b;
        for (int i = 0; i < rows; i++) {
            Meter.checkInterrupt();
            for (int t = 0; t < a.columns; t++) {
                long weight = modulus.weight(a.get(i, t));
                for (int j = 0; j < columns; j++) {
                    set(i, j, modulus.lift(get(i, j) - modulus.weigh(right.get(t, j), weight)));
                }
            }
        }
    }

    private void subtractOnTile(Residues a, Residues b) {
        Planes planes = new Planes(balanced(a), balanced(b));
        long weight = modulus.weight(1);
        long base = modulus.weight((1L << planes.width()) % prime);
        for (int place = 0; place < planes.places(); place++) {
            Dense part = planes.negatedPart(place);
            for (int i = 0; i < rows; i++) {
                for (int j = 0; j < columns; j++) {
                    set(i, j, modulus.lift(get(i, j) - modulus.weigh(-(long) part.get(i, j), weight)));
                }
            }
            weight = modulus.weigh(weight, base);
        }
    }

    /** The residues nearest to zero, which are a bit shorter. */
    private IntegerMatrix balanced(Residues a) {
        return IntegerMatrix.ofWords(
                a.rows, a.columns, (i, j) -> a.get(i, j) - (((prime / 2 - a.get(i, j)) >> 63) & prime));
    }

    @Override
    void scale(int row, int from, long factor) {
        long weight = modulus.weight(factor);
        for (int j = from; j < columns; j++) {
            set(row, j, modulus.weigh(get(row, j), weight));
        }
    }

    @Override
    long times(long a, long b) {
        return modulus.weigh(a, modulus.weight(b));
    }

    /** An odd prime p, with p⁻¹ modulo 2⁶⁴ and 2¹²⁸ modulo p. */
    private record Modulus(long prime, long inverse, long square) {
        static Modulus of(long prime) {
            BigInteger p = BigInteger.valueOf(prime);
            BigInteger radix = BigInteger.ONE.shiftLeft(Long.SIZE);
            return new Modulus(
                    prime, p.modInverse(radix).longValue(), radix.pow(2).mod(p).longValue());
        }

        /** A factor times 2⁶⁴, which {@link #weigh} takes off again. */
        long weight(long factor) {
            return weigh(factor, square);
        }

        /** Any long times a weight, over 2⁶⁴. */
        long weigh(long value, long weight) {
            return lift(Math.multiplyHigh(value, weight) - Math.multiplyHigh(value * weight * inverse, prime));
        }

        /** Brings a value from −p on into the range. */
        long lift(long value) {
            return value + ((value >> 63) & prime);
        }
    }
}
