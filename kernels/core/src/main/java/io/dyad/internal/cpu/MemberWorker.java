package io.dyad.internal.cpu;

import static io.dyad.internal.run.Scratch.ALIGNED;

import io.dyad.Batch;
import io.dyad.Status;
import io.dyad.internal.run.Progress;
import io.dyad.internal.run.Scratch;
import io.dyad.internal.run.View;
import io.dyad.spi.BatchFactors;
import io.dyad.spi.PivotRule;
import io.dyad.spi.Primitives;
import org.jspecify.annotations.Nullable;

/** Batch jobs one member at a time, on the blocked kernel. */
final class MemberWorker implements BatchWorker {
    static final MemberWorker SERIAL = new MemberWorker(null);

    private final @Nullable CpuLu threaded;

    /** Factors with {@code threaded} if one is given, so that a few large members can each use every thread. */
    MemberWorker(@Nullable CpuLu threaded) {
        this.threaded = threaded;
    }

    @Override
    public void solve(
            Scratch scratch, Batch a, Batch b, PivotRule rule, double[] x, Status[] statuses, int from, int to) {
        int n = a.rows();
        int mark = scratch.views.mark();
        int stride = Gemm.pitch(n);
        View lu = scratch.views.of(n, n, scratch.members(n * stride), ALIGNED, stride);
        for (int member = from; member < to; member++) {
            Status status = factorMember(scratch, a, member, rule, lu);
            statuses[member] = solveMember(scratch, status, lu, b, member, x);
        }
        scratch.views.release(mark);
    }

    @Override
    public void factor(Scratch scratch, Batch a, PivotRule rule, BatchFactors factors, int from, int to) {
        int n = a.rows();
        int mark = scratch.views.mark();
        for (int member = from; member < to; member++) {
            factors.statuses()[member] = factorMember(scratch, a, member, rule, kept(scratch, factors, member));
            System.arraycopy(scratch.pivots(n), 0, factors.pivots(), member * n, n);
            scratch.views.release(mark);
        }
    }

    @Override
    public void solve(Scratch scratch, BatchFactors factors, Batch b, double[] x, Status[] statuses, int from, int to) {
        int n = factors.n();
        int mark = scratch.views.mark();
        for (int member = from; member < to; member++) {
            System.arraycopy(factors.pivots(), member * n, scratch.pivots(n), 0, n);
            statuses[member] =
                    solveMember(scratch, factors.statuses()[member], kept(scratch, factors, member), b, member, x);
            scratch.views.release(mark);
        }
    }

    private static View kept(Scratch scratch, BatchFactors factors, int member) {
        int n = factors.n();
        return scratch.views.of(n, n, factors.lu(), member * n * n, n);
    }

    private Status factorMember(Scratch scratch, Batch a, int member, PivotRule rule, View lu) {
        int n = a.rows();
        Primitives primitives = scratch.primitives();
        double largest = primitives.largest(n * n, a.data(), member * n * n);
        int[] pivots = scratch.pivots(n);
        copyMember(primitives, a, member, lu);
        if (threaded == null) {
            BlockedLu.factor(scratch, lu, pivots, Safeguards.NONE, Progress.SILENT);
        } else {
            threaded.factor(scratch, lu, pivots, Safeguards.NONE, Progress.SILENT);
        }
        Status status = rule.judge(largest, n, lu.data(), lu.at(0, 0), lu.rowStep() + 1);
        return FirstLook.watchesGrowth(rule, n)
                        && Growth.isHarmful(primitives, largest, n, lu.data(), lu.at(0, 0), lu.rowStep())
                ? FirstLook.grown(status)
                : status;
    }

    private static Status solveMember(Scratch scratch, Status status, View lu, Batch b, int member, double[] x) {
        int n = b.rows();
        int sides = b.columns();
        if (status == Status.OK) {
            int mark = scratch.views.mark();
            View answer = scratch.views.of(n, sides, x, member * n * sides, sides);
            copyMember(scratch.primitives(), b, member, answer);
            BlockedLu.solve(scratch, lu, scratch.pivots(n), false, answer);
            scratch.views.release(mark);
        }
        return PivotRule.settle(status, b, member, x);
    }

    private static void copyMember(Primitives primitives, Batch batch, int member, View to) {
        int rows = batch.rows();
        int columns = batch.columns();
        int start = member * rows * columns;
        if (columns == 1 && to.rowStep() == 1) {
            System.arraycopy(batch.data(), start, to.data(), to.at(0, 0), rows);
        } else if (batch.isRowMajor()) {
            primitives.copy(rows, columns, batch.data(), start, columns, to.data(), to.at(0, 0), to.rowStep());
        } else {
            primitives.transpose(columns, rows, batch.data(), start, rows, to.data(), to.at(0, 0), to.rowStep());
        }
    }
}
