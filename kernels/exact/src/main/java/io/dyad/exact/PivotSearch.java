package io.dyad.exact;

import io.dyad.exact.internal.integer.IntegerMatrix;
import io.dyad.exact.internal.lifting.MinorTable;
import io.dyad.exact.internal.modular.SmallModulus;
import io.dyad.exact.internal.work.Meter;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;

/**
 * The rows that partial pivoting takes in a large rational matrix, with the elimination that follows from them. Doubles
 * guess the order, and the exact minors in that order prove it or show its first fault. The next guess starts from the
 * exact L, which has the same pivots as the matrix and none of its ill condition.
 */
final class PivotSearch {
    /** Magnitudes that are closer than this in doubles are guessed to be equal. */
    private static final double TIE = 1 + 1e-11;

    /** A guess costs about as much as so many of Bareiss's steps. */
    private static final int STEPS_PER_GUESS = 8;

    private final IntegerRows integers;
    private final int[] columnOrder;
    private final int rank;
    private final int height;

    private PivotSearch(IntegerRows integers, int[] columnOrder, int rank) {
        this.integers = integers;
        this.columnOrder = columnOrder;
        this.rank = rank;
        height = integers.matrix.rows;
    }

    /** What {@link Elimination#echelon} gives. */
    static Elimination eliminate(ExactMatrix a) {
        IntegerRows integers = Crossovers.forTable(a);
        return Optional.ofNullable(integers)
                .flatMap(rows -> guided(a, rows, Echelon.primesFor(a)))
                .orElseGet(() -> Elimination.echelon(a, a.columns()));
    }

    /** Nothing if the guesses have failed for as long as Bareiss's elimination takes. */
    static Optional<Elimination> guided(ExactMatrix a, IntegerRows integers, Iterable<SmallModulus> primes) {
        Echelon echelon = new LiftedEchelon(a, integers, Echelon.noSides(a), primes);
        int[] pivots = echelon.pivotColumns();
        int[] columns = IntStream.concat(Arrays.stream(pivots), Arrays.stream(echelon.freeColumns()))
                .toArray();
        PivotSearch search = new PivotSearch(integers, columns, pivots.length);
        IntegerMatrix left = integers.matrix.selectColumns(pivots);
        IntegerMatrix lower = left;
        int[] proved = {};
        for (int attempt = 0; attempt <= 1 + pivots.length / STEPS_PER_GUESS; attempt++) {
            int[] guess = search.guess(lower, proved);
            int[] order = Arrays.stream(MinorTable.regularOrder(left.selectRows(guess), primes))
                    .map(i -> guess[i])
                    .toArray();
            MinorTable table = MinorTable.of(integers.matrix.select(order, columns), pivots.length, primes);
            lower = search.lower(table, order);
            proved = search.provedOrder(lower, order);
            if (proved.length == a.rows() && Arrays.equals(proved, 0, pivots.length, order, 0, pivots.length)) {
                return Optional.of(search.elimination(table, lower, proved, pivots));
            }
        }
        return Optional.empty();
    }

    /** The table's pivot columns, on and under the diagonal, with the rows where the matrix has them. */
    private IntegerMatrix lower(MinorTable table, int[] order) {
        int[] place = new int[height];
        IntStream.range(0, height).forEach(i -> place[order[i]] = i);
        return IntegerMatrix.of(height, rank, (i, k) -> place[i] < k ? BigInteger.ZERO : table.get(place[i], k));
    }

    /** The true pivots up to the first that differs from an order's, and if none does, the other rows as well. */
    private int[] provedOrder(IntegerMatrix lower, int[] order) {
        int[] rows = IntStream.range(0, height).toArray();
        for (int k = 0; k < rank; k++) {
            Meter.checkInterrupt();
            int column = k;
            bringForward(
                    rows,
                    k,
                    (i, best) -> Elimination.isLarger(
                            lower.get(i, column), integers.scales[i], lower.get(best, column), integers.scales[best]));
            if (rows[k] != order[k]) {
                return Arrays.copyOf(rows, k + 1);
            }
        }
        return rows;
    }

    /** Partial pivoting in doubles, after the pivots that are proved. */
    private int[] guess(IntegerMatrix columns, int[] proved) {
        double[][] a = doubles(columns);
        int[] rows = IntStream.range(0, height).toArray();
        for (int k = 0; k < rank; k++) {
            Meter.checkInterrupt();
            int step = k;
            bringForward(
                    rows,
                    k,
                    (i, best) -> step < proved.length
                            ? i == proved[step]
                            : Math.abs(a[i][step]) > TIE * Math.abs(a[best][step]));
            double[] top = a[rows[k]];
            for (int i = k + 1; i < height && top[k] != 0; i++) {
                double[] row = a[rows[i]];
                double factor = row[k] / top[k];
                for (int j = k + 1; j < rank; j++) {
                    row[j] -= factor * top[j];
                }
            }
        }
        return rows;
    }

    /** Undoes the rows' scales, and brings each column's largest entry to about 1, which moves no pivot. */
    private double[][] doubles(IntegerMatrix columns) {
        double[][] a = new double[height][rank];
        for (int j = 0; j < rank; j++) {
            Meter.checkInterrupt();
            int column = j;
            int[] exponents = IntStream.range(0, height)
                    .map(i -> columns.get(i, column).signum() == 0
                            ? Integer.MIN_VALUE / 2
                            : columns.get(i, column).bitLength() - integers.scales[i].bitLength())
                    .toArray();
            int largest = Arrays.stream(exponents).max().orElseThrow();
            for (int i = 0; i < height; i++) {
                a[i][j] =
                        Math.scalb(mantissa(columns.get(i, j)) / mantissa(integers.scales[i]), exponents[i] - largest);
            }
        }
        return a;
    }

    private static double mantissa(BigInteger value) {
        return value.shiftRight(value.bitLength() - Long.SIZE).doubleValue();
    }

    /** Swaps the first of the best rows from a place on into that place. */
    private static void bringForward(int[] rows, int place, BiPredicate<Integer, Integer> beats) {
        int best = place;
        for (int i = place + 1; i < rows.length; i++) {
            best = beats.test(rows[i], rows[best]) ? i : best;
        }
        int held = rows[place];
        rows[place] = rows[best];
        rows[best] = held;
    }

    private Elimination elimination(MinorTable table, IntegerMatrix lower, int[] rowOrder, int[] pivots) {
        int[] place = new int[columnOrder.length];
        IntStream.range(0, place.length).forEach(j -> place[columnOrder[j]] = j);
        IntegerMatrix minors = IntegerMatrix.of(
                height,
                place.length,
                (i, j) -> place[j] < rank && place[j] <= i
                        ? lower.get(rowOrder[i], place[j])
                        : i < rank ? table.get(i, place[j]) : BigInteger.ZERO);
        return Elimination.finished(minors, integers.scales, rowOrder, pivots);
    }
}
