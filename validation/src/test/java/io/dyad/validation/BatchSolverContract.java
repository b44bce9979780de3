package io.dyad.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;

import io.dyad.Batch;
import io.dyad.BatchSolution;
import io.dyad.BatchSolver;
import io.dyad.Status;
import io.dyad.Tolerance;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The solver that a time loop keeps. */
interface BatchSolverContract extends OnBackend {
    /** The long batch has several tasks, whose ranges the kept factors must share. */
    @ParameterizedTest
    @CsvSource({"2, 45", "5, 1700", "20, 21", "33, 10", "90, 3"})
    default void aSolverHasTheBitsOfABatchAtEveryStep(int n, int most) {
        Random random = new Random(n);
        try (BatchSolver solver = dyad().batchSolver(most, n)) {
            for (int count : new int[] {most, most, most / 2, most - 1}) {
                Batch a = Members.ofEveryKind(random, count, n);
                Batch refilled = Batch.rowMajor(count, n, n, a.data().clone());
                int failed = solver.factor(refilled);
                Arrays.fill(refilled.data(), 0);
                Batch b = BatchContract.random(random, count, n, count == most ? 1 : 3);
                BatchSolution expected = dyad().solveBatch(a, b);
                assertThat(failed).isEqualTo(expected.failures().length);
                assertSameVerdicts(solver, expected);
                for (int solve = 0; solve < 2; solve++) {
                    double[] x = new double[b.data().length];
                    assertThat(solver.solve(b, x)).isEqualTo(failed);
                    assertThat(x).isEqualTo(expected.toRowMajor());
                    assertSameVerdicts(solver, expected);
                }
            }
        }
    }

    private static void assertSameVerdicts(BatchSolver solver, BatchSolution expected) {
        for (int k = 0; k < expected.count(); k++) {
            assertThat(solver.status(k)).isEqualTo(expected.status(k));
            assertThat(solver.ambiguous(k)).isEqualTo(expected.ambiguous(k));
        }
    }

    @Test
    default void aBadSideFailsOnlyItsOwnSolve() {
        Random random = new Random(170);
        try (BatchSolver solver = dyad().batchSolver(3, 4)) {
            assertThat(solver.factor(Members.ofEveryKind(random, 3, 4))).isZero();
            double[] x = new double[12];
            for (int bad = 0; bad < 3; bad++) {
                Batch b = BatchContract.random(random, 3, 4, 1);
                b.data()[4 * bad + 1] = Double.NaN;
                assertThat(solver.solve(b, x)).isOne();
                assertThat(solver.status(bad)).isEqualTo(Status.NON_FINITE);
                assertThat(Arrays.copyOfRange(x, 4 * bad, 4 * bad + 4)).containsOnly(Double.NaN);
            }
        }
    }

    @Test
    default void aSolverTakesAToleranceAndEmptyShapes() {
        Batch a = Batch.rowMajor(2, 2, 2, new double[] {1, 0, 0, 1e-4, 1, 0, 0, 1e-16});
        try (BatchSolver strict = dyad().batchSolver(2, 2, Tolerance.relative(1e-3));
                BatchSolver unchecked = dyad().batchSolver(2, 2, Tolerance.absolute(0));
                BatchSolver empty = dyad().batchSolver(2, 0)) {
            assertThat(strict.factor(a)).isEqualTo(2);
            assertThat(strict.solve(Batch.rowMajor(2, 2, 0, new double[0]), new double[0]))
                    .isEqualTo(2);
            assertThat(strict.factor(a.members(1, 1))).isZero();
            assertThat(strict.solve(Batch.rowMajor(0, 2, 1, new double[0]), new double[0]))
                    .isZero();
            assertThat(unchecked.factor(a)).isZero();
            assertThat(empty.factor(Batch.rowMajor(2, 0, 0, new double[0]))).isZero();
            assertThat(empty.status(1)).isEqualTo(Status.OK);
        }
    }

    @Test
    default void aSolverRefusesMisuse() {
        Random random = new Random(171);
        Batch a = BatchContract.random(random, 6, 3, 3);
        Batch b = BatchContract.random(random, 4, 3, 1);
        double[] x = new double[12];
        BatchSolver solver = dyad().batchSolver(5, 3);
        assertThatIllegalStateException().isThrownBy(() -> solver.solve(b, x)).withMessageContaining("call factor");
        assertThatIllegalStateException().isThrownBy(() -> solver.status(0));
        solver.factor(a.members(0, 4));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> solver.factor(a))
                .withMessageContainingAll("6", "up to 5");
        assertThatIllegalArgumentException().isThrownBy(() -> solver.factor(b)).withMessageContainingAll("3x1", "3x3");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> solver.solve(b.members(0, 3), x))
                .withMessageContainingAll("4 matrices", "3 right sides");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> solver.solve(b, new double[11]))
                .withMessageContainingAll("11", "12");
        assertThatIllegalArgumentException().isThrownBy(() -> solver.solve(b, b.data()));
        assertThatIndexOutOfBoundsException().isThrownBy(() -> solver.status(4));
        assertThat(solver.solve(b, x)).isZero();
        assertThat(x).isEqualTo(dyad().solveBatch(a.members(0, 4), b).toRowMajor());
        solver.close();
        solver.close();
        assertThatIllegalStateException().isThrownBy(() -> solver.solve(b, x)).withMessageContaining("closed");
        assertThatIllegalStateException().isThrownBy(() -> solver.factor(a)).withMessageContaining("closed");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> dyad().batchSolver(-1, 3))
                .withMessageContaining("negative");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> dyad().batchSolver(1 << 26, 8))
                .withMessageContaining("split");
    }
}
