package io.dyad.internal.batch;

import io.dyad.Status;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.doubt.Doubt;
import io.dyad.internal.scale.ScaledFactors;
import io.dyad.internal.solve.ExpertDriver;
import io.dyad.internal.stack.Stack;
import org.jspecify.annotations.Nullable;

/**
 * The last stage for a batch member: it is judged alone, as {@link ExpertDriver} would judge it.
 *
 * @param nonsingular the member's factors, or null if it is singular or in doubt
 * @param ambiguous whether it is in doubt
 */
record SecondLook(@Nullable ScaledFactors nonsingular, boolean ambiguous) {
    /** The factors may keep the member, so it must be a copy. */
    static SecondLook at(Compute host, Dense member) {
        host.counts.secondLooks().increment();
        ScaledFactors factored = ScaledFactors.equilibrated(host, member);
        boolean full = factored.rank() == member.rows;
        boolean ambiguous = full ? Doubt.about(host, member, factored) != null : factored.lacksGap();
        return new SecondLook(full && !ambiguous ? factored : null, ambiguous);
    }

    /** Writes the answer for a finite right side, and returns its status. */
    Status solve(Compute host, Stack b, Stack x, int member) {
        Dense answer = nonsingular == null
                ? null
                : nonsingular.solveAsGiven(host, Dense.member(b, member)).x();
        if (answer == null || host.firstNonFinite(answer) >= 0) {
            x.spoil(member);
            return answer == null ? Status.SINGULAR : Status.NON_FINITE;
        }
        for (int i = 0; i < answer.rows; i++) {
            for (int j = 0; j < answer.columns; j++) {
                x.set(member, i, j, answer.get(i, j));
            }
        }
        return Status.OK;
    }
}
