package io.dyad;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.ShapeGroups;
import io.dyad.internal.stack.Stack;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** An answer and a status for each member of a batch. A failed member's answer is NaN. Immutable. */
public final class BatchSolution {
    private final String backend;
    private final IntFunction<Dense> answers;
    private final Supplier<double[]> joined;
    private final Status[] statuses;
    private final boolean[] ambiguous;

    /** Fills an answer and a status for each member, and marks those in doubt. */
    interface Solver {
        void solve(double[] x, Status[] statuses, boolean[] ambiguous);
    }

    /** Lets {@code solver} fill new arrays, for so many answers in the shape of B's members. */
    BatchSolution(String backend, int count, Stack b, Solver solver) {
        this.backend = backend;
        Stack x = Stack.of(count, b.rows(), b.columns(), true, new double[count * b.size()]);
        statuses = new Status[count];
        ambiguous = new boolean[count];
        solver.solve(x.array(), statuses, ambiguous);
        answers = member -> Dense.member(x, member);
        joined = x.array()::clone;
    }

    /** Solves members of any sizes, as batches of one size each. */
    BatchSolution(Compute compute, Dense[] a, Dense[] b, Tolerance tolerance) {
        backend = compute.backend;
        statuses = new Status[a.length];
        ambiguous = new boolean[a.length];
        Dense[] x = new Dense[a.length];
        ShapeGroups.forEach(compute, a, b, (members, matrices, sides) -> {
            BatchSolution part = new Workspace(compute).solveBatch(matrices, sides, tolerance);
            for (int k = 0; k < members.length; k++) {
                x[members[k]] = part.answers.apply(k);
                statuses[members[k]] = part.statuses[k];
                ambiguous[members[k]] = part.ambiguous[k];
            }
        });
        answers = member -> x[member];
        joined = () -> Arrays.stream(x)
                .flatMapToDouble(answer ->
                        Arrays.stream(answer.data, answer.offset, answer.offset + answer.rows * answer.columns))
                .toArray();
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
        return new Matrix(answers.apply(Objects.checkIndex(member, statuses.length)));
    }

    /** A copy of all the answers, member after member, each row after row. */
    public double[] toRowMajor() {
        return joined.get();
    }
}
