package io.dyad.internal.batch;

import static io.dyad.internal.dense.Dense.EPSILON;
import static io.dyad.internal.dense.Dense.SQRT_EPSILON;

import io.dyad.Status;
import io.dyad.internal.cpu.CpuEngine;
import io.dyad.internal.refine.Residuals;
import io.dyad.internal.run.Scratch;
import io.dyad.internal.stack.BatchJob;
import io.dyad.internal.stack.FactorStore;
import io.dyad.internal.stack.Stack;
import io.dyad.spi.PivotRule;
import io.dyad.spi.Primitives;
import java.util.Arrays;

/**
 * Iterative refinement of a few systems at once, with one side each: x += M⁻¹(b − Ax), where the factors M are in the CPU's lanes
 * and the residual is in doubled precision. Each system stops on its own, so the others change none of its bits.
 */
final class LaneRefinement {
    private static final PivotRule ZERO_PIVOTS = new PivotRule(0, 0);

    /** The matrices, row after row. The owner fills this array and the next two, system after system. */
    final double[] a;

    final double[] b;

    /** The sum of the magnitudes in each column, by which an unknown is weighed against the others. */
    final double[] columnSizes;

    final double[] x;

    private final CpuEngine cpu;
    private final int n;
    private final FactorStore factors;
    private final Stack matrices;
    private final Stack residuals;
    private final double[] steps;
    private final double[] parts = Residuals.newParts();
    private final Status[] statuses;
    private final BatchJob job = new BatchJob();
    private int count;

    LaneRefinement(CpuEngine cpu, int capacity, int n) {
        this.cpu = cpu;
        this.n = n;
        a = new double[capacity * n * n];
        b = new double[capacity * n];
        columnSizes = new double[b.length];
        x = new double[b.length];
        steps = new double[b.length];
        matrices = Stack.of(capacity, n, n, true, a);
        residuals = Stack.of(capacity, n, 1, true, new double[b.length]);
        factors = cpu.reserve(capacity, n);
        statuses = new Status[capacity];
        job.into(steps);
    }

    void factor(Scratch scratch, int systems) {
        count = systems;
        cpu.run(scratch, job.factor(count, matrices, ZERO_PIVOTS, factors));
    }

    /** x = M⁻¹b, which is NaN where a pivot is zero. */
    void solve(Scratch scratch) {
        System.arraycopy(b, 0, residuals.array(), 0, count * n);
        cpu.run(scratch, job.solve(count, factors, residuals, statuses));
        System.arraycopy(steps, 0, x, 0, count * n);
    }

    /** Solves, and corrects each system that is {@code open} at most so many times. It is no longer open once a step is small. */
    void refine(Scratch scratch, int mostSteps, boolean[] open) {
        solve(scratch);
        for (int step = 0; step < mostSteps && takeResiduals(scratch, open); step++) {
            cpu.run(scratch, job);
            for (int k = 0; k < count; k++) {
                open[k] = open[k] && !correct(scratch.primitives(), k);
            }
        }
    }

    /** False if no system is open. */
    private boolean takeResiduals(Scratch scratch, boolean[] open) {
        boolean any = false;
        Arrays.fill(residuals.array(), 0, count * n, 0);
        for (int k = 0; k < count; k++) {
            for (int row = k * n; open[k] && row < (k + 1) * n; row++) {
                residuals.array()[row] = Residuals.ofRow(scratch.primitives(), b[row], n, a, row * n, x, k * n, parts);
            }
            any |= open[k];
        }
        return any;
    }

    /**
     * Adds a system's step, and says whether it was small: under √ε of x, and for each unknown under √ε of that or under the rounding
     * of the largest weighed one. The error that is left is smaller again, by the ratio of successive steps.
     */
    private boolean correct(Primitives primitives, int k) {
        double rounding = EPSILON * size(k);
        boolean small = primitives.largest(n, steps, k * n) <= SQRT_EPSILON * primitives.largest(n, x, k * n);
        for (int j = k * n; j < (k + 1) * n; j++) {
            small &= (Math.abs(steps[j]) - SQRT_EPSILON * Math.abs(x[j])) * columnSizes[j] <= rounding;
            x[j] += steps[j];
            small &= Double.isFinite(x[j]);
        }
        return small;
    }

    /** The largest of a system's weighed unknowns. */
    double size(int k) {
        double largest = 0;
        for (int j = k * n; j < (k + 1) * n; j++) {
            largest = Math.max(largest, Math.abs(x[j]) * columnSizes[j]);
        }
        return largest;
    }
}
