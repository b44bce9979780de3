package io.dyad;

import java.util.Locale;

/** What became of one member of a batch. */
public enum Status {
    /** It has its answer. */
    OK,
    /** Its matrix is singular at the tolerance, or may be. */
    SINGULAR,
    /** Its input has NaN or an infinity, or its answer overflows. */
    NON_FINITE;

    /** The name that the command and Spark print: {@code ok}, {@code singular} or {@code non-finite}. */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
