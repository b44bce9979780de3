package io.dyad.device.internal;

import static io.dyad.device.internal.Kernel.PANEL;
import static io.dyad.device.internal.Kernel.STRIP;
import static io.dyad.device.internal.Kernel.TILE;
import static io.dyad.device.internal.Kernel.groups;

import java.util.function.DoubleConsumer;

/**
 * Matrices of one shape on the device, and the order of launches that factors them and solves with them, block by block.
 *
 * @param a where the matrices are
 * @param pivots where their min(m, n) swaps each are
 */
record Members(Connection connection, int count, int m, int n, int a, int pivots) {
    /** Right sides that are too few to fill a group with a thread each, and so get a group each. */
    static final int FEW_SIDES = 16;

    /** Beyond this order and this height the kernels take many registers, and a device that refuses them gets lighter ones. */
    static final int LIGHT_ORDER = 16;

    private static final int LIGHT_PANEL = 256;

    /** The depth of an update. A tile then makes 43 operations for each access, where one panel deep it would make 21. */
    private static final int OUTER = 4 * PANEL;

    /** Panels between two waits for the device, at which progress is reported and an interrupt seen. */
    private static final int PANELS_PER_WAIT = 8;

    /** Up to this order a batch's chunk is soon done, and a wait would only keep the next one off the bus. */
    private static final int BRIEF_ORDER = 1024;

    /** A group's candidate for a pivot: its magnitude, its row and that row's entries. */
    private static final int SLOT = 2 + STRIP;

    /** The doubles of scratch that factoring may take for each member of m rows. */
    static long scratch(int m) {
        return m > LIGHT_PANEL ? 2 * (Kernel.FACTOR_COLUMN.groupsFor(m) + 1) * SLOT : 0;
    }

    /** Whether a panel of so many rows is too much for one group's registers. */
    private boolean isTall(int rows) {
        return rows > Kernel.FACTOR_PANEL_2048.size
                || (rows > LIGHT_PANEL && !allows(Kernel.FACTOR_PANEL_64.fitted(rows)));
    }

    /** Whether {@link Systems} factors them in one launch. */
    boolean isSmall() {
        return m == n && (n <= LIGHT_ORDER || (n <= SmallSolve.MOST_ROWS && allows(Kernel.SOLVE_SMALL_4.fitted(n))));
    }

    private boolean allows(Kernel kernel) {
        return connection.ask(device -> device.allows(kernel));
    }

    /** Inside an outer block the order is Crout's: a panel and its rows of U are brought up to date only when their turn comes. */
    void factor(int scratch, DoubleConsumer progress) {
        for (int left = 0; left < steps(); left += PANEL) {
            int right = Math.min(left + PANEL, steps());
            int outer = left - left % OUTER;
            if (isTall(m - left)) {
                factorTallPanel(outer, left, right, scratch);
            } else {
                Kernel kernel = Kernel.FACTOR_PANEL_64.fitted(m - left);
                Grid grid = Grid.of(count, 6L * kernel.size * PANEL, (long) kernel.size * PANEL * PANEL);
                connection.launch(kernel, grid, m, n, a, pivots, steps(), left, right, left - outer);
            }
            solveRows(0, outer, left, right, n);
            update(outer, right, right % OUTER == 0 ? n : Math.min(right + PANEL, steps()));
            if (right % (PANELS_PER_WAIT * PANEL) == 0 && right < steps() && (count == 1 || n > BRIEF_ORDER)) {
                connection.finish();
                progress.accept(1 - Math.pow(1 - (double) right / steps(), 3));
            }
        }
    }

    private void factorTallPanel(int outer, int left, int right, int scratch) {
        for (int first = left; first < right; first += STRIP) {
            int width = Math.min(STRIP, right - first);
            long slots = Kernel.FACTOR_COLUMN.groupsFor(m - first);
            Grid grid = Grid.of(count * slots, 2L * STRIP * Kernel.FACTOR_COLUMN.groupSize + slots, 0);
            for (int k = -1; k < width; k++) {
                connection.launch(Kernel.FACTOR_COLUMN, grid, m, n, a, pivots, steps(), first, width, k, scratch);
            }
            solveRows(outer, first, first, first + width, right);
            update(first, first + width, right);
        }
    }

    /**
     * Applies the swaps of the panel {@code left} up to {@code right} to the columns {@code from} up to {@code to}, and gives the
     * later ones their rows of U.
     *
     * @param outer the first step that those rows still lack; the columns from there to the panel have been swapped
     */
    private void solveRows(int from, int outer, int left, int right, int to) {
        int width = right - left;
        int corner = a + left * (n + 1);
        connection.launch(
                Kernel.SOLVE_TRIANGLE,
                triangles(outer - from + to - right, left - outer),
                width,
                to - right,
                corner,
                m * n,
                n,
                1,
                1,
                corner + width,
                m * n,
                n,
                left - outer,
                pivots,
                steps(),
                left,
                outer - from);
    }

    /** Applies the steps {@code left} up to {@code right} to the rows below them, in the next columns up to {@code to}. */
    private void update(int left, int right, int to) {
        int depth = right - left;
        int corner = a + left * (n + 1);
        subtract(new Rows(corner + depth, depth, to - right, m * n, n), depth, m - right, corner, false);
    }

    /**
     * Solves for the sides, which are by rows and in place unless {@link #solvesAtOnce}.
     *
     * @param few whether the whole job has {@link #FEW_SIDES}; asking that of a chunk would let chunks change bits
     */
    void solve(boolean transposed, Sides sides, boolean few) {
        if (solvesAtOnce(few)) {
            solveColumns(transposed, sides, 0, n, 0, 2);
            return;
        }
        int width = sides.count();
        int block = few ? Kernel.SOLVE_COLUMN.size : OUTER;
        if (!transposed) {
            swap(sides, 1);
        }
        for (int pass = 0; pass < 2; pass++) {
            boolean forward = pass == 0;
            for (int done = 0; done < n; done += block) {
                int order = Math.min(block, n - done);
                int others = n - done - order;
                int top = forward ? done : others;
                int corner = a + top * (n + 1);
                Rows x = new Rows(sides.at() + top * width, order, width, n * width, width);
                if (few) {
                    solveColumns(transposed, sides, top, order, pass, pass + 1);
                } else {
                    substitute(x, corner, forward, transposed);
                }
                subtract(x, forward ? order : -others, others, corner, transposed);
            }
        }
        if (transposed) {
            swap(sides, -1);
        }
    }

    /** Whether one launch takes the sides in any layout, swaps them, and makes both passes. */
    boolean solvesAtOnce(boolean few) {
        return few && n <= Kernel.SOLVE_COLUMN.size;
    }

    private void solveColumns(boolean transposed, Sides sides, int top, int order, int fromPass, int toPass) {
        connection.launch(
                Kernel.SOLVE_COLUMN,
                Grid.of((long) count * sides.count(), (long) order * order, 0),
                order,
                sides.count(),
                a + top * (n + 1),
                n,
                transposed ? 1 : 0,
                sides.answers() + top * sides.count(),
                sides.at() + top * sides.count(),
                sides.byRows() ? 1 : 0,
                pivots,
                order == n ? 1 : 0,
                fromPass,
                toPass);
    }

    private void swap(Sides sides, int direction) {
        long groups = Kernel.SWAP_ROWS.groupsFor((long) count * sides.count());
        connection.launch(
                Kernel.SWAP_ROWS,
                Grid.of(groups, 5L * n * Kernel.SWAP_ROWS.groupSize, 0),
                count,
                sides.count(),
                sides.at(),
                pivots,
                n,
                direction);
    }

    /** Solves X with the diagonal block at {@code corner}. Seen from its other end, an upper triangle is a lower one. */
    private void substitute(Rows x, int corner, boolean forward, boolean transposed) {
        int direction = forward ? 1 : -1;
        for (int done = 0; done < x.rows; done += PANEL) {
            int start = forward ? done : x.rows - 1 - done;
            connection.launch(
                    Kernel.SOLVE_TRIANGLE,
                    triangles(x.columns, done),
                    Math.min(PANEL, x.rows - done),
                    x.columns,
                    corner + start * (n + 1),
                    m * n,
                    direction * (transposed ? 1 : n),
                    direction * (transposed ? n : 1),
                    forward != transposed ? 1 : 0,
                    x.at + start * x.stride,
                    x.size,
                    direction * x.stride,
                    done);
        }
    }

    private Grid triangles(int columns, int depth) {
        long entries = (long) Kernel.SOLVE_TRIANGLE.groupSize * (PANEL + depth);
        return Grid.of(count * Kernel.SOLVE_TRIANGLE.groupsFor(columns), 4 * entries, PANEL * entries);
    }

    /** Subtracts X's share from the rows that start {@code offset} below it, by the factors in line with {@code corner}. */
    private void subtract(Rows x, int offset, int rows, int corner, boolean transposed) {
        int rowStep = transposed ? 1 : n;
        connection.launch(
                Kernel.UPDATE_TILE,
                Grid.of(
                        count * groups(rows, TILE) * groups(x.columns, TILE),
                        2L * TILE * (TILE + x.rows),
                        (long) TILE * TILE * x.rows),
                rows,
                x.columns,
                x.rows,
                corner + offset * rowStep,
                m * n,
                rowStep,
                transposed ? n : 1,
                x.at,
                x.at + offset * x.stride,
                x.size,
                x.stride);
    }

    private int steps() {
        return Math.min(m, n);
    }

    /** A block of rows in each member, whose members lie {@code size} apart. */
    private record Rows(int at, int rows, int columns, int size, int stride) {}
}
