package io.dyad.cli.internal.batch;

import io.dyad.Batch;
import io.dyad.BatchRank;
import io.dyad.Dyad;
import io.dyad.RankFactorization;
import io.dyad.RankOptions;
import io.dyad.Status;
import io.dyad.Tolerance;
import io.dyad.cli.internal.batch.StackOutput.Answer;
import io.dyad.complex.ComplexBatch;
import io.dyad.complex.ComplexDyad;
import io.dyad.complex.ComplexRank;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Each member's rank. */
public final class StackRanks extends StackJob {
    private final Tolerance tolerance;
    private final boolean equilibrates;
    private final @Nullable RankOptions oneByOne;
    private final Tally ambiguous =
            tally("ambiguous", "Their ranks have no clear gap at the tolerance, which --rtol sets");

    /** @param oneByOne options that a batch does not take, if there are any */
    public StackRanks(StackedFile a, Tolerance tolerance, boolean equilibrates, @Nullable RankOptions oneByOne) {
        super(
                a,
                a.grid(),
                new Answer("rank", false, new long[0], rank -> Double.isNaN(rank) ? null : (int) rank, List.of()));
        this.tolerance = tolerance;
        this.equilibrates = equilibrates;
        this.oneByOne = oneByOne;
    }

    @Override
    void answer(Dyad dyad, Batch a, long first, StackOutput output) throws IOException {
        BatchRank found = oneByOne == null ? dyad.rankBatch(a, tolerance) : null;
        int[] ranks = new int[a.count()];
        BitSet doubts = new BitSet();
        for (int k = 0; k < ranks.length; k++) {
            ranks[k] = -1;
            if (found != null) {
                ranks[k] = found.rank(k);
                doubts.set(k, found.ambiguous(k));
            } else if (oneByOne != null && isFinite(a.get(k))) {
                RankFactorization f = dyad.rankFactorization(a.get(k), oneByOne);
                ranks[k] = f.rank();
                doubts.set(k, f.ambiguous());
            }
        }
        accept(ranks, doubts, first, output);
    }

    @Override
    void answer(ComplexDyad dyad, ComplexBatch a, long first, StackOutput output) throws IOException {
        int[] ranks = new int[a.count()];
        BitSet doubts = new BitSet();
        for (int k = 0; k < ranks.length; k++) {
            ComplexRank f = isFinite(a.get(k)) ? dyad.rank(a.get(k), tolerance, equilibrates) : null;
            ranks[k] = f == null ? -1 : f.rank();
            doubts.set(k, f != null && f.ambiguous());
        }
        accept(ranks, doubts, first, output);
    }

    /** A negative rank stands for a member that is not finite. */
    private void accept(int[] ranks, BitSet doubts, long first, StackOutput output) throws IOException {
        Status[] statuses = new Status[ranks.length];
        for (int k = 0; k < ranks.length; k++) {
            statuses[k] = ranks[k] < 0 ? Status.NON_FINITE : Status.OK;
            nonFinite.addIf(ranks[k] < 0, first + k);
            ambiguous.addIf(doubts.get(k), first + k);
        }
        output.accept(
                Arrays.stream(ranks)
                        .mapToDouble(rank -> rank < 0 ? Double.NaN : rank)
                        .toArray(),
                statuses,
                doubts);
    }

    @Override
    String title(long answered) {
        return "The ranks of " + answered + " of " + grid.count() + " matrices.";
    }
}
