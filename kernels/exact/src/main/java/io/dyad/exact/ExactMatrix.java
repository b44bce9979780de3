package io.dyad.exact;

import io.dyad.Matrix;
import io.dyad.exact.internal.integer.Fractions;
import io.dyad.exact.internal.integer.IntegerMatrix;
import io.dyad.exact.internal.integer.Strassen;
import io.dyad.exact.internal.work.Meter;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/** An immutable matrix over a {@link Field}, counted from 0. Entries are in lowest terms, denominators positive. */
public final class ExactMatrix {
    private final Field field;
    private final int rows;
    private final int columns;

    /** The entries if all are integers, in the form that the kernels take. */
    private final @Nullable IntegerMatrix integers;

    /** Otherwise the entries, by rows. */
    private final BigFraction[] fractions;

    private ExactMatrix(Field field, int rows, int columns, @Nullable IntegerMatrix integers, BigFraction[] fractions) {
        this.field = field;
        this.rows = rows;
        this.columns = columns;
        this.integers = integers;
        this.fractions = fractions;
    }

    static ExactMatrix of(Field field, IntegerMatrix integers) {
        return ofElements(field, field.isRational() ? integers : integers.modulo(field.characteristic()));
    }

    /** Takes integers that are already reduced. */
    private static ExactMatrix ofElements(Field field, IntegerMatrix elements) {
        return new ExactMatrix(field, elements.rows, elements.columns, elements, new BigFraction[0]);
    }

    /** A matrix given entry by entry. In GF(p) a fraction a/b is a times the inverse of b, so p must not divide b. */
    public static ExactMatrix of(Field field, int rows, int columns, Entries source) {
        requireSize(rows, columns);
        BigFraction[] entries = new BigFraction[rows * columns];
        for (int k = 0; k < entries.length; k++) {
            Meter.checkInterrupt();
            BigFraction value = source.at(k / columns, k % columns);
            if (!field.contains(value)) {
                throw new IllegalArgumentException("the entry at row " + k / columns + ", column " + k % columns
                        + " (counted from 0) has the denominator "
                        + value.getDenominator().abs() + ", which is divisible by the modulus "
                        + field.characteristic());
            }
            entries[k] = field.element(value);
        }
        if (Arrays.stream(entries).allMatch(value -> value.getDenominator().equals(BigInteger.ONE))) {
            return ofElements(
                    field, IntegerMatrix.of(rows, columns, (i, j) -> entries[i * columns + j].getNumerator()));
        }
        return new ExactMatrix(field, rows, columns, null, entries);
    }

    private static void requireSize(int rows, int columns) {
        if (rows < 0 || columns < 0 || (long) rows * columns > Matrix.MAX_ENTRIES) {
            throw new IllegalArgumentException(
                    "a matrix cannot be " + rows + "x" + columns + ": the limit is " + Matrix.MAX_ENTRIES + " entries");
        }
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
        requireSize(rows.length, columns);
        return of(field, IntegerMatrix.ofWords(rows.length, columns, (i, j) -> rows[i][j]));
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
        Objects.checkIndex(row, rows);
        Objects.checkIndex(column, columns);
        return integers != null ? BigFraction.of(integers.get(row, column)) : fractions[row * columns + column];
    }

    /** The transpose. */
    public ExactMatrix transpose() {
        return integers != null
                ? ofElements(field, integers.transposed())
                : of(field, columns, rows, (i, j) -> get(j, i));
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
        if (other.integers != null && left.isUnscaled()) {
            return of(field, Strassen.product(left.matrix, other.integers));
        }
        IntegerRows right = IntegerRows.of(other.transpose());
        IntegerMatrix sums = Strassen.product(left.matrix, right.matrix.transposed());
        return of(
                field,
                rows,
                other.columns,
                (i, j) -> Fractions.of(sums.get(i, j), left.scales[i].multiply(right.scales[j])));
    }

    /** Every entry times a factor. */
    public ExactMatrix times(BigFraction factor) {
        return of(field, rows, columns, (i, j) -> Fractions.product(get(i, j), factor));
    }

    /** The sum with a matrix of the same shape. */
    public ExactMatrix plus(ExactMatrix other) {
        field.requireSame(other.field);
        if (rows != other.rows || columns != other.columns) {
            throw new IllegalArgumentException("the shapes differ: " + shape() + " and " + other.shape());
        }
        return integers != null && other.integers != null
                ? of(field, integers.plus(other.integers))
                : of(field, rows, columns, (i, j) -> Fractions.sum(get(i, j), other.get(i, j)));
    }

    /** The difference from a matrix of the same shape. */
    public ExactMatrix minus(ExactMatrix other) {
        return plus(other.times(BigFraction.of(-1)));
    }

    /** The nearest doubles. */
    public Matrix toMatrix() {
        return Matrix.rowMajor(
                rows, columns, entries().mapToDouble(BigFraction::doubleValue).toArray());
    }

    @Nullable
    IntegerMatrix integers() {
        return integers;
    }

    Stream<BigFraction> entries() {
        return IntStream.range(0, rows * columns).mapToObj(k -> get(k / columns, k % columns));
    }

    ExactMatrix select(int[] rowIndexes, int[] columnIndexes) {
        return integers != null
                ? ofElements(field, integers.select(rowIndexes, columnIndexes))
                : of(field, rowIndexes.length, columnIndexes.length, (i, j) -> get(rowIndexes[i], columnIndexes[j]));
    }

    /** Matrices of one height, side by side. */
    static ExactMatrix beside(Field field, int height, List<ExactMatrix> parts) {
        BigFraction[] byColumns =
                parts.stream().flatMap(part -> part.transpose().entries()).toArray(BigFraction[]::new);
        return of(
                field,
                height,
                parts.stream().mapToInt(ExactMatrix::columns).sum(),
                (i, j) -> byColumns[j * height + i]);
    }

    /** The row-major position of the first entry that is not zero, or −1. */
    int firstNonZero() {
        return IntStream.range(0, rows * columns)
                .filter(k -> get(k / columns, k % columns).signum() != 0)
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
                && entries().toList().equals(matrix.entries().toList());
    }

    @Override
    public int hashCode() {
        return 31 * rows + entries().toList().hashCode();
    }

    @Override
    public String toString() {
        return shape() + " "
                + IntStream.range(0, rows)
                        .mapToObj(i -> IntStream.range(0, columns)
                                .mapToObj(j -> get(i, j))
                                .toList())
                        .toList();
    }

    /** A matrix given entry by entry. */
    @FunctionalInterface
    public interface Entries {
        /** The entry at a place. */
        BigFraction at(int row, int column);
    }
}
