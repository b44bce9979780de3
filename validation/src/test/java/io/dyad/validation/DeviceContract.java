package io.dyad.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dyad.BackendUnavailableException;
import io.dyad.Batch;
import io.dyad.BatchLu;
import io.dyad.Dyad;
import io.dyad.Lu;
import io.dyad.Matrix;
import io.dyad.Pivoting;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The whole contract, and what a backend on a device owes beyond it: few launches, few transfers, bounded memory. */
abstract class DeviceContract extends BackendContract {
    /** What a transfer of any size may be rounded up by. */
    abstract long transferSlack();

    @Override
    public int cases(int onCpu) {
        return onCpu / 10;
    }

    @Override
    public int[] edgeSizes() {
        return new int[] {15, 16, 17, 31, 32, 33, 63, 64, 65, 95, 96, 97, 129, 257, 290};
    }

    private static Map<String, Long> during(Dyad dyad, Runnable job) {
        Map<String, Long> before = dyad.counters();
        job.run();
        return dyad.counters().entrySet().stream()
                .collect(Collectors.toMap(Map.Entry::getKey, entry -> entry.getValue() - before.get(entry.getKey())));
    }

    private void assertSent(Map<String, Long> counters, long doubles, int transfers) {
        assertThat(counters.get("bytesToDevice")).isBetween(8 * doubles, 8 * doubles + transfers * transferSlack());
    }

    private void assertFetched(Map<String, Long> counters, long doubles, int transfers) {
        assertThat(counters.get("bytesFromDevice")).isBetween(8 * doubles, 8 * doubles + transfers * transferSlack());
    }

    @Test
    void aSmallBatchIsOneLaunchAndOnlyAnswersAndPivotsComeBack() {
        Random random = new Random(90);
        Batch a = BatchContract.random(random, 16_384, 8, 8);
        Batch b = BatchContract.random(random, 16_384, 8, 2);
        dyad().solveBatch(a, b);
        Map<String, Long> counters = during(dyad(), () -> dyad().solveBatch(a, b));
        assertThat(counters).containsEntry("launches", 1L).containsEntry("kernelsCompiled", 0L);
        assertFetched(counters, 16_384 * (16 + 9), 2);
        assertThat(counters.get("kernelNanos")).isPositive();
        assertSent(counters, 16_384 * (64 + 16), 0);
    }

    @Test
    void aLargeMatrixCrossesOnceEachWayAndItsFactorsStay() {
        Matrix a = Matrices.random(new Random(91), 512, 512);
        Matrix b = Matrices.random(new Random(92), 512, 2);
        List<Lu> kept = new ArrayList<>();
        Map<String, Long> factoring = during(dyad(), () -> kept.add(dyad().lu(a)));
        assertThat(factoring).containsEntry("launches", 1L + 16 * 4 - 2);
        assertFetched(factoring, 512 * 513, 2);
        assertSent(factoring, 512 * 512, 0);
        kept.get(0).solve(b);
        Map<String, Long> solving = during(
                dyad(),
                () -> ratios().residual("kept", a.transpose(), kept.get(0).solveTransposed(b), b));
        assertSent(solving, 1024, 0);
        assertFetched(solving, 1024, 1);
    }

    @Test
    void aBatchsFactorsStay() {
        Random random = new Random(93);
        BatchLu factors = dyad().luBatch(BatchContract.random(random, 1024, 16, 16));
        Batch b = BatchContract.random(random, 1024, 16, 1);
        factors.solve(b);
        assertSent(during(dyad(), () -> factors.solve(b)), 1024 * 16, 0);
    }

    @Test
    void aReductionRunsOnTheDeviceAndStopsSoonAfterTheRank() {
        Matrix a = Matrices.product(new Random(94), 256, 256, 10);
        Map<String, Long> counters = during(
                dyad(), () -> assertThat(dyad().rankFactorization(a).rank()).isEqualTo(10));
        assertThat(counters).containsEntry("launches", 1L + 2 * 32);
        assertSent(counters, 256 * 256 + 2, 2);
    }

    @Test
    void pivotsAreThoseOfTheCpu() {
        Random random = new Random(95);
        for (int n : new int[] {7, 32, 75, 300}) {
            Matrix a = Matrices.random(random, n, n);
            for (Pivoting pivoting : List.of(Pivoting.PARTIAL, Pivoting.ROOK, Pivoting.COMPLETE)) {
                Lu expected = Shared.dyad("scalar").lu(a, pivoting);
                Lu lu = dyad().lu(a, pivoting);
                assertThat(List.of(lu.rowOrder(), lu.columnOrder()))
                        .containsExactly(expected.rowOrder(), expected.columnOrder());
            }
        }
    }

    @Test
    void aSmallCapForcesChunksThatChangeNoBitAndCloseFreesAll() {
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
                .hasMessageContainingAll("323208 bytes", "200000", "raise the cap");
        capped.close();
        assertThat(capped.counters()).containsEntry("bytesReserved", 0L);
        assertThat(first.determinant().sign()).isNotZero();
        assertThatThrownBy(() -> first.solve(sides))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("closed");
    }

    @Test
    void manyThreadsShareTheDeviceAndAnInterruptIsSeen() {
        Matrix a = Matrices.random(new Random(97), 70, 70);
        Matrix expected = dyad().lu(a).inverse();
        assertThat(IntStream.range(0, 8).parallel().mapToObj(k -> dyad().lu(a).inverse()))
                .containsOnly(expected);
        Thread.currentThread().interrupt();
        assertThatThrownBy(() -> dyad().lu(a)).isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();
    }

    @Test
    void aFailingDriverGivesAnErrorOrTheRightAnswerAndTheNextJobWorks(@TempDir Path folder) throws Exception {
        behindAFaultyDriver(folder, "faults");
    }

    @Test
    void whatFitsInTheFreeMemoryRunsAndWhatDoesNotSaysHowMuchItNeeds(@TempDir Path folder) throws Exception {
        behindAFaultyDriver(folder, "memory");
    }

    void behindAFaultyDriver(Path folder, String trial) throws Exception {
        FaultyDriver.run(folder, Shared.isRequired(backend()), DriverTrials.class, backend(), trial);
    }

    @Test
    void theDriverLeavesIntegerDivisionByZeroToTheJvm() {
        int zero = dyad().rankFactorization(Matrices.diagonal(0)).rank();
        assertThatThrownBy(() -> System.out.println(1 / zero)).isInstanceOf(ArithmeticException.class);
    }

    @Test
    void anUnknownDeviceIsRefusedWithTheList() {
        assertThatThrownBy(() -> Dyad.builder()
                        .backend(backend())
                        .device("no such device")
                        .build())
                .isInstanceOf(BackendUnavailableException.class)
                .hasMessageContaining("[0: ");
    }
}
