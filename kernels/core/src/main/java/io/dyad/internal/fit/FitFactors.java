package io.dyad.internal.fit;

import io.dyad.internal.cpu.RowSwaps;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.doubt.Doubt;
import io.dyad.internal.rank.NullVectorCheck;
import io.dyad.internal.rank.RankEvidence;
import io.dyad.internal.rank.RankFactors;
import io.dyad.internal.rank.RankReduction;
import io.dyad.internal.rank.RankRequest;
import io.dyad.internal.scale.ScaledFactors;
import org.jspecify.annotations.Nullable;

/**
 * A matrix factored for least squares. Its rows are never scaled apart, since they are the weights.
 *
 * @param scaled the matrix under the scaling
 * @param columns the projection on the basis columns; null where there are none, or a wide matrix's span everything
 * @param smallest estimates their smallest singular value
 * @param rcond that over the largest singular value; 0 at rank 0
 * @param reduction what found the rank, perhaps under another scaling; null where full rank was clear without one
 * @param doubt why the rank is ambiguous, or null if it is not
 */
record FitFactors(
        Scaling scaling,
        Dense scaled,
        @Nullable Projection columns,
        double smallest,
        double rcond,
        @Nullable RankFactors reduction,
        @Nullable String doubt) {
    /** Rounding grows with the steps of elimination, not with the observations, so the tolerance stops a digit above n·ε. */
    private static final int COUNTED_ASPECT = 16;

    /** A as given, at the caller's tolerance. */
    static FitFactors given(Compute compute, Dense a, RankRequest request) {
        RankFactors factors = RankReduction.run(compute, a, request);
        return of(factors, factors.scaling.applyTo(a)).withDoubt(factors.evidence.ambiguous() ? Doubt.NO_GAP : null);
    }

    /**
     * With its columns equilibrated, and the rank that no unit or weight changes.
     *
     * @param known the factorization with the rows equilibrated too, if the caller has it
     */
    static FitFactors equilibrated(Compute compute, Dense a, @Nullable ScaledFactors known) {
        FitFactors factored = byColumns(compute, a);
        int rank = factored.rank();
        if (known != null || factored.mayHideRank()) {
            ScaledFactors both = known != null ? known : ScaledFactors.equilibrated(compute, a);
            if (both.rank() > rank) {
                return onBasisOf(compute, a, both).withDoubt(Doubt.about(compute, a, both));
            }
            if (both.rank() == rank && !both.lacksGap()) {
                factored = factored.withDoubt(null);
            }
        }
        return factored.doubt != null || rank == 0 || factored.isClearAsGiven(compute)
                ? factored
                : factored.withDoubt(Doubt.aboutEntries(
                        compute, a, clean -> byColumns(compute, clean).rank() < rank));
    }

    /** Whether light rows may be lost beside heavy ones, or large factors may multiply along a chain. */
    private boolean mayHideRank() {
        return (doubt != null && Scaling.ofColumns(scaled.transposed()).spread() > 0)
                || (reduction != null && NullVectorCheck.hiddenSizes(scaled, reduction) != null);
    }

    /** Noise is a share of the largest entry, which takes a pass to find and is at most the norm. */
    private boolean isClearAsGiven(Compute compute) {
        return Doubt.isClearAsGiven(scaled, Math.scalb(rcond, -scaling.spread()))
                || Doubt.isClearAsGiven(
                        scaled,
                        Math.scalb(smallest / Norms.largest(compute.primitivesFor(scaled), scaled), -scaling.spread()));
    }

    private static FitFactors byColumns(Compute compute, Dense a) {
        Scaling scaling = Scaling.ofColumns(a);
        Dense scaled = scaling.applyTo(a);
        Projection direct = a.rows >= a.columns && a.columns > 0 ? Projection.direct(compute, scaled) : null;
        if (direct != null) {
            return of(scaling, scaled, direct, null);
        }
        double relative = Math.min(
                RankRequest.defaultRelative(a.rows, a.columns),
                COUNTED_ASPECT * Dense.EPSILON * Math.min(a.rows, a.columns));
        RankFactors factors = RankReduction.run(compute, a, RankRequest.at(relative), scaling);
        FitFactors factored = of(factors, scaled);
        // The pivot block understates a tall matrix's singular values, and the whole columns do not.
        RankEvidence block = factors.evidence;
        double smallest = Math.max(block.smallestKept(), factored.smallest);
        return new RankEvidence(block.norm(), block.tolerance(), smallest, block.largestDropped()).ambiguous()
                ? factored.withDoubt(Doubt.NO_GAP)
                : factored;
    }

    private static FitFactors of(RankFactors factors, Dense scaled) {
        RankEvidence block = factors.evidence;
        return needsNoProjection(factors.rank, scaled)
                ? new FitFactors(factors.scaling, scaled, null, block.smallestKept(), block.rcond(), factors, null)
                : of(factors.scaling, scaled, Projection.of(factors), factors);
    }

    private static FitFactors of(Scaling scaling, Dense scaled, Projection columns, @Nullable RankFactors factors) {
        double smallest = columns.smallestValue();
        return new FitFactors(
                scaling, scaled, columns, smallest, Math.min(1, smallest / columns.norm()), factors, null);
    }

    /**
     * Takes the basis, and the columns' scaling, from a reduction with equilibrated rows, where heavy rows could not
     * hide light ones.
     */
    private static FitFactors onBasisOf(Compute compute, Dense a, ScaledFactors both) {
        Scaling scaling = both.scaling().ofColumnsAlone(a);
        Dense scaled = scaling.applyTo(a);
        RankFactors factors = both.reduction();
        if (needsNoProjection(both.rank(), scaled)) {
            return new FitFactors(scaling, scaled, null, both.rcond(), both.rcond(), factors, null);
        }
        Projection projection = Projection.of(
                compute, scaled, factors == null ? RowSwaps.identity(scaled.columns) : factors.basisColumns());
        return of(scaling, scaled, projection, factors);
    }

    private static boolean needsNoProjection(int rank, Dense a) {
        return rank == 0 || (rank == a.rows && rank < a.columns);
    }

    private FitFactors withDoubt(@Nullable String why) {
        return new FitFactors(scaling, scaled, columns, smallest, rcond, reduction, why);
    }

    int rank() {
        return reduction == null ? scaled.columns : reduction.rank;
    }
}
