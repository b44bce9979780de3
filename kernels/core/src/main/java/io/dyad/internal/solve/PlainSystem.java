package io.dyad.internal.solve;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.dense.Survey;
import io.dyad.internal.refine.BackwardError;
import io.dyad.internal.refine.Iterate;
import io.dyad.internal.refine.Residuals;
import io.dyad.internal.scale.ScaledFactors;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The {@link ExpertDriver}'s answer to a small system with one side that needs no scaling, raises no doubt, and is settled by
 * one correction. Most are such, and the driver's bookkeeping would take as long as their arithmetic.
 */
final class PlainSystem {
    /** Above this order the bookkeeping is under a tenth of the time. */
    private static final int LARGEST_ORDER = 32;

    private PlainSystem() {}

    /** Null if the system is not plain. */
    static @Nullable Answer solve(Compute compute, Survey a, Dense b, ScaledFactors factored) {
        int n = b.rows;
        if (n == 0
                || n > LARGEST_ORDER
                || b.columns != 1
                || factored.method().isMixed()
                || factored.reduction() != null
                || !factored.scaling().isIdentity()
                || factored.rcond() < Dense.SQRT_EPSILON
                || !Scaling.areInRange(Norms.largestByColumn(b))) {
            return null;
        }
        Dense x = factored.solver().apply(b);
        Dense residual = compute.copy(b);
        Residuals.subtractDoubled(compute, a.matrix(), x.transposed(), residual);
        if (!Iterate.settles(x, factored.solver().apply(residual), factored.contraction())) {
            return null;
        }
        BitSet consistent = new BitSet();
        consistent.set(0);
        double backwardError = BackwardError.of(compute, a, b, x);
        return new Answer(
                factored.method(),
                x,
                n,
                consistent,
                null,
                factored.rcond(),
                backwardError,
                Iterate.leastError(n),
                null);
    }
}
