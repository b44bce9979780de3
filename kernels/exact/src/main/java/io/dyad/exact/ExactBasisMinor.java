package io.dyad.exact;

import org.apache.commons.numbers.fraction.BigFraction;

/** The regular r×r block B of A in which the pivots' rows and columns meet, in the pivots' order. Immutable. */
public final class ExactBasisMinor {
    private final ExactRankFactorization factors;
    private final ExactMatrix a;
    private final int[] rows;
    private final BigFraction determinant;

    ExactBasisMinor(ExactRankFactorization factors, ExactMatrix a, int[] rows, BigFraction determinant) {
        this.factors = factors;
        this.a = a;
        this.rows = rows;
        this.determinant = determinant;
    }

    /** B's rows in A. */
    public int[] rows() {
        return rows.clone();
    }

    /** B's columns in A. */
    public int[] columns() {
        return factors.pivotColumns();
    }

    /** The minor's value, det B. */
    public BigFraction determinant() {
        return determinant;
    }

    /** B⁻¹. */
    public ExactMatrix inverse() {
        return Exact.inverse(a.select(rows, columns()));
    }

    /** The m×r matrix X with A = X·(the basis rows of A). */
    public ExactMatrix rowCoordinates() {
        return factors.left().times(inverse());
    }

    /** The r×n matrix Y with A = (the basis columns of A)·Y. */
    public ExactMatrix columnCoordinates() {
        return factors.right();
    }
}
