package io.dyad.exact;

import io.dyad.Matrix;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.numbers.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/** An immutable matrix over a {@link Field}, counted from 0. Entries are in lowest terms, denominators positive. */
public final class ExactMatrix {
    private final Field field;
    private final int rows;
    private final int columns;
    private final BigFraction[] entries;

    private ExactMatrix(Field field, int rows, int columns, BigFraction[] entries) {
        this.field = field;
        this.rows = rows;
        this.columns = columns;
        this.entries = entries;
    }

    /** A matrix given entry by entry. In GF(p) a fraction a/b is a times the inverse of b, so p must not divide b. */
    public static ExactMatrix of(Field field, int rows, int columns, Entries source) {
        if (rows < 0 || columns < 0 || (long) rows * columns > Matrix.MAX_ENTRIES) {
            throw new IllegalArgumentException(
                    "a matrix cannot be " + rows + "x" + columns + ": the limit is " + Matrix.MAX_ENTRIES + " entries");
        }
        BigFraction[] entries = new BigFraction[rows * columns];
        for (int k = 0; k < entries.length; k++) {
            Elimination.checkInterrupt();
            BigFraction value = source.at(k / columns, k % columns);
            if (!field.contains(value)) {
                throw new IllegalArgumentException("the entry at row " + k / columns + ", column " + k % columns
                        + " (counted from 0) has the denominator "
                        + value.getDenominator().abs() + ", which is divisible by the modulus "
                        + field.characteristic());
            }
            entries[k] = field.element(value);
        }
        return new ExactMatrix(field, rows, columns, entries);
    }

    /** Integers, in rows of equal length. */
    public static ExactMatrix of(Field field, long[][] rows) {
        int columns = rows.length == 0 ? 0 : rows[0].length;
        for (int i = 0; i < rows.length; i++) {
            if (rows[i].length != columns) {
                throw new IllegalArgumentException(
                        "row " + i + " has " + rows[i].length + " entries but row 0 has " + columns);
            }
        }
        return of(field, rows.length, columns, (i, j) -> BigFraction.of(rows[i][j]));
    }

    /** Each double at its exact value, so 0.1 becomes a fraction with the denominator 2⁵⁵. */
    public static ExactMatrix of(Field field, Matrix a) {
        return of(field, a.rows(), a.columns(), (i, j) -> {
            if (!Double.isFinite(a.get(i, j))) {
                throw new IllegalArgumentException("the matrix has " + a.get(i, j) + " at row " + i + ", column " + j
                        + " (counted from 0): entries must be finite");
            }
            return BigFraction.from(a.get(i, j));
        });
    }

    /** The n×n identity. */
    public static ExactMatrix identity(Field field, int n) {
        return of(field, n, n, (i, j) -> i == j ? BigFraction.ONE : BigFraction.ZERO);
    }

    /** The field of the entries. */
    public Field field() {
        return field;
    }

    /** The number of rows. */
    public int rows() {
        return rows;
    }

    /** The number of columns. */
    public int columns() {
        return columns;
    }

    /** One entry. */
    public BigFraction get(int row, int column) {
        return entries[Objects.checkIndex(row, rows) * columns + Objects.checkIndex(column, columns)];
    }

    /** The transpose. */
    public ExactMatrix transpose() {
        return of(field, columns, rows, (i, j) -> get(j, i));
    }

    /** The product. */
    public ExactMatrix times(ExactMatrix other) {
        field.requireSame(other.field);
        if (columns != other.rows) {
            throw new IllegalArgumentException(
                    "cannot multiply " + shape() + " by " + other.shape() + ": the inner sizes differ");
        }
        // Integer sums need one reduction an entry, where sums of fractions need one a term.
        IntegerRows left = IntegerRows.of(this);
        IntegerRows right = IntegerRows.of(other.transpose());
        return of(field, rows, other.columns, (i, j) -> {
            BigInteger sum = BigInteger.ZERO;
            for (int k = 0; k < columns; k++) {
                sum = sum.add(left.rows[i][k].multiply(right.rows[j][k]));
            }
            return BigFraction.of(sum, left.scales[i].multiply(right.scales[j]));
        });
    }

    /** Every entry times a factor. */
    public ExactMatrix times(BigFraction factor) {
        return of(field, rows, columns, (i, j) -> get(i, j).multiply(factor));
    }

    /** The sum with a matrix of the same shape. */
    public ExactMatrix plus(ExactMatrix other) {
        field.requireSame(other.field);
        if (rows != other.rows || columns != other.columns) {
            throw new IllegalArgumentException("the shapes differ: " + shape() + " and " + other.shape());
        }
        return of(field, rows, columns, (i, j) -> get(i, j).add(other.get(i, j)));
    }

    /** The difference from a matrix of the same shape. */
    public ExactMatrix minus(ExactMatrix other) {
        return plus(other.times(BigFraction.of(-1)));
    }

    /** The nearest doubles. */
    public Matrix toMatrix() {
        return Matrix.rowMajor(
                rows,
                columns,
                Arrays.stream(entries).mapToDouble(BigFraction::doubleValue).toArray());
    }

    ExactMatrix select(int[] rowIndexes, int[] columnIndexes) {
        return of(field, rowIndexes.length, columnIndexes.length, (i, j) -> get(rowIndexes[i], columnIndexes[j]));
    }

    /** Matrices of one height, side by side. */
    static ExactMatrix beside(Field field, int height, List<ExactMatrix> parts) {
        BigFraction[] byColumns = parts.stream()
                .flatMap(part -> Arrays.stream(part.transpose().entries))
                .toArray(BigFraction[]::new);
        return new ExactMatrix(
                        field, parts.stream().mapToInt(ExactMatrix::columns).sum(), height, byColumns)
                .transpose();
    }

    /** The row-major position of the first entry that is not zero, or −1. */
    int firstNonZero() {
        return IntStream.range(0, entries.length)
                .filter(k -> entries[k].signum() != 0)
                .findFirst()
                .orElse(-1);
    }

    void requireSides(ExactMatrix b) {
        field.requireSame(b.field);
        if (rows != b.rows) {
            throw new IllegalArgumentException("the matrix has " + rows + " rows but the right side has " + b.rows);
        }
    }

    void requireSquare(String job) {
        if (rows != columns) {
            throw new IllegalArgumentException(job + " needs a square matrix, but this one is " + shape());
        }
    }

    private String shape() {
        return rows + "x" + columns;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ExactMatrix matrix
                && field.equals(matrix.field)
                && rows == matrix.rows
                && columns == matrix.columns
                && Arrays.equals(entries, matrix.entries);
    }

    @Override
    public int hashCode() {
        return 31 * rows + Arrays.hashCode(entries);
    }

    @Override
    public String toString() {
        return shape() + " "
                + IntStream.range(0, rows)
                        .mapToObj(i -> Arrays.asList(entries).subList(i * columns, (i + 1) * columns))
                        .toList();
    }

    /** A matrix given entry by entry. */
    @FunctionalInterface
    public interface Entries {
        /** The entry at a place. */
        BigFraction at(int row, int column);
    }
}
