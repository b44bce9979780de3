package io.dyad.internal.lu;

import io.dyad.internal.cpu.Triangle;
import io.dyad.internal.cpu.Trsv;
import io.dyad.internal.dense.Magnitudes;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.run.View;
import io.dyad.spi.Primitives;
import java.util.Arrays;

/** Estimates 1/(‖A‖₁‖A⁻¹‖₁) from a few solves (gecon; Hager 1984, Higham 1988). */
public final class ConditionEstimate {
    private static final int MAX_STEPS = 5;

    private final Primitives primitives;
    private final View lu;
    private final int n;

    /** The size of the probes: halfway to A's, so that neither they nor their solutions leave the range. */
    private final double unit;

    private ConditionEstimate(LuFactors factors) {
        lu = factors.lu.view();
        n = lu.rows();
        primitives = factors.compute.primitivesFor(factors.lu);
        unit = Math.scalb(1.0, Scaling.exponent(factors.magnitudes.largest()) / 2);
    }

    public static double reciprocal(LuFactors factors) {
        if (factors.lu.rows == 0) {
            return 1;
        }
        if (factors.firstZeroPivot() >= 0) {
            return 0;
        }
        ConditionEstimate condition = new ConditionEstimate(factors);
        Magnitudes size = factors.magnitudes;
        double product = condition.inverseNorm() * (size.largest() / condition.unit) * size.relativeNorm();
        return product > 0 ? Math.min(1, 1 / product) : 0;
    }

    /** Climbs from column to column of (LU)⁻¹, whose norm the permutations do not change. */
    private double inverseNorm() {
        double[] x = new double[n];
        Arrays.fill(x, unit / n);
        double estimate = solveAndSum(x);
        int column = -1;
        for (int step = 0; step < MAX_STEPS && n > 1; step++) {
            for (int i = 0; i < n; i++) {
                x[i] = Math.copySign(unit, x[i]);
            }
            substitute(Triangle.UPPER_TRANSPOSED, x);
            substitute(Triangle.LOWER_TRANSPOSED, x);
            int steepest = primitives.indexOfLargest(n, x, 0);
            if (column >= 0 && Math.abs(x[steepest]) <= Math.abs(x[column])) {
                break;
            }
            column = steepest;
            Arrays.fill(x, 0);
            x[column] = unit;
            double previous = estimate;
            estimate = Math.max(estimate, solveAndSum(x));
            if (step > 0 && !(estimate > previous)) {
                break;
            }
        }
        // A probe of alternating signs catches the matrices on which the climb stalls.
        for (int i = 0; i < n; i++) {
            x[i] = (i % 2 == 0 ? unit : -unit) * (1 + i / Math.max(1.0, n - 1));
        }
        return Math.max(estimate, solveAndSum(x) / (1.5 * n));
    }

    private double solveAndSum(double[] x) {
        substitute(Triangle.LOWER, x);
        substitute(Triangle.UPPER, x);
        double sum = 0;
        for (double value : x) {
            sum += Math.abs(value);
        }
        return sum;
    }

    private void substitute(Triangle triangle, double[] x) {
        Trsv.solve(primitives, triangle, lu, 0, n, x, 0);
    }
}
