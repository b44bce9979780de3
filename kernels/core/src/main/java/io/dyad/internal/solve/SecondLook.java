package io.dyad.internal.solve;

import io.dyad.Batch;
import io.dyad.Status;
import io.dyad.internal.cpu.FirstLook;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Scaling;
import io.dyad.spi.PivotRule;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A batch member that the {@link FirstLook} has called singular, judged on the host as {@link CarefulSolver} would judge it.
 *
 * @param regular the member's factors, or null if it is singular or in doubt
 * @param ambiguous whether it is in doubt
 */
public record SecondLook(@Nullable Reading regular, boolean ambiguous) {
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

    /** That of a member that {@link #isRegular}. */
    public BalancedDeterminant determinant(Compute compute) {
        Reading reading = Objects.requireNonNull(regular);
        return BalancedDeterminant.under(compute.onHost(), reading.scaling(), reading.scaled());
    }

    /** Writes over what the first look left for a member. */
    public void solve(
            Compute compute, Batch b, int member, double[] x, Status[] statuses, boolean @Nullable [] doubts) {
        statuses[member] = PivotRule.settle(Status.SINGULAR, b, member, x);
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
