package io.dyad;

import io.dyad.internal.batch.BatchRanks;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.ShapeGroups;
import io.dyad.internal.stack.Stack;
import java.util.Arrays;
import java.util.Objects;

/** The rank of each member of a batch, as {@link Dyad#rankFactorization} finds it. Immutable. */
public final class BatchRank {
    private final String backend;
    private final int[] ranks;
    private final boolean[] ambiguous;

    BatchRank(Compute compute, Stack a, Tolerance tolerance) {
        backend = compute.backend;
        BatchRanks found = new BatchRanks(compute, a, tolerance.request(a.rows(), a.columns()));
        ranks = found.ranks;
        ambiguous = found.ambiguous;
    }

    BatchRank(Compute compute, Dense[] a, Tolerance tolerance) {
        backend = compute.backend;
        ranks = new int[a.length];
        ambiguous = new boolean[a.length];
        Dense[] noSides = Arrays.stream(a)
                .map(member -> member.block(0, 0, member.rows, 0))
                .toArray(Dense[]::new);
        ShapeGroups.forEach(compute, a, noSides, (members, matrices, unused) -> {
            BatchRank part = new BatchRank(compute, matrices, tolerance);
            for (int k = 0; k < members.length; k++) {
                ranks[members[k]] = part.ranks[k];
                ambiguous[members[k]] = part.ambiguous[k];
            }
        });
    }

    /** The name of the backend that made this. */
    public String backend() {
        return backend;
    }

    /** The number of members. */
    public int count() {
        return ranks.length;
    }

    /** {@link Status#NON_FINITE} for a member with NaN or an infinity, and otherwise {@link Status#OK}. */
    public Status status(int member) {
        return rank(member) < 0 ? Status.NON_FINITE : Status.OK;
    }

    /** One member's rank, or −1 if it is not finite. */
    public int rank(int member) {
        return ranks[Objects.checkIndex(member, ranks.length)];
    }

    /** Whether that rank has no clear gap, as in {@link RankFactorization#ambiguous}. */
    public boolean ambiguous(int member) {
        return ambiguous[Objects.checkIndex(member, ranks.length)];
    }
}
