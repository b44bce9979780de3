package io.dyad.tornado;

import io.dyad.Status;
import io.dyad.device.internal.SmallSolve;
import io.dyad.tornado.internal.SmallTask;
import uk.ac.manchester.tornado.api.GridScheduler;
import uk.ac.manchester.tornado.api.TaskGraph;
import uk.ac.manchester.tornado.api.TornadoExecutionPlan;
import uk.ac.manchester.tornado.api.types.arrays.DoubleArray;
import uk.ac.manchester.tornado.api.types.arrays.IntArray;
import uk.ac.manchester.tornado.api.types.arrays.TornadoNativeArray;

/**
 * A batch solve as a task in your own {@link TaskGraph}, for data that is already on the device. The plan needs the scheduler, and
 * {@link #withExactMath}; without either, no member is solved.
 *
 * <p>A member is {@link #OK} if {@link io.dyad.Dyad#solveBatch} would accept it at first look. There is no host to refine the others,
 * so one in doubt is {@link #SINGULAR}; give such members to {@code solveBatch} for the last word.
 */
public final class BatchSolveTask {
    /** The status of a member that the task has not solved, because its plan is not set up for it. */
    public static final int NOT_RUN = 0;

    /** The status of a member that has its answer. */
    public static final int OK = 1;

    /** The status of a member that is singular, or may be. */
    public static final int SINGULAR = 2;

    /** The status of a member with NaN or an infinity in its input or its answer. */
    public static final int NON_FINITE = 3;

    private static final int MOST_ROWS = 32;

    private final SmallSolve solve;

    /**
     * A solve of so many systems.
     *
     * @param n their order, from 1 to 32
     * @param sides the columns of each member's B, from 1 to 64
     */
    public BatchSolveTask(int count, int n, int sides) {
        if (count < 1 || n < 1 || n > MOST_ROWS || sides < 1 || sides > SmallSolve.MOST_SIDES) {
            throw new IllegalArgumentException("a task takes 1 or more systems of order 1 to " + MOST_ROWS
                    + " with 1 to "
                    + SmallSolve.MOST_SIDES + " sides, but these are " + count + " of order " + n + " with " + sides
                    + ": Dyad.solveBatch takes any");
        }
        solve = new SmallSolve(count, n, sides);
    }

    /**
     * Adds the task to a graph, after those that it has, and its grid to the scheduler. All arrays go member after member, and
     * each member row after row. It adds no transfer of them.
     *
     * @param a the matrices, which stay as they are
     * @param x receives the answers, and NaN for a member that is not {@link #OK}; it may be B
     * @param statuses receives each member's status
     * @throws io.dyad.BackendUnavailableException if this JVM is not set up as the {@code tornado} backend needs
     */
    public void addTo(
            TaskGraph graph,
            GridScheduler scheduler,
            String name,
            DoubleArray a,
            DoubleArray b,
            DoubleArray x,
            IntArray statuses) {
        requireRoom("a", a, (long) solve.n() * solve.n());
        requireRoom("b", b, (long) solve.n() * solve.sides());
        requireRoom("x", x, (long) solve.n() * solve.sides());
        requireRoom("statuses", statuses, 1);
        if (a.getSegment().asOverlappingSlice(x.getSegment()).isPresent()) {
            throw new IllegalArgumentException("x overlaps a: give the answers an array of their own, or b");
        }
        new SmallTask(a, b, x, statuses).addTo(graph, scheduler, name, solve);
    }

    private void requireRoom(String name, TornadoNativeArray array, long each) {
        if (array.getSize() < each * solve.count()) {
            throw new IllegalArgumentException(name + " has " + array.getSize() + " entries, but " + solve.count()
                    + " members need " + each * solve.count());
        }
    }

    /**
     * Turns off TornadoVM's relaxed math, under which a failed member could not be told from a solved one. Call it before the
     * plan's first execution. It replaces the compiler flags of the plan's other tasks too.
     */
    public static TornadoExecutionPlan withExactMath(TornadoExecutionPlan plan) {
        return SmallTask.withExactMath(plan);
    }

    /**
     * An entry of the statuses, as {@code solveBatch} gives it.
     *
     * @throws IllegalStateException if the member was not run
     */
    public static Status status(int code) {
        return switch (code) {
            case OK -> Status.OK;
            case SINGULAR -> Status.SINGULAR;
            case NON_FINITE -> Status.NON_FINITE;
            default ->
                throw new IllegalStateException(
                        "this member was not solved (its status is " + code
                                + "): give the plan the task's GridScheduler and BatchSolveTask.withExactMath, and transfer the statuses to the host");
        };
    }
}
