package io.dyad.validation;

import static io.dyad.validation.Allocation.assertOnceWarm;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.dyad.Batch;
import io.dyad.BatchSolver;
import io.dyad.Dyad;
import io.dyad.Lu;
import io.dyad.Matrix;
import io.dyad.RankFactorization;
import io.dyad.Status;
import io.dyad.Workspace;
import java.nio.DoubleBuffer;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The memory that the manual promises. */
class MemoryTest {
    private static final long MEGABYTE = 1 << 20;

    private static void onNewDyad(String backend, Consumer<Dyad> job) {
        Shared.assumeAvailable(backend);
        try (Dyad dyad = Dyad.builder().backend(backend).threads(1).build()) {
            job.accept(dyad);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"scalar", "vector"})
    void theInPlaceLayerAllocatesNothingOnceWarm(String backend) {
        Random random = new Random(60);
        onNewDyad(backend, dyad -> {
            Workspace workspace = dyad.workspace();
            for (int n : new int[] {4, 20, 150}) {
                Batch a = BatchContract.random(random, 9, n, n);
                Batch b = BatchContract.random(random, 9, n, 1);
                double[] lu = new double[n * n];
                double[] x = new double[9 * n];
                int[] pivots = new int[n];
                Status[] statuses = new Status[9];
                assertOnceWarm(0, () -> {
                    System.arraycopy(a.data(), 0, lu, 0, n * n);
                    workspace.factor(n, n, lu, 0, n, pivots);
                    workspace.solveBatch(a, b, x, statuses);
                    workspace.solve(n, lu, 0, n, pivots, 1, x, 0, 1);
                    workspace.solveTransposed(n, lu, 0, n, pivots, 9, x, 0, 9);
                });
            }
        });
    }

    /** Stiff and refined members too, from a buffer, with one side for all and a count that changes. */
    @ParameterizedTest
    @ValueSource(strings = {"scalar", "vector"})
    void aTimeLoopAllocatesNothingOnceWarm(String backend) {
        Random random = new Random(61);
        onNewDyad(backend, dyad -> {
            for (int n : new int[] {4, 20}) {
                Batch a =
                        Members.batch(200, k -> k % 3 == 0 ? Members.equilibrium(random, n) : Members.stiff(random, n));
                Batch fewer = BatchMemoryContract.inDirectBuffer(a).members(7, 150);
                Batch b = BatchContract.random(random, 200, n, 3);
                Batch side = BatchContract.random(random, 1, n, 1);
                double[] x = new double[600 * n];
                DoubleBuffer buffer = BatchMemoryContract.direct(200 * n);
                Status[] statuses = new Status[200];
                Workspace workspace = dyad.workspace();
                try (BatchSolver solver = dyad.batchSolver(200, n)) {
                    assertOnceWarm(0, () -> {
                        solver.factor(a);
                        solver.solve(b, x);
                        solver.factor(fewer);
                        solver.solve(side, buffer);
                        workspace.solveBatch(fewer, side, buffer, statuses);
                    });
                }
            }
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"scalar", "vector"})
    void aBufferIsReadAPieceAtATime(String backend) {
        Random random = new Random(62);
        Batch a = BatchMemoryContract.inDirectBuffer(BatchContract.random(random, 30_000, 8, 8));
        Batch side = BatchContract.random(random, 1, 8, 1);
        double[] x = new double[30_000 * 8];
        // A new Dyad has no working memory yet, and that of the lanes is 2 MB.
        assertOnceWarm(
                4 << 20, () -> onNewDyad(backend, dyad -> dyad.workspace().solveBatch(a, side, x, new Status[30_000])));
    }

    @ParameterizedTest
    @CsvSource({
        "scalar, 1024, 1024",
        "vector, 1024, 1024",
        "vector, 1200000, 3",
        "vector, 130000, 24",
        "vector, 32768, 70",
        "vector, 3, 1200000"
    })
    @EnabledIfSystemProperty(
            named = "dyad.long",
            matches = "true",
            disabledReason = "takes large matrices, and runs with -Plong")
    void luTakesTheCopyAndAtMostSixteenMegabytes(String backend, int m, int n) {
        Matrix a = Matrices.random(new Random(61), m, n);
        assertOnceWarm(8L * m * n + 16 * MEGABYTE, () -> onNewDyad(backend, dyad -> dyad.lu(a)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"scalar", "vector"})
    @EnabledIfSystemProperty(
            named = "dyad.long",
            matches = "true",
            disabledReason = "takes large matrices, and runs with -Plong")
    void aSolveOnFloatsTakesLittleMoreThanHalfTheMatrix(String backend) {
        Shared.assumeAvailable(backend);
        int n = 1000;
        Matrix a = Matrices.random(new Random(66), n, n);
        Matrix b = Matrices.random(new Random(67), n, 1);
        try (Dyad dyad = Dyad.builder().backend(backend).threads(1).build()) {
            assertOnceWarm((long) (0.7 * 8 * n * n), () -> dyad.solve(a, b));
        }
    }

    @Test
    void columnsTooLongForTheLeafAreStillRight() {
        Matrix a = Matrices.random(new Random(62), 1_100_000, 3);
        Lu lu = Shared.dyad("scalar").lu(a);
        new Ratios().factors("very tall", a, lu.lower(), lu.upper(), lu.rowOrder(), lu.columnOrder());
    }

    @ParameterizedTest
    @CsvSource({"1200, 1200, 50", "100000, 50, 50", "50, 100000, 50", "100000, 50, 30"})
    void rankReductionTakesAFifthMoreThanTheMatrix(int m, int n, int rank) {
        Matrix a = Matrices.product(new Random(63), m, n, rank);
        assertOnceWarm(
                (long) (1.2 * 8 * m * n),
                () -> onNewDyad(
                        "scalar",
                        dyad -> assertThat(dyad.rankFactorization(a).rank()).isEqualTo(rank)));
    }

    @Test
    @EnabledIfSystemProperty(
            named = "dyad.long",
            matches = "true",
            disabledReason = "takes large matrices, and runs with -Plong")
    void aLongMatrixFormsNothingSquareInItsLength() {
        Matrix tall = Matrices.product(new Random(64), 100_000, 50, 30);
        for (Matrix a : List.of(tall, tall.transpose())) {
            RankFactorization f = Shared.dyad("scalar").rankFactorization(a);
            assertThat(f.rref().rows()).isEqualTo(a.rows());
            assertThat(f.basisMinor().rowCoordinates().columns()).isEqualTo(30);
            assertThat((a.rows() == 50 ? f.leftNullSpace() : f.nullSpace()).columns())
                    .isEqualTo(20);
            assertThatIllegalArgumentException()
                    .isThrownBy(a.rows() == 50 ? f::nullSpace : f::leftNullSpace)
                    .withMessageContaining("limit");
        }
    }
}
