package io.dyad.ejml;

import io.dyad.Dyad;
import io.dyad.Status;
import io.dyad.kept.internal.KeptFit;
import io.dyad.kept.internal.KeptMatrix;
import java.util.Arrays;
import org.ejml.UtilEjml;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.interfaces.decomposition.DecompositionInterface;
import org.ejml.interfaces.linsol.LinearSolverDense;
import org.jspecify.annotations.Nullable;

/** LU for a square matrix, and least squares for a tall one. */
final class Solver implements LinearSolverDense<DMatrixRMaj> {
    private final Dyad dyad;
    private final Decomposition lu;
    private @Nullable KeptMatrix kept;

    Solver(Dyad dyad) {
        this.dyad = dyad;
        lu = new Decomposition(dyad);
    }

    @Override
    public boolean setA(DMatrixRMaj a) {
        if (a.numRows < a.numCols) {
            throw new IllegalArgumentException("the matrix is " + a.numRows + "x" + a.numCols
                    + ", so it has more unknowns than equations: Dyad.solve and Dyad.leastSquares take such a system");
        }
        kept = null;
        if (a.numRows == a.numCols) {
            lu.decompose(a);
            kept = lu.kept();
        } else {
            kept = new KeptFit(dyad, a.numRows, a.numCols, Arrays.copyOf(a.data, a.getNumElements()));
        }
        return kept.status() == Status.OK;
    }

    private KeptMatrix kept() {
        if (kept == null) {
            throw new IllegalStateException("there is no matrix yet: call setA first");
        }
        return kept;
    }

    /** EJML's own measure for a square matrix, so that a program's threshold keeps its meaning. */
    @Override
    public double quality() {
        return kept().status() != Status.OK ? 0 : kept instanceof KeptFit fit ? fit.rcond() : lu.quality();
    }

    @Override
    public void solve(DMatrixRMaj b, DMatrixRMaj x) {
        KeptMatrix a = kept();
        UtilEjml.checkReshapeSolve(a.rows, a.columns, b, x);
        a.solve(b.numCols, b.data, x.data);
    }

    /** A tall matrix has a pseudo-inverse, for which the target is reshaped. */
    @Override
    public void invert(DMatrixRMaj inverse) {
        KeptMatrix a = kept();
        if (a.rows > a.columns) {
            solve(CommonOps_DDRM.identity(a.rows), inverse);
            return;
        }
        if (inverse.numRows != a.rows || inverse.numCols != a.rows) {
            throw new IllegalArgumentException("the inverse is " + a.rows + "x" + a.rows + ", but the matrix for it is "
                    + inverse.numRows + "x" + inverse.numCols);
        }
        CommonOps_DDRM.setIdentity(inverse);
        solve(inverse, inverse);
    }

    @Override
    public boolean modifiesA() {
        return false;
    }

    @Override
    public boolean modifiesB() {
        return false;
    }

    /** Null for a tall matrix, which has no decomposition of a kind that EJML knows. */
    @Override
    @SuppressWarnings({"unchecked", "rawtypes", "TypeParameterUnusedInFormals", "NullAway"}) // As the interface has it.
    public <D extends DecompositionInterface> D getDecomposition() {
        return kept instanceof KeptFit ? null : (D) lu;
    }
}
