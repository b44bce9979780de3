package io.dyad.validation;

import static io.dyad.validation.Matrices.row;
import static io.dyad.validation.Matrices.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dyad.Batch;
import io.dyad.BatchLu;
import io.dyad.BatchSolution;
import io.dyad.LeastSquares;
import io.dyad.Matrix;
import io.dyad.Solution;
import io.dyad.Solutions;
import io.dyad.Status;
import io.dyad.Tolerance;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Regular matrices that fool an elimination: by large factors along a chain, and by growth. */
interface ChainContract extends OnBackend {
    Matrix AMPLIFIER = rows(row(1, 0, 0, 0), row(1e9, 1, 0, 0), row(0, 1e9, 1, 0), row(1, 0, 1e9, 1));

    @Test
    default void aChainHasOneSolutionWithEveryDigit() {
        for (Matrix a : List.of(AMPLIFIER, Chains.recurrence(40, 2, 1), Matrices.triangles(70))) {
            Matrix b = Matrices.of(a.rows(), 1, (i, j) -> 1);
            Solution solved = dyad().solve(a, b);
            assertThat(List.of(solved.solutions(), solved.ambiguous())).containsExactly(Solutions.ONE, false);
            for (Matrix x : List.of(
                    solved.x(),
                    dyad().leastSquares(a, b).x(),
                    dyad().solveBatch(List.of(a), List.of(b)).solution(0))) {
                assertThat(ExactError.of(a, b, x).entrywise()).isLessThan(1e-15);
            }
        }
    }

    @Test
    default void aContradictionAtTheEndOfAChainIsNotLostInItsTerms() {
        Matrix twice = Matrices.select(AMPLIFIER, new int[] {0, 1, 2, 3, 3}, Matrices.all(4));
        for (int last : new int[] {1, 2}) {
            Matrix b = Matrix.column(1, 1, 1, 1, last);
            Solution found = dyad().solve(twice, b);
            assertThat(List.of(found.rank(), found.solutions(), found.ambiguous()))
                    .containsExactly(4, last == 1 ? Solutions.ONE : Solutions.NONE, false);
            LeastSquares fit = dyad().leastSquares(twice, b);
            assertThat(fit.rank()).isEqualTo(4);
            assertThat(fit.x().get(3, 0)).isCloseTo(-9.99999999e26, within(1e12));
        }
    }

    @Test
    default void aRepeatedColumnHidesNoChain() {
        Random random = new Random(150);
        for (int trial = 0; trial < cases(100); trial++) {
            Matrix chain = trial % 2 == 0 ? Chains.amplifiers(random) : Chains.billOfMaterials(random);
            int n = chain.rows();
            int repeated = random.nextInt(n);
            Matrix wide = Matrices.of(n, n + 1, (i, j) -> chain.get(i, j < n ? j : repeated));
            Solution found = dyad().solve(wide, Matrices.of(n, 1, (i, j) -> 1));
            assertThat(List.of(found.rank(), found.solutions()))
                    .as("trial %d", trial)
                    .containsExactly(n, Solutions.MANY);
        }
    }

    /** In the second matrix the growth stays off the diagonal, where the pivots do not show it. */
    @Test
    default void aBatchMendsGrowth() {
        Random random = new Random(151);
        for (int n : new int[] {31, 60, 95}) {
            Matrix growth = Matrices.growth(n);
            Matrix aside = Matrices.of(n, n, (i, j) -> i == n - 1 ? (j == i ? 1 : 0) : growth.get(i, j));
            List<Matrix> members = List.of(Matrices.random(random, n, n), growth, Matrices.scaled(aside, -70));
            Batch a = Batch.rowMajor(
                    3,
                    n,
                    n,
                    members.stream()
                            .flatMapToDouble(member -> Arrays.stream(member.toRowMajor()))
                            .toArray());
            Batch b = BatchContract.random(random, 3, n, 2);
            BatchLu factors = dyad().luBatch(a);
            for (BatchSolution solved : List.of(dyad().solveBatch(a, b), factors.solve(b))) {
                assertThat(solved.failures()).isEmpty();
                assertThat(solved.solution(0))
                        .isEqualTo(
                                dyad().solveBatch(a, b, Tolerance.absolute(0)).solution(0));
                for (int member = 1; member < 3; member++) {
                    Oracle.assertClose(
                            solved.solution(member),
                            dyad().solve(a.get(member), b.get(member)).x(),
                            1e-12);
                }
            }
            assertThat(factors.status(1)).isEqualTo(Status.OK);
        }
    }
}
