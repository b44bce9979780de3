package io.dyad.internal.solve;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.dense.Scaling;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/** A solution of AX = B, improved from its residual for as long as its backward error falls. */
final class Refinement {
    private static final int MAX_STEPS = 6;

    private final Compute compute;
    private final Dense a;
    private final Dense b;
    private final double norm;
    Dense x;
    Dense residual;
    double[] errors;

    /** Measures X without improving it. */
    Refinement(Compute compute, Dense a, Dense b, Dense x) {
        this(compute, a, b, x, Norms.columnSum(a.transposed(), 1));
    }

    private Refinement(Compute compute, Dense a, Dense b, Dense x, double norm) {
        this.compute = compute;
        this.a = a;
        this.b = b;
        this.x = x;
        this.norm = norm;
        residual = compute.copy(b);
        compute.subtractProduct(a, x, residual);
        double[] unknowns = largestByColumn(x);
        double[] sides = largestByColumn(b);
        errors = largestByColumn(residual);
        for (int j = 0; j < errors.length; j++) {
            errors[j] = errors[j] == 0 ? 0 : errors[j] / (norm * unknowns[j] + sides[j]);
        }
    }

    /** Solves with {@code solver}, which returns a new matrix, and refines each column on its own merits. */
    static Refinement solve(Compute compute, Dense a, Dense b, UnaryOperator<Dense> solver) {
        Refinement best = new Refinement(compute, a, b, solver.apply(b));
        boolean gaining = true;
        for (int step = 0; step < MAX_STEPS && gaining && best.worstError() > Dense.EPSILON / 2; step++) {
            gaining = best.improve(solver.apply(best.residual));
        }
        return best;
    }

    private boolean improve(Dense correction) {
        Refinement next = new Refinement(
                compute, a, b, Dense.of(x.rows, x.columns, (i, j) -> x.get(i, j) + correction.get(i, j)), norm);
        boolean gaining = false;
        for (int j = 0; j < errors.length; j++) {
            gaining |= next.errors[j] < errors[j] / 2 && next.errors[j] > 2 * Dense.EPSILON;
            if (next.errors[j] < errors[j]) {
                errors[j] = next.errors[j];
                compute.copy(next.x.block(0, j, x.rows, 1), x.block(0, j, x.rows, 1));
                compute.copy(next.residual.block(0, j, b.rows, 1), residual.block(0, j, b.rows, 1));
            }
        }
        return gaining;
    }

    /** The largest ‖b − Ax‖∞ / (‖A‖∞‖x‖∞ + ‖b‖∞) among the columns. */
    double worstError() {
        return Arrays.stream(errors).max().orElse(0);
    }

    /** The worst error of a system in any units: it is measured on a copy that is brought into range as a whole. */
    static double backwardError(Compute compute, Dense a, Dense b, Dense x) {
        Scaling scaling = Scaling.intoRange(Norms.largest(compute.primitivesFor(a), a));
        double[] unknowns = largestByColumn(x);
        double[] sides = largestByColumn(b);
        int[] shifts = new int[x.columns];
        Arrays.setAll(
                shifts,
                j -> unknowns[j] != 0
                        ? -Scaling.exponent(unknowns[j])
                        : -Scaling.exponent(sides[j]) - scaling.common());
        Dense scaledB = Dense.of(b.rows, b.columns, (i, j) -> Math.scalb(b.get(i, j), scaling.common() + shifts[j]));
        Dense scaledX = Dense.of(x.rows, x.columns, (i, j) -> Math.scalb(x.get(i, j), shifts[j]));
        return new Refinement(compute, scaling.applyTo(a), scaledB, scaledX).worstError();
    }

    private static double[] largestByColumn(Dense a) {
        double[] largest = new double[a.columns];
        for (int i = 0; i < a.rows; i++) {
            for (int j = 0; j < a.columns; j++) {
                largest[j] = Math.max(largest[j], Math.abs(a.get(i, j)));
            }
        }
        return largest;
    }
}
