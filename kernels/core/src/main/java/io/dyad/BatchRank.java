package io.dyad;

import io.dyad.internal.cpu.CpuEngine;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.rank.RankFactors;
import io.dyad.internal.rank.RankRequest;
import io.dyad.internal.rank.RankSearch;
import io.dyad.internal.run.Progress;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** The rank of each member of a batch, as {@link Dyad#rankFactorization} finds it. Immutable. */
public final class BatchRank {
    /** Entries reduced in one job: a device needs many members at once, and a CPU few enough for its cache. */
    private static final int DEVICE_CHUNK = 1 << 20;

    private static final int CPU_CHUNK = 1 << 13;

    private final String backend;
    private final int[] ranks;
    private final boolean[] ambiguous;

    BatchRank(Compute compute, Batch a, Tolerance tolerance) {
        backend = compute.backend;
        ranks = new int[a.count()];
        ambiguous = new boolean[a.count()];
        RankRequest request = tolerance.request(a.rows(), a.columns());
        int size = Math.max(1, a.rows() * a.columns());
        int chunk = Math.max(1, (compute.engine instanceof CpuEngine ? CPU_CHUNK : DEVICE_CHUNK) / size);
        Progress progress = compute.host.progress("batch", a.count());
        compute.host.forRanges(a.count(), chunk, (a.rows() + 2000.0) * a.data().length, (scratch, from, to) -> {
            reduce(compute, a, request, from, to);
            progress.add(to - from);
        });
        progress.finish();
    }

    private void reduce(Compute compute, Batch a, RankRequest request, int from, int to) {
        Arrays.fill(ranks, from, to, -1);
        int[] finite = IntStream.range(from, to)
                .filter(member -> compute.firstNonFinite(a.get(member).dense) < 0)
                .toArray();
        if (finite.length > 0) {
            List<Dense> members = Arrays.stream(finite)
                    .mapToObj(member -> a.get(member).dense)
                    .toList();
            List<RankFactors> results =
                    RankSearch.run(compute, members, Dense.zeros(finite.length * a.rows(), a.columns()), request);
            for (int k = 0; k < finite.length; k++) {
                ranks[finite[k]] = results.get(k).rank;
                ambiguous[finite[k]] = results.get(k).evidence.ambiguous();
            }
        }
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
