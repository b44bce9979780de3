package io.dyad.internal.fit;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.StructureSearch;
import io.dyad.internal.dense.Survey;
import io.dyad.internal.rank.RankFactors;
import io.dyad.internal.rank.RankRequest;
import io.dyad.internal.refine.ResidualNorms;
import io.dyad.internal.scale.ScaledFactors;
import io.dyad.internal.solve.Answer;
import io.dyad.internal.solve.ExpertDriver;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An x that minimizes ‖Ax − b‖₂, and what is known of it. Nothing here reads the caller's arrays again.
 *
 * @param residualNorms those of this very x, one for each side
 * @param residuals makes b − Ax
 * @param dependences null if all columns are in the basis
 * @param precision null if no coefficient has a standard error
 * @param doubt why the fit is ambiguous, or null if it is not
 */
public record Fit(
        Dense x,
        int rank,
        int degreesOfFreedom,
        List<Double> residualNorms,
        Supplier<Dense> residuals,
        @Nullable RankFactors dependences,
        @Nullable Precision precision,
        double rcond,
        double forwardError,
        @Nullable String doubt) {
    /** With no request, the rank is that of the equilibrated matrix. */
    public static Fit of(Compute compute, Dense a, Dense b, @Nullable RankRequest request) {
        return of(compute, a, b, null, request);
    }

    /** The same, with a {@link Design}'s weights. */
    static Fit of(Compute compute, Dense a, Dense b, double @Nullable [] weights, @Nullable RankRequest request) {
        if (compute.firstNonFinite(b) >= 0) {
            compute.requireFinite("the matrix", a);
            compute.requireFinite("the right side", b);
        }
        if (request != null) {
            return new FitDriver(compute, a, b, FitFactors.given(compute, a, weights, request)).fitWhatIsKept();
        }
        Survey survey = a.rows == a.columns && a.rows > 0 ? Survey.of(compute, StructureSearch.in(compute, a)) : null;
        ScaledFactors square = survey == null ? null : ScaledFactors.equilibrated(compute, survey, null);
        return survey != null && square != null && square.rank() == a.rows
                ? ofNonsingular(compute, survey, b, weights, square)
                : new FitDriver(compute, a, b, FitFactors.equilibrated(compute, a, weights, square)).fit();
    }

    /** Every equation can be met, so the rows' weights do not matter, and the fit is the solution. */
    private static Fit ofNonsingular(
            Compute compute, Survey survey, Dense b, double @Nullable [] weights, ScaledFactors factored) {
        Answer answer = ExpertDriver.solve(compute, survey, b, factored);
        Dense residuals = ResidualNorms.residuals(compute, factored.scaling(), factored.scaled(), b, answer.x());
        return new Fit(
                answer.x(),
                factored.rank(),
                0,
                Arrays.stream(ResidualNorms.lengths(compute, residuals, weights))
                        .boxed()
                        .toList(),
                () -> residuals,
                null,
                null,
                answer.rcond(),
                answer.forwardError(),
                answer.doubt());
    }

    Fit with(List<Double> norms, Supplier<Dense> ofRows, @Nullable String why) {
        return new Fit(x, rank, degreesOfFreedom, norms, ofRows, dependences, precision, rcond, forwardError, why);
    }
}
