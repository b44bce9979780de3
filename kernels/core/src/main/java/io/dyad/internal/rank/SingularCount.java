package io.dyad.internal.rank;

import io.dyad.internal.cpu.Swaps;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.lu.LuFactors;
import io.dyad.internal.run.Progress;
import io.dyad.spi.Primitives;
import java.util.Arrays;

/**
 * Counts the singular values of the kept part LU that are above a tolerance τ, without finding any. They are those of an
 * r×r core K, and [τI K; Kᵀ τI] has the eigenvalues τ ± σ, so the count is its number of negative squares.
 */
final class SingularCount {
    private SingularCount() {}

    static int above(Elimination state, double tolerance) {
        Compute compute = state.compute;
        Dense lu = state.lu;
        int r = state.rank;
        Dense left = orthogonalize(compute, Dense.of(r, lu.rows, (k, i) -> LuFactors.lower(lu, i, k)));
        Dense right = orthogonalize(compute, Dense.of(r, lu.columns, (k, j) -> LuFactors.upper(lu, k, j)));
        Dense core = compute.multiply(left.transposed(), right);
        Dense paired = Dense.of(
                2 * r,
                2 * r,
                (i, j) -> i == j ? tolerance : (i < r) == (j < r) ? 0 : core.get(Math.min(i, j), Math.max(i, j) - r));
        return (int) Arrays.stream(new SymmetricSquares(compute, paired, Swaps.identity(2 * r)).signs())
                .filter(sign -> sign < 0)
                .count();
    }

    /** The triangle T with V = TQ for orthonormal rows Q, by modified Gram–Schmidt, whose T is backward stable. */
    private static Dense orthogonalize(Compute compute, Dense v) {
        Primitives primitives = compute.primitivesFor(v);
        Dense triangle = Dense.zeros(v.rows, v.rows);
        double[] negated = new double[v.rows];
        double[] unit = new double[v.columns];
        for (int k = 0; k < v.rows; k++) {
            Progress.checkInterrupt();
            System.arraycopy(v.data, v.index(k, 0), unit, 0, unit.length);
            triangle.set(k, k, Norms.normalize(primitives, unit));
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
        return triangle;
    }
}
