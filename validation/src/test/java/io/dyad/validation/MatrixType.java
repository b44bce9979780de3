package io.dyad.validation;

import io.dyad.Matrix;
import java.util.Random;

/** LAPACK's eleven test matrices for general systems. */
enum MatrixType {
    DIAGONAL,
    UPPER,
    LOWER,
    DENSE,
    FIRST_COLUMN_ZERO,
    LAST_COLUMN_ZERO,
    LATER_COLUMNS_ZERO,
    ILL_CONDITIONED,
    NEARLY_SINGULAR,
    TINY,
    HUGE;

    boolean isSingular() {
        return this == FIRST_COLUMN_ZERO || this == LAST_COLUMN_ZERO || this == LATER_COLUMNS_ZERO;
    }

    /** The power of two that the matrix is scaled by. */
    int exponent() {
        return this == TINY ? -972 : this == HUGE ? 972 : 0;
    }

    /** The matrix before that scaling. */
    Matrix unscaled(Random random, int m, int n) {
        int steps = Math.min(m, n);
        double[] values = Matrices.graded(steps, this == ILL_CONDITIONED ? 2e7 : this == NEARLY_SINGULAR ? 4.5e14 : 2);
        Matrix dense = Matrices.withSingularValues(random, m, n, values);
        // A dominant diagonal keeps the triangles well conditioned, as LAPACK's are.
        return Matrices.of(m, n, (i, j) -> switch (this) {
            case DIAGONAL -> i == j ? values[i] : 0;
            case UPPER -> i == j ? 1 + values[i] : j > i ? dense.get(i, j) : 0;
            case LOWER -> i == j ? 1 + values[i] : j < i ? dense.get(i, j) : 0;
            case FIRST_COLUMN_ZERO -> j == 0 ? 0 : dense.get(i, j);
            case LAST_COLUMN_ZERO -> j == steps - 1 ? 0 : dense.get(i, j);
            case LATER_COLUMNS_ZERO -> j >= steps / 2 ? 0 : dense.get(i, j);
            default -> dense.get(i, j);
        });
    }
}
