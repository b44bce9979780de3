package io.dyad.internal.lu;

import io.dyad.internal.cpu.Gemm;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.spi.Primitives;
import java.util.Arrays;

/** Estimates ‖B‖₁ from below by a few products with B (lacn2; Hager 1984, Higham 1988). A small matrix gets the exact value. */
public final class NormEstimate {
    private static final int MAX_STEPS = 5;

    /** Up to this order all of B takes less time than the estimate, whose products wait for one another. */
    static final int EXACT_ORDER = 16;

    /** Overwrites a row-major X with BX or BᵀX. Permutations may be left out, since they do not change the norm. */
    public interface Operator {
        void apply(Dense x, boolean transposed);
    }

    private final Primitives primitives;
    private final Operator operator;
    private final int n;
    private final double unit;

    private NormEstimate(Primitives primitives, int n, double unit, Operator operator) {
        this.primitives = primitives;
        this.operator = operator;
        this.n = n;
        this.unit = unit;
    }

    /** ‖B·unit‖₁, where the unit is the size of the probes. */
    public static double of(Primitives primitives, int n, double unit, Operator operator) {
        NormEstimate norm = new NormEstimate(primitives, n, unit, operator);
        return n <= EXACT_ORDER ? norm.exact() : norm.estimate();
    }

    /** The rows of B are padded to whole vectors. */
    private double exact() {
        int width = Gemm.roundUp(n, primitives.blocking().lanes());
        double[] x = new double[n * width];
        for (int i = 0; i < n; i++) {
            x[i * width + i] = unit;
        }
        operator.apply(Dense.wrap(n, width, x), false);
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

    /**
     * Climbs from column to column of B. Hager's start has equal entries, which like the last probe are orthogonal to
     * everyday dependences, such as a variable midway between two. So this one's are random, though still positive.
     */
    private double estimate() {
        double[] x = Norms.randomVector(n);
        double sum = 0;
        for (int i = 0; i < n; i++) {
            sum += 1 + x[i];
            x[i] = (1 + x[i]) * (unit / n);
        }
        double estimate = applyAndSum(x) * (n / sum);
        int column = -1;
        for (int step = 0; step < MAX_STEPS; step++) {
            for (int i = 0; i < n; i++) {
                x[i] = Math.copySign(unit, x[i]);
            }
            operator.apply(Dense.wrap(n, 1, x), true);
            int steepest = primitives.indexOfLargest(n, x, 0);
            if (column >= 0 && Math.abs(x[steepest]) <= Math.abs(x[column])) {
                break;
            }
            column = steepest;
            Arrays.fill(x, 0);
            x[column] = unit;
            double previous = estimate;
            estimate = Math.max(estimate, applyAndSum(x));
            if (step > 0 && !(estimate > previous)) {
                break;
            }
        }
        // A probe of alternating signs catches the matrices on which the climb stalls.
        for (int i = 0; i < n; i++) {
            x[i] = (i % 2 == 0 ? unit : -unit) * (1 + i / (n - 1.0));
        }
        return Math.max(estimate, applyAndSum(x) / (1.5 * n));
    }

    private double applyAndSum(double[] x) {
        operator.apply(Dense.wrap(n, 1, x), false);
        double sum = 0;
        for (double value : x) {
            sum += Math.abs(value);
        }
        return sum;
    }
}
