package io.dyad.internal.scale;

import java.util.Locale;

/** How a matrix was factored. */
public enum Method {
    MIXED_LU,
    LU,
    ROOK,
    LDL,
    RANK_REDUCTION;

    /** The name that users see. */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
