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

    /** The scratch that {@link Kernel#JUDGE} takes for each row. */
    private static final int JUDGE_WORK = 4;

    /** Small members whose caller looks at the pivots itself. */
    static Systems unjudged(Members small) {
        return new Systems(small, UNJUDGED, 0);
    }

    /** The doubles of scratch that each member of order n takes. */
    static long scratch(int n) {
        return n <= Kernel.SOLVE_SMALL_64.size ? 0 : Math.max(JUDGE_WORK * (long) n, Members.scratch(n));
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
        if (sides.count() > 0) {
            solve(sides, scratch);
        }
    }

    void solve(Sides sides, int scratch) {
        if (members.isSmall()) {
            small(true, sides, false, false);
            return;
        }
        boolean few = sides.count() <= Members.FEW_SIDES;
        measure(members.n() * sides.count(), sides.at(), scratch);
        if (sides.byRows() || members.solvesAtOnce(few)) {
            members.solve(false, sides, few);
        } else {
            transpose(sides.count(), sides.at(), sides.answers());
            members.solve(false, Sides.inPlace(sides.answers(), sides.count()), few);
        }
        members.connection()
                .launch(Kernel.SETTLE, members.count(), members.n(), sides.count(), sides.answers(), statuses, scratch);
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
                        sides.at(),
                        sides.byRows() ? 1 : 0,
                        sides.answers(),
                        sides.count(),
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
