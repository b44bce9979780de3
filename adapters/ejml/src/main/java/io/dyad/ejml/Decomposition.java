package io.dyad.ejml;

import io.dyad.Dyad;
import io.dyad.Status;
import io.dyad.Workspace;
import io.dyad.kept.internal.KeptLu;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.lu.LUDecompositionBase_DDRM;
import org.jspecify.annotations.Nullable;

/** Dyad's factors in the arrays of EJML's base class, which derives L, U, the pivots, the determinant and the quality from them. */
final class Decomposition extends LUDecompositionBase_DDRM {
    private final Dyad dyad;
    private final Workspace workspace;
    private @Nullable KeptLu kept;

    Decomposition(Dyad dyad) {
        this.dyad = dyad;
        workspace = dyad.workspace();
    }

    @Override
    public boolean decompose(DMatrixRMaj a) {
        kept = null;
        decomposeCommonInit(a);
        // Another shape may have given LU a new array.
        dataLU = LU.data;
        kept = new KeptLu(dyad, workspace, m, n, a.data, dataLU, indx);
        for (int k = 0; k < Math.min(m, n); k++) {
            if (indx[k] != k) {
                int row = pivot[k];
                pivot[k] = pivot[indx[k]];
                pivot[indx[k]] = row;
                pivsign = -pivsign;
            }
        }
        return m * n == 0 || !Double.isNaN(dataLU[0]);
    }

    KeptLu kept() {
        if (kept == null) {
            throw new IllegalStateException("there is no matrix yet: call decompose first");
        }
        return kept;
    }

    @Override
    public boolean isSingular() {
        return kept().status() != Status.OK;
    }
}
