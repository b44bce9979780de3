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
    private static final int UNJUDGED = -1;
    private static final int TRANSPOSED_TILE = 16;

    /** The scratch that {@link Kernel#JUDGE} takes for each row, which is more than a member's two measures. */
    private static final int JUDGE_WORK = 4;

    /**
     * Right sides, each member's n×count.
     *
     * @param answers where the answers go, by rows: the same place, unless the sides are given by columns
     */
    record Sides(int at, boolean byRows, int count, int answers) {
        static final Sides NONE = inPlace(0, 0);

        static Sides inPlace(int at, int count) {
            return new Sides(at, true, count, at);
        }
    }

    /** Small members whose caller looks at the pivots itself. */
    static Systems unjudged(Members small) {
        return new Systems(small, UNJUDGED, 0);
    }

    /** The doubles of scratch that each member of order n takes. */
    static long scratch(int n) {
        return n <= Kernel.PANEL ? 0 : Math.max(JUDGE_WORK * (long) n, Members.scratch(n));
    }

    /** @param keep whether the factors must be in the buffer afterwards */
    void factorAndSolve(boolean byRows, boolean keep, Sides sides, int scratch) {
        if (members.isSmall()) {
            small(byRows, sides, true, keep);
            return;
        }
        int n = members.n();
        if (!byRows) {
            transpose(n, members.a(), members.a());
        }
        measure(n * n, members.a(), statuses);
        members.factor(scratch, DeviceEngine.SILENT);
        members.connection().launch(Kernel.JUDGE, members.count(), n, members.a(), statuses, rule, scratch);
        if (sides.count > 0) {
            solve(sides, scratch);
        }
    }

    void solve(Sides sides, int scratch) {
        if (members.isSmall()) {
            small(true, sides, false, false);
            return;
        }
        int size = members.n() * sides.count;
        if (!sides.byRows) {
            transpose(sides.count, sides.at, sides.answers);
        }
        measure(size, sides.answers, scratch);
        members.solve(false, sides.answers, sides.count, sides.count <= Members.FEW_SIDES);
        measure(size, sides.answers, scratch + members.count());
        long groups = Kernel.SETTLE.groupsFor(members.count());
        members.connection().launch(Kernel.SETTLE, groups, members.count(), size, sides.answers, statuses, scratch);
    }

    private void small(boolean byRows, Sides sides, boolean factor, boolean keep) {
        Kernel kernel = Kernel.SOLVE_SMALL_4.fitted(members.n());
        members.connection()
                .launch(
                        kernel,
                        kernel.groupsFor((long) members.count() * kernel.size),
                        members.count(),
                        members.n(),
                        members.a(),
                        byRows ? 1 : 0,
                        members.pivots(),
                        statuses,
                        rule,
                        sides.at,
                        sides.byRows ? 1 : 0,
                        sides.answers,
                        sides.count,
                        factor ? 1 : 0,
                        keep ? 1 : 0,
                        statuses == UNJUDGED ? 0 : 1);
    }

    private void transpose(int columns, int from, int to) {
        long tiles = groups(members.n(), TRANSPOSED_TILE) * groups(columns, TRANSPOSED_TILE);
        members.connection().launch(Kernel.TRANSPOSE, members.count() * tiles, members.n(), columns, from, to);
    }

    private void measure(int size, int at, int results) {
        members.connection().launch(Kernel.MEASURE, members.count(), size, at, results);
    }
}
