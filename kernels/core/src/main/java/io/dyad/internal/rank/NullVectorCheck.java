package io.dyad.internal.rank;

import io.dyad.internal.cpu.RowSwaps;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Holds a reduction's null vectors against the matrix, which is given under the reduction's scaling. If |Av| ≤ δ·|A||v| in
 * every row, a relative change of δ to each entry makes v exact (Oettli and Prager 1964), so the dependence holds in any units.
 * A v that fails may owe its small Av to the scaling alone, as in a chain of large factors.
 */
public final class NullVectorCheck {
    /** The rows of A that are copied at once. */
    private static final int BAND = 256;

    private NullVectorCheck() {}

    /** Whether the left null vectors hold, given the reduction's {@link RankFactors#cleanRowCoordinates}. */
    public static boolean holdAmongRows(Dense a, RankFactors factors, Dense coordinates) {
        return amplification(factors, a.transposed(), factors.rowOrder, coordinates) == null;
    }

    /** A column of the sizes that the unknowns take along the vectors that fail, or null if none does. */
    public static @Nullable Dense hiddenSizes(Dense a, RankFactors factors) {
        return factors.rank == Math.min(a.rows, a.columns)
                ? null
                : amplification(factors, a, factors.columnOrder, factors.cleanCoordinates());
    }

    /** For each column, the largest ‖A‖|v| / ‖Av‖ among the vectors that fail, and at least 1; or null if none fails. */
    private static @Nullable Dense amplification(RankFactors factors, Dense a, int[] order, Dense coordinates) {
        double[] misses = misses(factors.compute, a, order, coordinates);
        if (!areZero(misses)) {
            double[] without = misses(factors.compute, a, order, withoutNoise(coordinates, factors.evidence));
            Arrays.setAll(misses, k -> without[k] == 0 ? 0 : misses[k]);
        }
        if (areZero(misses)) {
            return null;
        }
        double[] sizes = new double[a.columns];
        Arrays.fill(sizes, 1);
        for (int k = 0; k < misses.length; k++) {
            double size = misses[k] == 0 ? 1 : factors.evidence.norm() / misses[k];
            sizes[order[factors.rank + k]] = size;
            for (int t = 0; t < factors.rank; t++) {
                sizes[order[t]] = Math.max(sizes[order[t]], size * Math.abs(coordinates.get(t, k)));
            }
        }
        return Dense.wrap(a.columns, 1, sizes);
    }

    private static boolean areZero(double[] misses) {
        return Arrays.stream(misses).allMatch(miss -> miss == 0);
    }

    /** A second try: an ill-conditioned basis leaves errors of ε/rcond where coordinates should be zero. */
    private static Dense withoutNoise(Dense coordinates, RankEvidence evidence) {
        double[] largest = Norms.largestByColumn(coordinates);
        double noise = coordinates.rows * Dense.EPSILON / evidence.rcond();
        return Dense.of(
                coordinates.rows,
                coordinates.columns,
                (t, k) -> Math.abs(coordinates.get(t, k)) <= noise * largest[k] ? 0 : coordinates.get(t, k));
    }

    /** For each free column, the largest |Av| among the rows that its null vector fails; 0 if it fails none. */
    private static double[] misses(Compute compute, Dense a, int[] order, Dense coordinates) {
        // Up to this δ, no scaling could show a clear gap above the tolerance.
        double delta = RankEvidence.CLEAR_GAP * Math.min(a.rows, a.columns) * Dense.EPSILON;
        int[] basis = Arrays.copyOf(order, coordinates.rows);
        int[] free = Arrays.copyOfRange(order, coordinates.rows, a.columns);
        Dense negatedSizes = coordinates.magnitudes().negate();
        double[] misses = new double[free.length];
        for (int top = 0; top < a.rows; top += BAND) {
            Dense band = a.block(top, 0, Math.min(BAND, a.rows - top), a.columns);
            Dense bound = band.select(RowSwaps.identity(band.rows), basis);
            Dense residuals = band.select(RowSwaps.identity(band.rows), free);
            Dense terms = residuals.magnitudes();
            compute.subtractProduct(bound, coordinates, residuals);
            compute.subtractProduct(bound.magnitudes(), negatedSizes, terms);
            for (int i = 0; i < band.rows; i++) {
                for (int k = 0; k < free.length; k++) {
                    double residual = Math.abs(residuals.get(i, k));
                    misses[k] = residual > delta * terms.get(i, k) ? Math.max(misses[k], residual) : misses[k];
                }
            }
        }
        return misses;
    }
}
