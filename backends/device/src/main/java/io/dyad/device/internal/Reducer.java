package io.dyad.device.internal;

import io.dyad.Pivoting;
import io.dyad.device.internal.Job.Chunk;
import io.dyad.device.internal.Job.Held;
import io.dyad.spi.Reduction;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/** A chunk of a {@link Reduction} on the device: two launches a step, with every decision taken there. */
final class Reducer {
    /** Steps between two looks at whether every member has stopped. */
    private static final int STEPS_PER_LOOK = 32;

    private static final int ROWS_PER_GROUP = 16;

    private final Connection connection;
    private final Reduction job;
    private final int first;
    private final int count;
    private final int a;
    private final int rowBest;
    private final int state;
    private final int swaps;
    private final double[] states;

    private Reducer(Connection connection, Reduction job, int first, int count, int a) {
        this.connection = connection;
        this.job = job;
        this.first = first;
        this.count = count;
        this.a = a;
        rowBest = a + count * job.rows() * job.columns();
        state = rowBest + 2 * count * job.rows();
        swaps = state + 2 * count;
        states = new double[2 * count];
        Arrays.setAll(states, k -> k % 2 == 0 ? 0 : job.thresholds()[first + k / 2]);
    }

    /** A member takes its matrix, two doubles for each row's best entry, its state and its swaps. */
    static Job job(Reduction job, DoubleConsumer progress) {
        long each = (long) job.rows() * job.columns() + 2L * job.rows() + 2 + 2L * job.maxSteps();
        return new Job(
                job.steps().length,
                each,
                2 * each,
                Held.NOTHING,
                (lease, first, count) ->
                        new Reducer(lease.connection(), job, first, count, lease.scratchAt()).chunk(progress));
    }

    private Chunk chunk(DoubleConsumer progress) {
        int hostAt = job.offset() + first * job.rows() * job.stride();
        int[] pairs = new int[2 * count * job.maxSteps()];
        return new Chunk(
                List.of(
                        Transfer.send(job.data(), hostAt, count * job.rows(), job.columns(), job.stride(), a),
                        Transfer.send(states, 0, states.length, state)),
                () -> eliminate(progress),
                List.of(
                        Transfer.fetch(swaps, pairs, 0, pairs.length),
                        Transfer.fetch(a, job.data(), hostAt, count * job.rows(), job.columns(), job.stride())
                                .then(() -> report(pairs))));
    }

    private void eliminate(DoubleConsumer progress) {
        int m = job.rows();
        int n = job.columns();
        int maxSteps = job.maxSteps();
        int rule = job.pivoting() == Pivoting.NONE ? 0 : job.pivoting() == Pivoting.ROOK ? 1 : 2;
        Grid rows = Grid.of(Kernel.groups((long) count * m, ROWS_PER_GROUP), 3L * ROWS_PER_GROUP * n, 0);
        // The swaps, and a few searches.
        Grid members = Grid.of(count, 8L * m + 4L * n, 0);
        connection.launch(Kernel.ELIMINATE, rows, count, m, n, a, rowBest, state, -1);
        for (int k = 0; k < maxSteps; k++) {
            connection.launch(Kernel.CHOOSE_PIVOT, members, m, n, a, rowBest, state, swaps, maxSteps, k, rule);
            connection.launch(Kernel.ELIMINATE, rows, count, m, n, a, rowBest, state, k);
            int taken = k + 1;
            if (taken % STEPS_PER_LOOK == 0 || taken == maxSteps) {
                connection.download(Transfer.fetch(state, states, 0, states.length));
                if (taken == maxSteps || IntStream.range(0, count).allMatch(member -> states[2 * member] < taken)) {
                    return;
                }
                progress.accept(1 - Math.pow(1 - (double) taken / maxSteps, 3));
            }
        }
    }

    private void report(int[] pairs) {
        int maxSteps = job.maxSteps();
        for (int member = 0; member < count; member++) {
            job.steps()[first + member] = (int) states[2 * member];
            for (int k = 0; k < states[2 * member]; k++) {
                job.rowSwaps()[(first + member) * maxSteps + k] = pairs[2 * (member * maxSteps + k)];
                job.columnSwaps()[(first + member) * maxSteps + k] = pairs[2 * (member * maxSteps + k) + 1];
            }
        }
    }
}
