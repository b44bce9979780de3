package io.dyad;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.fit.Fit;
import io.dyad.internal.rank.Coordinates;
import java.util.Objects;
import java.util.Optional;

/** Every x that minimizes ‖Ax − b‖₂: {@link #x} plus any combination of {@link #nullSpace}. Immutable. */
public final class LeastSquares {
    private final Compute compute;
    private final Fit fit;

    LeastSquares(Compute compute, Fit fit) {
        this.compute = compute;
        this.fit = fit;
    }

    /** The name of the backend that made this. */
    public String backend() {
        return compute.backend;
    }

    /**
     * The shortest best fit for each column of B. Where shortening it would spoil the fit, as with one quantity in two units, it
     * is the best fit whose free unknowns are zero, and {@link #forwardError} is infinite.
     */
    public Matrix x() {
        return new Matrix(fit.x());
    }

    /** A's rank: whatever its columns' units and its rows' weights, unless a tolerance was given. */
    public int rank() {
        return fit.rank();
    }

    /** Whether the rank is in doubt: there is no clear gap at the tolerance, or it rests on what may be rounding noise. */
    public boolean ambiguous() {
        return fit.doubt() != null;
    }

    /** Why it is {@link #ambiguous}, in words for people. */
    public Optional<String> doubt() {
        return Optional.ofNullable(fit.doubt());
    }

    /** ‖Ax − b‖₂ for one column of B and the very doubles of {@link #x}. */
    public double residualNorm(int side) {
        return fit.residualNorms().get(Objects.checkIndex(side, fit.x().columns));
    }

    /**
     * Estimates the reciprocal condition number of the independent columns: equilibrated, unless a tolerance was given. A nonsingular
     * square system's is that of {@link Solution#rcond}. Errors in the data can change x by their share divided by it, and by its
     * square where the residual is large.
     */
    public double rcond() {
        return fit.rcond();
    }

    /**
     * Bounds the largest ‖x − x*‖∞ / ‖x*‖∞ among the right sides, where x* is the exact answer for the data as given. It is
     * infinite when unknown: refinement did not converge, or the columns are only nearly dependent, so that x is the answer for
     * a matrix near A that has the {@link #rank}.
     */
    public double forwardError() {
        return fit.forwardError();
    }

    /** A basis of the changes to x that leave the fit as it is: n×(n − rank). It is not orthogonal. */
    public Matrix nullSpace() {
        Coordinates unknowns = fit.unknowns();
        return new Matrix(
                unknowns == null
                        ? Dense.zeros(fit.x().rows, 0)
                        : compute.requireInRange("the null space", unknowns.nullSpace()));
    }
}
