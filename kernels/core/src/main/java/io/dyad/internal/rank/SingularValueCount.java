package io.dyad.internal.rank;

import io.dyad.internal.cpu.RowSwaps;
import io.dyad.internal.cpu.Triangle;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.ldl.LdlElimination;
import io.dyad.internal.lu.LuFactors;
import io.dyad.internal.run.Progress;
import io.dyad.spi.Primitives;
import java.util.Arrays;

/**
 * Counts the singular values of the kept part LU that are above a tolerance τ, without finding any. They are those of an
 * r×r core K, and [τI K; Kᵀ τI] has the eigenvalues τ ± σ, so by Sylvester's law the count is the number of negative pivots in its LDLᵀ.
 */
final class SingularValueCount {
    private static final int BLOCK = 48;

    private SingularValueCount() {}

    static int above(PartialLu state, double tolerance) {
        Compute compute = state.compute;
        Dense lu = state.lu;
        int r = state.rank;
        Dense left = orthogonalize(compute, Dense.of(r, lu.rows, (k, i) -> LuFactors.lower(lu, i, k)));
        Dense right = orthogonalize(compute, Dense.of(r, lu.columns, (k, j) -> LuFactors.upper(lu, k, j)));
        Dense core = compute.multiply(left.transposed(), right);
        Dense paired = Dense.zeros(2 * r, 2 * r);
        compute.copy(core, paired.block(r, 0, r, r));
        for (int i = 0; i < 2 * r; i++) {
            paired.set(i, i, tolerance);
        }
        int[] negative = new int[1];
        LdlElimination.run(
                compute,
                paired,
                RowSwaps.identity(2 * r),
                0,
                (sign, first, second, length, indexes, v, at) -> negative[0] += sign < 0 ? 1 : 0);
        return negative[0];
    }

    /**
     * The triangle T with V = TQ for orthonormal rows Q, by modified Gram–Schmidt, whose T is backward stable (Björck
     * 1967). A block of Q leaves later rows the same weights as its rows would one after another, once its own inner
     * products are solved for.
     */
    private static Dense orthogonalize(Compute compute, Dense v) {
        Dense triangle = Dense.zeros(v.rows, v.rows);
        for (int top = 0; top < v.rows; top += BLOCK) {
            int size = Math.min(BLOCK, v.rows - top);
            Dense units = v.block(top, 0, size, v.columns);
            Dense later = v.block(top + size, 0, v.rows - top - size, v.columns);
            orthogonalizeBlock(compute, units, triangle.block(top, top, size, size));
            if (!later.isEmpty()) {
                Dense weights = triangle.block(top + size, top, later.rows, size);
                compute.subtractProduct(later, units.transposed(), weights);
                compute.solve(
                        Triangle.LOWER,
                        compute.multiply(units, units.transposed()),
                        weights.negate().transposed());
                compute.subtractProduct(weights, units, later);
            }
        }
        return triangle;
    }

    /** Overwrites V with Q. */
    private static void orthogonalizeBlock(Compute compute, Dense v, Dense triangle) {
        Primitives primitives = compute.primitivesFor(v);
        double[] negated = new double[v.rows];
        double[] unit = new double[v.columns];
        for (int k = 0; k < v.rows; k++) {
            Progress.checkInterrupt();
            System.arraycopy(v.data, v.index(k, 0), unit, 0, unit.length);
            triangle.set(k, k, Norms.normalize(primitives, unit));
            System.arraycopy(unit, 0, v.data, v.index(k, 0), unit.length);
            Arrays.fill(negated, 0);
            for (int band = k + 1; band < v.rows; band += 4) {
                int end = Math.min(v.rows, band + 4);
                primitives.subtractDots(
                        unit.length, end - band, v.data, v.index(band, 0), v.rowStep, unit, 0, negated, band);
                for (int i = band; i < end; i++) {
                    triangle.set(i, k, -negated[i]);
                    primitives.subtractCombination(
                            unit.length, 1, triangle.data, triangle.index(i, k), 1, unit, 0, 0, v.data, v.index(i, 0));
                }
            }
        }
    }
}
