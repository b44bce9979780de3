package io.dyad.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dyad.Batch;
import io.dyad.BatchSolution;
import io.dyad.Status;
import io.dyad.tornado.BatchSolveTask;
import java.util.Arrays;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import uk.ac.manchester.tornado.api.GridScheduler;
import uk.ac.manchester.tornado.api.TaskGraph;
import uk.ac.manchester.tornado.api.TornadoExecutionPlan;
import uk.ac.manchester.tornado.api.enums.DataTransferMode;
import uk.ac.manchester.tornado.api.types.arrays.DoubleArray;
import uk.ac.manchester.tornado.api.types.arrays.IntArray;

/** The batch solve in a user's own graph. */
class TornadoTaskTest {
    private final GridScheduler scheduler = new GridScheduler();
    private DoubleArray x;
    private IntArray statuses;

    @BeforeEach
    void skipIfUnavailable() {
        Shared.assumeAvailable("tornado");
    }

    private void run(Batch a, Batch b, boolean inPlace, UnaryOperator<TornadoExecutionPlan> setUp) throws Exception {
        DoubleArray matrices = DoubleArray.fromArray(a.data());
        DoubleArray sides = DoubleArray.fromArray(b.data());
        x = inPlace ? sides : new DoubleArray(sides.getSize());
        statuses = new IntArray(a.count());
        TaskGraph graph = new TaskGraph("own").transferToDevice(DataTransferMode.EVERY_EXECUTION, matrices, sides);
        new BatchSolveTask(a.count(), a.rows(), b.columns())
                .addTo(graph, scheduler, "solve", matrices, sides, x, statuses);
        graph.transferToHost(DataTransferMode.EVERY_EXECUTION, matrices, x, statuses);
        try (TornadoExecutionPlan plan = new TornadoExecutionPlan(graph.snapshot())) {
            setUp.apply(plan).execute();
        }
        assertThat(Arrays.equals(matrices.toHeapArray(), a.data())).isTrue();
    }

    private TornadoExecutionPlan asTheManualSays(TornadoExecutionPlan plan) {
        return BatchSolveTask.withExactMath(plan).withGridScheduler(scheduler);
    }

    /** Members 1 to 4 are singular, have NaN in A or an infinity in B, or overflow. */
    private static Batch[] withFailures(int count, int n, int sides) {
        Random random = new Random(77);
        Batch a = BatchContract.random(random, count, n, n);
        Batch b = BatchContract.random(random, count, n, sides);
        Arrays.fill(a.data(), n * n, n * n + n, 0);
        a.data()[3 * n * n - 1] = Double.NaN;
        b.data()[4 * n * sides - 1] = Double.POSITIVE_INFINITY;
        Arrays.setAll(a.data(), k -> k / (n * n) == 4 ? 1e-300 * a.data()[k] : a.data()[k]);
        b.data()[5 * n * sides - 1] = 1e300;
        return new Batch[] {a, b};
    }

    /** The last is more than one launch may take. */
    @ParameterizedTest
    @CsvSource({"70, 3, 2, true", "21, 17, 1, false", "9, 32, 3, false", "520000, 1, 64, true"})
    void itGivesTheBitsAndStatusesOfABatch(int count, int n, int sides, boolean inPlace) throws Exception {
        Batch[] systems = withFailures(count, n, sides);
        run(systems[0], systems[1], inPlace, this::asTheManualSays);
        BatchSolution expected = Shared.dyad("tornado").solveBatch(systems[0], systems[1]);
        assertThat(expected.failures()).containsExactly(1, 2, 3, 4);
        assertThat(Arrays.mismatch(x.toHeapArray(), expected.toRowMajor())).isEqualTo(-1);
        for (int member = 0; member < count; member++) {
            assertThat(BatchSolveTask.status(statuses.get(member))).isEqualTo(expected.status(member));
        }
    }

    @Test
    void aMemberInDoubtIsNotOk() throws Exception {
        Batch a = Batch.rowMajor(
                2, 3, 3, new double[] {.1, .2, .3, .4, .5, .6, .7, .8, .9, 1e-10, 1, 0, 2e-10, 0, 1, 1e-10, 3, 1});
        run(a, Batch.rowMajor(2, 3, 1, new double[] {1, 1, 1, 1, 1, 1}), false, this::asTheManualSays);
        assertThat(Arrays.stream(statuses.toHeapArray()).mapToObj(BatchSolveTask::status))
                .containsExactly(Status.SINGULAR, Status.OK);
    }

    @Test
    void underRelaxedMathNoMemberIsSolved() throws Exception {
        Batch[] systems = withFailures(70, 3, 2);
        run(systems[0], systems[1], false, plan -> plan.withGridScheduler(scheduler));
        assertThat(statuses.toHeapArray()).containsOnly(BatchSolveTask.NOT_RUN);
        assertThat(Arrays.stream(x.toHeapArray()).allMatch(Double::isNaN)).isTrue();
        assertThatThrownBy(() -> BatchSolveTask.status(statuses.get(0)))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("withExactMath");
    }

    @Test
    void withoutItsGridNoMemberIsSolved() throws Exception {
        Batch[] systems = withFailures(70, 3, 2);
        run(systems[0], systems[1], false, BatchSolveTask::withExactMath);
        assertThat(statuses.toHeapArray()).containsOnly(BatchSolveTask.NOT_RUN);
    }

    @Test
    void wrongShapesAreRefusedByName() {
        assertThatThrownBy(() -> new BatchSolveTask(1, 33, 1)).hasMessageContainingAll("order 1 to 32", "of order 33");
        BatchSolveTask task = new BatchSolveTask(2, 2, 1);
        TaskGraph graph = new TaskGraph("own");
        DoubleArray a = new DoubleArray(8);
        DoubleArray b = new DoubleArray(4);
        assertThatThrownBy(() -> task.addTo(graph, scheduler, "solve", a, b, new DoubleArray(3), new IntArray(2)))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessage("x has 3 entries, but 2 members need 4");
        assertThatThrownBy(() -> task.addTo(graph, scheduler, "solve", a, b, a, new IntArray(2)))
                .hasMessageContaining("x overlaps a");
    }
}
