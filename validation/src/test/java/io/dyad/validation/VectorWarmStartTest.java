package io.dyad.validation;

import static org.assertj.core.api.Assertions.assertThat;

import io.dyad.Batch;
import io.dyad.Dyad;
import io.dyad.LeastSquares;
import io.dyad.Lu;
import io.dyad.Matrix;
import io.dyad.RankFactorization;
import io.dyad.Solution;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** The default backend starts on plain loops, which must give the very bits of the SIMD code. */
class VectorWarmStartTest {
    private static List<Object> results(Supplier<Dyad> dyads) {
        Random random = new Random(70);
        List<Object> results = new ArrayList<>();
        for (int n : new int[] {3, 8, 13, 16, 29, 32, 61, 150, 300}) {
            Matrix a = Matrices.random(random, n, n);
            Matrix b = Matrices.random(random, n, 7);
            try (Dyad dyad = dyads.get()) {
                Lu lu = dyad.lu(a);
                RankFactorization f = dyad.rankFactorization(Matrices.product(random, n, n + 3, n / 2));
                results.addAll(List.of(
                        lu.upper(),
                        lu.solve(b),
                        lu.solveTransposed(b),
                        lu.inverse(),
                        lu.rcond(),
                        f.nullSpace(),
                        f.tolerance(),
                        f.smallestKept()));
                Solution solution = dyad.solve(a, Matrices.random(random, n, 1));
                results.add(dyad.cholesky(Matrices.definite(random, n)).lower());
                results.add(dyad.solve(Matrices.band(a, 5, 3), b).rcond());
                Matrix design = FitFamily.NEARLY_COLLINEAR.matrix(random);
                LeastSquares fit = dyad.leastSquares(design, FitFamily.sides(random, design));
                results.addAll(List.of(fit.x(), fit.residuals(), fit.standardErrors()));
                results.addAll(List.of(solution.x(), solution.forwardError()));
                results.add(Matrix.column(
                        dyad.solveBatch(BatchContract.random(random, 11, n, n), BatchContract.random(random, 11, n, 2))
                                .toRowMajor()));
                // Some of these just pass the probe and some just fail it, and only those are refined.
                Batch near = Members.batch(
                        n < 40 ? 24 : 1,
                        k -> Members.reactions(random, n, 5e10, 0)
                                .plus(Members.reactions(random, n, 1e4 * k, 1e4 * k)));
                results.add(Matrix.column(dyad.solveBatch(near, BatchContract.random(random, 1, n, 1))
                        .toRowMajor()));
            }
        }
        try (Dyad dyad = dyads.get()) {
            Matrix a = Matrices.random(random, 531, 531);
            for (Matrix given : List.of(a, Matrices.columnMajor(a))) {
                Solution mixed = dyad.solve(given, Matrices.random(random, 531, 1));
                assertThat(mixed.method()).isEqualTo("mixed lu");
                results.addAll(List.of(mixed.x(), mixed.rcond(), mixed.backwardError()));
            }
        }
        return results;
    }

    @Test
    void thePlainLoopsGiveTheBitsOfTheNamedBackend() {
        Shared.assumeAvailable("vector");
        assertThat(results(() -> Dyad.builder().backend("cold-vector").build()))
                .isEqualTo(results(() -> Dyad.builder().backend("vector").build()));
    }
}
