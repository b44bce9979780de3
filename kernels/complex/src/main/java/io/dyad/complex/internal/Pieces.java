package io.dyad.complex.internal;

import io.dyad.Batch;
import io.dyad.internal.dense.Borrowed;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import java.util.function.IntFunction;

/** Room for some members of a complex batch in their real forms. Each batch that it gives lasts until the next of its kind. */
public final class Pieces {
    /** The doubles of a piece for each thread of a CPU, which stay in its caches, and for a device, which they keep busy. */
    private static final int FOR_A_THREAD = 1 << 17;

    private static final int FOR_A_DEVICE = 1 << 23;

    /** The most in one piece. */
    public final int members;

    private final int n;
    private final int sides;
    private final double[] matrices;
    private final double[] planar;

    public Pieces(Object dyad, int count, int n, int sides) {
        this.n = n;
        this.sides = sides;
        Compute compute = Borrowed.from(dyad);
        long size = Math.max(1, Dense.entries(2 * n, 2 * n) + 2L * n * sides);
        int threads = compute.host.threadsFor(Double.MAX_VALUE, Integer.MAX_VALUE);
        long fitting = (compute.isOnCpu() ? (long) FOR_A_THREAD * threads : FOR_A_DEVICE) / size;
        members = (int) Math.max(1, Math.min(count, Math.max(Math.min(threads, FOR_A_DEVICE / size), fitting & -8)));
        matrices = new double[members * 4 * n * n];
        planar = new double[members * 2 * n * sides];
    }

    public Batch embedded(int first, int count, IntFunction<Interleaved> batch) {
        for (int k = 0; k < count; k++) {
            batch.apply(first + k).embedInto(matrices, k * 4 * n * n);
        }
        Batch all = batch.apply(first).byRows()
                ? Batch.rowMajor(members, 2 * n, 2 * n, matrices)
                : Batch.columnMajor(members, 2 * n, 2 * n, matrices);
        return all.members(0, count);
    }

    public Batch planar(int first, int count, IntFunction<Interleaved> batch) {
        for (int k = 0; k < count; k++) {
            batch.apply(first + k).planarInto(planar, k * 2 * n * sides, sides);
        }
        return Batch.rowMajor(members, 2 * n, sides, planar).members(0, count);
    }

    /** Puts planar answers in their places among all, from a member on. */
    public void interleave(double[] answers, double[] all, int first) {
        for (int row = 0, at = first * 2 * n * sides; row < answers.length; row += 2 * sides) {
            for (int j = 0; j < sides; j++) {
                all[at++] = answers[row + j];
                all[at++] = answers[row + sides + j];
            }
        }
    }
}
