package io.dyad.internal.solve;

import static io.dyad.internal.dense.Dense.EPSILON;

import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.rank.RankRequest;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;

/**
 * Which entries of a matrix may be rounding noise: those that have the size of their neighbours' rounding, where the
 * neighbours are in one unit. If those come in all sizes, a small entry is in just one more unit.
 */
final class Noise {
    /** The rounding of a few operations on a quantity is between these shares of it. */
    static final double MOST = 0x1p-45;

    static final double LEAST = 0x1p-64;

    /** Once there is noise, this much goes with it: a row's largest entry may be small by chance. */
    private static final double AT_A_STRETCH = 64 * MOST;

    /** Quantities in one unit are seldom further apart. */
    static final double ONE_UNIT = 0x1p-13;

    /** Entries that keep this near to one share of their rows are a column in a small unit, such as an intercept. */
    private static final double STEADY = 1.15;

    /** Numbers of everyday size are data: the constraints of a stiff system, or the springs beside a stiff support. */
    private static final double LEAST_EVERYDAY = 0x1p-10;

    private static final double MOST_EVERYDAY = 0x1p31;

    private Noise() {}

    /** A with zeros for what may be noise; A itself if nothing may. */
    static Dense erased(Dense a) {
        double[] rows = levels(a);
        double[] columns = levels(a.transposed());
        Dense clean = a;
        for (int i = 0; i < a.rows; i++) {
            for (int j = 0; j < a.columns; j++) {
                if (isUnder(a.get(i, j), Math.max(rows[i], columns[j]))) {
                    clean = clean == a ? Dense.of(a.rows, a.columns, a::get) : clean;
                    clean.set(i, j, 0);
                }
            }
        }
        return clean;
    }

    private static boolean isUnder(double entry, double level) {
        double magnitude = Math.abs(entry);
        return magnitude > 0 && magnitude <= level && (magnitude < LEAST_EVERYDAY || magnitude > MOST_EVERYDAY);
    }

    /** For each row, the magnitude up to which its entries may be noise, or 0. */
    static double[] levels(Dense a) {
        double[] largest = Norms.largestByColumn(a.transposed());
        boolean withinRows = hasNoiseWithinRows(a, largest);
        double wholeRows = levelOfWholeRows(a, largest);
        return Arrays.stream(largest)
                .map(value -> value <= wholeRows ? value : withinRows ? AT_A_STRETCH * value : 0)
                .toArray();
    }

    /**
     * Beside the largest of its row, which holds whatever the rows' units. A few entries may have other sizes by chance. Noise
     * is erratic, and does not fill most of several rows.
     */
    private static boolean hasNoiseWithinRows(Dense a, double[] largest) {
        DoubleSummaryStatistics noise = new DoubleSummaryStatistics();
        long otherSizes = 0;
        for (int i = 0; i < a.rows; i++) {
            for (int j = 0; j < a.columns; j++) {
                double share = Math.abs(a.get(i, j)) / largest[i];
                if (share >= LEAST && isUnder(a.get(i, j), MOST * largest[i])) {
                    noise.accept(share);
                } else if (share < ONE_UNIT && share > MOST * MOST && (share > AT_A_STRETCH || share < LEAST)) {
                    otherSizes++;
                }
            }
        }
        long count = noise.getCount();
        return count > 0
                && count >= 3 * otherSizes
                && (count < 3 || noise.getMax() > STEADY * noise.getMin())
                && 2 * count <= Math.max(2L, a.rows) * a.columns;
    }

    /**
     * Beside the largest of the matrix, which finds a row whose columns are noise too. That evidence is weaker, so the rows
     * must be very near ε or ε² times it, and no more than half: stiff supports do not make all else noise.
     */
    private static double levelOfWholeRows(Dense a, double[] largest) {
        double whole = Arrays.stream(largest).max().orElse(0);
        double tolerance = RankRequest.defaultRelative(a.rows, a.columns);
        double[] small = Arrays.stream(largest)
                .filter(value -> value > 0 && value < ONE_UNIT * whole)
                .toArray();
        boolean noise = 2 * small.length <= a.rows
                && Arrays.stream(small)
                        .allMatch(value -> isUnder(value, whole)
                                && (isNear(value / whole, tolerance) || isNear(Math.sqrt(value / whole), tolerance)));
        return noise ? Arrays.stream(small).max().orElse(0) : 0;
    }

    private static boolean isNear(double share, double tolerance) {
        return share <= tolerance && share >= EPSILON / 256;
    }
}
