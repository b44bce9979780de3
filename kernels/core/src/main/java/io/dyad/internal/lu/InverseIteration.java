package io.dyad.internal.lu;

import io.dyad.internal.cpu.Triangle;
import io.dyad.internal.cpu.Trsv;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.run.Progress;
import io.dyad.internal.run.View;
import io.dyad.spi.Primitives;

/**
 * Inverse iteration, x ← B⁻¹x / ‖B⁻¹x‖, whose 1/‖B⁻¹x‖ estimates B's smallest singular value from above. The largest
 * entries of the singular vectors point to the largest entry of B⁻¹ (Chan 1984).
 *
 * @param value zero when it is too small for a double
 * @param row the row of B that comes nearest to depending on the others
 * @param column the column likewise
 */
public record InverseIteration(double value, int row, int column) {
    /** No entry of U is over 8 times its pivot, so a step raises the vector at most ninefold, and it stays in range for this many. */
    private static final int SAFE_STEPS = 128;

    private static final int MAX_SOLVES = 12;
    private static final double SETTLED = 0.8;

    /** Replaces the unit vector x by the next one, and returns the estimate that this gives. */
    @FunctionalInterface
    public interface Step {
        double apply(double[] x, int number);
    }

    /** On the leading block of packed factors. B⁻¹ and B⁻ᵀ take turns, and show the column and the row. */
    public static InverseIteration of(Compute compute, Dense lu, int rank) {
        Primitives primitives = compute.primitivesFor(lu.block(0, 0, rank, rank));
        int[] places = {-1, -1};
        double value = untilSettled(primitives, rank, (x, number) -> {
            double estimate = solve(primitives, lu, x, number % 2 == 1);
            places[number % 2] = primitives.indexOfLargest(rank, x, 0);
            return estimate;
        });
        return new InverseIteration(value, places[1], places[0]);
    }

    /** The last estimate, once a step lowers it by less than a fifth. Infinite for an empty matrix. */
    public static double untilSettled(Primitives primitives, int order, Step step) {
        return run(primitives, order, order == 0 ? 0 : MAX_SOLVES, SETTLED, step);
    }

    /** The estimate after a fixed number of steps. */
    public static double after(int steps, Primitives primitives, int order, Step step) {
        return run(primitives, order, steps, Double.POSITIVE_INFINITY, step);
    }

    private static double run(Primitives primitives, int order, int steps, double settled, Step step) {
        double[] x = Norms.startVector(primitives, order);
        double value = Double.POSITIVE_INFINITY;
        for (int number = 0; number < steps; number++) {
            Progress.checkInterrupt();
            double previous = value;
            value = step.apply(x, number);
            if (number >= 2 && value >= settled * previous) {
                break;
            }
        }
        return value;
    }

    /** Ends a step whose solution is x: scales it to unit length, and returns 1/‖x‖, or 0 if x has left the range. */
    public static double shrink(Primitives primitives, double[] x) {
        double length = Norms.normalize(primitives, x);
        return length > 0 ? 1 / length : 0;
    }

    /** Replaces a unit vector by the direction of B⁻¹x or B⁻ᵀx, and returns one over that solution's length. */
    public static double solve(Primitives primitives, Dense lu, double[] x, boolean transposed) {
        View block = lu.view().block(0, 0, x.length, x.length);
        double logLength = substitute(primitives, transposed ? Triangle.UPPER_TRANSPOSED : Triangle.LOWER, block, x);
        logLength += substitute(primitives, transposed ? Triangle.LOWER_TRANSPOSED : Triangle.UPPER, block, x);
        return Double.isFinite(logLength) ? StrictMath.exp(-logLength) : 0;
    }

    private static double substitute(Primitives primitives, Triangle triangle, View block, double[] x) {
        double logLength = 0;
        for (int from = 0; from < x.length; from += SAFE_STEPS) {
            Trsv.solve(primitives, triangle, block, from, Math.min(x.length, from + SAFE_STEPS), x, 0);
            logLength += StrictMath.log(Norms.normalize(primitives, x));
        }
        return logLength;
    }
}
