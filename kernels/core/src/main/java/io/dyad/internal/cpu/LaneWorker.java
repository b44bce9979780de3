package io.dyad.internal.cpu;

import io.dyad.Batch;
import io.dyad.Status;
import io.dyad.internal.run.LaneLayout;
import io.dyad.internal.run.Scratch;
import io.dyad.spi.BatchFactors;
import io.dyad.spi.PivotRule;
import io.dyad.spi.Primitives;

/** Batch jobs on small members, one to a SIMD lane. */
final class LaneWorker implements BatchWorker {
    static final LaneWorker INSTANCE = new LaneWorker();

    private LaneWorker() {}

    @Override
    public void solve(
            Scratch scratch, Batch a, Batch b, PivotRule rule, double[] x, Status[] statuses, int from, int to) {
        for (LaneLayout layout = scratch.lanes.start(a.rows(), from, to); layout.next(); ) {
            LaneLu.factor(scratch.primitives(), layout, a);
            judge(scratch.primitives(), layout, rule, statuses);
            LaneLu.solve(scratch.primitives(), layout, b, x);
        }
        settle(scratch.primitives(), b, x, statuses, from, to);
    }

    @Override
    public void factor(Scratch scratch, Batch a, PivotRule rule, BatchFactors factors, int from, int to) {
        for (LaneLayout layout = scratch.lanes.start(a.rows(), from, to); layout.next(); ) {
            LaneLu.factor(scratch.primitives(), layout, a);
            judge(scratch.primitives(), layout, rule, factors.statuses());
            layout.storeMatrices(factors.lu());
            keepPivots(layout, factors.pivots());
        }
    }

    @Override
    public void solve(Scratch scratch, BatchFactors factors, Batch b, double[] x, Status[] statuses, int from, int to) {
        int n = factors.n();
        Batch kept = Batch.rowMajor(b.count(), n, n, factors.lu());
        System.arraycopy(factors.statuses(), from, statuses, from, to - from);
        for (LaneLayout layout = scratch.lanes.start(n, from, to); layout.next(); ) {
            layout.loadMatrices(kept);
            restorePivots(layout, factors.pivots(), scratch.blocking.lanes());
            LaneLu.solve(scratch.primitives(), layout, b, x);
        }
        settle(scratch.primitives(), b, x, statuses, from, to);
    }

    private static void judge(Primitives primitives, LaneLayout layout, PivotRule rule, Status[] statuses) {
        double[] work = layout.work();
        int step = layout.diagonalStep();
        for (int group = 0; group != layout.groups(); group++) {
            int largest = layout.largestAt(group);
            int pivots = layout.matrixAt(group);
            for (int lane = 0; lane != layout.usedLanes(); lane++) {
                Status status = rule.judge(work[largest + lane], layout.order(), work, pivots + lane, step);
                int member = layout.member(group, lane);
                // Storing a reference costs the collector's barrier, as much as a step of the smallest systems.
                if (statuses[member] != status) {
                    statuses[member] = status;
                }
            }
            if (FirstLook.watchesGrowth(rule, layout.order())) {
                watchGrowth(primitives, layout, group, statuses);
            }
        }
    }

    private static void watchGrowth(Primitives primitives, LaneLayout layout, int group, Status[] statuses) {
        double[] work = layout.work();
        int largest = layout.largestAt(group);
        int spare = layout.spareAt();
        for (int k = Growth.SAFE_ROWS; k < layout.order(); k++) {
            primitives.largestInLanes(
                    layout.order() - k, work, layout.matrixAt(group) + k * layout.diagonalStep(), spare);
            for (int lane = 0; lane != layout.usedLanes(); lane++) {
                if (work[spare + lane] > Growth.HARMFUL * work[largest + lane]) {
                    int member = layout.member(group, lane);
                    statuses[member] = FirstLook.grown(statuses[member]);
                }
            }
        }
    }

    private static void keepPivots(LaneLayout layout, int[] pivots) {
        int n = layout.order();
        for (int group = 0; group < layout.groups(); group++) {
            for (int lane = 0; lane < layout.usedLanes(); lane++) {
                for (int k = 0; k < n; k++) {
                    pivots[layout.member(group, lane) * n + k] =
                            k < n - 1 ? k + (int) layout.work()[layout.pivotAt(group, k) + lane] : k;
                }
            }
        }
    }

    private static void restorePivots(LaneLayout layout, int[] pivots, int lanes) {
        int n = layout.order();
        for (int group = 0; group < layout.groups(); group++) {
            for (int lane = 0; lane < lanes; lane++) {
                for (int k = 0; k < n; k++) {
                    layout.work()[layout.pivotAt(group, k) + lane] =
                            lane < layout.usedLanes() ? pivots[layout.member(group, lane) * n + k] - k : 0;
                }
            }
        }
    }

    private static void settle(Primitives primitives, Batch b, double[] x, Status[] statuses, int from, int to) {
        int size = b.rows() * b.columns();
        boolean finite = Double.isFinite(primitives.largest((to - from) * size, x, from * size));
        for (int member = from; member < to; member++) {
            if (!finite || statuses[member] != Status.OK) {
                statuses[member] = PivotRule.settle(statuses[member], b, member, x);
            }
        }
    }
}
