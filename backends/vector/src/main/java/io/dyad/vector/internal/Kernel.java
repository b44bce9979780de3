package io.dyad.vector.internal;

/**
 * The groups of vector loops that work moves over to one at a time. They are bits, so that the smallest jobs can afford to ask
 * for them, and those that gain most for their compiling are the lowest.
 */
final class Kernel {
    static final int MAIN_TILE = 1;
    static final int ARITHMETIC = 1 << 1;
    static final int MOVES = 1 << 2;
    static final int PIVOTING = 1 << 3;
    static final int IN_LANES = 1 << 4;
    static final int DOTS = 1 << 5;
    static final int PASSES = 1 << 6;
    static final int PROBE = 1 << 7;
    static final int SUMS = 1 << 8;

    private Kernel() {}
}
