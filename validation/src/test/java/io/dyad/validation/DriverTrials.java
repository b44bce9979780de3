package io.dyad.validation;

import static io.dyad.validation.LaunchContract.during;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dyad.BackendUnavailableException;
import io.dyad.Batch;
import io.dyad.BatchLu;
import io.dyad.BatchSolution;
import io.dyad.BatchSolver;
import io.dyad.Dyad;
import io.dyad.Lu;
import io.dyad.Matrix;
import io.dyad.validation.FaultyDriver.Fault;
import io.dyad.validation.FaultyDriver.Field;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The part of {@link DeviceContract} that runs behind a {@link FaultyDriver}. Takes the backend and the trial's name. */
final class DriverTrials {
    private static final long MEGABYTE = 1 << 20;

    private final FaultyDriver driver = new FaultyDriver();
    private final Random random = new Random(98);
    private final String backend;

    private DriverTrials(String backend) {
        this.backend = backend;
    }

    public static void main(String[] arguments) {
        DriverTrials trials = new DriverTrials(arguments[0]);
        switch (arguments[1]) {
            case "faults" -> trials.faults();
            case "memory" -> trials.memory();
            case "overlap" -> trials.overlap();
            case "growth" -> trials.growth();
            case "largest" -> trials.largest();
            case "crowding" -> trials.crowding();
            default -> throw new IllegalArgumentException(arguments[1]);
        }
    }

    private Dyad open() {
        return Shared.builder(backend).build();
    }

    /** Each kind of call fails, at one place after another in a job, once and for good. */
    private void faults() {
        Batch a = BatchContract.random(random, 300, 4, 4);
        Batch b = BatchContract.random(random, 300, 4, 1);
        Matrix square = Matrices.random(random, 40, 40);
        // The batch goes in chunks, and factors that are kept must not outlive a failure.
        Function<Dyad, List<Object>> job = dyad -> {
            BatchSolution solution = dyad.solveBatch(a, b);
            BatchLu kept = dyad.luBatch(a.members(0, 50));
            Lu lu = dyad.lu(square);
            return List.of(
                    Arrays.toString(solution.toRowMajor()),
                    IntStream.range(0, a.count()).mapToObj(solution::status).toList(),
                    lu.solve(square),
                    kept.solve(b.members(0, 50)).solution(49),
                    kept.determinant(49).value());
        };
        Dyad dyad = Shared.builder(backend).deviceMemory(40_000).build();
        List<Object> expected = job.apply(dyad);
        for (Fault fault :
                List.of(Fault.UPLOAD, Fault.DOWNLOAD, Fault.LAUNCH, Fault.WAIT, Fault.ALLOCATION, Fault.BUILD)) {
            int trials = 0;
            for (int skip = 0; ; skip = Boolean.getBoolean("dyad.everyCall") ? skip + 1 : 3 * skip + 1) {
                boolean fired = false;
                for (int times : skip == 1 ? new int[] {1, FaultyDriver.FOR_GOOD} : new int[] {1}) {
                    if (fault == Fault.ALLOCATION || fault == Fault.BUILD) {
                        // Only a new one allocates and builds.
                        dyad.close();
                        dyad = Shared.builder(backend).deviceMemory(40_000).build();
                    }
                    String trial = fault + " after " + skip + " calls, " + times + " times";
                    driver.fail(fault, skip, times);
                    try {
                        assertThat(job.apply(dyad)).as(trial).isEqualTo(expected);
                    } catch (BackendUnavailableException e) {
                        assertThat(driver.get(Field.FIRED))
                                .as("%s: %s", trial, e)
                                .isPositive();
                    }
                    fired = driver.mend();
                    assertThat(job.apply(dyad)).as("the job after %s", trial).isEqualTo(expected);
                }
                if (!fired) {
                    break;
                }
                trials++;
            }
            assertThat(trials).as("places where %s failed", fault).isPositive();
        }
        keptThroughAFailure(dyad, a.members(0, 50), b.members(0, 50));
        dyad.close();
    }

    /** Factors that were only on the device are saved if it still answers, and otherwise said to be lost. */
    private void keptThroughAFailure(Dyad dyad, Batch a, Batch b) {
        double[] expected = dyad.solveBatch(a, b).toRowMajor();
        for (Fault fault : List.of(Fault.LAUNCH, Fault.DOWNLOAD)) {
            double[] x = new double[expected.length];
            try (BatchSolver solver = dyad.batchSolver(a.count(), a.rows())) {
                solver.factor(a);
                driver.fail(fault, 0, FaultyDriver.FOR_GOOD);
                assertThatThrownBy(() -> solver.solve(b, x)).isInstanceOf(BackendUnavailableException.class);
                driver.mend();
                // On TornadoVM a download is a launch too.
                if (fault == Fault.DOWNLOAD || backend.equals("tornado")) {
                    assertThatThrownBy(() -> solver.solve(b, x))
                            .isInstanceOf(BackendUnavailableException.class)
                            .hasMessageContaining("lost: factor the batch again");
                    solver.factor(a);
                }
                solver.solve(b, x);
                assertThat(x).isEqualTo(expected);
            }
        }
    }

    /** 6 MB of factors on a device that gives 4 at a time. */
    private void largest() {
        driver.set(Field.LARGEST_ALLOCATION, 4 * MEGABYTE);
        int count = 10_000;
        Batch a = BatchContract.random(random, count, 8, 8);
        Batch b = BatchContract.random(random, count, 8, 1);
        double[] x = new double[8 * count];
        try (Dyad dyad = open();
                BatchSolver solver = dyad.batchSolver(count, 8)) {
            assertThat(during(dyad, () -> solver.factor(a)).get("bytesFromDevice"))
                    .isLessThanOrEqualTo(64L * count);
            assertThat(during(dyad, () -> solver.solve(b, x)).get("bytesToDevice"))
                    .isLessThan(2 * 8L * x.length);
            assertThat(x).isEqualTo(dyad.solveBatch(a, b).toRowMajor());
            assertThatThrownBy(() -> dyad.lu(Matrix.identity(800)))
                    .isInstanceOf(BackendUnavailableException.class)
                    .hasMessageContaining(
                            "5127200 bytes of device memory in one buffer, but the driver's largest allocation is 4194");
        }
    }

    /** Jobs in any order, under small limits and a driver whose free memory comes and goes. */
    private void crowding() {
        @SuppressWarnings("ArrayRecordComponent") // No case is compared.
        record Case(Batch a, Batch b, double[] x) {}
        List<Case> cases = new ArrayList<>();
        try (Dyad dyad = open()) {
            for (int[] shape :
                    new int[][] {{3, 4, 1}, {300, 4, 1}, {2000, 4, 2}, {40, 4, 70}, {1, 70, 1}, {9, 70, 20}}) {
                Batch a = BatchContract.random(random, shape[0], shape[1], shape[1]);
                Batch b = BatchContract.random(random, shape[0], shape[1], shape[2]);
                cases.add(new Case(a, b, dyad.solveBatch(a, b).toRowMajor()));
            }
        }
        for (int trial = 0; trial < 40; trial++) {
            long cap = random.nextLong(80_000, 2_000_000);
            driver.set(Field.LARGEST_ALLOCATION, random.nextLong(80_000, 500_000));
            driver.set(Field.BUDGET, 0);
            List<Runnable> later = new ArrayList<>();
            try (Dyad dyad = Shared.builder(backend).deviceMemory(cap).build()) {
                for (int step = 0; step < 40; step++) {
                    Case job = cases.get(random.nextInt(cases.size()));
                    later.add(
                            switch (random.nextInt(4)) {
                                case 0 ->
                                    () -> assertThat(dyad.solveBatch(job.a, job.b)
                                                    .toRowMajor())
                                            .isEqualTo(job.x);
                                case 1 -> {
                                    BatchLu factors = dyad.luBatch(job.a);
                                    yield () -> assertThat(factors.solve(job.b).toRowMajor())
                                            .isEqualTo(job.x);
                                }
                                case 2 -> {
                                    Lu lu = dyad.lu(job.a.get(0));
                                    Matrix x = lu.solve(job.b.get(0));
                                    yield () ->
                                            assertThat(lu.solve(job.b.get(0))).isEqualTo(x);
                                }
                                default -> {
                                    BatchSolver solver = dyad.batchSolver(job.a.count() + 1, job.a.rows());
                                    solver.factor(job.a);
                                    yield () -> {
                                        double[] x = new double[job.x.length];
                                        solver.solve(job.b, x);
                                        assertThat(x).isEqualTo(job.x);
                                        solver.factor(job.a);
                                    };
                                }
                            });
                    later.get(random.nextInt(later.size())).run();
                    assertThat(driver.get(Field.USED))
                            .isEqualTo(dyad.counters().get("bytesReserved"))
                            .isLessThanOrEqualTo(cap);
                    if (step == 20 && trial % 2 == 1) {
                        driver.set(Field.BUDGET, random.nextLong(80_000, 300_000));
                    }
                }
            }
            assertThat(driver.get(Field.USED)).isZero();
        }
    }

    /** A device of which something else has taken nearly all, behind a driver that allocates at once, or at first use. */
    private void memory() {
        Matrix tall = Matrices.random(random, 1_400_000, 3);
        Matrix small = Matrices.random(random, 10, 10);
        Batch a = BatchContract.random(random, 30_000, 8, 8);
        Batch b = BatchContract.random(random, 30_000, 8, 1);
        int[] order = Shared.dyad("scalar").lu(tall).rowOrder();
        double[] answers;
        try (Dyad dyad = open()) {
            answers = dyad.solveBatch(a, b).toRowMajor();
        }
        for (int lazy = 0; lazy < 2; lazy++) {
            driver.set(Field.LAZY, lazy);
            long taken = driver.get(Field.USED);
            try (Dyad dyad = open()) {
                driver.set(Field.BUDGET, taken + 50 * MEGABYTE);
                assertThat(dyad.lu(tall).rowOrder()).as("33 MB in 50").isEqualTo(order);
            }
            try (Dyad dyad = open();
                    BatchSolver solver = dyad.batchSolver(a.count(), 8)) {
                driver.set(Field.BUDGET, taken + 27 * MEGABYTE);
                assertThat(during(dyad, () -> solver.factor(a)).get("bytesFromDevice"))
                        .as("17 MB stay in 27")
                        .isLessThan(MEGABYTE);
            }
            try (Dyad dyad = open()) {
                driver.set(Field.BUDGET, taken + 12 * MEGABYTE);
                assertThatThrownBy(() -> dyad.lu(tall))
                        .isInstanceOf(BackendUnavailableException.class)
                        .hasMessageMatching(
                                "the job needs 3[34]\\d{6} bytes of device memory, which the device refused.*");
                assertThat(dyad.lu(small).rowOrder())
                        .isEqualTo(Shared.dyad("scalar").lu(small).rowOrder());
                assertThat(dyad.solveBatch(a, b).toRowMajor()).as("17 MB in 12").isEqualTo(answers);
                assertThat(dyad.luBatch(a).solve(b).toRowMajor()).isEqualTo(answers);
            }
            assertThat(driver.get(Field.USED)).as("bytes that were not freed").isLessThan(taken + MEGABYTE / 16);
        }
    }

    /** By the driver's count, which does not depend on how fast anything is. */
    private void overlap() {
        int count = 400_000;
        Batch a = BatchContract.random(random, count, 4, 4);
        Batch b = BatchContract.random(random, count, 4, 1);
        try (Dyad dyad = open()) {
            dyad.solveBatch(a, b);
            long chunks = dyad.counters().get("chunks");
            List.of(Field.LAUNCHES, Field.BYTES_READ, Field.BLOCKING_WRITES, Field.UNPINNED_WRITES, Field.BYTES_BESIDE)
                    .forEach(field -> driver.set(field, 0));
            dyad.solveBatch(a, b);
            assertThat(driver.get(Field.LAUNCHES)).isEqualTo(chunks).isEqualTo(5);
            assertThat(driver.get(Field.BYTES_READ)).isEqualTo(32L * count);
            assertThat(driver.get(Field.BLOCKING_WRITES)).isZero();
            assertThat(driver.get(Field.UNPINNED_WRITES)).isZero();
            assertThat(driver.get(Field.BYTES_BESIDE))
                    .as("all but the first inputs and the last outputs")
                    .isEqualTo((160L + 32) * count * 4 / 5);
        }
    }

    /** Jobs that double from 12 MB to 96. */
    private void growth() {
        double[] entries = random.doubles(12_000_000).toArray();
        List<Long> compiled = new ArrayList<>();
        long needed = 0;
        try (Dyad dyad = open()) {
            for (int columns = 500_000; columns <= 4_000_000; columns *= 2) {
                dyad.workspace().factor(3, columns, entries, 0, columns, new int[3]);
                compiled.add(dyad.counters().get("kernelsCompiled"));
                needed += 24L * columns;
            }
            assertThat(compiled.stream().distinct()).as("plans").hasSize(2);
            assertThat(driver.get(Field.BYTES_WRITTEN)).isLessThan(needed + 16 * MEGABYTE);
            assertThat(ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class))
                    .filteredOn(pool -> pool.getName().equals("direct"))
                    .singleElement()
                    .satisfies(pool -> assertThat(pool.getMemoryUsed()).isLessThan(16 * MEGABYTE));
        }
    }
}
