package io.dyad.exact;

import io.dyad.Inertia;
import io.dyad.exact.internal.integer.Fractions;
import io.dyad.exact.internal.integer.IntegerMatrix;
import io.dyad.exact.internal.integer.IntegerProduct;
import io.dyad.exact.internal.work.Meter;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collections;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.numbers.fraction.BigFraction;

/**
 * Bareiss's elimination, over any {@link Field}, on rows scaled to integers. After k steps each remaining
 * entry is a minor of order k + 1, so dividing by the previous pivot is exact and no common factor is ever sought.
 * Entries under a pivot stay as they were, and give L.
 */
final class Elimination {
    /** An update is two products and a division, which costs about as much as four more. */
    static final double PRODUCTS_PER_UPDATE = 6;

    final int[] rowOrder;
    int rank;

    private final Field field;
    private final BigInteger[][] a;
    private final BigInteger[] scales;
    private final int columns;
    private final int[] pivotColumns;
    private int sign = 1;
    private double entryBits;

    private Elimination(Field field, IntegerMatrix entries, BigInteger[] scales) {
        this.field = field;
        this.scales = scales;
        columns = entries.columns;
        a = new BigInteger[entries.rows][columns];
        for (int i = 0; i < a.length; i++) {
            for (int j = 0; j < columns; j++) {
                a[i][j] = entries.get(i, j);
            }
        }
        rowOrder = IntStream.range(0, a.length).toArray();
        pivotColumns = new int[Math.min(a.length, columns)];
    }

    private static Elimination run(ExactMatrix matrix, BiConsumer<Elimination, Meter> steps) {
        IntegerRows integers = IntegerRows.of(matrix);
        Elimination elimination = new Elimination(matrix.field(), integers.matrix, integers.scales);
        elimination.entryBits = integers.matrix.meanBits();
        double total = IntStream.range(0, elimination.pivotColumns.length)
                .mapToDouble(elimination::stepCost)
                .sum();
        return Meter.run("eliminate", total, meter -> {
            steps.accept(elimination, meter);
            return elimination;
        });
    }

    private double stepCost(int step) {
        double words = 1 + entryBits * (field.isRational() ? step + 1 : 1) / Long.SIZE;
        return PRODUCTS_PER_UPDATE * (a.length - step) * (columns - step) * IntegerProduct.termCost(words, words);
    }

    /** A rational elimination whose entries were found in another way. The scales are in the matrix's own order. */
    static Elimination finished(IntegerMatrix entries, BigInteger[] scales, int[] rowOrder, int[] pivotColumns) {
        Elimination elimination = new Elimination(
                Field.RATIONALS,
                entries,
                Arrays.stream(rowOrder).mapToObj(i -> scales[i]).toArray(BigInteger[]::new));
        System.arraycopy(rowOrder, 0, elimination.rowOrder, 0, rowOrder.length);
        System.arraycopy(pivotColumns, 0, elimination.pivotColumns, 0, pivotColumns.length);
        elimination.rank = pivotColumns.length;
        return elimination;
    }

    /** Echelon form, with pivots in the first {@code pivotLimit} columns only. */
    static Elimination echelon(ExactMatrix matrix, int pivotLimit) {
        return run(matrix, (elimination, meter) -> {
            for (int column = 0; column < pivotLimit && elimination.rank < matrix.rows(); column++) {
                int row = elimination.largestIn(column);
                if (row >= 0) {
                    elimination.swapRows(elimination.rank, row);
                    elimination.step(column, meter);
                }
            }
        });
    }

    /** Takes diagonal pivots, passing over all-zero columns, until a zero has a non-zero entry under it. */
    static Elimination diagonal(ExactMatrix matrix) {
        return run(matrix, (elimination, meter) -> {
            for (int k = 0; k < elimination.pivotColumns.length; k++) {
                if (elimination.a[k][k].signum() == 0 && elimination.largestIn(k) >= 0) {
                    break;
                }
                elimination.step(k, meter);
            }
        });
    }

    /** Counts the pivots' signs under symmetric pivoting. */
    static Inertia inertia(ExactMatrix symmetric) {
        // One scale for all rows keeps the symmetry.
        BigInteger scale = IntegerRows.commonDenominator(symmetric.entries());
        Elimination done = run(symmetric.times(BigFraction.of(scale)), (elimination, meter) -> {
            while (elimination.makeDiagonalPivot()) {
                elimination.step(elimination.rank, meter);
            }
        });
        int positive = (int) IntStream.range(0, done.rank)
                .filter(k -> done.a[k][k].signum() == done.previousPivot(k).signum())
                .count();
        return new Inertia(positive, done.rank - positive, symmetric.rows() - done.rank);
    }

    /** Brings a non-zero to the next diagonal place by a congruence; false if all that remains is zero. */
    private boolean makeDiagonalPivot() {
        for (int i = rank; i < a.length; i++) {
            int partner = largestIn(i);
            if (partner < 0) {
                continue;
            }
            // One of the two signs leaves 2·a(i, partner) ± a(partner, partner) non-zero.
            if (a[i][i].signum() == 0) {
                BigInteger factor =
                        BigInteger.valueOf(a[i][partner].signum() == -a[partner][partner].signum() ? -1 : 1);
                for (int j = rank; j < a.length; j++) {
                    a[i][j] = a[i][j].add(factor.multiply(a[partner][j]));
                }
                for (int j = rank; j < a.length; j++) {
                    a[j][i] = a[j][i].add(factor.multiply(a[j][partner]));
                }
            }
            swapRows(rank, i);
            for (BigInteger[] row : a) {
                Collections.swap(Arrays.asList(row), rank, i);
            }
            return true;
        }
        return false;
    }

    /** The first remaining row of largest magnitude, as partial pivoting picks it; in GF(p) the first non-zero. */
    private int largestIn(int column) {
        int best = -1;
        for (int i = rank; i < a.length; i++) {
            if (a[i][column].signum() != 0
                    && (best < 0
                            || (field.isRational()
                                    && isLarger(a[i][column], scales[i], a[best][column], scales[best])))) {
                best = i;
            }
        }
        return best;
    }

    /** Compares the magnitudes of two entries, each over its row's scale. */
    static boolean isLarger(BigInteger entry, BigInteger scale, BigInteger other, BigInteger otherScale) {
        return entry.abs().multiply(otherScale).compareTo(other.abs().multiply(scale)) > 0;
    }

    private void swapRows(int first, int second) {
        Collections.swap(Arrays.asList(a), first, second);
        Collections.swap(Arrays.asList(scales), first, second);
        int held = rowOrder[first];
        rowOrder[first] = rowOrder[second];
        rowOrder[second] = held;
        sign = first == second ? sign : -sign;
    }

    private void step(int column, Meter meter) {
        BigInteger[] top = a[rank];
        UnaryOperator<BigInteger> divide = field.divider(previousPivot(rank));
        for (int i = rank + 1; i < a.length && top[column].signum() != 0; i++) {
            BigInteger[] row = a[i];
            for (int j = column + 1; j < columns; j++) {
                Meter.checkInterrupt();
                row[j] = divide.apply(row[j].multiply(top[column]).subtract(row[column].multiply(top[j])));
            }
        }
        meter.add(stepCost(rank));
        pivotColumns[rank++] = column;
    }

    /** The last non-zero pivot before a step, or 1. */
    private BigInteger previousPivot(int step) {
        for (int k = step - 1; k >= 0; k--) {
            if (a[k][pivotColumns[k]].signum() != 0) {
                return a[k][pivotColumns[k]];
            }
        }
        return BigInteger.ONE;
    }

    int[] pivotColumns() {
        return Arrays.copyOf(pivotColumns, rank);
    }

    /** The minor in the first k pivots' rows and columns, in the pivots' order. */
    BigFraction minor(int k) {
        return k == 0
                ? BigFraction.ONE
                : field.quotient(
                        a[k - 1][pivotColumns[k - 1]],
                        Arrays.stream(scales, 0, k).reduce(BigInteger.ONE, BigInteger::multiply));
    }

    BigFraction determinant() {
        return rank < a.length
                ? BigFraction.ZERO
                : sign > 0 ? minor(rank) : field.element(Fractions.negate(minor(rank)));
    }

    ExactMatrix lower() {
        return ExactMatrix.of(field, a.length, pivotColumns.length, (i, k) -> {
            if (k >= rank || i <= k || a[i][pivotColumns[k]].signum() == 0) {
                return i == k ? BigFraction.ONE : BigFraction.ZERO;
            }
            return Fractions.of(a[i][pivotColumns[k]].multiply(scales[k]), a[k][pivotColumns[k]].multiply(scales[i]));
        });
    }

    ExactMatrix upper() {
        return ExactMatrix.of(
                field,
                pivotColumns.length,
                columns,
                (k, j) -> k >= rank || j < pivotColumns[k]
                        ? BigFraction.ZERO
                        : Fractions.of(a[k][j], previousPivot(k).multiply(scales[k])));
    }

    /** Whether a column past the pivot limit is a combination of the pivot columns. */
    boolean isSpanned(int column) {
        return largestIn(column) < 0;
    }

    /** Columns in terms of the pivot columns. By Cramer's rule each, times the last pivot, is of integers. */
    ExactMatrix coordinates(int[] chosen) {
        BigInteger last = previousPivot(rank);
        BigInteger[][] x = new BigInteger[rank][chosen.length];
        for (int k = rank - 1; k >= 0; k--) {
            UnaryOperator<BigInteger> divide = field.divider(a[k][pivotColumns[k]]);
            for (int c = 0; c < chosen.length; c++) {
                Meter.checkInterrupt();
                int j = chosen[c];
                BigInteger sum = j < pivotColumns[k] ? BigInteger.ZERO : a[k][j].multiply(last);
                for (int t = k + 1; t < rank && pivotColumns[t] <= j; t++) {
                    sum = sum.subtract(a[k][pivotColumns[t]].multiply(x[t][c]));
                }
                x[k][c] = divide.apply(sum);
            }
        }
        return ExactMatrix.of(field, rank, chosen.length, (k, c) -> Fractions.of(x[k][c], last));
    }
}
