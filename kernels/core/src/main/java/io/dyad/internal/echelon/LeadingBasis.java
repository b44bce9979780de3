package io.dyad.internal.echelon;

import io.dyad.Pivoting;
import io.dyad.internal.cpu.RowSwaps;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.lu.LuFactors;
import io.dyad.internal.rank.CoordinateNoise;
import io.dyad.internal.rank.RankFactors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The later columns' coordinates in the first r, from those in the pivot columns. At a high rank most pivots lie among the first
 * r already, so one small block exchange replaces an LU of order r.
 */
final class LeadingBasis {
    /** Under this rank the LU takes no time, and is a little more accurate. */
    private static final int LEAST_RANK = 128;

    /** The estimate of the pivot block's smallest value may be this much too large. */
    private static final double OPTIMISM = 4;

    private LeadingBasis() {}

    /** Null unless this way pays, the first r columns are surely independent beyond the noise, and no coordinate may be stray. */
    static @Nullable Dense coordinates(RankFactors factors, double noise) {
        Compute compute = factors.compute;
        int r = factors.rank;
        int others = factors.columns() - r;
        if (r < LEAST_RANK || others > r / 2) {
            return null;
        }
        int[] order = factors.columnOrder;
        int[] place = RowSwaps.inverse(order);
        int[] leaving = IntStream.range(0, r).filter(k -> order[k] >= r).toArray();
        int[] entering =
                IntStream.range(0, others).filter(j -> order[r + j] < r).toArray();
        Dense pivoted = factors.pivotedCoordinates();
        Dense later = Dense.of(
                r, others, (k, j) -> place[r + j] >= r ? pivoted.get(k, place[r + j] - r) : place[r + j] == k ? 1 : 0);

        // Each row is weighed by its pivot, so that the columns' units do not decide the exchange's pivots.
        Scaling weights = Scaling.ofRows(IntStream.of(leaving)
                .map(k -> Scaling.exponent(factors.lu.get(k, k)))
                .toArray());
        LuFactors exchange =
                LuFactors.of(compute, weights.applyTo(pivoted.select(leaving, entering)), Pivoting.PARTIAL);
        if (exchange.firstZeroPivot() >= 0) {
            return null;
        }
        Dense entered = weights.applyTo(later.select(leaving, RowSwaps.identity(others)));
        exchange.solveInPlace(entered, false);
        compute.subtractProduct(pivoted.select(RowSwaps.identity(r), entering), entered, later);
        int[] rows = IntStream.range(0, r).map(j -> place[j]).toArray();
        for (int t = 0; t < leaving.length; t++) {
            compute.copy(entered.block(t, 0, 1, others), later.block(leaving[t], 0, 1, others));
            rows[order[r + entering[t]]] = leaving[t];
        }
        Dense coordinates = later.select(rows, RowSwaps.identity(others));

        // The change of basis has an inverse of norm under 1 + ‖coordinates‖, and the left factor a norm under r.
        double smallest = factors.evidence.smallestKept()
                / (OPTIMISM * r * (1 + Norms.frobenius(compute.primitivesFor(coordinates), coordinates)));
        return smallest > noise && !CoordinateNoise.mayBeAmong(coordinates) ? coordinates : null;
    }
}
