package io.dyad.validation;

import static org.assertj.core.api.Assertions.assertThat;

import io.dyad.Matrix;
import io.dyad.RankFactorization;
import io.dyad.Solution;
import io.dyad.Solutions;
import io.dyad.exact.Exact;
import io.dyad.exact.ExactMatrix;
import io.dyad.exact.ExactRankFactorization;
import io.dyad.exact.ExactSolution;
import io.dyad.exact.Field;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The second oracle: on integer matrices, the answers of exact elimination. */
interface ExactContract extends OnBackend {
    @Test
    default void ranksEchelonFormsAndSolutionsMatchTheExactOnes() {
        Random random = new Random(80);
        for (int trial = 0; trial < cases(600); trial++) {
            int m = 1 + random.nextInt(12);
            int n = 1 + random.nextInt(12);
            int inner = random.nextInt(12);
            Matrix a = Oracle.times(
                    Matrices.integers(random, m, inner, 1 + trial % 3), Matrices.integers(random, inner, n, 1));
            Matrix b = trial % 2 == 0
                    ? Oracle.times(a, Matrices.integers(random, n, 1, 5))
                    : Matrices.integers(random, m, 1, 5);
            ExactRankFactorization exact = Exact.rankFactorization(ExactMatrix.of(Field.RATIONALS, a));
            RankFactorization f = dyad().rankFactorization(a);
            assertThat(f.rank()).as("trial %d", trial).isEqualTo(exact.rank());
            assertThat(f.pivotColumns()).as("trial %d", trial).isEqualTo(exact.pivotColumns());
            Oracle.assertClose(f.rref(), exact.rref().toMatrix(), 1e-9);
            ExactSolution expected =
                    Exact.solve(ExactMatrix.of(Field.RATIONALS, a), ExactMatrix.of(Field.RATIONALS, b));
            Solution solution = dyad().solve(a, b);
            assertThat(solution.solutions()).as("trial %d", trial).isEqualTo(expected.solutions());
            if (expected.solutions() != Solutions.NONE
                    && Arrays.equals(solution.freeUnknowns(), expected.freeUnknowns())) {
                Oracle.assertClose(solution.x(), expected.x().toMatrix(), 1e-9);
                Oracle.assertClose(solution.nullSpace(), expected.nullSpace().toMatrix(), 1e-9);
            } else if (expected.solutions() != Solutions.NONE) {
                assertThat(expected.nullSpace().toMatrix().normMax())
                        .as("the textbook's free unknowns are given up only for accuracy, trial %d", trial)
                        .isGreaterThan(1e3);
                Oracle.assertProduct(a, solution.x(), b, 1e-13);
            }
        }
    }
}
