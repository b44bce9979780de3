package io.dyad.internal.refine;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.dense.Scaling;
import java.util.stream.IntStream;

/** ‖b − Ax‖₂ for an x as the caller gets it, in doubled precision. */
public final class ResidualNorms {
    private ResidualNorms() {}

    /** Takes A under a scaling, which keeps the products in range, and B and X as the caller has them. */
    public static double[] of(Compute compute, Scaling scaling, Dense scaled, Dense b, Dense x) {
        Scaling sides = scaling.forSides(b);
        Dense residuals = compute.copy(sides.applyTo(b));
        Dense unknowns = scaling.ofUnknowns(sides).inverse().applyTo(x);
        Residuals.subtractDoubled(compute, scaled, compute.copy(unknowns.transposed()), residuals);
        return lengths(compute, sides.inverse().applyTo(residuals));
    }

    /** Each column's 2-norm. */
    public static double[] lengths(Compute compute, Dense columns) {
        Dense rows = compute.copy(columns.transposed());
        return IntStream.range(0, rows.rows)
                .mapToDouble(side -> Norms.frobenius(compute.primitivesFor(rows), rows.block(side, 0, 1, rows.columns)))
                .toArray();
    }
}
