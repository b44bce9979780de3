package io.dyad.complex;

import io.dyad.LeastSquares;
import io.dyad.Matrix;
import io.dyad.complex.internal.Interleaved;
import io.dyad.complex.internal.NullSpace;
import io.dyad.complex.internal.Verdicts;
import java.util.Arrays;
import java.util.Optional;

/** Every x that minimizes ‖Ax − b‖₂: {@link #x} plus any complex combination of {@link #nullSpace}. Immutable. */
public final class ComplexLeastSquares {
    private final LeastSquares real;

    ComplexLeastSquares(LeastSquares real) {
        this.real = real;
    }

    /** The name of the backend that made this. */
    public String backend() {
        return real.backend();
    }

    /** A's rank: whatever its columns' units and its rows' weights, unless a tolerance was given. */
    public int rank() {
        return Verdicts.rank(real.rank());
    }

    /** The shortest best fit for each column of B, as in {@link LeastSquares#x}. */
    public ComplexMatrix x() {
        return new ComplexMatrix(Interleaved.ofPlanar(real.x()));
    }

    /** ‖Ax − b‖₂ for one column of B and the very doubles of {@link #x}. */
    public double residualNorm(int side) {
        return real.residualNorm(side);
    }

    /** B − AX. */
    public ComplexMatrix residuals() {
        return new ComplexMatrix(Interleaved.ofPlanar(real.residuals()));
    }

    /** The rows, less the {@link #rank}. */
    public int degreesOfFreedom() {
        return (real.degreesOfFreedom() + 1) / 2;
    }

    /** The root of each coefficient's expected |x − x*|², in the shape of {@link #x}. It is NaN as in {@link LeastSquares#standardErrors}. */
    public Matrix standardErrors() {
        Interleaved parts = Interleaved.ofPlanar(real.standardErrors());
        double[] errors = new double[parts.rows() * parts.columns()];
        Arrays.setAll(errors, k -> Math.hypot(parts.data()[2 * k], parts.data()[2 * k + 1]));
        return Matrix.rowMajor(parts.rows(), parts.columns(), errors);
    }

    /** A basis of the changes to x that leave the fit as it is: n×(n − rank). It is not orthogonal. */
    public ComplexMatrix nullSpace() {
        return new ComplexMatrix(NullSpace.of(real.nullSpace()).vectors());
    }

    /** Whether the verdict is in doubt, as for a real matrix or because the embedded matrix's rank is odd. */
    public boolean ambiguous() {
        return doubt().isPresent();
    }

    /** Why it is {@link #ambiguous}, in words for people. */
    public Optional<String> doubt() {
        return Verdicts.doubt(real.doubt(), real.rank());
    }

    /** Estimates the reciprocal condition number of what was solved, equilibrated and embedded. */
    public double rcond() {
        return real.rcond();
    }

    /** Bounds the largest ‖x − x*‖∞ / ‖x*‖∞ among the right sides, by moduli. It is infinite when unknown, as in {@link LeastSquares#forwardError}. */
    public double forwardError() {
        return Verdicts.byModulus(real.forwardError());
    }
}
