package io.dyad.internal.rank;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;

/**
 * The rank-one reduction A − (Ay)(vᵀA)/(vᵀAy) of Wedderburn (1934) and Egerváry (1960), as the dyad left·right and the
 * remainder.
 */
public record WedderburnStep(Dense left, Dense right, Dense remainder) {
    /** Takes a column y and a row v that fit A, all finite. */
    public static WedderburnStep take(Compute compute, Dense a, Dense y, Dense v) {
        Dense image = compute.multiply(a, y);
        double pivot =
                compute.requireInRange("v'Ay", compute.multiply(v, image)).get(0, 0);
        double terms = compute.terms(v, compute.terms(a, y)).get(0, 0);
        if (Math.abs(pivot) <= RankRequest.defaultRelative(a.rows, a.columns) * terms) {
            throw new IllegalArgumentException(
                    "v'Ay is " + pivot + ", which is zero to rounding: these vectors give no step");
        }
        Dense left = Dense.of(a.rows, 1, (i, j) -> image.get(i, 0) / pivot);
        Dense right = compute.multiply(v, a);
        Dense remainder = compute.copy(a);
        compute.subtractProduct(left, right, remainder);
        return new WedderburnStep(left, right, compute.requireInRange("the remainder", remainder));
    }
}
