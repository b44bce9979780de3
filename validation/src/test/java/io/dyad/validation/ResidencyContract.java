package io.dyad.validation;

import static io.dyad.validation.LaunchContract.during;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dyad.BackendUnavailableException;
import io.dyad.Batch;
import io.dyad.BatchLu;
import io.dyad.BatchSolver;
import io.dyad.Dyad;
import io.dyad.Lu;
import io.dyad.Matrix;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Factors stay on the device, within its memory, and cross the bus only when they must. */
interface ResidencyContract extends OnBackend {
    String backend();

    /** What a transfer of any size may be rounded up by. */
    long transferSlack();

    default void assertSent(Map<String, Long> counters, long doubles, int transfers) {
        assertThat(counters.get("bytesToDevice")).isBetween(8 * doubles, 8 * doubles + transfers * transferSlack());
    }

    default void assertFetched(Map<String, Long> counters, long doubles, int transfers) {
        assertThat(counters.get("bytesFromDevice")).isBetween(8 * doubles, 8 * doubles + transfers * transferSlack());
    }

    @Test
    default void aLargeMatrixCrossesOnceEachWayAndItsFactorsStay() {
        Matrix a = Matrices.random(new Random(91), 512, 512);
        Matrix b = Matrices.random(new Random(92), 512, 2);
        List<Lu> kept = new ArrayList<>();
        Map<String, Long> factoring = during(dyad(), () -> kept.add(dyad().lu(a)));
        assertThat(factoring).containsEntry("launches", 16L * 3 - 1);
        assertFetched(factoring, 512 * 513, 2);
        assertSent(factoring, 512 * 512, 0);
        kept.get(0).solve(b);
        Map<String, Long> solving = during(
                dyad(),
                () -> ratios().residual("kept", a.transpose(), kept.get(0).solveTransposed(b), b));
        assertSent(solving, 1024, 0);
        assertFetched(solving, 1024, 1);
    }

    /** The buffer holds these factors ten times at most, so steps that piled theirs up would push the others out. */
    @Test
    default void aTimeLoopSendsOnlyItsSidesAndPushesNothingOut() {
        Random random = new Random(44);
        Batch b = BatchContract.random(random, 64, 8, 1);
        double[] x = new double[64 * 8];
        try (Dyad capped = Shared.builder(backend()).deviceMemory(400_000).build();
                BatchSolver solver = capped.batchSolver(64, 8)) {
            BatchLu others = capped.luBatch(BatchContract.random(random, 64, 8, 8));
            for (int step = 0; step < 12; step++) {
                solver.factor(BatchContract.random(random, 64, 8, 8));
                assertSent(during(capped, () -> solver.solve(b, x)), x.length, 1);
            }
            assertSent(during(capped, () -> others.solve(b)), x.length, 1);
        }
    }

    @Test
    default void aSmallCapForcesChunksThatChangeNoBitAndCloseFreesAll() {
        Random random = new Random(96);
        Matrix square = Matrices.random(random, 100, 100);
        Matrix sides = Matrices.random(random, 100, 300);
        Dyad capped = Shared.builder(backend()).deviceMemory(200_000).build();
        Lu first = capped.lu(square);
        for (int[] shape : new int[][] {{1000, 8}, {50, 40}}) {
            Batch a = BatchContract.random(random, shape[0], shape[1], shape[1]);
            Batch b = BatchContract.random(random, shape[0], shape[1], 2);
            double[] expected = dyad().solveBatch(a, b).toRowMajor();
            assertThat(during(
                                    capped,
                                    () -> assertThat(capped.solveBatch(a, b).toRowMajor())
                                            .isEqualTo(expected))
                            .get("chunks"))
                    .isGreaterThan(3);
            assertThat(capped.luBatch(a).solve(b).toRowMajor()).isEqualTo(expected);
            assertThat(capped.rankBatch(a).rank(shape[0] - 1)).isEqualTo(shape[1]);
        }
        assertThat(first.solve(sides))
                .as("factors that were pushed out")
                .isEqualTo(dyad().lu(square).solve(sides));
        assertThat(capped.counters().get("bytesReserved")).isBetween(1L, 200_000L);
        assertThatThrownBy(() -> capped.lu(Matrix.identity(200)))
                .isInstanceOf(BackendUnavailableException.class)
                .hasMessageContainingAll("321600 bytes", "200000", "raise the cap");
        capped.close();
        assertThat(capped.counters()).containsEntry("bytesReserved", 0L);
        assertThat(first.determinant().sign()).isNotZero();
        assertThatThrownBy(() -> first.solve(sides))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("closed");
    }

    @ParameterizedTest
    @CsvSource({"1, 300", "9, 70", "130, 33", "1025, 4"})
    default void aSolverFetchesOnlyStatusesAndSendsOnlySides(int count, int n) {
        Random random = new Random(93);
        Batch b = BatchContract.random(random, count, n, 1);
        double[] x = new double[count * n];
        try (BatchSolver solver = dyad().batchSolver(count, n)) {
            for (int step = 0; step < 2; step++) {
                Batch a = BatchContract.random(random, count, n, n);
                assertThat(during(dyad(), () -> solver.factor(a)).get("bytesFromDevice"))
                        .isBetween(8L * count, 64L * count);
                double[] expected = dyad().solveBatch(a, b).toRowMajor();
                assertThat(during(dyad(), () -> solver.solve(b, x)).get("bytesToDevice"))
                        .isBetween(8L * x.length, 8L * x.length + Math.min(56L * x.length, transferSlack()));
                assertThat(x).isEqualTo(expected);
            }
        }
    }

    @Test
    default void aBatchsFactorsComeBackOnceWhenADeterminantNeedsThem() {
        Random random = new Random(79);
        Batch a = BatchContract.random(random, 1024, 16, 16);
        Batch b = BatchContract.random(random, 1024, 16, 1);
        List<BatchLu> kept = new ArrayList<>();
        assertFetched(during(dyad(), () -> kept.add(dyad().luBatch(a))), 1024, 0);
        BatchLu factors = kept.get(0);
        assertFetched(during(dyad(), () -> factors.determinant(5)), 1024 * 16 * 17, 0);
        assertFetched(during(dyad(), () -> factors.determinant(1023)), 0, 0);
        assertThat(factors.determinant(1023).value())
                .isEqualTo(dyad().lu(a.get(1023)).determinant().value());
        assertSent(during(dyad(), () -> factors.solve(b)), 1024 * 16, 0);
    }

    /** The cap holds three quarters of these factors, or the matrix. */
    @Test
    default void whatFitsStaysAndWhatIsPushedOutOrClosedIsNotLost() {
        Random random = new Random(78);
        Batch a = BatchContract.random(random, 400, 8, 8);
        Batch b = BatchContract.random(random, 400, 8, 1);
        BatchLu expected = dyad().luBatch(a);
        BatchLu factors;
        BatchLu last;
        try (Dyad capped = Shared.builder(backend()).deviceMemory(200_000).build()) {
            factors = capped.luBatch(a);
            assertThat(during(capped, () -> factors.solve(b)).get("bytesToDevice"))
                    .isBetween(8L * 100 * 64, 8L * 300 * 64 + transferSlack());
            capped.lu(Matrices.random(random, 150, 150));
            assertThat(factors.solve(b).toRowMajor())
                    .isEqualTo(expected.solve(b).toRowMajor());
            last = capped.luBatch(a.members(0, 10));
        }
        assertThat(factors.determinant(399).value())
                .isEqualTo(expected.determinant(399).value());
        assertThat(last.determinant(9).value())
                .isEqualTo(expected.determinant(9).value());
    }
}
