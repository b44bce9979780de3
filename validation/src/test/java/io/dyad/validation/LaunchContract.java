package io.dyad.validation;

import static org.assertj.core.api.Assertions.assertThat;

import io.dyad.Batch;
import io.dyad.BatchLu;
import io.dyad.BatchSolution;
import io.dyad.Dyad;
import io.dyad.Lu;
import io.dyad.Matrix;
import io.dyad.Pivoting;
import io.dyad.Status;
import io.dyad.Tolerance;
import io.dyad.device.internal.Grid;
import io.dyad.internal.cpu.FirstLook;
import io.dyad.spi.Engine;
import io.dyad.spi.Reduction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A device's launches are few, and none is long. */
interface LaunchContract extends OnBackend {
    /** The backend's engine, with another bound on a launch. */
    Engine open(long mostWork);

    static Map<String, Long> during(Dyad dyad, Runnable job) {
        Map<String, Long> before = dyad.counters();
        job.run();
        return dyad.counters().entrySet().stream()
                .collect(Collectors.toMap(Map.Entry::getKey, entry -> entry.getValue() - before.get(entry.getKey())));
    }

    @Test
    default void anLuOfOrder1024Takes95LaunchesAndEachSolveOneMore() {
        Matrix a = Matrices.random(new Random(89), 1024, 1024);
        Matrix b = Matrices.random(new Random(88), 1024, 1);
        assertThat(during(
                        dyad(), () -> ratios().residual("1024", a, dyad().lu(a).solve(b), b)))
                .containsEntry("launches", 96L);
        assertThat(during(dyad(), () -> dyad().solve(a, b)).get("launches")).isBetween(96L, 110L);
    }

    @ParameterizedTest
    @CsvSource({"500", "400", "10"})
    default void aRankOfOrder500TakesUnder50Launches(int rank) {
        Matrix a = Matrices.product(new Random(79), 500, 500, rank);
        Map<String, Long> counters = during(
                dyad(), () -> assertThat(dyad().rankFactorization(a).rank()).isEqualTo(rank));
        assertThat(counters.get("launches")).isBetween(1L, rank > 10 ? 49L : 3L);
    }

    @Test
    default void aBatchWithFewSidesIsSolvedInThreeLaunches() {
        Random random = new Random(85);
        for (int n : new int[] {65, 1024}) {
            Batch a = BatchContract.random(random, 2, n, n);
            Batch b = Batch.columnMajor(2, n, 3, random.doubles(6L * n).toArray());
            BatchLu factors = dyad().luBatch(a, Tolerance.absolute(0));
            assertThat(during(
                            dyad(),
                            () -> ratios().residual(
                                            "batch", a.get(1), factors.solve(b).solution(1), b.get(1))))
                    .containsEntry("launches", 3L);
        }
    }

    /** Beyond order 1024 a side no longer fits in local memory. */
    @Test
    default void fewSidesOfAnyOrderAreSolvedWithTheMatrixAndItsTranspose() {
        Matrix a = Matrices.random(new Random(84), 1050, 1050);
        Matrix b = Matrices.random(new Random(83), 1050, 2);
        Lu lu = dyad().lu(a);
        ratios().residual("1050", a, lu.solve(b), b);
        ratios().residual("1050, transposed", a.transpose(), lu.solveTransposed(b), b);
    }

    /** On each side of the sizes at which the kernels change. The failures are in the last side. */
    @ParameterizedTest
    @CsvSource({"17, 1", "24, 64", "25, 65", "48, 2", "49, 17", "64, 64", "64, 65", "65, 16", "65, 17", "3, 30000"})
    default void everyKernelOfABatchSolvesAndFindsTheFailures(int n, int sides) {
        Random random = new Random(82);
        Batch a = BatchContract.random(random, 11, n, n);
        Batch b = BatchContract.random(random, 11, n, sides);
        Arrays.fill(a.data(), n * n, 3 * n * n, 0);
        b.data()[3 * n * sides - 1] = Double.NaN;
        b.data()[4 * n * sides - 1] = Double.POSITIVE_INFINITY;
        Arrays.setAll(a.data(), k -> k / (n * n) == 4 ? 1e-300 * a.data()[k] : a.data()[k]);
        b.data()[5 * n * sides - 1] = 1e300;
        for (Batch given : List.of(b, BatchContract.columnMajor(b))) {
            BatchSolution solution = dyad().solveBatch(a, given, Tolerance.absolute(0));
            assertThat(solution.failures()).containsExactly(1, 2, 3, 4);
            assertThat(Arrays.stream(solution.failures()).mapToObj(solution::status))
                    .containsExactly(Status.SINGULAR, Status.NON_FINITE, Status.NON_FINITE, Status.NON_FINITE);
            ratios().residual("batch", a.get(10), solution.solution(10), b.get(10));
            assertThat(dyad().luBatch(a, Tolerance.absolute(0)).solve(given).toRowMajor())
                    .isEqualTo(solution.toRowMajor());
        }
    }

    @Test
    default void aReductionWithVeryLongRowsStaysOnTheHost() {
        Matrix a = Matrices.random(new Random(80), 2, (1 << 20) + 1);
        assertThat(during(dyad(), () -> dyad().lu(a, Pivoting.COMPLETE))).containsEntry("launches", 0L);
    }

    @Test
    default void launchesThatAreCutShortChangeNoBit() {
        try (Engine whole = open(Grid.MOST_WORK);
                Engine cut = open(1 << 14)) {
            assertThat(everyKindOfJob(cut)).containsExactlyElementsOf(everyKindOfJob(whole));
            assertThat(cut.counters().get("launches"))
                    .isGreaterThan(5 * whole.counters().get("launches"));
        }
    }

    private static List<Object> everyKindOfJob(Engine engine) {
        Random random = new Random(81);
        List<Object> results = new ArrayList<>();
        for (int[] shape : new int[][] {{100, 4, 1}, {4, 70, 2}, {4, 70, 70}}) {
            int n = shape[1];
            Batch a = BatchContract.columnMajor(BatchContract.random(random, shape[0], n, n));
            Batch b = BatchContract.random(random, shape[0], n, shape[2]);
            // The probe passes a small column, and fails one that nearly repeats another.
            for (int i = 0; i < n; i++) {
                a.data()[n * n + i] *= 1e-10;
                a.data()[2 * n * n + i] = a.data()[2 * n * n + n + i] + 1e-10 * a.data()[2 * n * n + i];
            }
            double[] x = new double[b.data().length];
            Status[] statuses = new Status[a.count()];
            engine.solveBatch(a, b, FirstLook.RULE, x, statuses);
            assertThat(statuses).startsWith(Status.OK, Status.OK, Status.SINGULAR, Status.OK);
            results.addAll(List.of(x, statuses));
        }
        double[] tall = random.doubles(2100 * 3).toArray();
        engine.factor(2100, 3, tall, 0, 3, new int[3], false);
        double[] two = random.doubles(2 * 200 * 3).toArray();
        engine.reduce(
                new Reduction(200, 3, two, 0, 3, Pivoting.ROOK, new double[2], 3, new int[6], new int[6], new int[2]));
        results.addAll(List.of(tall, two));
        return results;
    }
}
