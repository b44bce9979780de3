package io.dyad.internal.cpu;

/** The triangles of packed row-major LU factors, as they are or transposed; and a lower one with a diagonal of its own. */
public enum Triangle {
    LOWER(true, true, false),
    UPPER(false, false, false),
    UPPER_TRANSPOSED(true, false, true),
    LOWER_TRANSPOSED(false, true, true),
    NONUNIT_LOWER(true, false, false),
    NONUNIT_LOWER_TRANSPOSED(false, false, true);

    /** Whether substitution runs from the first row down. */
    public final boolean forward;

    final boolean unit;
    final boolean transposed;

    Triangle(boolean forward, boolean unit, boolean transposed) {
        this.forward = forward;
        this.unit = unit;
        this.transposed = transposed;
    }
}
