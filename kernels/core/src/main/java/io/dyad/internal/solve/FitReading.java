package io.dyad.internal.solve;

import io.dyad.internal.cpu.Swaps;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.rank.Evidence;
import io.dyad.internal.rank.Projection;
import io.dyad.internal.rank.RankFactors;
import io.dyad.internal.rank.RankRequest;
import io.dyad.internal.rank.RankSearch;
import org.jspecify.annotations.Nullable;

/**
 * A matrix factored for least squares. Its rows are never scaled apart, since they are the weights.
 *
 * @param scaled the matrix under the scaling
 * @param columns the projection on the basis columns; null where there are none, or a wide matrix's span everything
 * @param smallest estimates their smallest singular value
 * @param reduction what found the rank, perhaps under another scaling; null where full rank was clear without one
 * @param doubt why the rank is ambiguous, or null if it is not
 */
record FitReading(
        Scaling scaling,
        Dense scaled,
        @Nullable Projection columns,
        double smallest,
        @Nullable RankFactors reduction,
        @Nullable String doubt) {
    /** Rounding grows with the steps of elimination, so more observations than this for each unknown add none. */
    private static final int COUNTED_ASPECT = 16;

    /** A as given, at the caller's tolerance. */
    static FitReading given(Compute compute, Dense a, RankRequest request) {
        RankFactors factors = RankSearch.run(compute, a, request);
        return of(factors, factors.scaling.applyTo(a)).withDoubt(factors.evidence.ambiguous() ? Doubt.NO_GAP : null);
    }

    /** With its columns balanced, and the rank that no unit or weight changes. */
    static FitReading balanced(Compute compute, Dense a) {
        FitReading reading = byColumns(compute, a);
        int rank = reading.rank();
        if ((reading.doubt != null || rank < Math.min(a.rows, a.columns))
                && Scaling.ofColumns(reading.scaled.transposed()).spread() > 0) {
            Reading both = Reading.balanced(compute, a);
            if (both.rank() > rank) {
                return reading.onBasisOf(compute, both).withDoubt(Doubt.about(compute, a, both));
            }
            if (both.rank() == rank && !both.lacksGap()) {
                reading = reading.withDoubt(null);
            }
        }
        double leastRcond = Math.scalb(reading.smallest, -reading.scaling.spread());
        return reading.doubt != null || rank == 0 || Doubt.isClearAsGiven(a, leastRcond)
                ? reading
                : reading.withDoubt(
                        Doubt.aboutEntries(a, clean -> byColumns(compute, clean).rank() < rank));
    }

    private static FitReading byColumns(Compute compute, Dense a) {
        Scaling scaling = Scaling.ofColumns(a);
        Dense scaled = scaling.applyTo(a);
        Projection direct = a.rows >= a.columns && a.columns > 0 ? Projection.direct(compute, scaled) : null;
        if (direct != null) {
            return new FitReading(scaling, scaled, direct, direct.smallestValue(), null, null);
        }
        double relative = Math.min(
                RankRequest.defaultRelative(a.rows, a.columns),
                COUNTED_ASPECT * Dense.EPSILON * Math.min(a.rows, a.columns));
        RankFactors factors = RankSearch.run(compute, a, RankRequest.at(relative), scaling);
        FitReading reading = of(factors, scaled);
        // The pivot block understates a tall matrix's singular values, and the whole columns do not.
        Evidence block = factors.evidence;
        double smallest = Math.max(block.smallestKept(), reading.smallest);
        return new Evidence(block.norm(), block.tolerance(), smallest, block.largestDropped()).ambiguous()
                ? reading.withDoubt(Doubt.NO_GAP)
                : reading;
    }

    private static FitReading of(RankFactors factors, Dense scaled) {
        if (needsNoProjection(factors.rank, scaled)) {
            return new FitReading(factors.scaling, scaled, null, factors.evidence.smallestKept(), factors, null);
        }
        Projection columns = Projection.of(factors);
        return new FitReading(factors.scaling, scaled, columns, columns.smallestValue(), factors, null);
    }

    /** Light rows are lost beside heavy ones in the search for a basis, but not in the factors of one that is known. */
    private FitReading onBasisOf(Compute compute, Reading both) {
        if (needsNoProjection(both.rank(), scaled)) {
            return new FitReading(scaling, scaled, null, both.rcond(), both.reduction(), null);
        }
        RankFactors factors = both.reduction();
        Projection projection = Projection.of(
                compute, scaled, factors == null ? Swaps.identity(scaled.columns) : factors.basisColumns());
        return new FitReading(scaling, scaled, projection, projection.smallestValue(), factors, null);
    }

    private static boolean needsNoProjection(int rank, Dense a) {
        return rank == 0 || (rank == a.rows && rank < a.columns);
    }

    private FitReading withDoubt(@Nullable String why) {
        return new FitReading(scaling, scaled, columns, smallest, reduction, why);
    }

    int rank() {
        return reduction == null ? scaled.columns : reduction.rank;
    }
}
