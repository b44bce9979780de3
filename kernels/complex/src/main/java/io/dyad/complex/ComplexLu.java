package io.dyad.complex;

import io.dyad.Matrix;
import io.dyad.complex.internal.ComplexFactors;
import io.dyad.complex.internal.EmbeddedFactors;

/**
 * The factorization PA = LU of an m×n complex matrix: row i of LU is row {@code rowOrder[i]} of A. Immutable and thread-safe.
 *
 * <p>Like those of {@link io.dyad.Lu}, its solves are bare, need a square matrix, and throw {@link io.dyad.SingularMatrixException} if that {@link #isSingular}. The first one
 * embeds the factors, in twice their memory.
 */
public final class ComplexLu {
    private final ComplexFactors factors;

    ComplexLu(ComplexFactors factors) {
        this.factors = factors;
    }

    /** The name of the backend that made this. */
    public String backend() {
        return factors.backend();
    }

    /** L: m×min(m, n), with ones on its diagonal and moduli of at most √2. */
    public ComplexMatrix lower() {
        return new ComplexMatrix(factors.lower());
    }

    /** U: min(m, n)×n. */
    public ComplexMatrix upper() {
        return new ComplexMatrix(factors.upper());
    }

    /** Which row of A each row of LU is. */
    public int[] rowOrder() {
        return factors.rowOrder();
    }

    /** Solves AX = B. */
    public ComplexMatrix solve(ComplexMatrix b) {
        return solve(b, false);
    }

    /** Solves AᵀX = B. */
    public ComplexMatrix solveTransposed(ComplexMatrix b) {
        return solve(b.conjugate(), true).conjugate();
    }

    /** Solves AᴴX = B. */
    public ComplexMatrix solveConjugateTransposed(ComplexMatrix b) {
        return solve(b, true);
    }

    private ComplexMatrix solve(ComplexMatrix b, boolean adjoint) {
        EmbeddedFactors square = square("solving from LU factors");
        ComplexDyad.requireSideRows(factors.rows(), b.rows());
        return new ComplexMatrix(square.solve(b.entries, adjoint));
    }

    /** A⁻¹. It solves XA = I, which keeps the residual I − XA small, as LAPACK does. */
    public ComplexMatrix inverse() {
        ComplexDyad.requireSquare("an inverse", factors.rows(), factors.columns());
        return solveTransposed(ComplexMatrix.of(Matrix.identity(factors.rows())))
                .transpose();
    }

    /** The determinant; that of a 0×0 matrix is 1. */
    public ComplexDeterminant determinant() {
        ComplexDyad.requireSquare("a determinant", factors.rows(), factors.columns());
        return new ComplexDeterminant(factors);
    }

    /** Estimates 1/(‖A‖₁‖A⁻¹‖₁), with |re| + |im| for each modulus, which can halve it. 0 means singular. */
    public double rcond() {
        return square("a condition number").rcond();
    }

    /** The largest real or imaginary part in U over the largest in A. */
    public double pivotGrowth() {
        return factors.growth();
    }

    /** Whether solves would refuse, by the rule of {@link io.dyad.Lu#isSingular}. */
    public boolean isSingular() {
        return square("a test of singularity").isSingular();
    }

    private EmbeddedFactors square(String job) {
        ComplexDyad.requireSquare(job, factors.rows(), factors.columns());
        return factors.embedded();
    }
}
