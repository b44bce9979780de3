package io.dyad.device.internal;

/**
 * The kernels that each GPU backend supplies under these names.
 *
 * <p>Each takes the device's one buffer of doubles and a list of integers, which are mostly places in that buffer. The
 * grid has one dimension, and a batch is part of it. Matrices are row-major, so neighbouring threads take neighbouring
 * columns. Pivots are stored as doubles. A member's summary is its largest magnitude and then its pivots.
 */
public enum Kernel {
    /**
     * Factors and solves systems of order up to {@link #PANEL} in local memory, a thread to a row and several to a group.
     * Takes count, n, perGroup, a, pivots, summary, b, sides, factor, keep.
     */
    SOLVE_SMALL("solveSmall", 128),

    /** Starts each member's summary, a group to a member. Takes size, a, summary, summaryStep. */
    MEASURE("measure", 256),

    /** Factors a panel, a group to a member. Takes m, n, a, pivots, summary, steps, left, width. */
    FACTOR_PANEL("factorPanel", 256),

    /**
     * Applies swaps, a thread to a column, leaving out the columns of one panel. Takes count, width, x, size, pivots,
     * steps, first, swaps, direction, skipFrom, skipTo.
     */
    SWAP_ROWS("swapRows", 64),

    /**
     * Substitutes with a triangle of order up to {@link #PANEL}, a thread to a column. Takes order, columns, t, tSize,
     * tRowStep, tColumnStep, unit, x, xSize, xStride.
     */
    SOLVE_TRIANGLE("solveTriangle", 64),

    /**
     * C −= A·B, a group to a {@link #TILE}-square tile. Takes rows, columns, depth, a, aSize, aRowStep, aColumnStep, b,
     * c, xSize, xStride.
     */
    UPDATE_TILE("updateTile", 256),

    /**
     * One step's search and swaps in a rank reduction, a group to a member. Takes m, n, a, rowBest, state, swaps,
     * maxSteps, k, rule: 0 for no pivoting, 1 for rook, 2 for complete. A member's state is its steps and its threshold.
     */
    CHOOSE_PIVOT("choosePivot", 256),

    /**
     * Step k's update, which also finds each remaining row's largest entry and its column; 16 threads to a row. With a k
     * of −1 it only searches. Takes count, m, n, a, rowBest, state, k.
     */
    ELIMINATE("eliminate", 256);

    /** As many as OpenCL's int16 has, in which they travel. */
    public static final int MAX_ARGUMENTS = 16;

    static final int MAX_GROUP = 256;
    static final int LOCAL_BYTES = 32 << 10;
    static final int PANEL = 32;
    static final int TILE = 64;

    /** The doubles of local memory that {@link #SOLVE_SMALL} has for its matrices. */
    static final int SMALL_LOCAL = 3264;

    public final String function;
    public final int groupSize;

    Kernel(String function, int groupSize) {
        this.function = function;
        this.groupSize = groupSize;
    }
}
