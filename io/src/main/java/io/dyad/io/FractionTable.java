package io.dyad.io;

import java.math.BigInteger;
import java.util.List;
import java.util.Objects;

/** A matrix of exact fractions, as a file has them. They need not be in lowest terms. Immutable. */
public final class FractionTable {
    private final int rows;
    private final int columns;
    private final BigInteger[] numerators;
    private final BigInteger[] denominators;

    private FractionTable(int rows, int columns, BigInteger[] numerators, BigInteger[] denominators) {
        this.rows = rows;
        this.columns = columns;
        this.numerators = numerators;
        this.denominators = denominators;
    }

    /** Copies numerators and positive denominators, each row after row. */
    public static FractionTable rowMajor(
            int rows, int columns, List<BigInteger> numerators, List<BigInteger> denominators) {
        if (rows < 0
                || columns < 0
                || numerators.size() != (long) rows * columns
                || denominators.size() != numerators.size()) {
            throw new IllegalArgumentException("a " + rows + "x" + columns + " table cannot have " + numerators.size()
                    + " numerators and " + denominators.size() + " denominators");
        }
        if (denominators.stream().anyMatch(denominator -> denominator.signum() <= 0)) {
            throw new IllegalArgumentException("denominators must be positive");
        }
        return new FractionTable(
                rows, columns, numerators.toArray(BigInteger[]::new), denominators.toArray(BigInteger[]::new));
    }

    /** The number of rows. */
    public int rows() {
        return rows;
    }

    /** The number of columns. */
    public int columns() {
        return columns;
    }

    /** One entry's numerator. */
    public BigInteger numerator(int row, int column) {
        return numerators[index(row, column)];
    }

    /** One entry's denominator, which is positive. */
    public BigInteger denominator(int row, int column) {
        return denominators[index(row, column)];
    }

    private int index(int row, int column) {
        return Objects.checkIndex(row, rows) * columns + Objects.checkIndex(column, columns);
    }
}
