package io.dyad;

import io.dyad.internal.rank.RankRequest;
import java.util.Objects;

/** Everything that a rank reduction can be told. Immutable: start from {@link #DEFAULT}. */
public final class RankOptions {
    /** The default tolerance, no cap, the check on, and no equilibration. */
    public static final RankOptions DEFAULT = new RankOptions(Tolerance.DEFAULT, Integer.MAX_VALUE, true, false);

    private final Tolerance tolerance;
    private final int maxRank;
    private final boolean check;
    private final boolean equilibrate;

    private RankOptions(Tolerance tolerance, int maxRank, boolean check, boolean equilibrate) {
        this.tolerance = tolerance;
        this.maxRank = maxRank;
        this.check = check;
        this.equilibrate = equilibrate;
    }

    /** Sets what counts as zero. */
    public RankOptions withTolerance(Tolerance tolerance) {
        return new RankOptions(Objects.requireNonNull(tolerance, "tolerance"), maxRank, check, equilibrate);
    }

    /** Stops after this many dyads, for a low-rank approximation. Its error is {@code largestDropped()}. */
    public RankOptions withMaxRank(int maxRank) {
        if (maxRank < 0) {
            throw new IllegalArgumentException("the cap on the rank is " + maxRank + ": it must not be negative");
        }
        return new RankOptions(tolerance, maxRank, check, equilibrate);
    }

    /** Whether to repair a rank that the pivots alone get wrong. Without it, the evidence still shows the doubt. */
    public RankOptions withCheck(boolean check) {
        return new RankOptions(tolerance, maxRank, check, equilibrate);
    }

    /**
     * Whether to equilibrate rows and columns by powers of two first, for data in mixed units. The tolerance, the evidence
     * and the pivots' magnitudes then refer to the equilibrated matrix.
     */
    public RankOptions withEquilibration(boolean equilibrate) {
        return new RankOptions(tolerance, maxRank, check, equilibrate);
    }

    RankRequest request(int rows, int columns) {
        return new RankRequest(
                tolerance.relativePart(rows, columns), tolerance.absolutePart(), maxRank, check, equilibrate);
    }
}
