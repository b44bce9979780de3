package io.dyad.internal.refine;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.run.Progress;
import io.dyad.spi.Primitives;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Solves about as well as factors in doubles would, from rough ones M: x ← x + M⁻¹(b − Ax), with plain residuals
 * (dsgesv; Carson and Higham 2018). Each step multiplies the error by E = I − M⁻¹A.
 */
public final class MixedSolver implements Solver {
    /** The relative error at which a solve stops. Two in turn then leave 2⁻⁸⁰, which seldom changes how an entry rounds. */
    static final double ACCURACY = 0x1p-40;

    /** An estimate of the condition is printed with two digits. */
    private static final double ESTIMATE_ACCURACY = 0x1p-6;

    /** Steps must gain this much, so that one which fails to halve the correction shows the end. */
    private static final double SLOWEST_RATE = 0.25;

    /** What a system's steps must gain in all: two solves' worth, and as much again as one for the power steps and estimates. */
    private static final int BITS = 120;

    /**
     * A singular A leaves E an eigenvalue of 1, so that ‖Eᵏv‖₂ ≥ |wᵀv| for a unit left eigenvector w. For v uniform in a unit
     * cube, the chance of |wᵀv| ≤ t is under 3t (Ball 1986). This is t.
     */
    private static final double VANISHED = 0x1p-24;

    private final Compute compute;
    private final Dense a;
    private final Solver rough;

    /** The solution for the sides that this was made for. */
    private final Dense first;

    /** What a step leaves of the error in the long run, by the last power step. */
    private double rate;

    /** The most that any power step left. Growth in the factors makes a first step far worse than the others. */
    private double worstRate;

    private MixedSolver(Compute compute, Dense a, Dense b, Solver rough) {
        this.compute = compute;
        this.a = a;
        this.rough = rough;
        first = rough.apply(b);
    }

    /**
     * Solves AX = B. Null unless power steps on E show that A is nonsingular, and that about {@code mostSteps} will do.
     * B could not show the first, since a side in the range of a singular A converges too.
     */
    public static @Nullable MixedSolver of(Compute compute, Dense a, Dense b, Solver rough, double mostSteps) {
        MixedSolver solver = new MixedSolver(compute, a, b, rough);
        double[] changes = solver.powerSteps(b, Math.min(SLOWEST_RATE, Math.pow(2, -BITS / mostSteps)));
        if (changes == null) {
            return null;
        }
        solver.refine(b, solver.first, changes, solver.rate, ACCURACY, List.of());
        return solver;
    }

    /**
     * A power step is one of refinement for a side of zeros, so it shares its passes with those for B. Returns the size of
     * each side's last correction, or null if v does not vanish fast enough.
     */
    private double @Nullable [] powerSteps(Dense b, double slowest) {
        int n = a.rows;
        int sides = b.columns;
        Primitives primitives = compute.primitivesFor(a);
        Dense wideB = beside(b, Dense.zeros(n, 1));
        Dense wideX = beside(first, Dense.wrap(n, 1, Norms.randomVector(n)));
        Dense v = Dense.zeros(n, 1);
        double[] changes = {};
        // The length of v is at most that of the cube's corner.
        for (double length = Math.sqrt(n) / 2; length > VANISHED; ) {
            changes = step(wideB, wideX);
            compute.copy(wideX.column(sides), v);
            double before = length;
            length = Norms.length(primitives, v.data);
            rate = length / before;
            worstRate = Math.max(worstRate, rate);
            if (!(rate <= slowest)) {
                return null;
            }
        }
        compute.copy(wideX.block(0, 0, n, sides), first);
        return Arrays.copyOf(changes, sides);
    }

    private Dense beside(Dense left, Dense column) {
        Dense both = Dense.zeros(left.rows, left.columns + 1);
        compute.copy(left, both.block(0, 0, left.rows, left.columns));
        compute.copy(column, both.column(left.columns));
        return both;
    }

    /** Bounds the relative error of a solve. Its steps undo the factors' own rounding, and leave that of a residual. */
    public static double contraction(double rcond) {
        return Math.min(1, Math.max(ACCURACY, 10 * Dense.EPSILON / rcond));
    }

    @Override
    public Dense start(Dense sides) {
        return first;
    }

    @Override
    public Dense apply(Dense b) {
        return solve(b, ACCURACY, List.of());
    }

    @Override
    public Dense estimate(Dense b) {
        return solve(b, ESTIMATE_ACCURACY, List.of());
    }

    @Override
    public Dense correct(Dense residuals, List<Iterate> iterates) {
        return solve(residuals, ACCURACY, iterates);
    }

    private Dense solve(Dense b, double accuracy, List<Iterate> iterates) {
        Dense x = rough.apply(b);
        if (worstRate > accuracy) {
            refine(b, x, Norms.largestByColumn(x), worstRate, accuracy, iterates);
        }
        return x;
    }

    /**
     * Goes on until each side is accurate, or has met the rounding of its residual, where its corrections stop halving.
     *
     * @param last the size of each side's last correction, which has left the share {@code left} of itself as error
     * @param iterates those that X will correct, if any
     */
    private void refine(Dense b, Dense x, double[] last, double left, double accuracy, List<Iterate> iterates) {
        double[] enough = Norms.largestByColumn(x);
        boolean open = false;
        for (int k = 0; k < last.length; k++) {
            enough[k] = Math.max(
                    accuracy * enough[k],
                    iterates.isEmpty() ? 0 : iterates.get(k).negligible());
            open |= left * last[k] > enough[k];
        }
        double slowest = rate;
        while (open) {
            double[] changes = step(b, x);
            open = false;
            for (int k = 0; k < changes.length; k++) {
                boolean gaining = changes[k] < last[k] / 2;
                slowest = gaining ? Math.max(slowest, changes[k] / last[k]) : slowest;
                last[k] = gaining && slowest * changes[k] > enough[k] ? changes[k] : 0;
                open |= last[k] > 0;
            }
        }
    }

    /** Corrects X, and returns the size of each side's correction. */
    private double[] step(Dense b, Dense x) {
        Progress.checkInterrupt();
        Dense residuals = compute.copy(b);
        compute.subtractProduct(a, x, residuals);
        Dense correction = rough.apply(residuals);
        for (int k = 0; k < x.columns; k++) {
            for (int i = 0; i < x.rows; i++) {
                x.set(i, k, x.get(i, k) + correction.get(i, k));
            }
        }
        return Norms.largestByColumn(correction);
    }
}
