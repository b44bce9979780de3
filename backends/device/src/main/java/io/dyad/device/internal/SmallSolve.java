package io.dyad.device.internal;

import io.dyad.internal.cpu.FirstLook;

/** Systems that {@code solveSmall} factors and solves in its registers. */
public record SmallSolve(int count, int n, int sides) {
    static final int MOST_ROWS = Kernel.SOLVE_SMALL_64.size;

    /** A group takes its sides one after another. So many do for every inverse, and more are shared out among groups. */
    public static final int MOST_SIDES = MOST_ROWS;

    /** The numbers of the {@linkplain Kernel rule} that batches have by default. */
    public static double[] defaultRule() {
        return BatchJobs.numbers(FirstLook.RULE);
    }

    /** The arguments for members that are by rows, with each of A, B, X and the rule at the start of an array of its own. */
    public int[] argumentsFromTheStart() {
        return arguments(0, true, 0, 0, 0, Sides.inPlace(0, sides), true, false);
    }

    /** In the order that {@link Kernel} gives. */
    int[] arguments(int a, boolean byRows, int pivots, int statuses, int rule, Sides b, boolean factor, boolean keep) {
        return new int[] {
            count,
            n,
            a,
            byRows ? 1 : 0,
            pivots,
            statuses,
            rule,
            b.at(),
            b.byRows() ? 1 : 0,
            b.answers(),
            sides,
            factor ? 1 : 0,
            keep ? 1 : 0,
            statuses == Systems.UNJUDGED ? 0 : 1
        };
    }

    public Kernel kernel() {
        return Kernel.SOLVE_SMALL_4.fitted(n);
    }

    /** For each of its registers a thread makes two accesses, and passes two barriers for each side. */
    public Grid grid() {
        Kernel kernel = kernel();
        long held = (long) kernel.groupSize * kernel.size;
        return Grid.of(kernel.groupsFor((long) count * kernel.size), 2 * held * (1 + sides), held * n);
    }
}
