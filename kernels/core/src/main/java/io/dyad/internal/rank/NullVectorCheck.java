package io.dyad.internal.rank;

import io.dyad.internal.cpu.RowSwaps;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Holds a reduction's null vectors against the matrix, which is given under the reduction's scaling. If |Av| ≤ δ·|A||v| in
 * every row, a relative change of δ to each entry makes v exact (Oettli and Prager 1964), so the dependence holds in any units.
 * A v that fails may owe its small Av to the scaling alone, as in a chain of large factors.
 */
public final class NullVectorCheck {
    /** The rows of A that are copied at once. */
    private static final int BAND = 256;

    private final RankFactors factors;
    private final Dense a;
    private final int[] order;

    /** For each null vector, the largest |Av| among the rows that it fails, or 0 if it fails none; and that row. */
    private final double[] misses;

    private final int[] worstRows;

    /** For each column, the largest ‖A‖|v| / ‖Av‖ among the vectors that fail, and at least 1; or null while none does. */
    private double @Nullable [] sizes;

    /** Some of the free columns' coordinates. */
    private interface Pieces {
        Dense of(int from, int to);
    }

    private NullVectorCheck(RankFactors factors, Dense a, int[] order, Pieces pieces) {
        this.factors = factors;
        this.a = a;
        this.order = order;
        misses = new double[a.columns - factors.rank];
        worstRows = new int[misses.length];
        int piece = Math.max(RankFactors.PIECE, factors.rank);
        for (int from = 0; from < misses.length; from += piece) {
            check(from, pieces.of(from, Math.min(misses.length, from + piece)));
        }
    }

    /** Whether the left null vectors hold, given the reduction's {@link RankFactors#cleanRowCoordinates}. */
    public static boolean holdAmongRows(Dense a, RankFactors factors, Dense coordinates) {
        Pieces pieces = (from, to) -> coordinates.block(0, from, factors.rank, to - from);
        return new NullVectorCheck(factors, a.transposed(), factors.rowOrder, pieces).sizes == null;
    }

    /** A column of the sizes that the unknowns take along the vectors that fail, or null if none does. */
    public static @Nullable Dense hiddenSizes(Dense a, RankFactors factors) {
        double[] sizes = factors.rank == Math.min(a.rows, a.columns)
                ? null
                : new NullVectorCheck(factors, a, factors.columnOrder, factors::cleanCoordinates).sizes;
        return sizes == null ? null : Dense.wrap(a.columns, 1, sizes);
    }

    /** The row of A that each vector fails by most, if it fails any. The reduction may be of some of A's rows. */
    public static int[] worstRows(Dense a, RankFactors factors) {
        NullVectorCheck check = new NullVectorCheck(factors, a, factors.columnOrder, factors::cleanCoordinates);
        return IntStream.range(0, check.misses.length)
                .filter(k -> check.misses[k] > 0)
                .map(k -> check.worstRows[k])
                .toArray();
    }

    private void check(int from, Dense coordinates) {
        double[] found = misses(from, coordinates);
        if (Arrays.stream(found).allMatch(miss -> miss == 0)) {
            return;
        }
        double[] without = misses(from, withoutNoise(coordinates));
        for (int k = 0; k < found.length; k++) {
            misses[from + k] = without[k] == 0 ? 0 : found[k];
            if (misses[from + k] > 0) {
                raiseSizes(order[factors.rank + from + k], coordinates.column(k), factors.evidence.norm() / found[k]);
            }
        }
    }

    private void raiseSizes(int free, Dense coordinates, double size) {
        if (sizes == null) {
            sizes = new double[a.columns];
            Arrays.fill(sizes, 1);
        }
        sizes[free] = size;
        for (int t = 0; t < factors.rank; t++) {
            sizes[order[t]] = Math.max(sizes[order[t]], size * Math.abs(coordinates.get(t, 0)));
        }
    }

    /** A second try: an ill-conditioned basis leaves errors of ε/rcond where coordinates should be zero. */
    private Dense withoutNoise(Dense coordinates) {
        double[] largest = Norms.largestByColumn(coordinates);
        double noise = coordinates.rows * Dense.EPSILON / factors.evidence.rcond();
        return Dense.of(
                coordinates.rows,
                coordinates.columns,
                (t, k) -> Math.abs(coordinates.get(t, k)) <= noise * largest[k] ? 0 : coordinates.get(t, k));
    }

    /** Reads only the columns that these vectors touch, a band of rows at a time. */
    private double[] misses(int from, Dense coordinates) {
        // Up to this δ, no scaling could show a clear gap above the tolerance.
        double delta = RankEvidence.CLEAR_GAP * Math.min(a.rows, a.columns) * Dense.EPSILON;
        double[] largest = Norms.largestByColumn(coordinates.transposed());
        int[] touched =
                IntStream.range(0, factors.rank).filter(t -> largest[t] != 0).toArray();
        Dense weights = coordinates.select(touched, RowSwaps.identity(coordinates.columns));
        Dense negatedSizes = weights.magnitudes().negate();
        int[] basis = Arrays.stream(touched).map(t -> order[t]).toArray();
        int[] free = Arrays.copyOfRange(order, factors.rank + from, factors.rank + from + coordinates.columns);
        double[] found = new double[free.length];
        Dense boundRoom = a.likeRoom(Math.min(BAND, a.rows), basis.length);
        Dense freeRoom = Dense.zeros(boundRoom.rows, free.length);
        Dense termRoom = Dense.zeros(boundRoom.rows, free.length);
        for (int top = 0; top < a.rows; top += BAND) {
            Dense band = a.block(top, 0, Math.min(BAND, a.rows - top), a.columns);
            Dense bound = band.gatherColumns(basis, boundRoom);
            Dense residuals = band.gatherColumns(free, freeRoom);
            Dense terms = band.gatherColumns(free, termRoom).dropSigns();
            factors.compute.subtractProduct(bound, weights, residuals);
            factors.compute.subtractProduct(bound.dropSigns(), negatedSizes, terms);
            for (int k = 0; k < free.length; k++) {
                for (int i = 0; i < band.rows; i++) {
                    double residual = Math.abs(residuals.get(i, k));
                    if (residual > delta * terms.get(i, k) && residual > found[k]) {
                        found[k] = residual;
                        worstRows[from + k] = top + i;
                    }
                }
            }
        }
        return found;
    }
}
