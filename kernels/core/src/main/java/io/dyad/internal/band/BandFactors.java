package io.dyad.internal.band;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.ScaledProduct;

/** What solves with a band, on the host: its LU, or the band itself if it is a triangle. */
public sealed interface BandFactors permits PivotedBand, TriangularBand {
    /** Takes a matrix whose structure is a band. */
    static BandFactors of(Compute compute, Dense a) {
        return a.structure.isTriangular() ? new TriangularBand(compute, a) : new PivotedBand(compute, a);
    }

    /** Overwrites a row-major B with A⁻¹B or A⁻ᵀB. No pivot is zero. */
    void solveInPlace(Dense b, boolean transposed);

    /** The largest magnitude that elimination has made. */
    double largestMade();

    /** It is zero just if a pivot is. */
    ScaledProduct determinant();

    /** Bounds its relative error. */
    double determinantError();
}
