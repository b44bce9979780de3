package io.dyad.internal.rank;

import io.dyad.Pivoting;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.lu.InverseIteration;
import io.dyad.internal.lu.LuFactors;
import io.dyad.spi.Primitives;
import java.util.Arrays;

/**
 * Estimates of the singular values on either side of the rank. In the coordinates X of the other rows and Y of the other
 * columns, A = [I; X]·B·[I Y] + [0 0; 0 S]. B alone understates σᵣ and S alone overstates σᵣ₊₁, by up to ‖X‖‖Y‖; dividing
 * by the Gram matrices of the two outer factors takes that out.
 */
final class BorderEstimates {
    private static final int STEPS = 6;

    private final PartialLu state;
    private final Primitives primitives;
    private final Side rows;
    private final Side columns;

    BorderEstimates(PartialLu state) {
        this.state = state;
        primitives = state.compute.primitivesFor(state.lu);
        rows = Side.of(state.compute, PartialLu.rowCoordinates(state.compute, state.lu, state.rank));
        columns = Side.of(state.compute, PartialLu.columnCoordinates(state.compute, state.lu, state.rank));
    }

    /** 1/σᵣ² is the largest eigenvalue of B⁻ᵀ(I + YYᵀ)⁻¹B⁻¹(I + XᵀX)⁻¹. */
    double lastKept() {
        return InverseIteration.after(STEPS, primitives, state.rank, (x, number) -> solve(x, false) * solve(x, true));
    }

    private double solve(double[] x, boolean transposed) {
        (transposed ? columns : rows).gram.solveInPlace(Dense.wrap(x.length, 1, x), false);
        double length = Norms.normalize(primitives, x);
        return Math.sqrt(InverseIteration.solve(primitives, state.lu, x, transposed) / length);
    }

    /** σᵣ₊₁² is about the largest eigenvalue of Sᵀ(I + XXᵀ)⁻¹S(I + YᵀY)⁻¹, so these steps multiply. */
    double firstDropped() {
        Dense s = state.remainder();
        double[] y = new double[s.rows];
        return InverseIteration.after(
                STEPS,
                primitives,
                s.columns,
                (x, number) -> multiply(s, columns, x, y) * multiply(s.transposed(), rows, y, x));
    }

    private double multiply(Dense s, Side side, double[] x, double[] image) {
        side.solveComplement(x);
        Arrays.fill(image, 0);
        state.compute.subtractProduct(s, x, 0, image, 0);
        return Math.sqrt(Norms.normalize(primitives, image));
    }

    /** Coordinates C, one vector to a column, and the factors of I + CCᵀ. */
    private record Side(Dense coordinates, LuFactors gram) {
        static Side of(Compute compute, Dense coordinates) {
            Dense gram = compute.multiply(coordinates, coordinates.transposed());
            for (int k = 0; k < gram.rows; k++) {
                gram.set(k, k, gram.get(k, k) + 1);
            }
            return new Side(coordinates, LuFactors.of(compute, gram, Pivoting.PARTIAL));
        }

        /** Overwrites x with (I + CᵀC)⁻¹x, by Woodbury's identity. */
        void solveComplement(double[] x) {
            Dense column = Dense.wrap(x.length, 1, x);
            Dense small = gram.compute.multiply(coordinates, column);
            gram.solveInPlace(small, false);
            gram.compute.subtractProduct(coordinates.transposed(), small, column);
        }
    }
}
