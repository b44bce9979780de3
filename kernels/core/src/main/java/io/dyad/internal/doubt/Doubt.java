package io.dyad.internal.doubt;

import static io.dyad.internal.dense.Dense.SQRT_EPSILON;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Survey;
import io.dyad.internal.rank.RankEvidence;
import io.dyad.internal.rank.RankFactors;
import io.dyad.internal.rank.RankReduction;
import io.dyad.internal.rank.RankRequest;
import io.dyad.internal.scale.ScaledFactors;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The one rule for doubt. Equilibration takes all that is small for data in a small unit. Its verdict stands, unless it rests
 * on something that looks like rounding in the matrix as given: entries that are {@link Noise}, or such singular values.
 */
public final class Doubt {
    /** 1024√ε. No cancellation explains such a share of the terms, whatever the units. */
    public static final double GROSS = 1024 * SQRT_EPSILON;

    public static final String NO_GAP = "the singular values have no clear gap at the tolerance";

    private Doubt() {}

    /** Why the equilibrated factorization's rank is in doubt, or null if it is not. */
    public static @Nullable String about(Compute compute, Dense a, ScaledFactors equilibrated) {
        return about(
                compute,
                a,
                equilibrated,
                clean -> ScaledFactors.equilibrated(compute, clean).rank() < equilibrated.rank());
    }

    /**
     * Why a verdict on the equilibrated factorization is in doubt, or null if it is not.
     *
     * @param differs whether the verdict is another for the matrix without what may be noise
     */
    public static @Nullable String about(
            Compute compute, Dense a, ScaledFactors equilibrated, Predicate<Dense> differs) {
        if (equilibrated.lacksGap()) {
            return NO_GAP;
        }
        if (equilibrated.rank() == 0 || isClearAsGiven(a, equilibrated.leastRcondAsGiven())) {
            return null;
        }
        String entries = aboutEntries(compute, a, differs);
        if (entries != null) {
            return entries;
        }
        return equilibrated.scaling().spread() > 0
                        && equilibrated.rcond() < SQRT_EPSILON
                        && hasNoiseValues(compute, a, equilibrated)
                ? "the answer rests on a singular value that is as small as the rounding of the matrix as given"
                : null;
    }

    /** Whether a matrix as given is so far from a lower rank that no noise could matter. */
    public static boolean isClearAsGiven(Dense a, double leastRcond) {
        return isClearAsGiven(Math.max(a.rows, a.columns), leastRcond);
    }

    public static boolean isClearAsGiven(int order, double leastRcond) {
        return leastRcond > order * Noise.MOST;
    }

    /** Says so if a verdict is another without the entries that may be noise, and is otherwise null. */
    public static @Nullable String aboutEntries(Compute compute, Dense a, Predicate<Dense> differs) {
        Dense clean = Noise.erased(Survey.of(compute, a));
        return clean != a && differs.test(clean)
                ? "the answer rests on entries, such as that at " + firstDifference(a, clean)
                        + " (counted from 0), that are as small as the rounding of their neighbours"
                : null;
    }

    /**
     * Whether A as given has singular values at the level of its rounding, far under the others, which equilibration
     * has lifted. Cancellation leaves such noise in entries that are not small themselves, as on the diagonal of Pᵀ −
     * I.
     */
    private static boolean hasNoiseValues(Compute compute, Dense a, ScaledFactors equilibrated) {
        RankFactors given = RankReduction.run(
                compute, a, RankRequest.at(RankEvidence.CLEAR_GAP * RankRequest.defaultRelative(a.rows, a.columns)));
        RankEvidence evidence = given.evidence;
        return given.rank < equilibrated.rank()
                && 2 * given.rank >= equilibrated.rank()
                && evidence.rcond() >= SQRT_EPSILON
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
