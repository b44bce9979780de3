package io.dyad.internal.fit;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.rank.RankEvidence;
import io.dyad.internal.rank.RankFactors;
import io.dyad.internal.rank.RankReduction;
import io.dyad.internal.rank.RankRequest;
import io.dyad.spi.Primitives;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Projection} for columns of which some are nearly combinations C of the others, S. The Gram matrix shows which, and C.
 * What is left of them, E, is lost in its rounding, and is taken from the data: M = [S E]·[I C; 0 I]. That is one block step of
 * Gram–Schmidt, and costs in proportion to the columns of E.
 */
final class Deflation {
    /** Pivots of the Gram matrix above this share of its norm leave S some binary orders clear of {@link Projection}'s limit. */
    private static final RankRequest SAFE_PIVOTS = new RankRequest(0x1p-24, 0, Integer.MAX_VALUE, false, false);

    /** Rounding grows with the steps of elimination, not with the observations, so it is taken to stop a digit above n·ε. */
    private static final int COUNTED_ASPECT = 16;

    private Deflation() {}

    /** The share of a matrix's norm that may be the rounding of so many steps. */
    static double rounding(int steps) {
        return COUNTED_ASPECT * Dense.EPSILON * steps;
    }

    /**
     * For some columns of an equilibrated matrix. Null unless they are clearly independent.
     *
     * @param gram that of the whole matrix
     */
    static @Nullable Projection of(Compute compute, Dense a, int[] chosen, Dense gram, double @Nullable [] weights) {
        Dense square = gram.select(chosen, chosen);
        RankFactors pivots = RankReduction.run(compute.onHost(), square, SAFE_PIVOTS, Scaling.NONE);
        int kept = pivots.rank;
        // With more to take from the data, a whole reduction costs no more, and takes less memory.
        if (kept == 0 || chosen.length - kept > Math.max(1, chosen.length / 4)) {
            return null;
        }
        int[] order = Arrays.stream(pivots.columnOrder).map(k -> chosen[k]).toArray();
        int[] safe = Arrays.copyOf(order, kept);
        Dense coordinates = pivots.pivotedCoordinates();
        Dense rest = a.gatherColumns(
                Arrays.copyOfRange(order, kept, order.length),
                Dense.zeros(coordinates.columns, a.rows).transposed());
        Dense combinations = coordinates.scatterRows(safe, a.columns);
        if (rest.columns == 1) {
            compute.subtractProduct(a, combinations.data, 0, rest.data, rest.offset);
        } else {
            compute.subtractProduct(combinations.transposed(), a.transposed(), rest.transposed());
        }

        Primitives primitives = compute.primitivesFor(a);
        double norm = Math.sqrt(pivots.evidence.norm());
        double least =
                RankEvidence.CLEAR_GAP * rounding(a.columns) * norm * (1 + Norms.largest(primitives, coordinates));
        double usualLength =
                Math.sqrt(Arrays.stream(square.diagonal()).average().orElseThrow());
        Dense upper = Dense.identity(order.length);
        compute.copy(coordinates, upper.block(0, kept, kept, rest.columns));
        for (int k = 0; k < rest.columns; k++) {
            double length = Norms.frobenius(primitives, rest.column(k));
            if (!(length > least)) {
                return null;
            }
            double unit = Math.scalb(1.0, Math.getExponent(length / usualLength));
            primitives.scale(a.rows, 1 / unit, rest.data, rest.index(0, k));
            upper.set(kept + k, kept + k, unit);
        }

        LeftFactor left = new LeftFactor(compute, a, safe, rest);
        Dense bordered = gram.select(order, order);
        Dense products = left.negatedProducts(weights == null ? rest : Weights.multiply(weights, compute.copy(rest)))
                .negate();
        compute.copy(products, bordered.block(0, kept, order.length, rest.columns));
        compute.copy(products.transposed(), bordered.block(kept, 0, rest.columns, order.length));
        Projection projection = new Projection(a.columns, order, left, upper, bordered, weights).repaired();
        double smallest = projection.smallestValue();
        return smallest > least ? projection.readyFor(norm, smallest / norm) : null;
    }
}
