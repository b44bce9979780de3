package io.dyad.ejml;

import io.dyad.Dyad;
import org.ejml.data.DMatrixRMaj;
import org.ejml.interfaces.decomposition.LUDecomposition_F64;
import org.ejml.interfaces.linsol.LinearSolverDense;

/**
 * Dyad's speed and verdicts behind EJML's interfaces. Like EJML's own, these objects change no input, are not touched by a later
 * change to it, can be used again for any size, and serve one thread at a time. The {@code Dyad} must stay open while they are used.
 */
public final class DyadEjml {
    private DyadEjml() {}

    /**
     * In place of {@code LinearSolverFactory_DDRM.lu}, {@code linear}, {@code general} and {@code leastSquares}. {@code setA} is
     * false for a matrix that is singular in any units, or in doubt, or not finite. Then {@code quality()} is 0 and solutions are NaN.
     */
    public static LinearSolverDense<DMatrixRMaj> linearSolver(Dyad dyad) {
        return new Solver(dyad);
    }

    /**
     * In place of {@code DecompositionFactory_DDRM.lu}, for any shape. {@code isSingular} does not depend on units, and {@code
     * decompose} is false if the factors are not finite.
     */
    public static LUDecomposition_F64<DMatrixRMaj> lu(Dyad dyad) {
        return new Decomposition(dyad);
    }
}
