package io.dyad.internal.scale;

import static io.dyad.internal.dense.Dense.EPSILON;

import io.dyad.Pivoting;
import io.dyad.Status;
import io.dyad.internal.cpu.FirstLook;
import io.dyad.internal.cpu.Growth;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.ScaledProduct;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.dense.Survey;
import io.dyad.internal.lu.ConditionEstimate;
import io.dyad.internal.lu.LuFactors;
import java.util.stream.IntStream;

/** A square matrix factored for its determinant, also where plain elimination would overflow, underflow or cancel. */
public record ScaledDeterminant(Scaling scaling, LuFactors factors) {
    /** Searches for a scaling as a solve does, but with no rank reduction. */
    public static ScaledDeterminant of(Compute compute, Dense a) {
        Survey survey = Survey.of(compute, a);
        return Equilibration.clearest(
                        compute,
                        a,
                        start -> start.thenRowsFirst(survey),
                        scaling -> attempt(compute, a, scaling),
                        Attempt::factored)
                .determinant;
    }

    /** Takes the matrix under the scaling. */
    public static ScaledDeterminant under(Compute compute, Scaling scaling, Dense scaled) {
        LuFactors factors = LuFactors.of(compute, scaled, Pivoting.PARTIAL);
        return new ScaledDeterminant(
                scaling, Growth.isHarmful(factors.growth()) ? LuFactors.of(compute, scaled, Pivoting.ROOK) : factors);
    }

    private record Attempt(ScaledDeterminant determinant, ScaledFactors factored) {}

    private static Attempt attempt(Compute compute, Dense a, Scaling scaling) {
        Dense scaled = scaling.applyTo(a);
        ScaledDeterminant determinant = under(compute, scaling, scaled);
        LuFactors factors = determinant.factors;
        double rcond = factors.judge(FirstLook.RULE) == Status.OK ? 1 : ConditionEstimate.reciprocal(factors);
        // Factorizations that are all noise tie, so that an exact zero is not given up for one of them.
        return new Attempt(
                determinant,
                ScaledFactors.nonsingular(
                        Method.LU, scaling, scaled, rcond < EPSILON ? 0 : rcond, 1, factors::solveNearby));
    }

    public ScaledProduct value() {
        return factors.determinant()
                .timesTwoTo(-IntStream.range(0, factors.lu.rows)
                        .mapToLong(k -> (long) scaling.row(k) + scaling.column(k))
                        .sum());
    }
}
