package io.dyad.internal.cpu;

import io.dyad.Status;
import io.dyad.internal.run.LaneLayout;
import io.dyad.internal.run.Scratch;
import io.dyad.internal.stack.Answers;
import io.dyad.internal.stack.BatchJob;
import io.dyad.internal.stack.FactorStore;
import io.dyad.internal.stack.Stack;
import io.dyad.spi.PivotRule;
import io.dyad.spi.Primitives;
import org.jspecify.annotations.Nullable;

/** Batch jobs on small members, one to a SIMD lane. */
final class LaneWorker extends BatchWorker {
    static final LaneWorker INSTANCE = new LaneWorker();

    private LaneWorker() {}

    @Override
    void run(Scratch scratch, BatchJob job, @Nullable Stack a, @Nullable Stack b, Stack x, int from, int to) {
        Primitives primitives = scratch.primitives();
        FactorStore kept = job.factors;
        for (LaneLayout layout = scratch.lanes.start(job.n, from, to); layout.next(); ) {
            if (a != null) {
                LaneLu.factor(primitives, layout, a);
                judge(primitives, layout, job.rule, job.statuses);
                if (kept != null) {
                    layout.storeFactors(kept);
                }
            } else if (kept != null) {
                layout.loadFactors(kept);
            }
            if (b != null) {
                LaneLu.solve(primitives, layout, b, x);
            }
        }
        if (b != null) {
            settle(primitives, b, x, job.statuses, from, to);
        }
    }

    private static void judge(Primitives primitives, LaneLayout layout, PivotRule rule, Status[] statuses) {
        double[] work = layout.work();
        int lanes = primitives.blocking().lanes();
        int step = layout.diagonalStep();
        int smallestAt = layout.spareAt() + lanes;
        LaneChecks checks = LaneChecks.of(primitives);
        for (int group = 0; group != layout.groups(); group++) {
            int pivots = layout.matrixAt(group);
            boolean probed = false;
            checks.smallestInLanes(lanes, layout.order(), work, pivots, step, smallestAt);
            for (int lane = 0; lane != layout.usedLanes(); lane++) {
                double largest = work[layout.largestAt(group) + lane];
                Status status;
                if (FirstLook.passes(rule, largest, work[smallestAt + lane])) {
                    status = Status.OK;
                } else if (FirstLook.probes(rule, largest, work[smallestAt + lane])) {
                    if (!probed) {
                        probe(checks, lanes, layout, group);
                        probed = true;
                    }
                    status = FirstLook.probed(work[layout.spareAt() + lane]);
                } else {
                    status = rule.judge(largest, layout.order(), work, pivots + lane, step);
                }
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

    /** Works where the right sides will go, and leaves its results in the first spare vector. */
    private static void probe(LaneChecks checks, int lanes, LaneLayout layout, int group) {
        checks.probeInLanes(
                lanes,
                layout.order(),
                layout.work(),
                layout.matrixAt(group),
                layout.stride(),
                layout.pivotAt(group, 0),
                layout.sidesAt(0, FactorProbe.WORK),
                layout.spareAt());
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

    private static void settle(Primitives primitives, Stack b, Stack x, Status[] statuses, int from, int to) {
        boolean finite = Double.isFinite(primitives.largest((to - from) * x.size(), x.array(), x.at(from)));
        for (int member = from; member < to; member++) {
            if (!finite || statuses[member] != Status.OK) {
                statuses[member] = Answers.settle(statuses[member], b, x, member);
            }
        }
    }
}
