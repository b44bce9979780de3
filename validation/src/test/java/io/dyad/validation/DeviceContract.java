package io.dyad.validation;

import static io.dyad.validation.LaunchContract.during;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dyad.BackendUnavailableException;
import io.dyad.Batch;
import io.dyad.BatchSolution;
import io.dyad.Dyad;
import io.dyad.Lu;
import io.dyad.Matrix;
import io.dyad.Pivoting;
import io.dyad.Status;
import io.dyad.Tolerance;
import io.dyad.device.internal.DeviceBackend;
import io.dyad.device.internal.Grid;
import io.dyad.spi.Backend;
import io.dyad.spi.Engine;
import io.dyad.spi.Settings;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.ServiceLoader;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The whole contract, and what a backend on a device owes beyond it: few launches, few transfers, bounded memory. */
abstract class DeviceContract extends BackendContract implements LaunchContract, ResidencyContract {
    @Override
    public int cases(int onCpu) {
        return Shared.LONG ? onCpu / 10 : Math.max(1, onCpu / 40);
    }

    @Override
    public int[] edgeSizes() {
        return Shared.LONG
                ? new int[] {15, 16, 17, 31, 32, 33, 63, 64, 65, 95, 96, 97, 129, 257, 290}
                : new int[] {16, 17, 32, 33, 65, 97};
    }

    @Override
    public Engine open(long mostWork) {
        dyad();
        Backend found = ServiceLoader.load(Backend.class).stream()
                .map(ServiceLoader.Provider::get)
                .filter(candidate -> candidate.name().equals(backend()))
                .findFirst()
                .orElseThrow();
        return ((DeviceBackend) found).open(new Settings(1, null, null, null, Long.MAX_VALUE, true), mostWork);
    }

    /** The plain loops fuse no multiply and add, so they would round otherwise. */
    @Test
    void theHostsShareRunsOnTheBestCpuBackend() {
        Matrix a = Matrices.random(new Random(89), 40, 40);
        try (Dyad best = Dyad.create()) {
            assertThat(dyad().multiply(a, a)).isEqualTo(best.multiply(a, a));
        }
    }

    @Test
    void keptFactorsMayShareAnArray() {
        double[] both = {2, 0, 0, 2, 4, 0, 0, 4};
        try (Engine engine = open(Grid.MOST_WORK)) {
            for (int offset : new int[] {0, 4, 0}) {
                double[] x = {8, 8};
                engine.solve(2, both, offset, 2, new int[] {0, 1}, true, false, 1, x, 0, 1);
                assertThat(x).containsOnly(8 / both[offset]);
            }
        }
    }

    @Test
    void aSmallBatchIsOneLaunchAndOnlyItsAnswersComeBack() {
        Random random = new Random(90);
        int count = 1 << 16;
        double[] entries = random.doubles(16L * count).toArray();
        Batch b = BatchContract.random(random, count, 4, 1);
        dyad().solveBatch(Batch.rowMajor(count, 4, 4, entries), b);
        Map<String, Long> counters =
                during(dyad(), () -> dyad().solveBatch(Batch.columnMajor(count, 4, 4, entries), b));
        assertThat(counters).containsEntry("launches", 1L).containsEntry("kernelsCompiled", 0L);
        assertThat(counters).containsEntry("bytesFromDevice", 32L * count);
        assertThat(counters.get("kernelNanos")).isPositive();
        assertSent(counters, count * (16L + 4) + 5, 1);
    }

    /** Answers of three entries lie across the ends of a transfer's pieces. */
    @Test
    void everyFailedMemberOfALongBatchIsFound() {
        int count = 300_000;
        Random random = new Random(86);
        Batch a = BatchContract.random(random, count, 3, 3);
        Batch b = BatchContract.random(random, count, 3, 1);
        for (int member = 0; member < count; member++) {
            Arrays.fill(a.data(), 9 * member, 9 * member + (member % 3 == 1 ? 9 : 0), 0);
            b.data()[3 * member + 2] = member % 5 == 0 ? Double.NaN : 1;
        }
        BatchSolution expected = Shared.dyad("scalar").solveBatch(a, b, Tolerance.absolute(0));
        BatchSolution solution = dyad().solveBatch(a, b, Tolerance.absolute(0));
        double[] answers = solution.toRowMajor();
        assertThat(IntStream.range(0, 3 * count)
                        .filter(k -> solution.status(k / 3) != expected.status(k / 3)
                                || Double.isNaN(answers[k]) == (expected.status(k / 3) == Status.OK))
                        .findFirst())
                .isEmpty();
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

    /** On each side of the heights at which the panel's kernel changes. Entries of ±1 make every first pivot a tie. */
    @Test
    void tallPanelsPivotAsTheCpuDoesAndTheFirstOfEqualsWins() {
        Random random = new Random(87);
        for (int rows : new int[] {64, 65, 256, 257, 1024, 1025, 2048, 2049, 70_000}) {
            double[] signs =
                    random.ints(rows * 5L, 0, 2).mapToDouble(bit -> 2 * bit - 1).toArray();
            for (int i = 0; i < rows; i++) {
                signs[5 * i] *= i < rows - 9 ? 0 : 1;
                signs[5 * i + 2] = 0;
            }
            for (Matrix a : List.of(Matrices.random(random, rows, 43), Matrix.rowMajor(rows, 5, signs))) {
                Lu expected = Shared.dyad("scalar").lu(a);
                Lu lu = dyad().lu(a);
                assertThat(lu.rowOrder()).as("%d rows", rows).isEqualTo(expected.rowOrder());
                assertThat(largestDifference(lu.lower(), expected.lower())).isLessThan(1e-10);
                assertThat(largestDifference(lu.upper(), expected.upper())).isLessThan(1e-10);
            }
        }
    }

    private static double largestDifference(Matrix a, Matrix b) {
        double[] first = a.toRowMajor();
        double[] second = b.toRowMajor();
        return IntStream.range(0, first.length)
                .mapToDouble(k -> Math.abs(first[k] - second[k]))
                .max()
                .orElseThrow();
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

    @LongRun
    void aFailingDriverGivesAnErrorOrTheRightAnswerAndTheNextJobWorks(@TempDir Path folder) throws Exception {
        behindAFaultyDriver(folder, "faults");
    }

    @LongRun
    void whatFitsInTheFreeMemoryRunsAndWhatDoesNotSaysHowMuchItNeeds(@TempDir Path folder) throws Exception {
        behindAFaultyDriver(folder, "memory");
    }

    @LongRun
    void keptFactorsSpanBuffersAndOneMatrixThatCannotIsToldTheLimit(@TempDir Path folder) throws Exception {
        behindAFaultyDriver(folder, "largest");
    }

    @LongRun
    void aRefusedLaunchIsNotTakenForAShortageOfMemory(@TempDir Path folder) throws Exception {
        setUpTrial(folder, "launch", Map.of());
    }

    void setUpTrial(Path folder, String trial, Map<String, String> environment) throws Exception {
        FaultyDriver.run(folder, Shared.isRequired(backend()), environment, SetUpTrials.class, backend(), trial);
    }

    void behindAFaultyDriver(Path folder, String trial) throws Exception {
        FaultyDriver.run(folder, Shared.isRequired(backend()), Map.of(), DriverTrials.class, backend(), trial);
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
