package io.dyad.internal.refine;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.dense.Scaling;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** b − Ax for an x as the caller gets it, in doubled precision, and its norms. */
public final class ResidualNorms {
    private ResidualNorms() {}

    /** Takes A under a scaling, which keeps the products in range, and B and X as the caller has them. */
    public static Dense residuals(Compute compute, Scaling scaling, Dense scaled, Dense b, Dense x) {
        Scaling sides = scaling.forSides(b);
        Dense residuals = compute.copy(sides.applyTo(b));
        Dense unknowns = scaling.ofUnknowns(sides).inverse().applyTo(x);
        Residuals.subtractDoubled(compute, scaled, compute.copy(unknowns.transposed()), residuals);
        return sides.inverse().applyTo(residuals);
    }

    /** Each column's √(Σ wᵢrᵢ²). With no weights, all are 1. */
    public static double[] lengths(Compute compute, Dense columns, double @Nullable [] weights) {
        Dense rows = weights == null
                ? compute.byRows(columns.transposed())
                : Dense.of(columns.columns, columns.rows, (side, i) -> Math.sqrt(weights[i]) * columns.get(i, side));
        return IntStream.range(0, rows.rows)
                .mapToDouble(side -> Norms.frobenius(compute.primitivesFor(rows), rows.block(side, 0, 1, rows.columns)))
                .toArray();
    }
}
