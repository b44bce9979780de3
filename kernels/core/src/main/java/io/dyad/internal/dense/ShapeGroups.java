package io.dyad.internal.dense;

import io.dyad.internal.stack.Stack;
import io.dyad.spi.Primitives;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Sorts members of many shapes into batches of one, which are gathered a piece at a time. */
public final class ShapeGroups {
    /** The entries of one piece of large members, which the engine shares among its threads. */
    private static final int LARGE_PIECE = 1 << 23;

    /** The pieces of small members in one task. They share their arrays, since new memory costs as much as solving them. */
    private static final int PIECES = 8;

    private ShapeGroups() {}

    /** What to do with one batch. Several threads may call it, for different members. */
    @FunctionalInterface
    public interface Use {
        /** Takes the members' places in the caller's order, and their matrices and right sides, which it must not keep. */
        void accept(int[] members, Stack a, Stack b);
    }

    private record Shape(int rows, int columns, int sides) {
        long entries() {
            return rows * ((long) columns + sides);
        }
    }

    /** Each of {@code b} has as many rows as its matrix. */
    public static void forEach(Compute compute, Dense[] a, Dense[] b, Use use) {
        Map<Shape, IntStream.Builder> groups = new LinkedHashMap<>();
        for (int member = 0; member < a.length; member++) {
            groups.computeIfAbsent(
                            new Shape(a[member].rows, a[member].columns, b[member].columns),
                            unseen -> IntStream.builder())
                    .add(member);
        }
        List<Task> small = new ArrayList<>();
        List<Task> large = new ArrayList<>();
        double flops = 0;
        for (Map.Entry<Shape, IntStream.Builder> group : groups.entrySet()) {
            int[] members = group.getValue().build().toArray();
            Shape shape = group.getKey();
            int piece = compute.membersAtOnce(shape.entries());
            if (piece == 1) {
                large.add(new Task(shape, members, (int) Math.max(1, LARGE_PIECE / shape.entries())));
                continue;
            }
            for (int from = 0; from < members.length; from += PIECES * piece) {
                small.add(new Task(
                        shape,
                        Arrays.copyOfRange(members, from, Math.min(members.length, from + PIECES * piece)),
                        piece));
            }
            flops += (shape.rows + 100.0) * shape.entries() * members.length;
        }
        compute.host.forRanges(
                small.size(), 1, flops, (scratch, k, end) -> small.get(k).run(compute, a, b, use));
        large.forEach(task -> task.run(compute, a, b, use));
    }

    @SuppressWarnings("ArrayRecordComponent") // Only read.
    private record Task(Shape shape, int[] members, int piece) {
        void run(Compute compute, Dense[] a, Dense[] b, Use use) {
            Stack matrices = zeros(0, shape.columns);
            Stack sides = zeros(0, shape.sides);
            for (int from = 0; from < members.length; from += piece) {
                int[] some = Arrays.copyOfRange(members, from, Math.min(members.length, from + piece));
                if (some.length != matrices.count()) {
                    matrices = zeros(some.length, shape.columns);
                    sides = zeros(some.length, shape.sides);
                }
                Primitives primitives = compute.host.primitives(0);
                for (int k = 0; k < some.length; k++) {
                    a[some[k]].copyTo(primitives, Dense.member(matrices, k));
                    b[some[k]].copyTo(primitives, Dense.member(sides, k));
                }
                use.accept(some, matrices, sides);
            }
        }

        private Stack zeros(int count, int columns) {
            return Stack.of(count, shape.rows, columns, true, new double[count * shape.rows * columns]);
        }
    }
}
