package io.dyad.internal.fit;

import io.dyad.internal.cholesky.CholeskyFactors;
import io.dyad.internal.cpu.RowSwaps;
import io.dyad.internal.cpu.Triangle;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.refine.Refinement;
import io.dyad.internal.refine.Residuals;
import io.dyad.spi.Primitives;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * (MᵀWM)⁻¹ for a fit's basis columns M, under its scaling. For any nonsingular T it is T(QᵀWQ)⁻¹Tᵀ, with Q = MT. The factors give a T
 * that makes Q nearly orthonormal, so nothing is lost to the condition, as long as Q is taken accurately from the data.
 */
final class InverseGram {
    /** The relative error that is allowed: a digit under the 11 that standard errors promise. */
    private static final double ACCURACY = 0x1p-40;

    private InverseGram() {}

    /** In the order of the projection's basis. It has NaN where no digit can be had. */
    static Dense of(Compute compute, FitFactors factored, Projection columns) {
        Dense transposed = compute.copy(columns.orthonormalizer().transposed());
        if (columns.contraction(factored.smallest()) > ACCURACY) {
            Dense square = gramOfImage(compute, factored.fitted(), columns.basis(), transposed);
            if (square == null || !isNearIdentity(square)) {
                return refined(compute, factored, columns.basis());
            }
            compute.solve(Triangle.UPPER_TRANSPOSED, CholeskyFactors.of(compute, square).upper, transposed);
        }
        return Gram.of(compute, transposed, null);
    }

    /** QᵀWQ, given Tᵀ. A column of Q whose terms cancel is taken in doubled precision. Null if even that is too little. */
    private static @Nullable Dense gramOfImage(Compute compute, Design design, int[] basis, Dense transposed) {
        Dense a = design.scaled();
        Primitives primitives = compute.primitivesFor(a);
        int rank = basis.length;
        Dense lengths = Dense.of(rank, 1, (k, unused) -> Norms.frobenius(primitives, a.column(basis[k])));
        Dense terms = compute.terms(transposed, lengths);
        if (!(Norms.largest(primitives, terms) * Dense.EPSILON * Dense.EPSILON * rank <= ACCURACY)) {
            return null;
        }
        int[] cancelling = IntStream.range(0, rank)
                .filter(k -> terms.get(k, 0) * Dense.EPSILON > ACCURACY)
                .toArray();
        Dense finer = transposed.select(cancelling, RowSwaps.identity(rank));
        Dense room = Dense.zeros(rank, Math.min(Gram.BAND, a.rows)).transposed();
        Gram.Bands negatedImage = (top, rows) -> {
            Dense band = a.block(top, 0, rows, a.columns).gatherColumns(basis, room);
            Dense image = Dense.zeros(rank, rows);
            compute.subtractProduct(transposed, band.transposed(), image);
            Dense doubled = Dense.zeros(cancelling.length, rows);
            Residuals.subtractDoubled(compute, band, finer, doubled.transposed());
            for (int k = 0; k < cancelling.length; k++) {
                System.arraycopy(doubled.data, doubled.index(k, 0), image.data, image.index(cancelling[k], 0), rows);
            }
            return image.transposed();
        };
        return Gram.of(compute, a.rows, rank, negatedImage, design.weights());
    }

    /** Then its condition is at most 3 (Gershgorin). */
    private static boolean isNearIdentity(Dense square) {
        return Norms.columnSum(Dense.of(square.rows, square.rows, (i, j) -> square.get(i, j) - (i == j ? 1 : 0)), 1)
                <= 0.5;
    }

    /** Each column by the refinement that x takes, which reaches beyond a condition of 1/ε where rows are weighted. It costs a fit for each. */
    private static Dense refined(Compute compute, FitFactors factored, int[] basis) {
        int rank = basis.length;
        int n = factored.fitted().scaled().columns;
        Dense inverse = Dense.zeros(rank, rank);
        // A side takes about ten vectors of working memory, and all of them together no more than the matrix.
        int most = Math.max(1, n / 10);
        for (int from = 0; from < rank; from += most) {
            int[] some = Arrays.copyOfRange(basis, from, Math.min(rank, from + most));
            AugmentedSystem equations = AugmentedSystem.normal(
                    compute, factored, Dense.identity(some.length).negate().scatterRows(some, n));
            Refinement refined = equations.refine();
            double[] errors = equations.errors(refined, refined.x());
            for (int k = 0; k < some.length; k++) {
                for (int i = 0; i < rank; i++) {
                    inverse.set(i, from + k, errors[k] < 1 ? refined.x().get(basis[i], k) : Double.NaN);
                }
            }
        }
        return Dense.of(rank, rank, (i, j) -> (inverse.get(i, j) + inverse.get(j, i)) / 2);
    }
}
