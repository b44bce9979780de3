package io.dyad.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.dyad.Batch;
import io.dyad.Cholesky;
import io.dyad.Dyad;
import io.dyad.Lu;
import io.dyad.Matrix;
import io.dyad.ProgressListener;
import io.dyad.Solution;
import io.dyad.Tolerance;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Threads change the speed and nothing else. */
@Timeout(120)
class ThreadsTest {
    private static final Matrix LARGE = Matrices.random(new Random(50), 700, 700);

    private static List<Object> everything(Dyad dyad, int n) {
        Random random = new Random(51);
        Matrix a = Matrices.random(random, n, n);
        Lu lu = dyad.lu(a);
        List<Object> results = new ArrayList<>(List.of(
                lu.lower(),
                lu.upper(),
                lu.solve(Matrices.random(random, n, 514)),
                lu.inverse(),
                dyad.multiply(a, a),
                dyad.rankFactorization(a).right()));
        results.add(dyad.solve(a, Matrices.random(random, n, 5)).x());
        results.add(dyad.lu(Matrices.random(random, n / 2, n + 131)).upper());
        results.add(dyad.lu(Matrices.random(random, 2 * n, n / 2 + 1)).lower());
        results.add(dyad.lu(Matrices.random(random, 4300, n / 2)).lower());
        results.add(dyad.leastSquares(Matrices.product(random, n, n / 2, n / 3), Matrices.random(random, n, 2))
                .x());
        for (int[] shape : new int[][] {{9001, 7}, {131, 70}, {2, n / 2}}) {
            results.add(Matrix.column(dyad.solveBatch(
                            BatchContract.random(random, shape[0], shape[1], shape[1]),
                            BatchContract.random(random, shape[0], shape[1], 3))
                    .toRowMajor()));
        }
        // Threads share Cholesky's steps from about order 450.
        Cholesky cholesky = dyad.cholesky(Matrices.definite(random, n + 200));
        results.addAll(List.of(cholesky.lower(), cholesky.inverse()));
        results.add(dyad.solve(Matrices.band(a, 20, 9), Matrices.random(random, n, 140))
                .x());
        results.add(
                dyad.rankFactorization(Matrices.product(random, n, n, n - 70)).nullSpace());
        results.add(dyad.approximate(a, Tolerance.relative(1e-3), 40).right());
        results.add(dyad.quadraticForm(a.plus(a.transpose())).forms());
        results.add(dyad.rankFactorization(Matrices.random(random, n / 2, 2 * n / 3))
                .rref());
        List<Matrix> mixed = IntStream.range(0, 600)
                .mapToObj(k -> Matrices.random(random, 2 + k % 40, 2 + k % 40))
                .toList();
        results.add(Matrix.column(dyad.solveBatch(mixed, mixed).toRowMajor()));
        return results;
    }

    @ParameterizedTest
    @CsvSource({"scalar, 340, 780", "vector, 400, 780", "tiny-blocks, 200, 330"})
    void theBitsAreTheSameOnOneTwoAndSevenThreads(String backend, int quick, int large) {
        int n = Shared.LONG ? large : quick;
        Shared.assumeAvailable(backend);
        try (Dyad one = Dyad.builder().backend(backend).threads(1).build()) {
            List<Object> expected = everything(one, n);
            for (int threads : new int[] {2, 7}) {
                try (Dyad many =
                        Dyad.builder().backend(backend).threads(threads).build()) {
                    assertThat(everything(many, n)).isEqualTo(expected);
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"scalar", "vector"})
    void soAreThoseOfASolveOnFloats(String backend) {
        assumeTrue(Shared.LONG || backend.equals("vector"), "plain loops take seconds, and run with -Plong");
        // Threads share the survey from order 1155, and the residuals from 1633.
        int n = Shared.LONG && backend.equals("vector") ? 1650 : 1170;
        Shared.assumeAvailable(backend);
        Matrix a = Matrices.random(new Random(52), n, n);
        // These pivots fall so fast that the floats give up part-way.
        Matrix fading = Shared.dyad(backend)
                .multiply(
                        Matrices.of(400, 400, (i, j) -> a.get(i, j) * Math.pow(0.95, j)),
                        Matrices.random(new Random(54), 400, 400));
        for (Matrix given :
                Shared.LONG ? List.of(a, Matrices.columnMajor(a), fading) : List.of(Matrices.columnMajor(a), fading)) {
            Matrix b = Matrices.random(new Random(53), given.rows(), 1);
            List<List<Object>> results = new ArrayList<>();
            for (int threads : new int[] {1, 2, 7}) {
                try (Dyad dyad =
                        Dyad.builder().backend(backend).threads(threads).build()) {
                    Solution s = dyad.solve(given, b);
                    assertThat(s.method().equals("mixed lu")).isEqualTo(!given.equals(fading));
                    results.add(List.of(s.x(), s.method(), s.rcond(), s.backwardError(), s.forwardError()));
                }
            }
            assertThat(results).containsOnly(results.get(0));
            try (Dyad doubles =
                    Dyad.builder().backend(backend).mixedPrecision(false).build()) {
                assertThat(doubles.solve(given, b).x()).isEqualTo(results.get(0).get(0));
            }
        }
    }

    @Test
    void oneDyadServesAParallelStreamOnItsOwnPool() {
        try (Dyad dyad = Dyad.builder()
                .backend("scalar")
                .threads(4)
                .executor(java.util.concurrent.ForkJoinPool.commonPool())
                .build()) {
            Matrix expected = dyad.lu(LARGE).upper();
            assertThat(IntStream.range(0, 8)
                            .parallel()
                            .mapToObj(k -> dyad.lu(LARGE).upper()))
                    .containsOnly(expected);
        }
    }

    @Test
    void anExecutorThatNeverRunsOrRefusesCannotBlockAJob() {
        Matrix expected = Shared.dyad("scalar").lu(LARGE).upper();
        Executor refusing = task -> {
            throw new RejectedExecutionException();
        };
        Executor faulty = task -> {
            throw new IllegalStateException();
        };
        Executor outOfThreads = task -> {
            throw new OutOfMemoryError("unable to create native thread");
        };
        for (Executor executor : List.of(task -> {}, Runnable::run, refusing, faulty, outOfThreads)) {
            try (Dyad dyad = Dyad.builder()
                    .backend("scalar")
                    .threads(3)
                    .executor(executor)
                    .build()) {
                assertThat(dyad.lu(LARGE).upper()).isEqualTo(expected);
            }
        }
    }

    @Test
    void smallJobsStayOnTheCallersThread() {
        AtomicInteger handed = new AtomicInteger();
        try (Dyad dyad = Dyad.builder()
                .backend("scalar")
                .threads(4)
                .executor(task -> handed.incrementAndGet())
                .build()) {
            Random random = new Random(52);
            dyad.solve(Matrices.random(random, 100, 100), Matrices.random(random, 100, 5));
            dyad.solveBatch(BatchContract.random(random, 100, 4, 4), BatchContract.random(random, 100, 4, 1));
            assertThat(handed).hasValue(0);
            dyad.lu(LARGE);
            assertThat(handed).hasPositiveValue();
        }
    }

    private static List<Consumer<Dyad>> longJobs() {
        Random random = new Random(53);
        Batch a = BatchContract.random(random, 20_000, 8, 8);
        Batch b = BatchContract.random(random, 20_000, 8, 1);
        Matrix definite = Matrices.definite(random, 700);
        return List.of(
                dyad -> dyad.lu(LARGE),
                dyad -> dyad.cholesky(definite),
                dyad -> dyad.rankFactorization(LARGE),
                dyad -> dyad.solveBatch(a, b));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void progressRisesToOne(int threads) {
        for (Consumer<Dyad> job : longJobs()) {
            List<Double> fractions = new CopyOnWriteArrayList<>();
            try (Dyad dyad = Dyad.builder()
                    .backend("scalar")
                    .threads(threads)
                    .progress((name, fraction) -> fractions.add(fraction))
                    .build()) {
                job.accept(dyad);
            }
            assertThat(fractions).hasSizeGreaterThan(3).isSorted().endsWith(1.0);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void anInterruptStopsLongWorkAndLeavesTheDyadUsable(int threads) {
        Thread caller = Thread.currentThread();
        for (Consumer<Dyad> job : longJobs()) {
            AtomicBoolean armed = new AtomicBoolean(true);
            ProgressListener interrupter = (name, fraction) -> {
                if (armed.getAndSet(false)) {
                    caller.interrupt();
                }
            };
            try (Dyad dyad = Dyad.builder()
                    .backend("scalar")
                    .threads(threads)
                    .progress(interrupter)
                    .build()) {
                assertThatThrownBy(() -> job.accept(dyad)).isInstanceOf(CancellationException.class);
                assertThat(Thread.interrupted()).isTrue();
                job.accept(dyad);
            }
        }
    }

    @Test
    void aMatrixsOwnProductTakesTheDefaultKernelAndLeavesNoThread() {
        Matrix a = LARGE.block(0, 0, 300, 700);
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        // Together these are enough work to start the compiling.
        List<Matrix> products =
                IntStream.range(0, 10).mapToObj(k -> a.times(a.transpose())).toList();
        assertThat(Thread.getAllStackTraces().keySet())
                .filteredOn(thread -> thread.getName().startsWith("dyad"))
                .isSubsetOf(before);
        try (Dyad dyad = Dyad.create()) {
            assertThat(products).containsOnly(dyad.multiply(a, a.transpose()));
        }
    }

    @Test
    void resultsOutliveTheirDyad() {
        Dyad dyad = Dyad.builder().backend("scalar").threads(2).build();
        Lu lu = dyad.lu(LARGE);
        dyad.close();
        Oracle.assertProduct(LARGE, lu.inverse(), Matrix.identity(700), 1e-14);
        assertThatThrownBy(() -> dyad.lu(LARGE)).isInstanceOf(IllegalStateException.class);
    }
}
