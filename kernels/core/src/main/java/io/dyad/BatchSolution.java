package io.dyad;

import java.util.Objects;
import java.util.stream.IntStream;

/** An answer and a status for each member of a batch. A failed member's answer is NaN. Immutable. */
public final class BatchSolution {
    private final String backend;
    private final Batch x;
    private final Status[] statuses;
    private final boolean[] ambiguous;

    /** Fills an answer and a status for each member, and marks those in doubt. */
    interface Solver {
        void solve(double[] x, Status[] statuses, boolean[] ambiguous);
    }

    /** Lets {@code solver} fill new arrays, for answers in the shape of B. */
    BatchSolution(String backend, Batch b, Solver solver) {
        this.backend = backend;
        x = Batch.rowMajor(b.count(), b.rows(), b.columns(), new double[b.data().length]);
        statuses = new Status[b.count()];
        ambiguous = new boolean[b.count()];
        solver.solve(x.data(), statuses, ambiguous);
    }

    /** The name of the backend that made this. */
    public String backend() {
        return backend;
    }

    /** The number of members. */
    public int count() {
        return statuses.length;
    }

    /** What became of one member. */
    public Status status(int member) {
        return statuses[Objects.checkIndex(member, statuses.length)];
    }

    /**
     * Whether a member is called singular only because it is in doubt, as in {@link Solution#ambiguous}. {@link Dyad#solve}
     * says why, and a tolerance of your own settles it.
     */
    public boolean ambiguous(int member) {
        return ambiguous[Objects.checkIndex(member, statuses.length)];
    }

    /** The members whose status is not {@link Status#OK}, in order. */
    public int[] failures() {
        return IntStream.range(0, statuses.length)
                .filter(member -> statuses[member] != Status.OK)
                .toArray();
    }

    /** One member's answer, in the shape of its right side. */
    public Matrix solution(int member) {
        return x.get(member);
    }

    /** A copy of all the answers, member after member, each row after row. */
    public double[] toRowMajor() {
        return x.data().clone();
    }
}
