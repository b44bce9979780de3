package io.dyad.internal.fit;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.StructureSearch;
import io.dyad.internal.dense.Survey;
import io.dyad.internal.rank.Coordinates;
import io.dyad.internal.rank.RankRequest;
import io.dyad.internal.refine.ResidualNorms;
import io.dyad.internal.scale.ScaledFactors;
import io.dyad.internal.solve.Answer;
import io.dyad.internal.solve.ExpertDriver;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An x that minimizes ‖Ax − b‖₂, and what is known of it.
 *
 * @param residualNorms those of this very x, one for each side
 * @param unknowns the columns in terms of the basis, or null if all are in it
 * @param doubt why the fit is ambiguous, or null if it is not
 */
public record Fit(
        Dense x,
        int rank,
        List<Double> residualNorms,
        @Nullable Coordinates unknowns,
        double rcond,
        double forwardError,
        @Nullable String doubt) {
    /** With no request, the rank is that of the equilibrated matrix. */
    public static Fit of(Compute compute, Dense a, Dense b, @Nullable RankRequest request) {
        Survey survey = request == null && a.rows == a.columns && a.rows > 0
                ? Survey.of(compute, StructureSearch.in(compute, a))
                : null;
        if (survey == null) {
            compute.requireFinite("the matrix", a);
        }
        compute.requireFinite("the right side", b);
        if (request != null) {
            return new FitDriver(compute, a, b, FitFactors.given(compute, a, request)).fitWhatIsKept();
        }
        ScaledFactors square = survey == null ? null : ScaledFactors.equilibrated(compute, survey, null);
        return survey != null && square != null && square.rank() == a.rows
                ? ofNonsingular(compute, survey, b, square)
                : new FitDriver(compute, a, b, FitFactors.equilibrated(compute, a, square)).fit();
    }

    /** Every equation can be met, so the rows' weights do not matter, and the fit is the solution. */
    private static Fit ofNonsingular(Compute compute, Survey survey, Dense b, ScaledFactors factored) {
        Answer answer = ExpertDriver.solve(compute, survey, b, factored);
        double[] norms = ResidualNorms.of(compute, factored.scaling(), factored.scaled(), b, answer.x());
        return new Fit(
                answer.x(),
                factored.rank(),
                Arrays.stream(norms).boxed().toList(),
                null,
                answer.rcond(),
                answer.forwardError(),
                answer.doubt());
    }
}
