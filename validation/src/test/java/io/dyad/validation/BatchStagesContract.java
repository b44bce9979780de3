package io.dyad.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dyad.Batch;
import io.dyad.BatchLu;
import io.dyad.BatchSolution;
import io.dyad.Determinant;
import io.dyad.Dyad;
import io.dyad.Matrix;
import io.dyad.Status;
import io.dyad.Tolerance;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A batch's checks: each kind of member stops at the stage that is meant for it, and none that is singular gets through. */
interface BatchStagesContract extends OnBackend {
    /** Solves, holds each answer against the careful solve's, and returns how many members were refined and looked at. */
    private List<Long> stagesTaken(Batch a, double error) {
        Batch b = BatchContract.random(new Random(1), a.count(), a.rows(), 2);
        Map<String, Long> before = dyad().counters();
        BatchSolution solved = dyad().solveBatch(a, b);
        Map<String, Long> after = dyad().counters();
        assertThat(solved.failures()).isEmpty();
        for (int k = 0; k < a.count(); k++) {
            Oracle.assertClose(
                    solved.solution(k),
                    Shared.dyad("scalar").solve(a.get(k), b.get(k)).x(),
                    error);
        }
        assertThat(dyad().luBatch(a).solve(b).toRowMajor()).isEqualTo(solved.toRowMajor());
        return Stream.of("refinedMembers", "secondLooks")
                .map(name -> after.get(name) - before.get(name))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 4, 5, 9, 20, 33, 90})
    default void stiffnessNeedsOnlyTheFactors(int n) {
        Random random = new Random(n);
        Batch stiff = Members.batch(n > 20 ? 3 : 21, k -> Members.stiff(random, n));
        assertThat(dyad().solveBatch(stiff, stiff, Tolerance.relative(0x1p-26)).failures())
                .isNotEmpty();
        assertThat(stagesTaken(stiff, 1e-11)).containsExactly(0L, 0L);
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 8, 13})
    default void unitsTakeNoSecondLook(int n) {
        Random random = new Random(n);
        Batch some = Members.batch(60, k -> Members.inUnits(random, Matrices.random(random, n, n), 6));
        List<Long> taken = stagesTaken(some, 1e-9);
        assertThat(taken.get(0)).isLessThan(3);
        assertThat(taken.get(1)).isZero();
        Batch wide = Members.batch(60, k -> Members.inUnits(random, Matrices.random(random, n, n), 12));
        taken = stagesTaken(wide, 1e-9);
        assertThat(taken.get(0)).isGreaterThan(5);
        assertThat(taken.get(1)).isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 7, 20, 35})
    default void anEquilibriumIsRefined(int n) {
        Random random = new Random(n);
        int count = n < 20 ? 37 : 5;
        Batch a = Members.batch(count, k -> Members.equilibrium(random, n));
        assertThat(stagesTaken(a, 1e-13)).containsExactly((long) count, 0L);
        Determinant found = dyad().luBatch(a).determinant(count - 1);
        Determinant alone = dyad().determinant(a.get(count - 1));
        assertThat(found.forwardError()).isLessThan(1e-2);
        assertThat(found.value())
                .isCloseTo(alone.value(), withinPercentage(100 * (found.forwardError() + alone.forwardError())));
    }

    @Test
    default void aReactionPastTheRoundingOfTheOthersIsRefined() {
        Random random = new Random(160);
        assertThat(stagesTaken(Members.batch(9, k -> Members.reactions(random, 30, 1e14, 0)), 1e-13))
                .containsExactly(9L, 0L);
    }

    /** These members swap rows, and lie on either side of the probe's limit. Each backend has its own code for it. */
    @ParameterizedTest
    @ValueSource(ints = {3, 6, 13, 30, 37})
    default void theProbePassesTheMembersThatThePlainOneDoes(int n) {
        Random random = new Random(n);
        int count = n < 20 ? 150 : 30;
        Batch a = Members.batch(count, k -> {
            Matrix flat = Matrices.product(random, n, n, n - 1);
            double distance = n * n * Structures.spread(random, -8, -5);
            return Matrices.of(
                    n, n, (i, j) -> (flat.get(i, j) + distance * random.nextGaussian()) * (j == 0 ? 1e-9 : 1));
        });
        long plain = refinedBy(Shared.dyad("scalar"), a);
        assertThat(plain).isBetween(count / 10L, count - count / 10L);
        assertThat(refinedBy(dyad(), a)).isEqualTo(plain);
    }

    private static long refinedBy(Dyad dyad, Batch a) {
        long before = dyad.counters().get("refinedMembers");
        dyad.luBatch(a);
        return dyad.counters().get("refinedMembers") - before;
    }

    /** In sparse products a pivot's terms are often themselves what a cancellation has left. */
    @ParameterizedTest
    @ValueSource(ints = {3, 5, 8, 18, 34})
    default void noExactlySingularMemberIsOkInAnyUnits(int n) {
        Random random = new Random(n);
        int count = Math.max(4, cases(n < 10 ? 3000 : 200));
        Batch a = Members.batch(count, k -> {
            Matrices.Entry sparse = (i, j) -> i == j || random.nextInt(n) < 1 + k % 4 ? random.nextInt(19) - 9 : 0;
            Matrix product = Oracle.times(Matrices.of(n, n - 1, sparse), Matrices.of(n - 1, n, sparse));
            return Members.inUnits(random, product, 2 * (k % 5));
        });
        // Each member is its own right side, which a singular one can meet.
        assertThat(dyad().solveBatch(a, a).failures()).hasSize(count);
    }

    @Test
    default void noiseIsStillInDoubt() {
        Random random = new Random(161);
        int count = Math.max(30, cases(3000));
        for (int n : new int[] {4, 7}) {
            Batch a = Members.batch(
                    count,
                    k -> Matrices.of(n, n, (i, j) -> {
                        boolean noise = k % 3 == 0 ? i == k % n : k % 3 == 1 ? j == k % n : i < 2 && j > 0;
                        return (random.nextBoolean() ? 1 : -1)
                                * (0.1 + random.nextDouble())
                                * (noise ? Math.sin(Math.PI) : 1);
                    }));
            long before = dyad().counters().get("secondLooks");
            assertThat(dyad().solveBatch(a, BatchContract.random(random, 1, n, 1))
                            .failures())
                    .hasSize(count);
            assertThat(dyad().counters().get("secondLooks") - before).isEqualTo(count);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 10, 34})
    default void noMemberDependsOnItsNeighbours(int n) {
        Random random = new Random(n);
        Batch a = Members.ofEveryKind(random, 12, n);
        Batch b = BatchContract.random(random, 12, n, 3);
        BatchSolution solved = dyad().solveBatch(a, b);
        assertThat(solved.failures()).containsExactly(3, 4, 6);
        assertThat(solved.status(6)).isEqualTo(Status.NON_FINITE);
        assertThat(IntStream.range(0, 12).filter(solved::ambiguous)).containsExactly(4);
        for (int k = 0; k < 12; k++) {
            assertThat(dyad().solveBatch(a.members(k, k + 1), b.members(k, k + 1))
                            .toRowMajor())
                    .isEqualTo(solved.solution(k).toRowMajor());
        }
        assertThat(dyad().solveBatch(BatchContract.columnMajor(a), BatchContract.columnMajor(b))
                        .toRowMajor())
                .isEqualTo(solved.toRowMajor());
    }

    /** The scaled side overflows, so refinement fails on a member that had passed its trial. */
    @Test
    default void anAnswerThatRefinementCannotGiveTakesASecondLook() {
        Matrix a = Matrices.scaled(Members.equilibrium(new Random(162), 4), -500);
        BatchLu factors = dyad().luBatch(Members.batch(2, k -> a));
        Batch b = Members.batch(2, k -> Matrix.column(k == 0 ? 1e300 : 1, 0, 0, 0));
        long before = dyad().counters().get("secondLooks");
        BatchSolution solved = factors.solve(b);
        assertThat(dyad().counters().get("secondLooks") - before).isOne();
        assertThat(List.of(solved.status(0), solved.status(1))).containsExactly(Status.NON_FINITE, Status.OK);
        assertThat(solved.solution(0).toRowMajor()).containsOnly(Double.NaN);
        Oracle.assertClose(solved.solution(1), dyad().solve(a, b.get(1)).x(), 1e-13);
    }
}
