package io.dyad.internal.rank;

import io.dyad.Pivoting;
import io.dyad.internal.cpu.Triangle;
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

    private BorderEstimates(PartialLu state, Side rows, Side columns) {
        this.state = state;
        this.rows = rows;
        this.columns = columns;
        primitives = state.compute.primitivesFor(state.lu);
    }

    static BorderEstimates of(PartialLu state) {
        Dense identity = Dense.identity(state.rank);
        return new BorderEstimates(
                state,
                Side.of(state.compute, PartialLu.rowCoordinates(state.compute, state.lu, state.rank), identity),
                Side.of(state.compute, PartialLu.columnCoordinates(state.compute, state.lu, state.rank), identity));
    }

    /**
     * For {@link #firstDropped} alone, which it overstates, in O(r²). Rounding reaches the remainder magnified by the coordinates, so they are
     * allowed for along a few directions in which it is largest: W = YSᵀΩ, for a random Ω. YᵀW(WᵀW)⁻¹WᵀY is under YᵀY whatever W is.
     */
    static BorderEstimates sketched(PartialLu state, int directions, boolean rowsToo) {
        Compute host = state.compute.onHost();
        Dense s = state.remainder();
        Side columns = sketch(host, state.lu, Triangle.UPPER, state.right(), s, directions);
        Side rows = rowsToo
                ? sketch(
                        host,
                        state.lu,
                        Triangle.LOWER_TRANSPOSED,
                        state.below().transposed(),
                        s.transposed(),
                        directions)
                : Side.of(host, Dense.zeros(0, s.rows), Dense.zeros(0, 0));
        return new BorderEstimates(state, rows, columns);
    }

    /** For the coordinates that a triangle makes of a border. */
    private static Side sketch(Compute compute, Dense lu, Triangle triangle, Dense border, Dense s, int directions) {
        Dense z = compute.multiply(Dense.wrap(directions, s.rows, Norms.randomVector(directions * s.rows)), s);
        Norms.normalize(compute.primitivesFor(z), z.data);
        Dense w = compute.multiply(border, z.transposed());
        compute.solve(triangle, lu, w);
        Dense gram = compute.multiply(w.transposed(), w);
        // W may have a lower rank. A shift only weakens the bound.
        double shift = Norms.columnSum(gram, Dense.SQRT_EPSILON) + Double.MIN_NORMAL;
        for (int k = 0; k < directions; k++) {
            gram.set(k, k, gram.get(k, k) + shift);
        }
        compute.solve(triangle == Triangle.UPPER ? Triangle.UPPER_TRANSPOSED : Triangle.LOWER, lu, w);
        return Side.of(compute, compute.multiply(w.transposed(), border), gram);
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

    /** Coordinates C, one vector to a column, and the factors of G + CCᵀ. G is the identity, or a sketch's WᵀW. */
    private record Side(Dense coordinates, LuFactors gram) {
        static Side of(Compute compute, Dense coordinates, Dense own) {
            Dense gram = compute.copy(own).negate();
            compute.subtractProduct(coordinates, coordinates.transposed(), gram);
            return new Side(coordinates, LuFactors.of(compute, gram.negate(), Pivoting.PARTIAL));
        }

        /** Overwrites x with (I + CᵀG⁻¹C)⁻¹x, by Woodbury's identity. */
        void solveComplement(double[] x) {
            Dense column = Dense.wrap(x.length, 1, x);
            Dense small = gram.compute.multiply(coordinates, column);
            gram.solveInPlace(small, false);
            gram.compute.subtractProduct(coordinates.transposed(), small, column);
        }
    }
}
