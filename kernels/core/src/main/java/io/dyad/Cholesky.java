package io.dyad;

import io.dyad.internal.cholesky.CholeskyFactors;
import io.dyad.internal.cpu.Triangle;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import java.util.function.Consumer;

/**
 * The factorization A = LLᵀ of a symmetric, positive definite matrix. Immutable and thread-safe.
 *
 * <p>Its solves are the bare fast path, with no refinement; {@link Dyad#solve} is the careful one.
 */
public final class Cholesky {
    private final Compute compute;
    private final CholeskyFactors factors;
    private volatile double rcond = Double.NaN;

    Cholesky(CholeskyFactors factors) {
        this.factors = factors;
        compute = factors.compute;
    }

    /** The name of the backend that made this. */
    public String backend() {
        return compute.backend;
    }

    /** L, which is lower triangular with a positive diagonal. */
    public Matrix lower() {
        return new Matrix(factors.root().transposed());
    }

    /** Solves AX = B, for as many right sides as B has columns. */
    public Matrix solve(Matrix b) {
        return solve(b, factors::solveInPlace);
    }

    /** Solves LX = B. This whitens columns whose covariance is A. */
    public Matrix solveLower(Matrix b) {
        return solve(b, x -> compute.solve(Triangle.UPPER_TRANSPOSED, factors.upper, x));
    }

    /** Solves LᵀX = B. This gives white columns the covariance A⁻¹. */
    public Matrix solveLowerTransposed(Matrix b) {
        return solve(b, x -> compute.solve(Triangle.UPPER, factors.upper, x));
    }

    private Matrix solve(Matrix b, Consumer<Dense> inPlace) {
        Checks.sideRows(factors.upper.rows, b.rows());
        compute.requireFinite("the right side", b.dense);
        Dense x = compute.copy(b.dense);
        inPlace.accept(x);
        return new Matrix(compute.requireInRange("the solution", x));
    }

    /** A⁻¹, which is exactly symmetric. To solve a system, {@link #solve} is faster and more accurate. */
    public Matrix inverse() {
        return new Matrix(compute.requireInRange("the inverse", factors.inverse()));
    }

    /** The determinant of A. Its {@link Determinant#logAbs} is the log-determinant, which never overflows. */
    public Determinant determinant() {
        return new Determinant(factors.determinant(), factors::determinantError);
    }

    /** Estimates 1/(‖A‖₁‖A⁻¹‖₁) in O(n²), for A as given. Mixed units lower it, but cost these factors no accuracy. */
    public double rcond() {
        if (Double.isNaN(rcond)) {
            rcond = factors.rcond(factors.size());
        }
        return rcond;
    }
}
