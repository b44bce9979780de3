package io.dyad;

/** Which signs a quadratic form xᵀAx takes for x ≠ 0. */
public enum Definiteness {
    /** Always positive. An empty matrix counts as this. */
    POSITIVE_DEFINITE,
    /** Positive or zero. */
    POSITIVE_SEMIDEFINITE,
    /** Always negative. */
    NEGATIVE_DEFINITE,
    /** Negative or zero. */
    NEGATIVE_SEMIDEFINITE,
    /** Both positive and negative. */
    INDEFINITE,
    /** Always zero. */
    ZERO
}
