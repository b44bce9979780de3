package io.dyad.exact;

/** PA = LU without rounding: row i of LU is row {@code rowOrder[i]} of A. Immutable. */
public final class ExactLu {
    private final Elimination elimination;

    ExactLu(Elimination elimination) {
        this.elimination = elimination;
    }

    /** L: m×min(m, n), with ones on its diagonal. */
    public ExactMatrix lower() {
        return elimination.lower();
    }

    /** U: min(m, n)×n. Under partial pivoting it is in echelon form. */
    public ExactMatrix upper() {
        return elimination.upper();
    }

    /** Which row of A each row of LU is. */
    public int[] rowOrder() {
        return elimination.rowOrder.clone();
    }
}
