package io.dyad.device.internal;

import java.util.Arrays;

/**
 * The kernels that each GPU backend supplies under these names.
 *
 * <p>Each takes one buffer of doubles and a list of integers, which are mostly places in that buffer. The
 * grid has one dimension, and a batch is part of it. Matrices are row-major, so neighbouring threads take neighbouring
 * columns. Pivots and statuses are stored as doubles, the latter as 0 for OK, 1 for singular and 2 for not finite. A
 * rule is a {@link io.dyad.spi.PivotRule}'s two numbers, and three of {@link io.dyad.internal.cpu.FirstLook}'s: the
 * floor, the harmful growth, and the most that the probe may find, which is 0 if the pivots alone decide. A failed
 * member's answer starts with a mark: +∞ if it is singular, or else −∞.
 */
public enum Kernel {
    /**
     * Factors and solves systems of order up to the kernel's size, a thread to a row. Takes count, n, a, aByRows, pivots,
     * statuses, rule, b, bByRows, answers, sides, and three flags: factor, keep the factors, judge.
     */
    SOLVE_SMALL_4("solveSmall", 128, 4),
    SOLVE_SMALL_8("solveSmall", 128, 8),
    SOLVE_SMALL_16("solveSmall", 128, 16),
    SOLVE_SMALL_24("solveSmall", 192, 24),
    SOLVE_SMALL_32("solveSmall", 128, 32),
    SOLVE_SMALL_48("solveSmall", 192, 48),
    SOLVE_SMALL_64("solveSmall", 128, 64),

    /**
     * Factors a panel with no more rows than the kernel's size, a group to a member. Takes m, n, a, pivots, steps, left, right,
     * and how many earlier columns get its swaps.
     */
    FACTOR_PANEL_64("factorPanel", 64, 64),
    FACTOR_PANEL_256("factorPanel", 256, 256),
    FACTOR_PANEL_512("factorPanel", 256, 512),
    FACTOR_PANEL_1024("factorPanel", 256, 1024),
    FACTOR_PANEL_2048("factorPanel", 256, 2048),

    /**
     * Step k on a {@link #STRIP} of any height, a thread to a row. With a k of −1 it only searches. Takes m, n, a, pivots, steps,
     * first, width, k, slots.
     */
    FACTOR_COLUMN("factorColumn", 256),

    /** Applies all n swaps, a thread to a column. Takes count, width, x, pivots, n, direction. */
    SWAP_ROWS("swapRows", 64),

    /**
     * Substitutes with a triangle of order up to {@link #PANEL}, a thread to a column, after it has subtracted the share of the
     * {@code depth} rows before. Takes order, columns, t, tSize, tRowStep, tColumnStep, unit, x, xSize, xStride, depth. Given
     * pivots, steps, top and earlier, it first applies the swaps of the triangle's rows, also to so many columns
     * before those {@code depth}.
     */
    SOLVE_TRIANGLE("solveTriangle", 128),

    /**
     * Substitutes with a diagonal block of order up to the kernel's size, a group to a side. Takes order, sides, corner, n,
     * transposed, x, b, bByRows, pivots, whether to apply them, and the passes from and up to: 0 is forward, and 1 backward.
     */
    SOLVE_COLUMN("solveColumn", 256, 1024),

    /**
     * C −= A·B, a group to a {@link #TILE}-square tile. Takes rows, columns, depth, a, aSize, aRowStep, aColumnStep, b,
     * c, xSize, xStride.
     */
    UPDATE_TILE("updateTile", 256),

    /** Makes members row-major, a group to 16×16 entries; square ones also in place. Takes rows, columns, from, to. */
    TRANSPOSE("transpose", 256),

    /** The largest magnitude in each {@link #PART} of each member, or NaN if an entry is not finite. Takes size, a, results. */
    MEASURE("measure", 64),

    /**
     * Gives each member its status, a group to a member, in five passes of n steps. Takes n, a, statuses, rule, scratch,
     * measures, and the steps from and up to.
     */
    JUDGE("judge", 64),

    /** Marks failed members, a group to each. Takes n, sides, answers, statuses, and the measures of B. */
    SETTLE("settle", 64),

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

    /** The last argument of every kernel: the place in the {@link Grid} of this launch's first group. */
    public static final int FIRST_GROUP = MAX_ARGUMENTS - 1;

    /** The entries that one group measures. */
    public static final int PART = 1 << 16;

    static final int MAX_GROUP = 256;
    static final int LOCAL_BYTES = 32 << 10;
    static final int PANEL = 32;
    static final int STRIP = 8;
    static final int TILE = 64;

    public final String function;
    public final int groupSize;

    /** The constant for which the function is compiled, or 0. */
    public final int size;

    Kernel(String function, int groupSize) {
        this(function, groupSize, 0);
    }

    Kernel(String function, int groupSize, int size) {
        this.function = function;
        this.groupSize = groupSize;
        this.size = size;
    }

    /** The smallest form of this kernel's function that takes so many rows. */
    Kernel fitted(int rows) {
        return Arrays.stream(values())
                .filter(form -> form.function.equals(function) && form.size >= rows)
                .findFirst()
                .orElseThrow();
    }

    /** The groups that give each item a thread. */
    long groupsFor(long items) {
        return groups(items, groupSize);
    }

    static long groups(long items, long perGroup) {
        return (items + perGroup - 1) / perGroup;
    }
}
