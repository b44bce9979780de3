package io.dyad.internal.solve;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.rank.Evidence;
import io.dyad.internal.rank.RankFactors;
import io.dyad.internal.rank.RankRequest;
import io.dyad.internal.rank.RankSearch;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The one rule for doubt. Balancing takes all that is small for data in a small unit. Its verdict stands, unless it rests
 * on something that looks like rounding in the matrix as given: entries that are {@link Noise}, or such singular values.
 */
final class Doubt {
    /** √ε: the most that cancellation is taken to cost. */
    static final double HALF_THE_DIGITS = 0x1p-26;

    /** A thousand times that. No cancellation explains such a share of the terms, whatever the units. */
    static final double GROSS = 1024 * HALF_THE_DIGITS;

    static final String NO_GAP = "the singular values have no clear gap at the tolerance";

    private Doubt() {}

    /** Why the balanced reading's rank is in doubt, or null if it is not. */
    static @Nullable String about(Compute compute, Dense a, Reading balanced) {
        return about(
                compute, a, balanced, clean -> Reading.balanced(compute, clean).rank() < balanced.rank());
    }

    /**
     * Why a verdict on the balanced reading is in doubt, or null if it is not.
     *
     * @param differs whether the verdict is another for the matrix without what may be noise
     */
    static @Nullable String about(Compute compute, Dense a, Reading balanced, Predicate<Dense> differs) {
        if (balanced.lacksGap()) {
            return NO_GAP;
        }
        if (balanced.rank() == 0 || isClearAsGiven(a, balanced.leastRcondAsGiven())) {
            return null;
        }
        String entries = aboutEntries(a, differs);
        if (entries != null) {
            return entries;
        }
        return balanced.scaling().spread() > 0
                        && balanced.rcond() < HALF_THE_DIGITS
                        && hasNoiseValues(compute, a, balanced)
                ? "the answer rests on a singular value that is as small as the rounding of the matrix as given"
                : null;
    }

    /** Whether a matrix as given is so far from a lower rank that no noise could matter. */
    static boolean isClearAsGiven(Dense a, double leastRcond) {
        return leastRcond > Math.max(a.rows, a.columns) * Noise.MOST;
    }

    /** Says so if a verdict is another without the entries that may be noise, and is otherwise null. */
    static @Nullable String aboutEntries(Dense a, Predicate<Dense> differs) {
        Dense clean = Noise.erased(a);
        return clean != a && differs.test(clean)
                ? "the answer rests on entries, such as that at " + firstDifference(a, clean)
                        + " (counted from 0), that are as small as the rounding of their neighbours"
                : null;
    }

    /** Cancellation leaves noise inside entries that are not small themselves, and balancing can magnify it. */
    private static boolean hasNoiseValues(Compute compute, Dense a, Reading balanced) {
        RankFactors given = RankSearch.run(
                compute, a, RankRequest.at(Evidence.CLEAR_GAP * RankRequest.defaultRelative(a.rows, a.columns)));
        Evidence evidence = given.evidence;
        return given.rank < balanced.rank()
                && 2 * given.rank >= balanced.rank()
                && evidence.rcond() >= HALF_THE_DIGITS
                && evidence.largestDropped() >= Noise.LEAST * evidence.norm();
    }

    private static String firstDifference(Dense a, Dense b) {
        int position = 0;
        while (a.get(position / a.columns, position % a.columns) == b.get(position / a.columns, position % a.columns)) {
            position++;
        }
        return "row " + position / a.columns + ", column " + position % a.columns;
    }
}
