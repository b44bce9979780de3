package io.dyad.internal.batch;

import io.dyad.Batch;
import io.dyad.Status;
import io.dyad.internal.cpu.FirstLook;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.doubt.Doubt;
import io.dyad.internal.scale.ScaledDeterminant;
import io.dyad.internal.scale.ScaledFactors;
import io.dyad.internal.solve.ExpertDriver;
import io.dyad.spi.PivotRule;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A batch member that the {@link FirstLook} has called singular, judged on the host as {@link ExpertDriver} would judge it.
 *
 * @param nonsingular the member's factors, or null if it is singular or in doubt
 * @param ambiguous whether it is in doubt
 */
public record SecondLook(@Nullable ScaledFactors nonsingular, boolean ambiguous) {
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
            ScaledFactors factored = ScaledFactors.equilibrated(host, member);
            boolean ambiguous =
                    factored.rank() == n ? Doubt.about(host, member, factored) != null : factored.lacksGap();
            use.accept(members[k], new SecondLook(factored.rank() == n && !ambiguous ? factored : null, ambiguous));
        });
    }

    public boolean isNonsingular() {
        return nonsingular != null;
    }

    /** That of a member that {@link #isNonsingular}. */
    public ScaledDeterminant determinant(Compute compute) {
        ScaledFactors factored = Objects.requireNonNull(nonsingular);
        return ScaledDeterminant.under(compute.onHost(), factored.scaling(), factored.scaled());
    }

    /** Writes over what the first look left for a member. */
    public void solve(
            Compute compute, Batch b, int member, double[] x, Status[] statuses, boolean @Nullable [] doubts) {
        statuses[member] = PivotRule.settle(Status.SINGULAR, b, member, x);
        if (doubts != null) {
            doubts[member] = ambiguous && statuses[member] == Status.SINGULAR;
        }
        if (nonsingular == null || statuses[member] != Status.SINGULAR) {
            return;
        }
        compute.copy(
                nonsingular
                        .solveAsGiven(compute.onHost(), Dense.member(b, member))
                        .x(),
                new Dense(x, member * b.rows() * b.columns(), b.rows(), b.columns(), b.columns(), 1));
        statuses[member] = PivotRule.settle(Status.OK, b, member, x);
    }
}
