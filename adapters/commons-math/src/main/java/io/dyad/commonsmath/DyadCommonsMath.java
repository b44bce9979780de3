package io.dyad.commonsmath;

import io.dyad.Dyad;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.RealMatrix;

/** Dyad's speed and verdicts behind the interface of Commons Math 3. */
public final class DyadCommonsMath {
    private DyadCommonsMath() {}

    /**
     * In place of the solver of an {@code LUDecomposition} or a {@code QRDecomposition}, with no threshold to choose. It solves a
     * square system and fits any other. It throws the host's {@code DimensionMismatchException} for a side of the wrong size, and its
     * {@code SingularMatrixException} if the rank is not full in any units, or is in doubt. It keeps a copy of the matrix and is
     * thread-safe. The {@code Dyad} must stay open while it is used.
     */
    public static DecompositionSolver solver(Dyad dyad, RealMatrix matrix) {
        return new Solver(dyad, matrix);
    }
}
