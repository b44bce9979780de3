package io.dyad.internal.cpu;

/**
 * What a factorization in floats watches for.
 *
 * @param leastPivot under which it may give up
 * @param flushes whether it keeps {@link Subnormals} out of its factors
 */
public record Safeguards(float leastPivot, boolean flushes) {
    /** For doubles, which keep every entry and go on to the end. */
    public static final Safeguards NONE = new Safeguards(0, false);
}
