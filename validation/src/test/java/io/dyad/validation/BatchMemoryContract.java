package io.dyad.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.dyad.Batch;
import io.dyad.BatchRank;
import io.dyad.BatchSolution;
import io.dyad.BatchSolver;
import io.dyad.Status;
import io.dyad.Tolerance;
import io.dyad.Workspace;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Batches in windows and buffers, and one side for all: the same bits as from whole arrays. */
interface BatchMemoryContract extends OnBackend {
    static DoubleBuffer direct(int doubles) {
        return ByteBuffer.allocateDirect(8 * doubles)
                .order(ByteOrder.nativeOrder())
                .asDoubleBuffer();
    }

    /** The same members, from the third place of a buffer on. */
    static Batch moved(Batch batch, DoubleBuffer room, UnaryOperator<DoubleBuffer> view) {
        DoubleBuffer data = view.apply(
                room.put(2, batch.data()).limit(2 + batch.data().length).position(2));
        return batch.isRowMajor()
                ? Batch.rowMajor(batch.count(), batch.rows(), batch.columns(), data)
                : Batch.columnMajor(batch.count(), batch.rows(), batch.columns(), data);
    }

    static Batch inDirectBuffer(Batch batch) {
        return moved(batch, direct(batch.data().length + 5), DoubleBuffer::asReadOnlyBuffer);
    }

    private void assertSameBits(Batch a, Batch b, Batch givenA, Batch givenB) {
        BatchSolution expected = dyad().solveBatch(a, b);
        double[] answers = expected.toRowMajor();
        assertThat(dyad().solveBatch(givenA, givenB).toRowMajor()).isEqualTo(answers);
        assertThat(dyad().luBatch(givenA).solve(givenB).toRowMajor()).isEqualTo(answers);
        Status[] statuses = new Status[a.count()];
        DoubleBuffer x = direct(answers.length + 2).position(1);
        dyad().workspace().solveBatch(givenA, givenB, x, statuses);
        assertThat(statuses)
                .containsExactly(
                        IntStream.range(0, a.count()).mapToObj(expected::status).toArray(Status[]::new));
        assertHolds(x, answers);
        try (BatchSolver solver = dyad().batchSolver(a.count(), a.rows())) {
            solver.factor(givenA);
            x = DoubleBuffer.allocate(answers.length + 2).position(1);
            solver.solve(givenB, x);
            assertHolds(x, answers);
        }
    }

    private static void assertHolds(DoubleBuffer x, double[] answers) {
        double[] held = new double[answers.length];
        x.get(1, held);
        assertThat(held).isEqualTo(answers);
        assertThat(List.of(x.position(), x.get(0), x.get(answers.length + 1))).containsExactly(1, 0.0, 0.0);
    }

    @ParameterizedTest
    @CsvSource({"3, 1, 1", "4, 30, 1", "12, 300, 2", "34, 10, 2"})
    default void windowsAndBuffersGiveTheBitsOfArrays(int n, int count, int sides) {
        Random random = new Random(n);
        Batch allA = Members.ofEveryKind(random, count + 3, n);
        Batch allB = BatchContract.columnMajor(BatchContract.random(random, count + 3, n, sides));
        Batch a = Members.batch(count, k -> allA.get(k + 2));
        Batch b = Members.batch(count, k -> allB.get(k + 2));
        Batch window = allA.members(1, count + 3).members(1, count + 1);
        Batch buffer = inDirectBuffer(BatchContract.columnMajor(allA)).members(2, count + 2);
        assertSameBits(a, b, window, inDirectBuffer(allB).members(2, count + 2));
        assertSameBits(a, b, buffer, allB.members(2, count + 2));
        BatchRank expected = dyad().rankBatch(a.members(0, Math.min(count, 9)));
        for (Batch given : List.of(window, buffer)) {
            BatchRank ranks = dyad().rankBatch(given.members(0, expected.count()));
            IntStream.range(0, ranks.count())
                    .forEach(k -> assertThat(ranks.rank(k)).isEqualTo(expected.rank(k)));
        }
    }

    @ParameterizedTest
    @CsvSource({"3, 200, 1", "34, 10, 2"})
    default void oneSideServesAllMembers(int n, int count, int sides) {
        Random random = new Random(n);
        Batch a = Members.ofEveryKind(random, count, n);
        Batch side = BatchContract.random(random, 1, n, sides);
        Batch b = Members.batch(count, k -> side.get(0));
        assertSameBits(a, b, a, side);
        assertSameBits(a, b, a, inDirectBuffer(BatchContract.columnMajor(side)));
    }

    @Test
    default void aMappedFileInEitherByteOrder(@TempDir Path folder) throws IOException {
        Random random = new Random(180);
        Batch a = Members.ofEveryKind(random, 20, 5);
        Batch b = BatchContract.random(random, 20, 5, 1);
        for (ByteOrder order : List.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)) {
            ByteBuffer bytes = ByteBuffer.allocate(8 * 500).order(order);
            bytes.asDoubleBuffer().put(a.data());
            try (FileChannel file = FileChannel.open(Files.write(folder.resolve(order.toString()), bytes.array()))) {
                DoubleBuffer mapped = file.map(FileChannel.MapMode.READ_ONLY, 0, file.size())
                        .order(order)
                        .asDoubleBuffer();
                assertSameBits(
                        a,
                        b,
                        Batch.rowMajor(20, 5, 5, mapped),
                        moved(b, DoubleBuffer.allocate(110), DoubleBuffer::slice));
            }
        }
    }

    /** The batch is large enough for helper threads, which such a segment would refuse. */
    @Test
    default void aSegmentThatOneThreadOwns() throws Exception {
        assumeTrue(Runtime.version().feature() >= 22, "memory segments came with JDK 22");
        Random random = new Random(181);
        Batch a = Members.batch(1500, k -> k % 2 == 0 ? Members.equilibrium(random, 16) : Members.stiff(random, 16));
        Batch b = BatchContract.random(random, 1500, 16, 1);
        Class<?> arenas = Class.forName("java.lang.foreign.Arena");
        try (AutoCloseable arena =
                (AutoCloseable) arenas.getMethod("ofConfined").invoke(null)) {
            Object segment =
                    arenas.getMethod("allocate", long.class, long.class).invoke(arena, 8L * a.data().length + 16, 8L);
            ByteBuffer bytes = (ByteBuffer) Class.forName("java.lang.foreign.MemorySegment")
                    .getMethod("asByteBuffer")
                    .invoke(segment);
            Batch confined = moved(a, bytes.order(ByteOrder.nativeOrder()).asDoubleBuffer(), same -> same);
            assertThat(dyad().solveBatch(confined, b).toRowMajor())
                    .isEqualTo(dyad().solveBatch(a, b).toRowMajor());
            assertThat(dyad().rankBatch(confined, Tolerance.absolute(1e-3)).rank(1499))
                    .isEqualTo(16);
        }
    }

    @Test
    default void aWindowSharesItsMemoryAndCopiesOnlyForData() {
        double[] data = {1, 2, 3, 4, 5, 6};
        DoubleBuffer buffer = direct(6).put(0, data);
        Batch whole = Batch.rowMajor(3, 1, 2, data);
        List<Batch> windows =
                List.of(whole.members(1, 3), Batch.rowMajor(3, 1, 2, buffer).members(1, 3));
        data[5] = 7;
        buffer.put(5, 7).limit(0);
        assertThat(whole.data()).isSameAs(data);
        for (Batch window : windows) {
            assertThat(window.data()).containsExactly(3, 4, 5, 7);
            assertThat(window.get(1).toRowMajor()).containsExactly(5, 7);
            assertThatIndexOutOfBoundsException().isThrownBy(() -> window.get(2));
            assertThatIndexOutOfBoundsException().isThrownBy(() -> window.members(1, 3));
        }
    }

    @Test
    default void answersNeedRoomOfTheirOwn() {
        Workspace workspace = dyad().workspace();
        Status[] statuses = new Status[2];
        Batch a = Batch.rowMajor(2, 1, 1, new double[] {2, 4});
        DoubleBuffer both = direct(4).put(0, new double[] {6, 8});
        Batch b = Batch.rowMajor(2, 1, 1, both.limit(2));
        both.limit(4);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> workspace.solveBatch(a, b, both.position(1), statuses))
                .withMessageContaining("of their own");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> workspace.solveBatch(a, b, DoubleBuffer.wrap(a.data()), statuses))
                .withMessageContaining("of their own");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> workspace.solveBatch(a, b, both.position(3), statuses))
                .withMessageContaining("room for 1");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> workspace.solveBatch(a, b, direct(2).asReadOnlyBuffer(), statuses))
                .withMessageContaining("read-only");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Batch.rowMajor(2, 2, 2, direct(9)))
                .withMessageContainingAll("8 entries", "has 9");
        assertThat(workspace.solveBatch(a, b, both.position(2), statuses)).isZero();
        assertThat(List.of(both.get(2), both.get(3))).containsExactly(3.0, 2.0);
    }
}
