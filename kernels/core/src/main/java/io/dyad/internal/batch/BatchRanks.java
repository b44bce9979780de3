package io.dyad.internal.batch;

import io.dyad.Pivoting;
import io.dyad.internal.cpu.LaneLu;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.rank.RankFactors;
import io.dyad.internal.rank.RankReduction;
import io.dyad.internal.rank.RankRequest;
import io.dyad.internal.run.LaneLayout;
import io.dyad.internal.run.Progress;
import io.dyad.internal.run.Scratch;
import io.dyad.internal.stack.Stack;
import io.dyad.spi.Primitives;
import io.dyad.spi.Reduction;
import java.util.Arrays;
import java.util.List;

/**
 * The rank that {@link RankReduction} would find in each member of a batch. Each of three stages takes only what the cheaper one
 * before it has left open: an LU across the lanes, a bare rook reduction, and the whole search.
 */
public final class BatchRanks {
    private static final int NON_FINITE = -1;
    private static final int OPEN = -2;

    /** The bounds lose digits with every step, so beyond this many they settle little. */
    private static final int MOST_BOUNDED_STEPS = 36;

    /** The engine's jobs in one task: enough that a first LU is cheap where it turns out to settle nothing. */
    private static final int PIECES = 8;

    /** Negative for a member that is not finite. */
    public final int[] ranks;

    public final boolean[] ambiguous;

    private final Compute compute;
    private final Stack a;
    private final RankRequest request;
    private final int size;
    private final int piece;

    /** The request must leave the members as given, and set no cap. */
    public BatchRanks(Compute compute, Stack a, RankRequest request) {
        this.compute = compute;
        this.a = a;
        this.request = request;
        size = a.rows() * a.columns();
        piece = compute.membersAtOnce(size);
        ranks = new int[a.count()];
        ambiguous = new boolean[a.count()];
        Progress progress = compute.host.progress("batch", a.count());
        compute.host.forRanges(
                a.count(),
                piece > 1 ? PIECES * piece : 1,
                (a.rows() + 200.0) * a.count() * size,
                a::isReachable,
                (scratch, from, to) -> {
                    settle(scratch, from, to);
                    progress.add(to - from);
                });
        progress.finish();
    }

    private void settle(Scratch scratch, int from, int to) {
        if (size == 0) {
            return;
        }
        Stack staged = scratch.matrices.read(a, from, to);
        Arrays.fill(ranks, from, to, OPEN);
        GapBounds gap = new GapBounds(request, a.rows(), a.columns());
        if (a.rows() == a.columns()
                && a.rows() <= Math.min(GapBounds.MOST_BY_DETERMINANT, scratch.blocking.laneLimit())) {
            byLu(scratch, staged, gap, from, to);
        }
        boolean bounded = Math.min(a.rows(), a.columns()) <= MOST_BOUNDED_STEPS;
        Dense work = Dense.zeros(bounded ? Math.min(piece, open(from, to).length) * a.rows() : 0, a.columns());
        for (int first = from; first < to; first += piece) {
            Progress.checkInterrupt();
            int end = Math.min(to, first + piece);
            if (bounded) {
                byReduction(scratch.primitives(), staged, gap, open(first, end), work);
            }
            int[] doubtful = open(first, end);
            // Where the bounds mostly fail, they only add to the search's time.
            bounded &= 2 * doubtful.length <= end - first;
            bySearch(staged, doubtful);
        }
    }

    private int[] open(int from, int to) {
        int[] members = new int[to - from];
        int count = 0;
        for (int member = from; member < to; member++) {
            if (ranks[member] == OPEN) {
                members[count++] = member;
            }
        }
        return Arrays.copyOf(members, count);
    }

    /** Settles the members whose determinant proves full rank. Gives up once most have turned out otherwise. */
    private void byLu(Scratch scratch, Stack staged, GapBounds gap, int from, int to) {
        Primitives primitives = scratch.primitives();
        double[] negated = new double[1];
        int lead = 0;
        for (LaneLayout layout = scratch.lanes.start(a.rows(), from, to); lead >= 0 && layout.next(); ) {
            LaneLu.factor(primitives, layout, staged);
            for (int lane = 0; lane < layout.usedLanes(); lane++) {
                for (int group = 0; group < layout.groups(); group++) {
                    int member = layout.member(group, lane);
                    negated[0] = 0;
                    primitives.subtractDots(
                            size,
                            1,
                            staged.array(),
                            staged.at(member),
                            0,
                            staged.array(),
                            staged.at(member),
                            negated,
                            0);
                    boolean nonsingular = gap.isNonsingular(
                            Math.sqrt(-negated[0]),
                            layout.work(),
                            layout.matrixAt(group) + lane,
                            layout.diagonalStep());
                    ranks[member] = nonsingular ? a.rows() : OPEN;
                    lead += nonsingular ? 1 : -1;
                }
            }
        }
    }

    private void byReduction(Primitives primitives, Stack staged, GapBounds gap, int[] members, Dense work) {
        double[] largest = new double[members.length];
        int count = 0;
        for (int member : members) {
            largest[count] = primitives.largest(size, staged.array(), staged.at(member));
            if (GapBounds.isInRange(largest[count])) {
                members[count++] = member;
            }
        }
        if (count == 0) {
            return;
        }
        int rows = a.rows();
        double[] thresholds = new double[count];
        for (int k = 0; k < count; k++) {
            Dense.member(staged, members[k]).copyTo(primitives, work.block(k * rows, 0, rows, a.columns()));
            thresholds[k] = gap.tolerance(largest[k]);
        }
        Reduction job =
                compute.reduce(Pivoting.ROOK, work.block(0, 0, rows, a.columns()), thresholds, Integer.MAX_VALUE);
        for (int k = 0; k < count; k++) {
            if (gap.isFinal(largest[k], work.block(k * rows, 0, rows, a.columns()), job.steps()[k])) {
                ranks[members[k]] = job.steps()[k];
            }
        }
    }

    private void bySearch(Stack staged, int[] members) {
        Arrays.stream(members).forEach(member -> ranks[member] = NON_FINITE);
        int[] finite = Arrays.stream(members)
                .filter(member -> compute.firstNonFinite(Dense.member(staged, member)) < 0)
                .toArray();
        if (finite.length > 0) {
            List<Dense> given = Arrays.stream(finite)
                    .mapToObj(member -> Dense.member(staged, member))
                    .toList();
            List<RankFactors> results = RankReduction.run(
                    compute, given, Dense.zeros(finite.length * a.rows(), a.columns()), request, null);
            for (int k = 0; k < finite.length; k++) {
                ranks[finite[k]] = results.get(k).rank;
                ambiguous[finite[k]] = results.get(k).evidence.ambiguous();
            }
        }
    }
}
