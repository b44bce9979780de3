package io.dyad.internal.run;

import io.dyad.internal.stack.FactorStore;
import io.dyad.internal.stack.Stack;

/**
 * The interleaved layout of a batch, with one member in each SIMD lane. Entry (i, j) of the member in lane l is at
 * {@code matrixAt(group) + i * stride() + j * lanes + l}, so one vector holds that entry of a whole group.
 *
 * <p>The work array has the groups' largest magnitudes, two spare vectors, their pivots, their matrices and their right
 * sides, in that order. Tiny members are loaded several groups at once. Lane l then takes consecutive members, one from
 * each group, so that a single long transpose moves them all.
 *
 * <p>Each thread has one layout, and steps it through a range of the batch.
 */
public final class LaneLayout {
    /** The most right sides that a group holds at once, which bounds the work area. */
    public static final int SIDES = 32;

    /** The doubles of matrices that are worth loading at once, and stay in the level-1 cache. */
    private static final int AT_ONCE = 2048;

    private final Scratch scratch;
    private final int lanes;
    private final Stack byMember = new Stack();
    private double[] work = {};
    private int n;
    private int pitch;
    private int mostGroups;
    private int first;
    private int groups;
    private int used;
    private int end;

    LaneLayout(Scratch scratch) {
        this.scratch = scratch;
        lanes = scratch.blocking.lanes();
    }

    /**
     * Prepares for the members of order n from {@code from} up to {@code to}. {@link #next} moves to the first of them.
     */
    public LaneLayout start(int n, int from, int to) {
        this.n = n;
        pitch = pitch(n);
        mostGroups = Math.max(1, AT_ONCE / (n * n * lanes));
        first = from;
        groups = 0;
        end = to;
        work = scratch.members(sidesAt(mostGroups, SIDES) - Scratch.ALIGNED);
        return this;
    }

    /** An odd number spreads a long column over the cache sets. */
    private static int pitch(int n) {
        return n < 32 ? n : n | 1;
    }

    /** The doubles that a member's factors and pivots take in a store that is {@link FactorStore#inLanes}. */
    public static int keptSize(int n) {
        return n * (pitch(n) + 1);
    }

    /** Moves on to the next members, if there are any. Only the last group can have unused lanes. */
    public boolean next() {
        first += groups * used;
        used = Math.min(lanes, end - first);
        groups = Math.max(1, Math.min(mostGroups, (end - first) / lanes));
        return used > 0;
    }

    public double[] work() {
        return work;
    }

    public int order() {
        return n;
    }

    public int groups() {
        return groups;
    }

    public int usedLanes() {
        return used;
    }

    public int member(int group, int lane) {
        return first + lane * groups + group;
    }

    /** The doubles from one row of a matrix to the next. */
    public int stride() {
        return pitch * lanes;
    }

    public int diagonalStep() {
        return stride() + lanes;
    }

    /** The vectors that one group of matrices takes, with its padding. */
    public int entries() {
        return n * pitch;
    }

    /** Where the vector of a group's largest magnitudes is. */
    public int largestAt(int group) {
        return Scratch.ALIGNED + group * lanes;
    }

    /** Where two spare vectors are. */
    public int spareAt() {
        return largestAt(mostGroups);
    }

    /** Where the vector of a step's pivot rows is. They count from the diagonal. */
    public int pivotAt(int group, int step) {
        return spareAt() + (2 + group * n + step) * lanes;
    }

    public int matrixAt(int group) {
        return pivotAt(mostGroups, 0) + group * n * stride();
    }

    /** Where a group's right sides are, as a row-major n×sides matrix of vectors. */
    public int sidesAt(int group, int sides) {
        return matrixAt(mostGroups) + group * n * sides * lanes;
    }

    /** Unused lanes keep old values, which nobody reads. The padding repeats an entry, so that it cannot change the largest. */
    public void loadMatrices(Stack a) {
        load(a, 0, n, matrixAt(0), pitch);
        for (int row = matrixAt(0); pitch > n && row < matrixAt(groups); row += stride()) {
            System.arraycopy(work, row, work, row + n * lanes, lanes);
        }
    }

    public void loadSides(Stack b, int side, int sides) {
        load(b, side, sides, sidesAt(0, sides), sides);
    }

    /** Into the columns from {@code side} on. */
    public void storeSides(Stack x, int side, int sides) {
        store(sidesAt(0, sides), sides, sides, x.array(), x.at(first) + side, x.columns());
    }

    /** A store in lanes takes them as they lie, so it must be read back in the same ranges, which start at multiples of the lanes. */
    public void storeFactors(FactorStore kept) {
        if (kept.inLanes) {
            int swaps = groups * n * lanes;
            System.arraycopy(work, pivotAt(0, 0), kept.lu, first * keptSize(n), swaps);
            System.arraycopy(work, matrixAt(0), kept.lu, first * keptSize(n) + swaps, swaps * pitch);
            return;
        }
        store(matrixAt(0), pitch, n, kept.lu, first * n * n, n);
        for (int group = 0; group < groups; group++) {
            for (int lane = 0; lane < used; lane++) {
                for (int k = 0; k < n; k++) {
                    kept.pivots[member(group, lane) * n + k] = k < n - 1 ? k + (int) work[pivotAt(group, k) + lane] : k;
                }
            }
        }
    }

    public void loadFactors(FactorStore kept) {
        if (kept.inLanes) {
            int swaps = groups * n * lanes;
            System.arraycopy(kept.lu, first * keptSize(n), work, pivotAt(0, 0), swaps);
            System.arraycopy(kept.lu, first * keptSize(n) + swaps, work, matrixAt(0), swaps * pitch);
            return;
        }
        loadMatrices(byMember.in(kept.lu, 0).shaped(end, n, n, true));
        byMember.release();
        for (int group = 0; group < groups; group++) {
            for (int lane = 0; lane < lanes; lane++) {
                for (int k = 0; k < n; k++) {
                    work[pivotAt(group, k) + lane] = lane < used ? kept.pivots[member(group, lane) * n + k] - k : 0;
                }
            }
        }
    }

    /**
     * Transposes some columns of the members into lanes, in one call where they are contiguous, and else a row or a
     * column at a time.
     */
    private void load(Stack batch, int column, int columns, int at, int rowEntries) {
        double[] data = batch.array();
        int width = batch.columns();
        int run = groups * n * width;
        int start = batch.at(first);
        if (columns == width && rowEntries == width && (batch.isRowMajor() || width == 1)) {
            scratch.primitives().transpose(used, run, data, start, run, work, at, lanes);
        } else if (batch.isRowMajor()) {
            for (int i = 0; i < groups * n; i++) {
                scratch.primitives()
                        .transpose(
                                used,
                                columns,
                                data,
                                start + i * width + column,
                                run,
                                work,
                                at + i * rowEntries * lanes,
                                lanes);
            }
        } else {
            for (int group = 0; group < groups; group++, start += n * width, at += n * rowEntries * lanes) {
                for (int j = 0; j < columns; j++) {
                    scratch.primitives()
                            .transpose(
                                    used,
                                    n,
                                    data,
                                    start + (column + j) * n,
                                    run,
                                    work,
                                    at + j * lanes,
                                    rowEntries * lanes);
                }
            }
        }
    }

    private void store(int at, int rowEntries, int columns, double[] to, int start, int width) {
        int run = groups * n * width;
        if (columns == width && rowEntries == width) {
            scratch.primitives().transpose(run, used, work, at, lanes, to, start, run);
            return;
        }
        for (int i = 0; i < groups * n; i++) {
            scratch.primitives()
                    .transpose(columns, used, work, at + i * rowEntries * lanes, lanes, to, start + i * width, run);
        }
    }
}
