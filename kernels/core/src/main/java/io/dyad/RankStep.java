package io.dyad;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.rank.WedderburnStep;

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
        WedderburnStep step = WedderburnStep.take(compute, a.dense, column, row);
        return new RankStep(new Matrix(step.left()), new Matrix(step.right()), new Matrix(step.remainder()));
    }
}
