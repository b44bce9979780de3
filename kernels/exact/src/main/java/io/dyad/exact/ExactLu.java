package io.dyad.exact;

import java.util.function.Supplier;

/** PA = LU without rounding: row i of LU is row {@code rowOrder[i]} of A. Immutable. */
public final class ExactLu {
    private final int[] rowOrder;
    private final Supplier<ExactMatrix> lower;
    private final Supplier<ExactMatrix> upper;

    ExactLu(int[] rowOrder, Supplier<ExactMatrix> lower, Supplier<ExactMatrix> upper) {
        this.rowOrder = rowOrder;
        this.lower = lower;
        this.upper = upper;
    }

    ExactLu(Elimination elimination) {
        this(elimination.rowOrder, elimination::lower, elimination::upper);
    }

    /** L: m×min(m, n), with ones on its diagonal. */
    public ExactMatrix lower() {
        return lower.get();
    }

    /** U: min(m, n)×n. Under partial pivoting it is in echelon form. */
    public ExactMatrix upper() {
        return upper.get();
    }

    /** Which row of A each row of LU is. */
    public int[] rowOrder() {
        return rowOrder.clone();
    }
}
