package io.dyad.exact.internal.lifting;

import io.dyad.exact.internal.integer.IntegerMatrix;
import io.dyad.exact.internal.modular.SmallModulus;
import io.dyad.exact.internal.modular.SmallResidues;
import io.dyad.exact.internal.work.Meter;
import io.dyad.internal.dense.Dense;
import java.math.BigInteger;
import java.util.stream.IntStream;

/**
 * An integer matrix in base p, with digits about zero. Each of its rows becomes as many rows of doubles as its longest
 * entry has digits, the lowest first, so that one long entry costs only its own row.
 */
final class Digits {
    final SmallModulus base;
    final Dense cells;

    /** Where each row's digits begin, and at last where all end. */
    private final int[] starts;

    private Digits(SmallModulus base, int[] starts, int columns) {
        this.base = base;
        this.starts = starts;
        cells = Dense.zeros(starts[starts.length - 1], columns);
    }

    static Digits of(IntegerMatrix a, SmallModulus base) {
        int[] starts = new int[a.rows + 1];
        for (int i = 0; i < a.rows; i++) {
            starts[i + 1] = Math.addExact(starts[i], length(a.rowBits(i), base));
        }
        Digits digits = new Digits(base, starts, a.columns);
        Dense cells = digits.cells;
        for (int i = 0; i < a.rows; i++) {
            for (int j = 0; j < a.columns; j++) {
                if (a.isWords()) {
                    digits.write(a.word(i, j), cells.index(starts[i], j));
                } else {
                    digits.write(a.get(i, j), cells.index(starts[i], j));
                }
            }
        }
        return digits;
    }

    /** Enough digits for a magnitude of so many bits. */
    static int length(double bits, SmallModulus base) {
        return (int) ((bits + 1) / bitsOf(base) * (1 + 1e-12)) + 1;
    }

    static double bitsOf(SmallModulus base) {
        return Math.log(base.value) / Math.log(2);
    }

    private void write(long value, int at) {
        int p = base.value;
        for (long rest = value; rest != 0; at += cells.rowStep) {
            long next = Math.abs(rest) <= p / 2 ? 0 : Math.floorDiv(rest + p / 2, p);
            cells.data[at] = (double) (rest - next * p);
            rest = next;
        }
    }

    /** Divides again and again, half a long at a time. */
    private void write(BigInteger value, int at) {
        byte[] bytes = value.abs().toByteArray();
        int[] halves = new int[(bytes.length + 3) / 4];
        for (int k = 0; k < bytes.length; k++) {
            halves[k / 4] |= (bytes[bytes.length - 1 - k] & 0xff) << (k % 4 * Byte.SIZE);
        }
        int p = base.value;
        int carry = 0;
        for (int length = halves.length; length > 0 || carry > 0; at += cells.rowStep) {
            Meter.checkInterrupt();
            long rest = 0;
            for (int k = length - 1; k >= 0; k--) {
                long part = (rest << Integer.SIZE) | Integer.toUnsignedLong(halves[k]);
                long quotient = part / p;
                halves[k] = (int) quotient;
                rest = part - quotient * p;
            }
            while (length > 0 && halves[length - 1] == 0) {
                length--;
            }
            rest += carry;
            carry = rest > p / 2 ? 1 : 0;
            cells.data[at] = (double) (value.signum() * (rest - (long) carry * p));
        }
    }

    int rows() {
        return starts.length - 1;
    }

    /** The most digits of any row. */
    int longest() {
        return IntStream.range(0, rows())
                .map(i -> starts[i + 1] - starts[i])
                .max()
                .orElse(0);
    }

    /** Zeros, with rows of as many digits. */
    Digits zeros(int columns) {
        return new Digits(base, starts, columns);
    }

    /** Where the lowest digits of a row begin. */
    int lowest(int row) {
        return cells.index(starts[row], 0);
    }

    /** Adds a multiple of digits that are laid out alike, without carrying. */
    void add(double factor, Digits other) {
        double[] to = cells.data;
        double[] from = other.cells.data;
        for (int at = 0; at < to.length; at++) {
            to[at] += factor * from[at];
        }
    }

    /**
     * Divides by p, and puts the remainders in {@code low}. Each cell keeps its quotient and takes the remainder of the one
     * above, so no carry has to run along, and the cells are small enough to take another product.
     */
    void shift(Dense low) {
        double[] data = cells.data;
        int n = cells.columns;
        int stride = cells.rowStep;
        double p = base.value;
        for (int i = 0; i < rows(); i++) {
            int first = lowest(i);
            for (int j = 0, to = low.index(i, 0); j < n; j++) {
                double quotient = base.quotient(data[first + j]);
                low.data[to + j] = data[first + j] - p * quotient;
                data[first + j] = quotient;
            }
            for (int k = starts[i] + 1, row = first + stride; k < starts[i + 1]; k++, row += stride) {
                for (int at = row; at < row + n; at++) {
                    double quotient = base.quotient(data[at]);
                    data[at - stride] += data[at] - p * quotient;
                    data[at] = quotient;
                }
            }
        }
    }

    boolean isZero(int column) {
        for (int k = 0; k < cells.rows; k++) {
            if (cells.get(k, column) != 0) {
                return false;
            }
        }
        return true;
    }

    /** The matrix modulo another prime, by Horner's rule. */
    SmallResidues modulo(SmallModulus prime) {
        Dense values = Dense.zeros(rows(), cells.columns);
        double radix = prime.reduce(base.value);
        for (int i = 0; i < values.rows; i++) {
            int to = values.index(i, 0);
            for (int k = starts[i + 1] - 1; k >= starts[i]; k--) {
                for (int j = 0, from = cells.index(k, 0); j < values.columns; j++) {
                    values.data[to + j] = prime.reduce(values.data[to + j] * radix + cells.data[from + j]);
                }
            }
        }
        return new SmallResidues(values, prime);
    }
}
