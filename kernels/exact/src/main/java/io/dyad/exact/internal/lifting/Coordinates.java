package io.dyad.exact.internal.lifting;

import io.dyad.exact.internal.integer.IntegerMatrix;
import io.dyad.exact.internal.work.Meter;
import io.dyad.internal.dense.Dense;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * Columns in terms of a basis. Each is proved: to be the given combination, or to be none. The fractions are not in
 * lowest terms. Immutable.
 */
public final class Coordinates {
    /** The columns that are lifted together: enough for the tile, and few enough for their digits to take little room. */
    private static final int CHUNK = 96;

    /** What a digit costs to put into its number, in operations of the tile. */
    private static final double PER_DIGIT = 1500;

    private final BigInteger[][] numerators;

    /** Zero for a column that is not spanned. */
    private final BigInteger[] denominators;

    private Coordinates(int columns) {
        numerators = new BigInteger[columns][0];
        denominators = new BigInteger[columns];
        Arrays.fill(denominators, BigInteger.ZERO);
    }

    static Coordinates of(Basis basis, IntegerMatrix columns) {
        Coordinates result = new Coordinates(columns.columns);
        if (columns.columns == 0) {
            return result;
        }
        IntegerMatrix b = columns.selectRows(basis.rowOrder);
        double perColumn =
                Denominator.expectedSteps(basis, b) / 2.0 * (Lifting.stepCost(basis) + PER_DIGIT * basis.rank);
        return Meter.run("lift", Denominator.expectedCost(basis, b) + perColumn * b.columns, meter -> {
            int[] open = IntStream.range(0, b.columns).toArray();
            for (int attempt = 0, steps = 0; open.length > 0; attempt++) {
                Denominator guess = Denominator.guess(basis, b.selectColumns(open), attempt, 2 * steps, meter);
                IntStream.Builder failed = IntStream.builder();
                for (int from = 0; from < open.length; from += CHUNK) {
                    int[] chunk = Arrays.copyOfRange(open, from, Math.min(open.length, from + CHUNK));
                    result.lift(basis, b.selectColumns(chunk), chunk, guess, failed, meter);
                }
                open = failed.build().toArray();
                steps = guess.steps();
            }
            return result;
        });
    }

    private void lift(Basis basis, IntegerMatrix b, int[] places, Denominator guess, IntConsumer failed, Meter meter) {
        Lifting lifting = new Lifting(basis, b, guess.value());
        List<int[]> digits = new ArrayList<>();
        int limit = guess.steps() + lifting.trail();
        for (int settled = 0; settled < b.columns && digits.size() < limit; ) {
            digits.add(byColumns(lifting.step()));
            meter.add(Lifting.stepCost(basis) * b.columns);
            while (settled < b.columns && (lifting.isRefuted(settled) || lifting.isSolved(settled))) {
                settled++;
            }
        }
        Radix radix = new Radix(basis.prime);
        int[][] planes = digits.toArray(int[][]::new);
        for (int j = 0; j < b.columns; j++) {
            if (lifting.isSolved(j)) {
                numerators[places[j]] = IntStream.range(j * basis.rank, (j + 1) * basis.rank)
                        .mapToObj(at -> radix.value(t -> planes[t][at], planes.length))
                        .toArray(BigInteger[]::new);
                denominators[places[j]] = guess.value();
                meter.add(PER_DIGIT * basis.rank * planes.length);
            } else if (!lifting.isRefuted(j)) {
                failed.accept(places[j]);
            }
        }
    }

    private static int[] byColumns(Dense digit) {
        int[] values = new int[digit.rows * digit.columns];
        for (int i = 0; i < digit.rows; i++) {
            for (int j = 0; j < digit.columns; j++) {
                values[j * digit.rows + i] = (int) digit.get(i, j);
            }
        }
        return values;
    }

    /** These columns, then those. */
    Coordinates followedBy(Coordinates more) {
        Coordinates both = new Coordinates(columns() + more.columns());
        Arrays.setAll(both.numerators, j -> j < columns() ? numerators[j] : more.numerators[j - columns()]);
        Arrays.setAll(both.denominators, j -> j < columns() ? denominators[j] : more.denominators[j - columns()]);
        return both;
    }

    public int columns() {
        return denominators.length;
    }

    public boolean isSpanned(int column) {
        return denominators[column].signum() > 0;
    }

    /** The array must not be changed. */
    public BigInteger[] numerators(int column) {
        return numerators[column];
    }

    public BigInteger denominator(int column) {
        return denominators[column];
    }
}
