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
 * The smallest singular value of a pivot block B, estimated from above by inverse iteration, and the place of the
 * largest entry of B⁻¹ as its singular vectors show it.
 *
 * @param value zero when it is too small for a double
 * @param row the row of B that comes nearest to depending on the others
 * @param column the column likewise
 */
public record InverseIteration(double value, int row, int column) {
    /** With rook pivoting a step at most doubles the vector, so it stays in range for this many. */
    private static final int SAFE_STEPS = 128;

    private static final int MAX_SOLVES = 12;
    private static final double SETTLED = 0.8;

    /** A matrix's inverse, applied as by {@link InverseIteration#solve}. */
    @FunctionalInterface
    public interface Inverse {
        double apply(double[] x, boolean transposed);
    }

    public static InverseIteration of(Compute compute, Dense lu, int rank) {
        Primitives primitives = compute.primitivesFor(lu.block(0, 0, rank, rank));
        return of(primitives, rank, (x, transposed) -> solve(primitives, lu, x, transposed));
    }

    public static InverseIteration of(Primitives primitives, int rank, Inverse inverse) {
        if (rank == 0) {
            return new InverseIteration(Double.POSITIVE_INFINITY, -1, -1);
        }
        double[] x = Norms.startVector(primitives, rank);
        double value = Double.POSITIVE_INFINITY;
        int row = 0;
        int column = 0;
        for (int solve = 0; solve < MAX_SOLVES; solve++) {
            Progress.checkInterrupt();
            double previous = value;
            value = inverse.apply(x, solve % 2 == 1);
            if (solve % 2 == 1) {
                row = primitives.indexOfLargest(rank, x, 0);
            } else {
                column = primitives.indexOfLargest(rank, x, 0);
            }
            if (solve >= 2 && value >= SETTLED * previous) {
                break;
            }
        }
        return new InverseIteration(value, row, column);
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
