package io.dyad.cli.internal.batch;

import io.dyad.Batch;
import io.dyad.BatchRank;
import io.dyad.Dyad;
import io.dyad.RankFactorization;
import io.dyad.RankOptions;
import io.dyad.Status;
import io.dyad.Tolerance;
import io.dyad.cli.internal.batch.StackOutput.Answer;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Each member's rank. */
public final class StackRanks extends StackJob {
    private final Tolerance tolerance;
    private final @Nullable RankOptions oneByOne;
    private final Tally ambiguous =
            tally("ambiguous", "Their ranks have no clear gap at the tolerance, which --rtol sets");

    /** @param oneByOne options that a batch does not take, if there are any */
    public StackRanks(StackedFile a, Tolerance tolerance, @Nullable RankOptions oneByOne) {
        super(a, a.grid(), new Answer("rank", new long[0], rank -> Double.isNaN(rank) ? null : (int) rank, List.of()));
        this.tolerance = tolerance;
        this.oneByOne = oneByOne;
    }

    @Override
    void answer(Dyad dyad, Batch a, long first, StackOutput output) throws IOException {
        BatchRank found = oneByOne == null ? dyad.rankBatch(a, tolerance) : null;
        double[] ranks = new double[a.count()];
        Status[] statuses = new Status[a.count()];
        BitSet doubts = new BitSet();
        for (int k = 0; k < ranks.length; k++) {
            int rank = -1;
            if (found != null) {
                rank = found.rank(k);
                doubts.set(k, found.ambiguous(k));
            } else if (oneByOne != null && isFinite(a.get(k))) {
                RankFactorization f = dyad.rankFactorization(a.get(k), oneByOne);
                rank = f.rank();
                doubts.set(k, f.ambiguous());
            }
            ranks[k] = rank < 0 ? Double.NaN : rank;
            statuses[k] = rank < 0 ? Status.NON_FINITE : Status.OK;
            nonFinite.addIf(statuses[k] != Status.OK, first + k);
            ambiguous.addIf(doubts.get(k), first + k);
        }
        output.accept(ranks, statuses, doubts);
    }

    @Override
    String title(long answered) {
        return "The ranks of " + answered + " of " + grid.count() + " matrices.";
    }
}
