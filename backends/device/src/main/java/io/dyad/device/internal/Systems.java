package io.dyad.device.internal;

import static io.dyad.device.internal.Kernel.groups;

/**
 * Square members on the device, and the launches that take them from the caller's layout to their statuses and answers. Small
 * ones take a single launch.
 *
 * @param statuses where their statuses are, or {@link #UNJUDGED}
 * @param rule where the pivot rule is
 */
record Systems(Members members, int statuses, int rule) {
    static final int UNJUDGED = -1;
    private static final int TRANSPOSED_TILE = 16;

    /** The scratch that {@link Kernel#JUDGE} takes for each row. */
    private static final int JUDGE_WORK = 4;

    private static final int JUDGE_PASSES = 5;

    /** Small members whose caller looks at the pivots itself. */
    static Systems unjudged(Members small) {
        return new Systems(small, UNJUDGED, 0);
    }

    /** The doubles of scratch that each member of order n takes. */
    static long scratch(int n, int sides) {
        return n <= Members.LIGHT_ORDER && sides <= SmallSolve.MOST_SIDES
                ? 0
                : parts((long) n * Math.max(n, sides)) + Math.max(JUDGE_WORK * (long) n, Members.scratch(n));
    }

    /** @param keep whether the factors must be in the buffer afterwards */
    void factorAndSolve(boolean byRows, boolean keep, Sides sides, int scratch) {
        int n = members.n();
        if (isOneLaunch(sides)) {
            small(byRows, sides, true, keep);
            return;
        }
        if (members.isSmall()) {
            small(byRows, Sides.NONE, true, true);
        } else {
            if (!byRows) {
                transpose(n, members.a(), members.a());
            }
            measure(n * n, members.a(), scratch);
            int work = scratch + members.count() * (int) parts((long) n * n);
            members.factor(work, DeviceEngine.SILENT);
            judge(scratch, work);
        }
        if (sides.count() > 0) {
            solve(sides, scratch);
        }
    }

    void solve(Sides sides, int scratch) {
        int n = members.n();
        if (isOneLaunch(sides)) {
            small(true, sides, false, false);
            return;
        }
        boolean few = sides.count() <= Members.FEW_SIDES;
        measure(n * sides.count(), sides.at(), scratch);
        if (sides.byRows() || members.solvesAtOnce(few)) {
            members.solve(false, sides, few);
        } else {
            transpose(sides.count(), sides.at(), sides.answers());
            members.solve(false, Sides.inPlace(sides.answers(), sides.count()), few);
        }
        Grid grid = Grid.of(members.count(), sides.count(), 0);
        launch(Kernel.SETTLE, grid, n, sides.count(), sides.answers(), statuses, scratch);
    }

    private boolean isOneLaunch(Sides sides) {
        return sides.count() <= SmallSolve.MOST_SIDES && members.isSmall();
    }

    private void small(boolean byRows, Sides sides, boolean factor, boolean keep) {
        SmallSolve solve = new SmallSolve(members.count(), members.n(), sides.count());
        int[] arguments = solve.arguments(members.a(), byRows, members.pivots(), statuses, rule, sides, factor, keep);
        launch(solve.kernel(), solve.grid(), arguments);
    }

    /** A step makes about n accesses. */
    private void judge(int measures, int work) {
        int n = members.n();
        int span = (int) Math.max(1, members.connection().groupAccesses() / n);
        for (int from = 0, to; from < JUDGE_PASSES * n; from = to) {
            to = Math.min(from + span, JUDGE_PASSES * n);
            Grid grid = Grid.of(members.count(), (long) n * (to - from), 0);
            launch(Kernel.JUDGE, grid, n, members.a(), statuses, rule, work, measures, from, to);
        }
    }

    private void transpose(int columns, int from, int to) {
        long tiles = groups(members.n(), TRANSPOSED_TILE) * groups(columns, TRANSPOSED_TILE);
        Grid grid = Grid.of(members.count() * tiles, 2L * TRANSPOSED_TILE * TRANSPOSED_TILE, 0);
        launch(Kernel.TRANSPOSE, grid, members.n(), columns, from, to);
    }

    private void measure(int size, int at, int results) {
        Grid grid = Grid.of(members.count() * parts(size), Math.min(size, Kernel.PART), 0);
        launch(Kernel.MEASURE, grid, size, at, results);
    }

    private static long parts(long size) {
        return groups(size, Kernel.PART);
    }

    private void launch(Kernel kernel, Grid grid, int... arguments) {
        members.connection().launch(kernel, grid, arguments);
    }
}
