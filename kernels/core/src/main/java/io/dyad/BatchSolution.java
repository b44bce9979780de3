package io.dyad;

import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** An answer and a status for each member of a batch. A failed member's answer is NaN. Immutable. */
public final class BatchSolution {
    private final String backend;
    private final Batch x;
    private final Status[] statuses;

    /** Lets {@code solver} fill new arrays, for answers in the shape of B. */
    BatchSolution(String backend, Batch b, BiConsumer<double[], Status[]> solver) {
        this.backend = backend;
        x = Batch.rowMajor(b.count(), b.rows(), b.columns(), new double[b.data().length]);
        statuses = new Status[b.count()];
        solver.accept(x.data(), statuses);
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
