package io.dyad.internal.cpu;

import static io.dyad.internal.run.Scratch.ALIGNED;

import io.dyad.Batch;
import io.dyad.Status;
import io.dyad.internal.run.Progress;
import io.dyad.internal.run.Scratch;
import io.dyad.spi.BatchFactors;
import io.dyad.spi.PivotRule;
import io.dyad.spi.Primitives;
import org.jspecify.annotations.Nullable;

/** Batch jobs one member at a time, on the blocked kernel. */
final class MemberWorker implements BatchWorker {
    static final MemberWorker SERIAL = new MemberWorker(null);

    private final @Nullable CpuEngine engine;

    /** Factors with {@code engine} if one is given, so that a few large members can each use every thread. */
    MemberWorker(@Nullable CpuEngine engine) {
        this.engine = engine;
    }

    @Override
    public void solve(
            Scratch scratch, Batch a, Batch b, PivotRule rule, double[] x, Status[] statuses, int from, int to) {
        int n = a.rows();
        int stride = Product.roundUp(n, 8) | 8;
        double[] lu = scratch.members(n * stride);
        for (int member = from; member < to; member++) {
            Status status = factorMember(scratch, a, member, rule, lu, ALIGNED, stride);
            statuses[member] = solveMember(scratch, status, lu, ALIGNED, stride, b, member, x);
        }
    }

    @Override
    public void factor(Scratch scratch, Batch a, PivotRule rule, BatchFactors factors, int from, int to) {
        int n = a.rows();
        for (int member = from; member < to; member++) {
            factors.statuses()[member] = factorMember(scratch, a, member, rule, factors.lu(), member * n * n, n);
            System.arraycopy(scratch.pivots(n), 0, factors.pivots(), member * n, n);
        }
    }

    @Override
    public void solve(Scratch scratch, BatchFactors factors, Batch b, double[] x, Status[] statuses, int from, int to) {
        int n = factors.n();
        for (int member = from; member < to; member++) {
            System.arraycopy(factors.pivots(), member * n, scratch.pivots(n), 0, n);
            statuses[member] =
                    solveMember(scratch, factors.statuses()[member], factors.lu(), member * n * n, n, b, member, x);
        }
    }

    private Status factorMember(Scratch scratch, Batch a, int member, PivotRule rule, double[] lu, int at, int stride) {
        int n = a.rows();
        Primitives primitives = scratch.primitives();
        int start = member * n * n;
        double largest = primitives.largest(n * n, a.data(), start);
        int[] pivots = scratch.pivots(n);
        copyMember(primitives, a, member, lu, at, stride);
        if (engine == null) {
            BlockedLu.factor(scratch, n, n, lu, at, stride, pivots, Progress.SILENT);
        } else {
            engine.factor(n, n, lu, at, stride, pivots, Progress.SILENT);
        }
        return rule.judge(largest, n, lu, at, stride + 1);
    }

    private static Status solveMember(
            Scratch scratch, Status status, double[] lu, int at, int stride, Batch b, int member, double[] x) {
        int n = b.rows();
        int sides = b.columns();
        if (status == Status.OK) {
            copyMember(scratch.primitives(), b, member, x, member * n * sides, sides);
            BlockedLu.solve(scratch, n, lu, at, stride, scratch.pivots(n), false, sides, x, member * n * sides, sides);
        }
        return PivotRule.settle(status, b, member, x);
    }

    private static void copyMember(Primitives primitives, Batch batch, int member, double[] to, int at, int stride) {
        int rows = batch.rows();
        int columns = batch.columns();
        int start = member * rows * columns;
        if (columns == 1 && stride == 1) {
            System.arraycopy(batch.data(), start, to, at, rows);
        } else if (batch.isRowMajor()) {
            primitives.copy(rows, columns, batch.data(), start, columns, to, at, stride);
        } else {
            primitives.transpose(columns, rows, batch.data(), start, rows, to, at, stride);
        }
    }
}
