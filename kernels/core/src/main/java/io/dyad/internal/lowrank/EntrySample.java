package io.dyad.internal.lowrank;

import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.spi.Primitives;
import java.util.SplittableRandom;

/**
 * Single entries of what the dyads so far leave of a matrix. They estimate its norm, and point to parts that the pivots have not reached.
 * Scattered entries find a small block far more often than the same number in whole rows would. The diagonal comes with them, and the line from corner to corner where that is another, since blocks lie along those.
 */
final class EntrySample {
    /** The random entries for each row and each column. */
    private static final int DENSITY = 4;

    private static final long SEED = 0x5EED;

    private final int[] rows;
    private final int[] columns;
    private final double[] values;

    /** The random entries come first. */
    private final int scattered;

    /** The root of how many entries each random one stands for. */
    private final double weight;

    EntrySample(int m, int n, Dense.Entries a) {
        int longer = Math.max(m, n);
        scattered = DENSITY * (m + n);
        rows = new int[scattered + (m == n ? m : m + n)];
        columns = new int[rows.length];
        values = new double[rows.length];
        weight = Math.sqrt((double) m * n / scattered);
        SplittableRandom random = new SplittableRandom(SEED);
        for (int t = 0; t < scattered; t++) {
            // Each line has its share, and the place along it is random.
            boolean ofRow = t < DENSITY * m;
            rows[t] = ofRow ? t / DENSITY : random.nextInt(m);
            columns[t] = ofRow ? random.nextInt(n) : t / DENSITY - m;
        }
        for (int k = 0; k < longer; k++) {
            rows[scattered + k] = (int) ((long) k * m / longer);
            columns[scattered + k] = (int) ((long) k * n / longer);
        }
        for (int k = 0, t = scattered + longer; t < values.length; k++, t++) {
            rows[t] = k;
            columns[t] = k;
        }
        for (int t = 0; t < values.length; t++) {
            values[t] = a.at(rows[t], columns[t]);
        }
    }

    int size() {
        return values.length;
    }

    /** Takes off the dyad of a column and a row. */
    void subtract(double[] column, double[] row) {
        for (int t = 0; t < values.length; t++) {
            values[t] -= column[rows[t]] * row[columns[t]];
        }
    }

    /** For a row that has been read, and of which nothing is left. */
    void clear(int row) {
        for (int t = 0; t < values.length; t++) {
            values[t] = rows[t] == row ? 0 : values[t];
        }
    }

    /** Estimates the Frobenius norm. */
    double norm(Primitives primitives) {
        Dense all = Dense.wrap(1, values.length, values);
        return Math.hypot(
                weight * Norms.frobenius(primitives, all.block(0, 0, 1, scattered)),
                Norms.frobenius(primitives, all.block(0, scattered, 1, values.length - scattered)));
    }

    int rowOfLargest(Primitives primitives) {
        return rows[primitives.indexOfLargest(values.length, values, 0)];
    }
}
