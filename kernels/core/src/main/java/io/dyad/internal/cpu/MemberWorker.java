package io.dyad.internal.cpu;

import static io.dyad.internal.run.Scratch.ALIGNED;

import io.dyad.Status;
import io.dyad.internal.run.Progress;
import io.dyad.internal.run.Scratch;
import io.dyad.internal.run.View;
import io.dyad.internal.stack.Answers;
import io.dyad.internal.stack.BatchJob;
import io.dyad.internal.stack.FactorStore;
import io.dyad.internal.stack.Stack;
import io.dyad.spi.PivotRule;
import io.dyad.spi.Primitives;
import org.jspecify.annotations.Nullable;

/** Batch jobs one member at a time, on the blocked kernel. */
final class MemberWorker extends BatchWorker {
    static final MemberWorker SERIAL = new MemberWorker(null);

    private final @Nullable CpuLu threaded;

    /** Factors with {@code threaded} if one is given, so that a few large members can each use every thread. */
    MemberWorker(@Nullable CpuLu threaded) {
        this.threaded = threaded;
    }

    @Override
    void run(Scratch scratch, BatchJob job, @Nullable Stack a, @Nullable Stack b, Stack x, int from, int to) {
        int n = job.n;
        int stride = Gemm.pitch(n);
        FactorStore kept = job.factors;
        int[] pivots = scratch.pivots(n);
        int mark = scratch.views.mark();
        for (int member = from; member < to; member++) {
            View lu = kept == null
                    ? scratch.views.of(n, n, scratch.members(n * stride), ALIGNED, stride)
                    : scratch.views.of(n, n, kept.lu, member * n * n, n);
            if (a != null) {
                job.statuses[member] = factorMember(scratch, a, member, job.rule, lu);
                if (kept != null) {
                    System.arraycopy(pivots, 0, kept.pivots, member * n, n);
                }
            } else if (kept != null) {
                System.arraycopy(kept.pivots, member * n, pivots, 0, n);
            }
            if (b != null) {
                job.statuses[member] = solveMember(scratch, job.statuses[member], lu, b, member, x);
            }
            scratch.views.release(mark);
        }
    }

    private Status factorMember(Scratch scratch, Stack a, int member, PivotRule rule, View lu) {
        int n = a.rows();
        Primitives primitives = scratch.primitives();
        double largest = primitives.largest(n * n, a.array(), a.at(member));
        int[] pivots = scratch.pivots(n);
        copyMember(primitives, a, member, lu);
        if (threaded == null) {
            BlockedLu.factor(scratch, lu, pivots, Safeguards.NONE, Progress.SILENT);
        } else {
            threaded.factor(scratch, lu, pivots, Safeguards.NONE, Progress.SILENT);
        }
        int at = lu.at(0, 0);
        Status status = rule.judge(largest, n, lu.data(), at, lu.rowStep() + 1);
        if (status != Status.OK
                && FirstLook.probes(rule, largest, FirstLook.smallest(n, lu.data(), at, lu.rowStep() + 1))) {
            double[] work = scratch.columns(FactorProbe.WORK * n);
            status = FirstLook.probed(FactorProbe.magnification(n, lu.data(), at, lu.rowStep(), 1, -1, work, ALIGNED));
        }
        return FirstLook.watchesGrowth(rule, n) && Growth.isHarmful(primitives, largest, n, lu.data(), at, lu.rowStep())
                ? FirstLook.grown(status)
                : status;
    }

    private static Status solveMember(Scratch scratch, Status status, View lu, Stack b, int member, Stack x) {
        int n = b.rows();
        if (status == Status.OK) {
            View answer = scratch.views.of(n, b.columns(), x.array(), x.at(member), b.columns());
            copyMember(scratch.primitives(), b, member, answer);
            BlockedLu.solve(scratch, lu, scratch.pivots(n), false, answer);
        }
        return Answers.settle(status, b, x, member);
    }

    private static void copyMember(Primitives primitives, Stack batch, int member, View to) {
        int rows = batch.rows();
        int columns = batch.columns();
        int start = batch.at(member);
        if (columns == 1 && to.rowStep() == 1) {
            System.arraycopy(batch.array(), start, to.data(), to.at(0, 0), rows);
        } else if (batch.isRowMajor()) {
            primitives.copy(rows, columns, batch.array(), start, columns, to.data(), to.at(0, 0), to.rowStep());
        } else {
            primitives.transpose(columns, rows, batch.array(), start, rows, to.data(), to.at(0, 0), to.rowStep());
        }
    }
}
