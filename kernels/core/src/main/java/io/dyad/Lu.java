package io.dyad;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.lu.ConditionEstimate;
import io.dyad.internal.lu.LuFactors;
import org.jspecify.annotations.Nullable;

/**
 * The factorization PAQ = LU of an m×n matrix: entry (i, j) of LU is {@code A[rowOrder[i]][columnOrder[j]]}. Immutable
 * and thread-safe. A singular matrix has one too.
 *
 * <p>Its solves are the bare fast path, with no scaling or refinement; {@link Dyad#solve} is the careful one. They
 * throw {@link SingularMatrixException} if the matrix {@link #isSingular}. Methods that need a square matrix throw {@link
 * IllegalArgumentException} on another.
 */
public final class Lu {
    private final LuFactors factors;
    private volatile @Nullable Boolean singular;
    private volatile double rcond = Double.NaN;

    Lu(LuFactors factors) {
        this.factors = factors;
    }

    /** The name of the backend that made this. */
    public String backend() {
        return factors.compute.backend;
    }

    /** L: m×min(m, n), with ones on its diagonal. */
    public Matrix lower() {
        Dense lu = factors.lu;
        return new Matrix(Dense.of(lu.rows, Math.min(lu.rows, lu.columns), (i, k) -> LuFactors.lower(lu, i, k)));
    }

    /** U: min(m, n)×n. */
    public Matrix upper() {
        Dense lu = factors.lu;
        return new Matrix(Dense.of(Math.min(lu.rows, lu.columns), lu.columns, (k, j) -> LuFactors.upper(lu, k, j)));
    }

    /** Which row of A each row of LU is. */
    public int[] rowOrder() {
        return factors.rowOrder();
    }

    /** Which column of A each column of LU is. Only rook and complete pivoting move columns. */
    public int[] columnOrder() {
        return factors.columnOrder();
    }

    /** Solves AX = B, for as many right sides as B has columns. */
    public Matrix solve(Matrix b) {
        return solve(b, false);
    }

    /** Solves AᵀX = B. For XA = B, pass B's transpose and transpose the answer. */
    public Matrix solveTransposed(Matrix b) {
        return solve(b, true);
    }

    private Matrix solve(Matrix b, boolean transposed) {
        Checks.square("solving from LU factors", factors.lu);
        Checks.sideRows(factors.lu.rows, b.rows());
        Compute compute = factors.compute;
        compute.requireFinite("the right side", b.dense);
        requireNonsingular();
        Dense x = compute.copy(b.dense);
        factors.solveInPlace(x, transposed);
        return new Matrix(compute.requireInRange("the solution", x));
    }

    /** A⁻¹. To solve a system, {@link #solve} is faster and more accurate. */
    public Matrix inverse() {
        Checks.square("an inverse", factors.lu);
        requireNonsingular();
        return new Matrix(factors.compute.requireInRange("the inverse", factors.inverse()));
    }

    /** The determinant; that of a 0×0 matrix is 1. */
    public Determinant determinant() {
        Checks.square("a determinant", factors.lu);
        return new Determinant(
                factors.determinant(), () -> factors.sensitivity().determinantError());
    }

    /** Estimates 1/(‖A‖₁‖A⁻¹‖₁) in O(n²). A solution can lose −log₁₀ of it in digits; 0 means singular. */
    public double rcond() {
        Checks.square("a condition number", factors.lu);
        if (Double.isNaN(rcond)) {
            rcond = ConditionEstimate.reciprocal(factors);
        }
        return rcond;
    }

    /** The largest magnitude in U over the largest in A. Rounding errors grow by as much. */
    public double pivotGrowth() {
        return factors.growth();
    }

    /**
     * Whether solves would refuse: a pivot is zero, or cancellation has left one that is only rounding noise. A matrix that is
     * ill-conditioned by its units alone is not singular, however small its {@link #rcond}.
     */
    public boolean isSingular() {
        Checks.square("a test of singularity", factors.lu);
        Boolean known = singular;
        if (known == null) {
            known = factors.isSingular(this::rcond);
            singular = known;
        }
        return known;
    }

    private void requireNonsingular() {
        if (isSingular()) {
            int zero = factors.firstZeroPivot();
            throw zero >= 0
                    ? Checks.zeroPivot(zero)
                    : new SingularMatrixException("the matrix is singular to working precision (rcond " + rcond()
                            + "); Dyad.solve rescales it, and finds every solution");
        }
    }
}
