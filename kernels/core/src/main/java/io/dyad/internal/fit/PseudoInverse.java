package io.dyad.internal.fit;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.rank.RankFactors;

/** (left·right)⁺ = right⁺·left⁺. */
public final class PseudoInverse {
    private PseudoInverse() {}

    public static Dense of(RankFactors factors) {
        if (factors.rank == 0) {
            return Dense.zeros(factors.columns(), factors.rows());
        }
        // On the host, since a result may outlive its device.
        Compute compute = factors.compute.onHost();
        Dense left = compute.requireInRange("the left factor", factors.left());
        Dense right = compute.requireInRange("the right factor", factors.right());
        Dense leftInverse =
                shortest(compute, left, Dense.identity(factors.rank)).transposed();
        return shortest(compute, right.transposed(), leftInverse);
    }

    /** (Mᵀ)⁺G. Scaling the equations of MᵀS = G does not change which solution is the shortest. */
    private static Dense shortest(Compute compute, Dense m, Dense g) {
        Scaling scaling = Scaling.ofColumns(m);
        return Projection.sharp(compute, scaling.applyTo(m))
                .shortest(scaling.ofUnknowns(Scaling.NONE).applyTo(g));
    }
}
