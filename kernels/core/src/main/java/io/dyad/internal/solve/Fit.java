package io.dyad.internal.solve;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.rank.Coordinates;
import io.dyad.internal.rank.RankRequest;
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
    /** With no request, the rank is that of the balanced matrix. */
    public static Fit of(Compute compute, Dense a, Dense b, @Nullable RankRequest request) {
        CarefulSolver.requireFinite(compute, a, b);
        if (request != null) {
            return new Fitter(compute, a, b, FitReading.given(compute, a, request)).fitWhatIsKept();
        }
        Reading square = a.rows == a.columns && a.rows > 0 ? Reading.balanced(compute, a) : null;
        return square != null && square.rank() == a.rows
                ? ofRegular(compute, a, b, square)
                : new Fitter(compute, a, b, FitReading.balanced(compute, a, square)).fit();
    }

    /** Every equation can be met, so the rows' weights do not matter, and the fit is the solution. */
    private static Fit ofRegular(Compute compute, Dense a, Dense b, Reading reading) {
        Answer answer = CarefulSolver.solve(compute, a, b, reading);
        double[] norms = ResidualNorms.of(compute, reading.scaling(), reading.scaled(), b, answer.x());
        return new Fit(
                answer.x(),
                a.rows,
                Arrays.stream(norms).boxed().toList(),
                null,
                answer.rcond(),
                answer.forwardError(),
                answer.doubt());
    }
}
