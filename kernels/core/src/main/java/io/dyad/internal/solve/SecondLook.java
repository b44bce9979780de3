package io.dyad.internal.solve;

import io.dyad.Batch;
import io.dyad.Status;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Scaling;
import io.dyad.spi.PivotRule;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A batch member whose pivots left a doubt, judged on the host as {@link CarefulSolver} would judge it. An engine needs no
 * part in this: under {@link #FIRST_LOOK} it calls every such member singular.
 *
 * @param regular the member's factors, or null if it is singular or in doubt
 * @param ambiguous whether it is in doubt
 */
public record SecondLook(@Nullable Reading regular, boolean ambiguous) {
    /** Both a pivot that cancellation has made and one in a small unit are under this. */
    public static final PivotRule FIRST_LOOK = new PivotRule(Doubt.HALF_THE_DIGITS, 0);

    /** What a look costs beyond the arithmetic, in operations at the speed of the tile. */
    private static final double OVERHEAD = 5e5;

    /** What to do with one member's look. Several threads may call it, for different members. */
    @FunctionalInterface
    public interface Use {
        void accept(int member, SecondLook look);
    }

    /** Looks at each member that the first look called singular. */
    public static void atEach(Compute compute, Batch a, Status[] statuses, Use use) {
        int n = a.rows();
        int[] members = IntStream.range(0, a.count())
                .filter(member -> statuses[member] == Status.SINGULAR)
                .toArray();
        Compute host = compute.onHost();
        compute.host.forRanges(members.length, 1, (OVERHEAD + 4.0 * n * n * n) * members.length, (scratch, k, end) -> {
            // A copy, since the factors may outlive the batch's contents.
            Dense member = host.copy(Dense.member(a, members[k]));
            Reading reading = Reading.balanced(host, member);
            boolean ambiguous = reading.rank() == n ? Doubt.about(host, member, reading) != null : reading.lacksGap();
            use.accept(members[k], new SecondLook(reading.rank() == n && !ambiguous ? reading : null, ambiguous));
        });
    }

    public boolean isRegular() {
        return regular != null;
    }

    /** Writes over what the first look left for a member: NaN, and a status that is singular unless the side is NaN. */
    public void solve(
            Compute compute, Batch b, int member, double[] x, Status[] statuses, boolean @Nullable [] doubts) {
        if (doubts != null) {
            doubts[member] = ambiguous && statuses[member] == Status.SINGULAR;
        }
        if (regular == null || statuses[member] != Status.SINGULAR) {
            return;
        }
        Dense given = Dense.member(b, member);
        Scaling sides = regular.scaling().forSides(given);
        Dense scaled = regular.solve(compute.onHost(), sides.applyTo(given)).x();
        compute.copy(
                regular.scaling().ofUnknowns(sides).applyTo(scaled),
                new Dense(x, member * b.rows() * b.columns(), b.rows(), b.columns(), b.columns(), 1));
        statuses[member] = PivotRule.settle(Status.OK, b, member, x);
    }
}
