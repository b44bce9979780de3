package io.dyad.device.internal;

import io.dyad.Pivoting;
import io.dyad.spi.Reduction;
import java.util.Arrays;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/** A {@link Reduction} on the device: two launches a step, with every decision taken there. */
final class Reducer {
    /** Steps between two looks at whether every member has stopped. */
    private static final int STEPS_PER_LOOK = 32;

    private static final int ROWS_PER_GROUP = 16;

    private Reducer() {}

    /** The doubles that one member takes: its matrix, two for each row's best entry, its state and its swaps. */
    static long memberSize(Reduction job) {
        return (long) job.rows() * job.columns() + 2L * job.rows() + 2 + 2L * job.maxSteps();
    }

    static void run(Link link, Reduction job, int first, int count, int a, DoubleConsumer progress) {
        int m = job.rows();
        int n = job.columns();
        int maxSteps = job.maxSteps();
        int rowBest = a + count * m * n;
        int state = rowBest + 2 * count * m;
        int swaps = state + 2 * count;
        int rule = job.pivoting() == Pivoting.NONE ? 0 : job.pivoting() == Pivoting.ROOK ? 1 : 2;
        int hostAt = job.offset() + first * m * job.stride();
        double[] states = new double[2 * count];
        Arrays.setAll(states, k -> k % 2 == 0 ? 0 : job.thresholds()[first + k / 2]);
        link.upload(job.data(), hostAt, count * m, n, job.stride(), a);
        link.upload(states, 0, count, 2, 2, state);
        long rowGroups = Members.groups((long) count * m, ROWS_PER_GROUP);
        link.launch(Kernel.ELIMINATE, rowGroups, count, m, n, a, rowBest, state, -1);
        for (int k = 0; k < maxSteps; k++) {
            link.launch(Kernel.CHOOSE_PIVOT, count, m, n, a, rowBest, state, swaps, maxSteps, k, rule);
            link.launch(Kernel.ELIMINATE, rowGroups, count, m, n, a, rowBest, state, k);
            int taken = k + 1;
            if (taken % STEPS_PER_LOOK == 0 || taken == maxSteps) {
                link.download(state, states, 0, count, 2, 2);
                if (taken == maxSteps || IntStream.range(0, count).allMatch(member -> states[2 * member] < taken)) {
                    break;
                }
                progress.accept(1 - Math.pow(1 - (double) taken / maxSteps, 3));
            }
        }
        link.download(a, job.data(), hostAt, count * m, n, job.stride());
        int[] pairs = new int[2 * count * maxSteps];
        link.download(swaps, pairs, 0, pairs.length);
        for (int member = 0; member < count; member++) {
            job.steps()[first + member] = (int) states[2 * member];
            for (int k = 0; k < states[2 * member]; k++) {
                job.rowSwaps()[(first + member) * maxSteps + k] = pairs[2 * (member * maxSteps + k)];
                job.columnSwaps()[(first + member) * maxSteps + k] = pairs[2 * (member * maxSteps + k) + 1];
            }
        }
    }
}
