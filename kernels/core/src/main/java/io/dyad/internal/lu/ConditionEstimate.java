package io.dyad.internal.lu;

import io.dyad.internal.cpu.Gemm;
import io.dyad.internal.cpu.Triangle;
import io.dyad.internal.cpu.Trsv;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Magnitudes;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.run.View;
import io.dyad.spi.Primitives;
import java.util.Arrays;

/** Estimates 1/(‖A‖₁‖A⁻¹‖₁) from a few solves (gecon; Hager 1984, Higham 1988). A small matrix gets the exact value. */
public final class ConditionEstimate {
    private static final int MAX_STEPS = 5;

    /** Up to this order the whole inverse takes less time than the estimate, whose solves wait for one another. */
    private static final int INVERTED_ORDER = 16;

    /** Overwrites x with A⁻¹x or A⁻ᵀx. Permutations may be left out, since they do not change the norm. */
    public interface Inverse {
        void apply(double[] x, boolean transposed);
    }

    private final Primitives primitives;
    private final Inverse inverse;
    private final int n;
    private final double unit;

    private ConditionEstimate(Primitives primitives, int n, double unit, Inverse inverse) {
        this.primitives = primitives;
        this.inverse = inverse;
        this.n = n;
        this.unit = unit;
    }

    public static double reciprocal(LuFactors factors) {
        int n = factors.lu.rows;
        if (n == 0) {
            return 1;
        }
        if (factors.firstZeroPivot() >= 0) {
            return 0;
        }
        Primitives primitives = factors.compute.primitivesFor(factors.lu);
        if (n <= INVERTED_ORDER) {
            double unit = unit(factors.magnitudes);
            return reciprocal(factors.magnitudes, unit, exactInverseNorm(primitives, factors.lu, unit));
        }
        View lu = factors.lu.view();
        return reciprocal(primitives, n, factors.magnitudes, (x, transposed) -> {
            Trsv.solve(primitives, transposed ? Triangle.UPPER_TRANSPOSED : Triangle.LOWER, lu, 0, n, x, 0);
            Trsv.solve(primitives, transposed ? Triangle.LOWER_TRANSPOSED : Triangle.UPPER, lu, 0, n, x, 0);
        });
    }

    public static double reciprocal(Primitives primitives, int n, Magnitudes size, Inverse inverse) {
        double unit = unit(size);
        return reciprocal(size, unit, new ConditionEstimate(primitives, n, unit, inverse).inverseNorm());
    }

    /** The size of the probes: halfway to A's, so that neither they nor their solutions leave the range. */
    private static double unit(Magnitudes size) {
        return Math.scalb(1.0, Scaling.exponent(size.largest()) / 2);
    }

    private static double reciprocal(Magnitudes size, double unit, double inverseNorm) {
        double product = inverseNorm * (size.largest() / unit) * size.relativeNorm();
        return product > 0 ? Math.min(1, 1 / product) : 0;
    }

    /** ‖(LU)⁻¹·unit‖₁. The rows of the inverse are padded to whole vectors. */
    private static double exactInverseNorm(Primitives primitives, Dense lu, double unit) {
        int n = lu.rows;
        int width = Gemm.roundUp(n, primitives.blocking().lanes());
        double[] x = new double[n * width];
        for (int i = 0; i < n; i++) {
            x[i * width + i] = unit;
        }
        primitives.substituteRows(n, width, lu.data, lu.offset, lu.rowStep, 1, true, x, 0, width);
        primitives.substituteRows(
                n, width, lu.data, lu.index(n - 1, n - 1), -lu.rowStep, -1, false, x, (n - 1) * width, -width);
        double norm = 0;
        for (int j = 0; j < n; j++) {
            double sum = 0;
            for (int i = 0; i < n; i++) {
                sum += Math.abs(x[i * width + j]);
            }
            norm = Math.max(norm, sum);
        }
        return norm;
    }

    /** Climbs from column to column of A⁻¹. */
    private double inverseNorm() {
        double[] x = new double[n];
        Arrays.fill(x, unit / n);
        double estimate = solveAndSum(x);
        int column = -1;
        for (int step = 0; step < MAX_STEPS && n > 1; step++) {
            for (int i = 0; i < n; i++) {
                x[i] = Math.copySign(unit, x[i]);
            }
            inverse.apply(x, true);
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
        inverse.apply(x, false);
        double sum = 0;
        for (double value : x) {
            sum += Math.abs(value);
        }
        return sum;
    }
}
