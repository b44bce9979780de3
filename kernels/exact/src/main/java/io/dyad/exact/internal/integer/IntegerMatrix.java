package io.dyad.exact.internal.integer;

import io.dyad.exact.internal.work.Meter;
import io.dyad.internal.dense.Dense;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.stream.IntStream;

/** An immutable matrix of integers, by rows. It holds longs if all are short enough. */
public final class IntegerMatrix {
    /** The longest entries that are held as longs. Two of them add without overflow. */
    public static final int WORD_BITS = 62;

    public final int rows;
    public final int columns;

    /** No entry's magnitude is longer. */
    public final int bits;

    /** For estimates of cost. Words all count as the longest. */
    private final double meanBits;

    private final long[] words;

    /** Empty if the words hold the entries. */
    private final BigInteger[] longer;

    private IntegerMatrix(int rows, int columns, int bits, long[] words, BigInteger[] longer) {
        this.rows = rows;
        this.columns = columns;
        this.bits = bits;
        this.words = words;
        this.longer = longer;
        meanBits =
                Arrays.stream(longer).mapToInt(BigInteger::bitLength).average().orElse(bits);
    }

    /** Takes the array over. */
    static IntegerMatrix of(int rows, int columns, long[] words) {
        long all = 0;
        for (long word : words) {
            all |= Math.abs(word);
        }
        int bits = Long.SIZE - Long.numberOfLeadingZeros(all);
        return bits <= WORD_BITS
                ? new IntegerMatrix(rows, columns, bits, words, new BigInteger[0])
                : of(rows, columns, (i, j) -> BigInteger.valueOf(words[i * columns + j]));
    }

    /** Asks for each entry once, by rows. */
    public static IntegerMatrix of(int rows, int columns, Entries source) {
        BigInteger[] entries = new BigInteger[Dense.entries(rows, columns)];
        int bits = 0;
        for (int k = 0; k < entries.length; k++) {
            Meter.checkInterrupt();
            entries[k] = source.at(k / columns, k % columns);
            bits = Math.max(bits, entries[k].abs().bitLength());
        }
        return bits <= WORD_BITS
                ? of(
                        rows,
                        columns,
                        Arrays.stream(entries).mapToLong(BigInteger::longValue).toArray())
                : new IntegerMatrix(rows, columns, bits, new long[0], entries);
    }

    /** Asks for each entry once, by rows. */
    public static IntegerMatrix ofWords(int rows, int columns, Words source) {
        long[] words = new long[Dense.entries(rows, columns)];
        for (int i = 0; i < rows; i++) {
            Meter.checkInterrupt();
            for (int j = 0; j < columns; j++) {
                words[i * columns + j] = source.at(i, j);
            }
        }
        return of(rows, columns, words);
    }

    public boolean isWords() {
        return bits <= WORD_BITS;
    }

    /** An entry of a matrix that {@linkplain #isWords is of words}. */
    public long word(int row, int column) {
        return words[row * columns + column];
    }

    public BigInteger get(int row, int column) {
        return isWords() ? BigInteger.valueOf(word(row, column)) : longer[row * columns + column];
    }

    /** An entry's residue, from 0 up. */
    public long modulo(int row, int column, long modulus) {
        return isWords()
                ? Math.floorMod(word(row, column), modulus)
                : get(row, column).mod(BigInteger.valueOf(modulus)).longValue();
    }

    /** The residues, from 0 up. */
    public IntegerMatrix modulo(BigInteger modulus) {
        long word = modulus.longValue();
        return modulus.bitLength() < Long.SIZE
                ? ofWords(rows, columns, (i, j) -> modulo(i, j, word))
                : of(rows, columns, (i, j) -> get(i, j).mod(modulus));
    }

    /** The length of the longest magnitude in a row. */
    public int rowBits(int row) {
        return isWords()
                ? bits
                : IntStream.range(0, columns)
                        .map(j -> get(row, j).abs().bitLength())
                        .max()
                        .orElse(0);
    }

    public double meanBits() {
        return meanBits;
    }

    public IntegerMatrix select(int[] chosenRows, int[] chosenColumns) {
        int m = chosenRows.length;
        int n = chosenColumns.length;
        return isWords()
                ? ofWords(m, n, (i, j) -> word(chosenRows[i], chosenColumns[j]))
                : of(m, n, (i, j) -> get(chosenRows[i], chosenColumns[j]));
    }

    public IntegerMatrix selectRows(int[] chosen) {
        return select(chosen, IntStream.range(0, columns).toArray());
    }

    public IntegerMatrix selectColumns(int[] chosen) {
        return select(IntStream.range(0, rows).toArray(), chosen);
    }

    public IntegerMatrix transposed() {
        return isWords() ? ofWords(columns, rows, (i, j) -> word(j, i)) : of(columns, rows, (i, j) -> get(j, i));
    }

    /** A block, which is zero where it reaches past the edge. */
    IntegerMatrix block(int top, int left, int height, int width) {
        if (!isWords()) {
            return of(
                    height,
                    width,
                    (i, j) -> top + i < rows && left + j < columns ? get(top + i, left + j) : BigInteger.ZERO);
        }
        long[] block = new long[height * width];
        for (int i = 0; i < Math.min(height, rows - top); i++) {
            System.arraycopy(words, (top + i) * columns + left, block, i * width, Math.min(width, columns - left));
        }
        return of(height, width, block);
    }

    /** Four blocks of one shape, put together by rows and cut to a size. */
    static IntegerMatrix join(int rows, int columns, IntegerMatrix... quarters) {
        int m = quarters[0].rows;
        int n = quarters[0].columns;
        if (!Arrays.stream(quarters).allMatch(IntegerMatrix::isWords)) {
            return of(rows, columns, (i, j) -> quarters[i / m * 2 + j / n].get(i % m, j % n));
        }
        long[] words = new long[Dense.entries(rows, columns)];
        for (int i = 0; i < rows; i++) {
            System.arraycopy(quarters[i / m * 2].words, i % m * n, words, i * columns, n);
            System.arraycopy(quarters[i / m * 2 + 1].words, i % m * n, words, i * columns + n, columns - n);
        }
        return of(rows, columns, words);
    }

    public IntegerMatrix plus(IntegerMatrix other) {
        return plus(1, other);
    }

    IntegerMatrix minus(IntegerMatrix other) {
        return plus(-1, other);
    }

    private IntegerMatrix plus(int sign, IntegerMatrix other) {
        if (!isWords() || !other.isWords()) {
            return of(
                    rows,
                    columns,
                    (i, j) -> sign > 0
                            ? get(i, j).add(other.get(i, j))
                            : get(i, j).subtract(other.get(i, j)));
        }
        long[] sums = new long[words.length];
        for (int k = 0; k < sums.length; k++) {
            sums[k] = words[k] + sign * other.words[k];
        }
        return of(rows, columns, sums);
    }

    /** A matrix given entry by entry. */
    @FunctionalInterface
    public interface Entries {
        BigInteger at(int row, int column);
    }

    /** A matrix of longs given entry by entry. */
    @FunctionalInterface
    public interface Words {
        long at(int row, int column);
    }
}
