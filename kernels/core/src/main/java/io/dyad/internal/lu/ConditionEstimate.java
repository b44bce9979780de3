package io.dyad.internal.lu;

import io.dyad.internal.cpu.Triangle;
import io.dyad.internal.cpu.Trsv;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Magnitudes;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.run.View;
import io.dyad.spi.Primitives;

/** Estimates 1/(‖A‖₁‖A⁻¹‖₁) from a few solves (gecon). */
public final class ConditionEstimate {
    private ConditionEstimate() {}

    public static double reciprocal(LuFactors factors) {
        int n = factors.lu.rows;
        if (factors.firstZeroPivot() >= 0) {
            return 0;
        }
        Dense lu = factors.lu;
        Primitives primitives = factors.compute.primitivesFor(lu);
        if (n <= NormEstimate.EXACT_ORDER) {
            return reciprocal(primitives, n, factors.magnitudes, (x, transposed) -> {
                int step = x.rowStep;
                primitives.substituteRows(n, step, lu.data, lu.offset, lu.rowStep, 1, true, x.data, 0, step);
                primitives.substituteRows(
                        n,
                        step,
                        lu.data,
                        lu.index(n - 1, n - 1),
                        -lu.rowStep,
                        -1,
                        false,
                        x.data,
                        (n - 1) * step,
                        -step);
            });
        }
        View view = lu.view();
        return reciprocal(primitives, n, factors.magnitudes, (x, transposed) -> {
            Trsv.solve(primitives, transposed ? Triangle.UPPER_TRANSPOSED : Triangle.LOWER, view, 0, n, x.data, 0);
            Trsv.solve(primitives, transposed ? Triangle.LOWER_TRANSPOSED : Triangle.UPPER, view, 0, n, x.data, 0);
        });
    }

    public static double reciprocal(Primitives primitives, int n, Magnitudes size, NormEstimate.Operator inverse) {
        if (n == 0) {
            return 1;
        }
        // Probes halfway to A's size keep both themselves and their solutions in range.
        double unit = Math.scalb(1.0, Scaling.exponent(size.largest()) / 2);
        double product = NormEstimate.of(primitives, n, unit, inverse) * (size.largest() / unit) * size.relativeNorm();
        return product > 0 ? Math.min(1, 1 / product) : 0;
    }
}
