package io.dyad.internal.rank;

import io.dyad.Pivoting;
import io.dyad.internal.cpu.Triangle;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.run.Progress;
import io.dyad.spi.Primitives;
import io.dyad.spi.Reduction;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Threshold rook pivoting, tested after the fact (Duff, Hogg and Lopez 2020). Partial pivoting makes each pivot the largest in its column, at
 * the speed of the blocked LU. It stands if it is above the tolerance, and near the largest in its row of U. A panel is factored in a
 * copy, so one that fails has cost little, and the rook search takes over for a while.
 */
final class ThresholdRook {
    /** How many times its pivot an entry of U may be. A random matrix's rows come to about 2. */
    private static final double LOOSENESS = 8;

    /**
     * The steps before a failure, or before the end, that are left to the search. The last pivots decide how large the coordinates
     * of the other columns are, and partial pivoting has no choice of column.
     */
    private static final int TAIL = 32;

    /** Under this many steps the search is as fast. */
    private static final int LEAST_STEPS = 128;

    /** A device searches a whole batch at once, which up to this order takes fewer launches for each member. */
    private static final int MOST_SEARCHED_ON_DEVICE = 256;

    /** A panel and its rows of U are each at most this many times smaller than the matrix, if that is large. */
    private static final int LEAST_PANELS = 12;

    /** A panel this wide for each lane keeps the tile from waiting for memory. */
    private static final int NARROW = 32;

    private final PartialLu state;
    private final Compute compute;
    private final double tolerance;
    private final Progress progress;
    private final Dense panelRoom;
    private final Dense rowRoom;

    /** Whether some pivot is not the largest in its row, so that the search would not have taken it. */
    private boolean loose;

    /** The steps up to the end of the last search. */
    private int searched;

    /** Whether any of partial pivoting's steps have stayed. */
    private boolean tookPanel;

    private ThresholdRook(PartialLu state, double tolerance) {
        this.state = state;
        this.tolerance = tolerance;
        compute = state.compute;
        Dense a = state.lu;
        int affordable = Math.max(NARROW, (Math.min(a.rows, a.columns) / LEAST_PANELS) & -16);
        int width = Math.min(
                affordable, NARROW * compute.host.primitives(0).blocking().lanes());
        panelRoom = Dense.zeros(a.rows, width);
        rowRoom = Dense.zeros(width, a.columns);
        progress = compute.host.progress("reduce", work());
    }

    /** A cap on the rank asks for the best dyads, and so for the search. */
    static boolean suits(Compute compute, Dense a, RankRequest request) {
        int steps = Math.min(a.rows, a.columns);
        // A long matrix's panels are narrow, and their copies cost more than the search.
        boolean stout = Math.max(a.rows, a.columns) / 4 <= steps || steps >= 4 * LEAST_STEPS;
        return request.maxRank() >= steps
                && (compute.isOnCpu() ? steps >= LEAST_STEPS && stout : steps > MOST_SEARCHED_ON_DEVICE);
    }

    /**
     * Eliminates until no entry of the remainder is above the tolerance. Tells whether the pivots may be worse than the search's.
     *
     * @param sizes a norm of each column
     */
    static boolean run(PartialLu state, double tolerance, double[] sizes) {
        sortColumns(state, sizes);
        ThresholdRook elimination = new ThresholdRook(state, tolerance);
        elimination.eliminate();
        elimination.progress.finish();
        return elimination.loose && elimination.tookPanel;
    }

    /** Largest first, where they differ by more than the pivots can absorb. Those within a binary order keep their places. */
    private static void sortColumns(PartialLu state, double[] sizes) {
        double largest = Arrays.stream(sizes).max().orElseThrow();
        if (Arrays.stream(sizes).anyMatch(size -> 2 * size < largest)) {
            state.orderColumns(IntStream.range(0, sizes.length)
                    .boxed()
                    .sorted(Comparator.comparingInt(j -> Math.getExponent(largest / sizes[j])))
                    .mapToInt(Integer::intValue)
                    .toArray());
        }
    }

    private void eliminate() {
        // A device gets all that remains in one job, once a panel has shown that the rank is not low.
        boolean owesWholeJob = !compute.isOnCpu();
        int searches = 2 * TAIL;
        for (boolean goesOn = true; goesOn; ) {
            Progress.checkInterrupt();
            double before = work();
            int width = Math.min(rowRoom.rows, stepsLeft() - TAIL);
            if (width > 0 && takesPanel(width)) {
                searches = 2 * TAIL;
                if (owesWholeJob) {
                    owesWholeJob = false;
                    takeAll();
                    goesOn = search(searches);
                }
            } else {
                goesOn = search(searches);
                // Where panels keep failing, they are tried ever less often.
                searches *= 2;
            }
            progress.add(Math.max(0, before - work()));
        }
    }

    private int stepsLeft() {
        return Math.min(state.lu.rows, state.lu.columns) - state.rank;
    }

    /** In proportion to the operations that remain. */
    private double work() {
        double steps = stepsLeft();
        return steps * steps * (Math.max(state.lu.rows, state.lu.columns) - state.rank - steps / 3);
    }

    /** On the host, where the matrix lies between jobs. False once nothing is left above the tolerance. */
    private boolean search(int steps) {
        tookPanel |= state.rank > searched;
        Reduction job = Compute.reduce(
                Pivoting.ROOK,
                state.remainder(),
                new double[] {tolerance},
                steps,
                own -> compute.cpu.reduce(own, Progress.SILENT));
        state.extend(job);
        searched = state.rank;
        return job.steps()[0] == steps;
    }

    /** Takes the next panel if all its steps pass. If not, leaves the state a tail before the first that fails. */
    private boolean takesPanel(int width) {
        Dense rest = state.remainder();
        Dense panel = panelRoom.block(0, 0, rest.rows, width);
        compute.copy(rest.block(0, 0, rest.rows, width), panel);
        int[] swaps = factor(panel);
        int solved = passing(panel, panel.block(0, 0, width, 0));
        if (solved < width && solved <= TAIL) {
            takeBack(TAIL - solved);
            return false;
        }
        state.swapRows(swaps, width, state.lu.block(state.rank, 0, rest.rows, state.lu.columns));
        Dense upper = rowRoom.block(0, 0, solved, rest.columns - solved);
        compute.copy(rest.block(0, solved, solved, upper.columns), upper);
        compute.solve(Triangle.LOWER, panel, upper);
        int passed = passing(panel.block(0, 0, solved, solved), upper);
        if (passed < width && passed <= TAIL) {
            takeBack(TAIL - passed);
            return false;
        }
        int steps = passed == width ? width : passed - TAIL;
        compute.copy(panel.block(0, 0, rest.rows, steps), rest.block(0, 0, rest.rows, steps));
        compute.copy(panel.block(0, steps, steps, solved - steps), rest.block(0, steps, steps, solved - steps));
        compute.copy(upper.block(0, 0, steps, upper.columns), rest.block(0, solved, steps, upper.columns));
        state.rank += steps;
        compute.subtractProduct(
                panel.block(steps, 0, rest.rows - steps, steps),
                rest.block(0, steps, steps, rest.columns - steps),
                state.remainder());
        return steps == width;
    }

    /** Adds the last dyads to the remainder again, so that the search gets its whole tail. They have passed, so none is large. */
    private void takeBack(int wanted) {
        for (int left = Math.min(wanted, state.rank - searched), steps; left > 0; left -= steps) {
            steps = Math.min(left, rowRoom.rows);
            state.rank -= steps;
            Dense rest = state.remainder();
            Dense lower = panelRoom.block(0, 0, rest.rows, steps);
            Dense upper = rowRoom.block(0, 0, steps, rest.columns);
            compute.copy(rest.block(0, 0, rest.rows, steps), lower);
            compute.copy(rest.block(0, 0, steps, rest.columns), upper);
            for (int i = 0; i < rest.rows; i++) {
                Arrays.fill(rest.data, rest.index(i, 0), rest.index(i, i < steps ? rest.columns : steps), 0);
            }
            for (int k = 0; k < steps; k++) {
                Arrays.fill(upper.data, upper.index(k, 0), upper.index(k, k), 0);
                Arrays.fill(lower.data, lower.index(k, k), lower.index(k, steps), 0);
                lower.set(k, k, 1);
            }
            compute.subtractProduct(lower, upper.negate(), rest);
        }
    }

    /** Factors the whole remainder in place, and takes the steps that pass. What follows a failure is made anew. */
    private void takeAll() {
        Dense rest = state.remainder();
        int all = stepsLeft();
        state.swapRows(factor(rest), all, state.lu.block(state.rank, 0, rest.rows, state.rank));
        int passed = passing(rest, rest.block(0, 0, all, 0));
        // Where no column is left over, there are no coordinates.
        state.rank += passed == rest.columns ? passed : Math.max(0, passed - TAIL);
        state.restoreRemainder();
    }

    private int[] factor(Dense a) {
        int[] swaps = new int[Math.min(a.rows, a.columns)];
        if (compute.isOnCpu()) {
            compute.cpu.factorPanel(a.view(), swaps);
        } else {
            compute.engine.factor(a.rows, a.columns, a.data, a.offset, a.rowStep, swaps, false);
        }
        return swaps;
    }

    /** How many steps pass, of packed factors whose rows of U go on in a further block. */
    private int passing(Dense lu, Dense further) {
        Primitives primitives = compute.primitivesFor(state.lu);
        for (int k = 0; k < further.rows; k++) {
            double pivot = Math.abs(lu.get(k, k));
            double largest = Math.max(
                    primitives.largest(lu.columns - k, lu.data, lu.index(k, k)),
                    primitives.largest(further.columns, further.data, further.index(k, 0)));
            if (!(pivot > tolerance && largest / LOOSENESS <= pivot)) {
                return k;
            }
            loose |= largest > pivot;
        }
        return further.rows;
    }
}
