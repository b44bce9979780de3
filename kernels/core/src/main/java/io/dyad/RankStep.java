package io.dyad;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.rank.RankRequest;

/**
 * One rank-reducing step: A = left·right + remainder, where the remainder's rank is one less than A's, and it has y in
 * its null space and v in its left null space.
 *
 * @param left the column Ay/(vᵀAy)
 * @param right the row vᵀA
 * @param remainder what is left of A
 */
public record RankStep(Matrix left, Matrix right, Matrix remainder) {
    static RankStep take(Compute compute, Matrix a, double[] y, double[] v) {
        if (y.length != a.columns() || v.length != a.rows()) {
            throw new IllegalArgumentException("a " + a.dense.shape() + " matrix needs a y of " + a.columns()
                    + " entries and a v of " + a.rows() + ", but they have " + y.length + " and " + v.length);
        }
        Dense column = Dense.wrap(y.length, 1, y);
        Dense row = Dense.wrap(1, v.length, v);
        compute.requireFinite("the matrix", a.dense);
        compute.requireFinite("y", column);
        compute.requireFinite("v", row);
        Dense image = compute.multiply(a.dense, column);
        double pivot =
                compute.requireInRange("v'Ay", compute.multiply(row, image)).get(0, 0);
        double terms = 0;
        for (int i = 0; i < v.length; i++) {
            for (int j = 0; j < y.length; j++) {
                terms += Math.abs(a.get(i, j) * y[j] * v[i]);
            }
        }
        if (Math.abs(pivot) <= RankRequest.defaultRelative(v.length, y.length) * terms) {
            throw new IllegalArgumentException(
                    "v'Ay is " + pivot + ", which is zero to rounding: these vectors give no step");
        }
        Dense left = Dense.of(v.length, 1, (i, j) -> image.get(i, 0) / pivot);
        Dense right = compute.multiply(row, a.dense);
        Dense remainder = compute.copy(a.dense);
        compute.subtractProduct(left, right, remainder);
        return new RankStep(
                new Matrix(left), new Matrix(right), new Matrix(compute.requireInRange("the remainder", remainder)));
    }
}
