package io.dyad;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.fit.Fit;
import io.dyad.internal.fit.Precision;
import io.dyad.internal.rank.RankFactors;
import java.util.Objects;
import java.util.Optional;

/**
 * Every x that minimizes ‖Ax − b‖₂: {@link #x} plus any combination of {@link #nullSpace}. Immutable: it keeps a copy of the data, from
 * which residuals and standard errors are computed when they are asked for.
 */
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

    /** ‖Ax − b‖₂ for one column of B and the very doubles of {@link #x}. With weights it is √(Σ wᵢrᵢ²). */
    public double residualNorm(int side) {
        return fit.residualNorms().get(Objects.checkIndex(side, fit.x().columns));
    }

    /** B − AX for the very doubles of {@link #x}, from doubled precision. They are not weighted, and a row of weight zero has one too. */
    public Matrix residuals() {
        return new Matrix(fit.residuals().get());
    }

    /** ν: the rows that have a weight, less the {@link #rank}. */
    public int degreesOfFreedom() {
        return fit.degreesOfFreedom();
    }

    /**
     * The roots of the diagonal of each side's {@link #covariance}, in the shape of {@link #x}. They are right to 11 digits for the data
     * as given. The first call takes a few times as long as the fit.
     *
     * <p>A coefficient that the data does not determine has NaN. So have all where there are no {@link #degreesOfFreedom}, or the fit cannot be refined.
     */
    public Matrix standardErrors() {
        Precision precision = fit.precision();
        return new Matrix(precision == null ? unknown(fit.x().columns) : precision.standardErrors());
    }

    /**
     * s²(AᵀWA)⁺ for one column of B, where s² = rᵀWr/ν. It takes the errors in b to be independent, with variances in proportion to 1/wᵢ.
     * A coefficient with no {@linkplain #standardErrors standard error} has NaN in its row and column. An entry that overflows is infinite.
     */
    public Matrix covariance(int side) {
        Objects.checkIndex(side, fit.x().columns);
        Precision precision = fit.precision();
        return new Matrix(precision == null ? unknown(fit.x().rows) : precision.covariance(side));
    }

    private Dense unknown(int columns) {
        return Dense.of(fit.x().rows, columns, (i, j) -> Double.NaN);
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
        RankFactors dependences = fit.dependences();
        return new Matrix(
                dependences == null
                        ? Dense.zeros(fit.x().rows, 0)
                        : compute.requireInRange(
                                "the null space",
                                dependences.columnCoordinates().nullSpace()));
    }
}
