package io.dyad.internal.scale;

import java.util.Locale;

/** How a matrix was factored. */
public enum Method {
    MIXED_LU,
    LU,
    ROOK,
    MIXED_CHOLESKY,
    CHOLESKY,
    BAND,
    TRIANGULAR,
    LDL,
    RANK_REDUCTION;

    /** Whether the factors are in floats. */
    public boolean isMixed() {
        return this == MIXED_LU || this == MIXED_CHOLESKY;
    }

    /** The name that users see. Cholesky has one for both precisions. */
    public String label() {
        return (this == MIXED_CHOLESKY ? CHOLESKY : this)
                .name()
                .toLowerCase(Locale.ROOT)
                .replace('_', ' ');
    }
}
