package io.dyad.internal.band;

import io.dyad.internal.cpu.Triangle;
import io.dyad.internal.cpu.Trsm;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.ScaledProduct;

/** A triangle or a diagonal, which is read where it lies (trtrs, tbtrs). */
record TriangularBand(Compute compute, Dense a) implements BandFactors {
    @Override
    public void solveInPlace(Dense b, boolean transposed) {
        Dense lines = a.byLines();
        boolean across = transposed == a.isRowMajor();
        Triangle triangle = lines.structure.below() == 0
                ? (across ? Triangle.UPPER_TRANSPOSED : Triangle.UPPER)
                : (across ? Triangle.NONUNIT_LOWER_TRANSPOSED : Triangle.NONUNIT_LOWER);
        int reach = a.structure.below() + a.structure.above();
        compute.bySides(
                b,
                2.0 * a.rows * (reach + 1),
                (scratch, x) -> Trsm.solve(scratch, triangle, lines.view(scratch), reach, x));
    }

    @Override
    public double largestMade() {
        return 0;
    }

    @Override
    public ScaledProduct determinant() {
        return ScaledProduct.of(1, a.rows, a.data, a.offset, a.rowStep + a.columnStep);
    }

    /** Only the product of the diagonal rounds. */
    @Override
    public double determinantError() {
        return determinant().mantissa() == 0 ? Double.POSITIVE_INFINITY : a.rows * Dense.EPSILON;
    }
}
