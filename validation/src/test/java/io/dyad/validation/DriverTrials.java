package io.dyad.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dyad.BackendUnavailableException;
import io.dyad.Batch;
import io.dyad.BatchSolution;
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
            Lu lu = dyad.lu(square);
            return List.of(
                    Arrays.toString(solution.toRowMajor()),
                    IntStream.range(0, a.count()).mapToObj(solution::status).toList(),
                    lu.solve(square));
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
        dyad.close();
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
        List<Long> builds = new ArrayList<>();
        long needed = 0;
        try (Dyad dyad = open()) {
            for (int columns = 500_000; columns <= 4_000_000; columns *= 2) {
                dyad.workspace().factor(3, columns, entries, 0, columns, new int[3]);
                builds.add(driver.get(Field.BUILDS));
                needed += 24L * columns;
            }
            assertThat(builds.stream().distinct()).as("plans").hasSize(2);
            assertThat(driver.get(Field.BYTES_WRITTEN)).isLessThan(needed + 16 * MEGABYTE);
            assertThat(ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class))
                    .filteredOn(pool -> pool.getName().equals("direct"))
                    .singleElement()
                    .satisfies(pool -> assertThat(pool.getMemoryUsed()).isLessThan(16 * MEGABYTE));
        }
    }
}
