package io.dyad.internal.cpu;

import io.dyad.Status;
import io.dyad.spi.PivotRule;

/**
 * How an engine judges a batch by default, from the factors alone. A member is OK if its pivots pass {@link #RULE}, or else
 * {@link #FLOOR} and the {@link FactorProbe}, and it has no harmful {@link Growth}. Any other is handed over to the host as singular.
 */
public final class FirstLook {
    /** √ε. Both a pivot that cancellation has made and one in a small unit are under it, and any engine can apply it. */
    public static final PivotRule RULE = new PivotRule(0x1p-26, 0);

    /** 1024ε, which is what a sum of a thousand terms can leave. A smaller pivot may be noise in the data. */
    public static final PivotRule FLOOR = new PivotRule(0x1p-42, 0);

    /**
     * The most that the probe may find: an error of 2⁻³² in the answer if all roundings pull one way. A singular member has about
     * 2⁵², so this leaves a wider margin than the rule does.
     */
    public static final double MOST_MAGNIFIED = 0x1p20;

    /** What the probe adds to the terms of each row, so that a row under the floor fails whatever its pivot. */
    public static final double LEAST_TERMS = MOST_MAGNIFIED * FLOOR.relative();

    private FirstLook() {}

    @SuppressWarnings("ReferenceEquality") // A caller's own rule with the same numbers is the last word.
    public static boolean isDefault(PivotRule rule) {
        return rule == RULE;
    }

    /** The smallest magnitude among the pivots, or NaN if one is not finite. */
    static double smallest(int n, double[] pivots, int at, int step) {
        double smallest = Double.POSITIVE_INFINITY;
        for (int k = 0; k < n; k++) {
            double magnitude = Math.abs(pivots[at + k * step]);
            smallest = Math.min(smallest, magnitude + 0 * magnitude);
        }
        return smallest;
    }

    /** Whether a member passes a rule, given its largest entry and its {@link #smallest} pivot. */
    static boolean passes(PivotRule rule, double largest, double smallest) {
        return smallest > rule.absolute() + rule.relative() * largest;
    }

    /** Whether one that does not is left to the probe. */
    static boolean probes(PivotRule rule, double largest, double smallest) {
        return isDefault(rule) && passes(FLOOR, largest, smallest);
    }

    static Status probed(double magnification) {
        return magnification < MOST_MAGNIFIED ? Status.OK : Status.SINGULAR;
    }

    /** Whether members of this order are tested for growth. */
    public static boolean watchesGrowth(PivotRule rule, int n) {
        return isDefault(rule) && n > Growth.SAFE_ROWS;
    }

    /** The status of a member that has grown. */
    static Status grown(Status status) {
        return status == Status.OK ? Status.SINGULAR : status;
    }
}
