package io.dyad.hipparchus;

import io.dyad.Dyad;
import io.dyad.Status;
import io.dyad.kept.internal.KeptMatrix;
import org.hipparchus.exception.LocalizedCoreFormats;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.jspecify.annotations.Nullable;

/** A kept matrix, with the host's types and exceptions. */
final class Solver implements DecompositionSolver {
    private final KeptMatrix kept;

    Solver(Dyad dyad, RealMatrix a) {
        kept = KeptMatrix.of(dyad, rowsOf(a));
    }

    /** Only to be read. */
    private static double[][] rowsOf(RealMatrix a) {
        return a instanceof Array2DRowRealMatrix rows && a.getRowDimension() > 0 ? rows.getDataRef() : a.getData();
    }

    @Override
    public RealVector solve(RealVector b) {
        requireRows(b.getDimension());
        double[] entries = b instanceof ArrayRealVector array ? array.getDataRef() : b.toArray();
        return new ArrayRealVector(unlessSingular(kept.solve(entries)), false);
    }

    @Override
    public RealMatrix solve(RealMatrix b) {
        requireRows(b.getRowDimension());
        return new Array2DRowRealMatrix(unlessSingular(kept.solve(rowsOf(b))), false);
    }

    private void requireRows(int rows) {
        if (rows != kept.rows) {
            throw new MathIllegalArgumentException(LocalizedCoreFormats.DIMENSIONS_MISMATCH, rows, kept.rows);
        }
    }

    private static <T> T unlessSingular(@Nullable T solution) {
        if (solution == null) {
            throw new MathIllegalArgumentException(LocalizedCoreFormats.SINGULAR_MATRIX);
        }
        return solution;
    }

    @Override
    public boolean isNonSingular() {
        return kept.status() == Status.OK;
    }

    @Override
    public RealMatrix getInverse() {
        return solve(MatrixUtils.createRealIdentityMatrix(kept.rows));
    }

    @Override
    public int getRowDimension() {
        return kept.rows;
    }

    @Override
    public int getColumnDimension() {
        return kept.columns;
    }
}
