package io.dyad.internal.batch;

import io.dyad.Status;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.run.Progress;
import io.dyad.internal.run.Scratch;
import io.dyad.internal.scale.ScaledDeterminant;
import io.dyad.internal.stack.BatchJob;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The members of a batch that the engine's first look has called singular, in pieces of {@link DoubtfulMembers}. The pieces serve
 * the next batch of the same order too.
 */
final class HandedOver {
    /** Enough to fill the lanes four times, and few enough that a lone member costs little memory. */
    private static final int PIECE = 32;

    /** The entries that are gathered at once where no factors are kept. */
    private static final int ROUND = 1 << 19;

    private final Compute host;
    private final List<DoubtfulMembers> pieces = new ArrayList<>();
    private int used;
    private int gathered;

    HandedOver(Compute compute) {
        host = compute.onHost();
    }

    /** Writes over the statuses and answers that the engine has left for such members, and marks those in doubt. */
    void run(BatchJob job, boolean @Nullable [] ambiguous) {
        if (job.a == null) {
            runPieces(job, ambiguous);
            return;
        }
        for (int from = 0; from < job.count; runPieces(job, ambiguous)) {
            from = gather(job, from);
        }
    }

    /** Returns the first member that it has not seen. */
    private int gather(BatchJob job, int from) {
        used = 0;
        gathered = 0;
        for (int member = from; member < job.count; member++) {
            if (job.statuses[member] != Status.SINGULAR) {
                continue;
            }
            if (used == 0 || pieces.get(used - 1).isFull()) {
                if (job.factors == null && isRoundFull(job.n)) {
                    return member;
                }
                takePiece(job.n);
            }
            pieces.get(used - 1).add(member);
            gathered++;
        }
        return job.count;
    }

    private boolean isRoundFull(int n) {
        return (long) gathered * n * n >= ROUND && used >= host.host.threadsFor(Double.MAX_VALUE, Integer.MAX_VALUE);
    }

    private void takePiece(int n) {
        if (!pieces.isEmpty() && pieces.get(0).n != n) {
            pieces.clear();
        }
        if (used == pieces.size()) {
            pieces.add(new DoubtfulMembers(host, Math.min(PIECE, host.membersAtOnce((long) n * n)), n));
        }
        pieces.get(used++).clear();
    }

    private void runPieces(BatchJob job, boolean @Nullable [] ambiguous) {
        if (used == 0) {
            return;
        }
        // In operations at the speed of the tile, which passes of plain loops are far below.
        double flops = gathered * (3e4 + (job.n + 400.0) * job.n * job.n);
        if (host.host.threadsFor(flops, used) > 1) {
            host.host.forRanges(
                    used,
                    1,
                    flops,
                    job::isReachable,
                    (scratch, k, end) -> pieces.get(k).run(scratch, job, ambiguous));
            return;
        }
        Scratch scratch = host.host.borrow();
        for (int k = 0; k < used; k++) {
            Progress.checkInterrupt();
            pieces.get(k).run(scratch, job, ambiguous);
        }
        host.host.handBack(scratch);
    }

    /** Null unless the member was handed over, and is nonsingular. */
    @Nullable
    ScaledDeterminant determinant(int member) {
        int low = 0;
        for (int high = used; high - low > 1; ) {
            int middle = (low + high) >>> 1;
            if (pieces.get(middle).first() <= member) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return used == 0 ? null : pieces.get(low).determinant(member);
    }
}
