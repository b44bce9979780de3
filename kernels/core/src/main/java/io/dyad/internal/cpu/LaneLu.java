package io.dyad.internal.cpu;

import io.dyad.internal.run.LaneLayout;
import io.dyad.internal.stack.Stack;
import io.dyad.spi.Primitives;

/**
 * LU and its solves with one small system in each SIMD lane. Every instruction serves a whole group, each lane pivots on its own,
 * and no value ever crosses from one lane to another.
 */
public final class LaneLu {
    /** The columns of a panel in {@link Primitives#factorPanelInLanes}. */
    public static final int PANEL = 4;

    private LaneLu() {}

    /** Loads and factors the layout's members. A panel's swaps do not reach earlier panels, so multipliers stay in the order of their own. */
    public static void factor(Primitives primitives, LaneLayout layout, Stack a) {
        int lanes = primitives.blocking().lanes();
        int n = layout.order();
        int stride = layout.stride();
        double[] work = layout.work();
        layout.loadMatrices(a);
        for (int group = 0; group != layout.groups(); group++) {
            int at = layout.matrixAt(group);
            primitives.largestInLanes(layout.entries(), work, at, layout.largestAt(group));
            for (int left = 0; left < n; left += PANEL) {
                int columns = Math.min(PANEL, n - left);
                applyPanels(primitives, layout, group, left, columns, at + left * lanes, stride);
                primitives.factorPanelInLanes(
                        n - left,
                        columns,
                        work,
                        at + left * layout.diagonalStep(),
                        stride,
                        layout.pivotAt(group, left));
            }
        }
    }

    /** Takes some columns through the first steps, while they stay in the level-1 cache. */
    private static void applyPanels(
            Primitives primitives, LaneLayout layout, int group, int steps, int columns, int at, int stride) {
        for (int k = 0; k < steps; k += PANEL) {
            primitives.applyPanelInLanes(
                    layout.order() - k,
                    columns,
                    layout.work(),
                    at + k * stride,
                    stride,
                    layout.matrixAt(group) + k * layout.diagonalStep(),
                    layout.stride(),
                    layout.pivotAt(group, k));
        }
    }

    static void solve(Primitives primitives, LaneLayout layout, Stack b, Stack x) {
        int lanes = primitives.blocking().lanes();
        int n = layout.order();
        for (int side = 0; side < b.columns(); side += LaneLayout.SIDES) {
            int sides = Math.min(LaneLayout.SIDES, b.columns() - side);
            layout.loadSides(b, side, sides);
            for (int group = 0; group != layout.groups(); group++) {
                applyPanels(primitives, layout, group, n - 1, sides, layout.sidesAt(group, sides), sides * lanes);
            }
            for (int group = 0; group != layout.groups(); group++) {
                for (int j = 0; j != sides; j++) {
                    primitives.backSubstituteInLanes(
                            n,
                            layout.work(),
                            layout.sidesAt(group, sides) + j * lanes,
                            sides * lanes,
                            layout.matrixAt(group),
                            layout.stride());
                }
            }
            layout.storeSides(x, side, sides);
        }
    }
}
