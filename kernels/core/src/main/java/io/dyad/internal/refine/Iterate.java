package io.dyad.internal.refine;

import static io.dyad.internal.dense.Dense.EPSILON;

import io.dyad.internal.cpu.RoundingError;
import io.dyad.internal.dense.Dense;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One side's x during refinement, as head + tail in doubled precision. If each correction d is at most ρ times the one
 * before, the error after it is at most about ‖d‖/(1 − ρ) (Demmel et al. 2006). That holds for the equilibrated x,
 * while the caller wants it for x as given, so corrections are measured in both units.
 */
public final class Iterate {
    /** Each step at least halves a correction, and nearly always does far better. */
    private static final int MAX_STEPS = 56;

    final double[] head;
    final double[] tail;

    /** Each wanted unknown's weight in the caller's units, at most 1. Any unknowns after those only help. */
    private final double[] units;

    private final double contraction;
    private @Nullable Step last;
    private double slowest;
    private int steps;
    private boolean done;
    private double error = Double.POSITIVE_INFINITY;

    /** Starts from a column. A step is expected to shrink the error by {@code contraction} or better. */
    Iterate(Dense first, double[] units, double contraction) {
        head = new double[first.rows];
        tail = new double[first.rows];
        for (int j = 0; j < head.length; j++) {
            head[j] = first.get(j, 0);
        }
        this.units = units;
        this.contraction = contraction;
    }

    /** A correction's largest entry, and that of the solution after it. */
    private record Size(double change, double whole) {
        double share() {
            return ratio(change, whole);
        }

        /** Whether the correction is still above a share of x, and at most half the one before. */
        boolean gainsOn(Size before, double enough) {
            return share() > enough && change <= before.change / 2;
        }
    }

    /**
     * A correction, measured in three ways.
     *
     * @param given in the caller's units
     * @param entrywise by its largest share of an entry that has a right digit
     */
    private record Step(Size equilibrated, Size given, Size entrywise) {}

    /** A run of the unknowns as a row, only to be read. */
    public Dense head(int from, int length) {
        return new Dense(head, from, 1, length, length, 1);
    }

    boolean hasTail() {
        return last != null;
    }

    boolean isDone() {
        return done;
    }

    /** Bounds ‖x − x*‖∞ / ‖x*‖∞ in the caller's units, for the head; infinite if the corrections did not fall. */
    public double error() {
        return error;
    }

    /**
     * A doubled residual leaves an error of about ε·contraction·magnification in x as given. Whether that is over ε.
     */
    public boolean needsTripledResidual() {
        return contraction * magnification() > 1;
    }

    /**
     * The same for single entries: whether some wanted |xⱼ| is so far under ‖x‖∞ that this error takes more than four
     * of its bits.
     */
    public boolean hasFaintEntry() {
        double largest = Arrays.stream(head).map(Math::abs).max().orElse(0);
        return Arrays.stream(head, 0, units.length)
                .anyMatch(entry -> entry != 0 && 16 * Math.abs(entry) < contraction * largest);
    }

    /** An error e changes how xⱼ rounds with a chance of about e/(ε|xⱼ|). This one changes any entry under once in a hundred times. */
    double negligible() {
        double reciprocals = 0;
        for (int j = 0; j < units.length; j++) {
            reciprocals += 1 / Math.abs(head[j]);
        }
        return EPSILON / 128 / reciprocals;
    }

    private double unit(int j) {
        return j < units.length ? units[j] : 0;
    }

    /** ‖x‖∞ equilibrated over ‖x‖∞ as given. An error that is spread over all equilibrated entries grows by this. */
    private double magnification() {
        double equilibrated = 0;
        double given = 0;
        for (int j = 0; j < head.length; j++) {
            equilibrated = Math.max(equilibrated, Math.abs(head[j]));
            given = Math.max(given, unit(j) * Math.abs(head[j]));
        }
        return ratio(equilibrated, given);
    }

    /**
     * Adds d = solve(b − Ax), and decides whether to stop. A d that is not half the one before means divergence, and is
     * left out.
     */
    void correct(Dense correction) {
        double residualNoise = EPSILON * contraction * magnification() * (needsTripledResidual() ? EPSILON : 1);
        Step step = measure(correction);
        boolean converged = step.equilibrated.share() <= EPSILON;
        double fall = last == null ? 0 : step.equilibrated.change / last.equilibrated.change;
        if (!converged && !(fall <= 0.5 && Double.isFinite(step.equilibrated.whole))) {
            done = true;
            return;
        }
        slowest = converged ? slowest : Math.max(slowest, fall);
        double smallest = apply(correction);
        boolean nextIsLost = nextIsLost(step.equilibrated, contraction, Math.min(smallest, step.given.whole));
        // An entry that shows up only now needs one more step to confirm it.
        boolean gaining = last == null
                || step.equilibrated.gainsOn(last.equilibrated, 16 * EPSILON * EPSILON)
                || step.given.gainsOn(last.given, EPSILON)
                || (step.given.share() > EPSILON && last.given.share() <= EPSILON)
                || step.entrywise.gainsOn(last.entrywise, EPSILON);
        done = nextIsLost || !gaining || ++steps == MAX_STEPS;
        if (done && (nextIsLost || converged)) {
            finish(correction, step, residualNoise + (nextIsLost ? 0 : 4 * step.given.share() / (1 - slowest)));
        }
        last = step;
    }

    /**
     * The next correction is about contraction·‖d‖, and may land on any entry, even one that is still zero. It is skipped if it
     * could not change the smallest magnitude that matters.
     */
    private static boolean nextIsLost(Size step, double contraction, double smallest) {
        return Math.max(contraction, step.share()) * step.change <= EPSILON / 2 * smallest;
    }

    /** Adds a first correction to a column in one unit. Whether that ends its refinement, with no entry at or near zero. */
    public static boolean settles(Dense x, Dense correction, double contraction) {
        double change = 0;
        double whole = 0;
        double smallest = Double.POSITIVE_INFINITY;
        for (int j = 0; j < x.rows; j++) {
            double sum = x.get(j, 0) + correction.get(j, 0);
            x.set(j, 0, sum);
            change = Math.max(change, Math.abs(correction.get(j, 0)));
            whole = Math.max(whole, Math.abs(sum));
            smallest = Math.min(smallest, Math.abs(sum));
        }
        return smallest > 2 * change && nextIsLost(new Size(change, whole), contraction, smallest);
    }

    /** Returns the smallest magnitude among the wanted entries that are not, and were not, exactly zero. */
    private double apply(Dense correction) {
        double smallest = Double.POSITIVE_INFINITY;
        for (int j = 0; j < head.length; j++) {
            double change = tail[j] + correction.get(j, 0);
            double sum = head[j] + change;
            tail[j] = RoundingError.ofSum(head[j], change, sum);
            head[j] = sum;
            smallest = j >= units.length || (sum == 0 && change == 0) ? smallest : Math.min(smallest, Math.abs(sum));
        }
        return smallest;
    }

    /**
     * Sets the bound, and zeros. An entry whose true value is 0 only shrinks at each step, so one with |xⱼ| ≤ 2|dⱼ| is
     * set to 0. An auxiliary unknown, such as a fit's residual, may have had its first digits from d, so it must be
     * under d's own error.
     */
    private void finish(Dense correction, Step step, double remaining) {
        double noise = Math.min(contraction, Dense.SQRT_EPSILON) * step.equilibrated.change;
        for (int j = 0; j < head.length; j++) {
            if (Math.abs(head[j]) <= (j < units.length ? 2 * Math.abs(correction.get(j, 0)) : noise)) {
                head[j] = 0;
                tail[j] = 0;
            }
        }
        double bound = remaining + EPSILON;
        if (bound < 0.5) {
            error = Math.max(bound / (1 - bound), leastError(units.length));
        }
    }

    /** The bound that a converged x is given. */
    public static double leastError(int unknowns) {
        return Math.max(10, Math.sqrt(unknowns)) * EPSILON;
    }

    private Step measure(Dense correction) {
        double change = 0;
        double whole = 0;
        double givenChange = 0;
        double givenWhole = 0;
        double entrywise = 0;
        for (int j = 0; j < head.length; j++) {
            double step = Math.abs(correction.get(j, 0));
            double value = Math.abs(head[j] + correction.get(j, 0));
            change = Math.max(change, step);
            whole = Math.max(whole, value);
            givenChange = Math.max(givenChange, unit(j) * step);
            givenWhole = Math.max(givenWhole, unit(j) * value);
            entrywise = j < units.length && 2 * step < value ? Math.max(entrywise, step / value) : entrywise;
        }
        return new Step(new Size(change, whole), new Size(givenChange, givenWhole), new Size(entrywise, 1));
    }

    private static double ratio(double part, double whole) {
        return part == 0 ? 0 : part / whole;
    }
}
