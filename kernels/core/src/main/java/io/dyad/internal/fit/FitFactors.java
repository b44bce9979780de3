package io.dyad.internal.fit;

import io.dyad.internal.cpu.RowSwaps;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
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
 * A matrix factored for least squares, in the cheapest way that shows its rank.
 *
 * @param design the matrix
 * @param fitted the same, or what a tolerance has kept of it
 * @param columns the projection on the basis columns; null where there are none, or a wide matrix's span everything
 * @param smallest estimates their smallest singular value
 * @param rcond that over the largest singular value; 0 at rank 0
 * @param basis null where full rank was clear without a reduction
 * @param doubt why the rank is ambiguous, or null if it is not
 */
record FitFactors(
        Design design,
        Design fitted,
        @Nullable Projection columns,
        double smallest,
        double rcond,
        @Nullable Basis basis,
        @Nullable String doubt) {
    /**
     * @param reduction what found the rank: of all rows or of a sample, and perhaps under another scaling
     * @param rows the basis rows, as the matrix counts them
     */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Basis(RankFactors reduction, int[] rows) {
        static Basis of(RankFactors whole, Design design) {
            return new Basis(whole.compacted(design.scaled(), design.scaling()), whole.basisRows());
        }
    }

    /** A as given, at the caller's tolerance. */
    static FitFactors given(Compute compute, Dense a, double @Nullable [] weights, RankRequest request) {
        RankFactors factors = RankReduction.run(compute, a, request);
        Design design = Design.under(compute, a, factors.scaling, weights);
        RankEvidence evidence = factors.evidence;
        boolean onlyRounding =
                evidence.largestDropped() <= RankRequest.defaultRelative(a.rows, a.columns) * evidence.norm();
        return of(design, onlyRounding ? design : design.with(factors.scaledProduct()), factors)
                .withDoubt(evidence.ambiguous() ? Doubt.NO_GAP : null);
    }

    /**
     * With its columns equilibrated, and the rank that no unit or weight changes.
     *
     * @param known the factorization with the rows equilibrated too, if the caller has it
     */
    static FitFactors equilibrated(
            Compute compute, Dense a, double @Nullable [] weights, @Nullable ScaledFactors known) {
        FitFactors factored = byColumns(compute, a, weights);
        int rank = factored.rank();
        if (known != null || factored.mayHideRank()) {
            // It is made again if need be, since holding it through the search would take twice the memory.
            factored = known != null ? factored : null;
            BothScaled both =
                    BothScaled.of(compute, a, known != null ? known : ScaledFactors.equilibrated(compute, a), rank);
            if (both.rank > rank) {
                return onBasisOf(compute, a, weights, both);
            }
            factored = factored != null ? factored : byColumns(compute, a, weights);
            factored = both.rank == rank && !both.lacksGap ? factored.withDoubt(null) : factored;
        }
        return factored.doubt != null || rank == 0 || factored.isClearAsGiven()
                ? factored
                : factored.withDoubt(Doubt.aboutEntries(
                        compute, a, clean -> byColumns(compute, clean, null).rank() < rank));
    }

    /**
     * What is needed of a factorization with the rows equilibrated too, without its copy of the matrix.
     *
     * @param doubt worked out only where it has found a higher rank
     */
    private record BothScaled(
            Scaling scaling,
            @Nullable RankFactors reduction,
            int rank,
            double rcond,
            boolean lacksGap,
            @Nullable String doubt) {
        static BothScaled of(Compute compute, Dense a, ScaledFactors both, int rankByColumns) {
            String doubt = both.rank() > rankByColumns ? Doubt.about(compute, a, both) : null;
            return new BothScaled(both.scaling(), both.reduction(), both.rank(), both.rcond(), both.lacksGap(), doubt);
        }
    }

    /** Whether light rows may be lost beside heavy ones, or large factors may multiply along a chain. A sample has been checked already. */
    private boolean mayHideRank() {
        Dense scaled = design.scaled();
        return (doubt != null && Scaling.ofColumns(scaled.transposed()).spread() > 0)
                || (basis != null
                        && basis.reduction.rows() == scaled.rows
                        && NullVectorCheck.hiddenSizes(scaled, basis.reduction) != null);
    }

    /** Noise is a share of the largest entry. */
    private boolean isClearAsGiven() {
        return Doubt.isClearAsGiven(
                design.scaled(),
                Math.scalb(
                        Math.max(rcond, smallest / design.largest()),
                        -design.scaling().spread()));
    }

    private static FitFactors byColumns(Compute compute, Dense a, double @Nullable [] weights) {
        Design design = Design.equilibrated(compute, a, weights);
        RankRequest request = RankRequest.at(Math.min(
                RankRequest.defaultRelative(a.rows, a.columns), Deflation.rounding(Math.min(a.rows, a.columns))));
        FitFactors small = onSmallSide(compute, a, design, request);
        if (small != null) {
            return small;
        }
        RankFactors factors = RankReduction.run(compute, a, request, design.scaling());
        FitFactors factored = of(design, design, factors);
        // The pivot block understates a tall matrix's singular values, and the whole columns do not.
        RankEvidence block = factors.evidence;
        double smallest = Math.max(block.smallestKept(), factored.smallest);
        return new RankEvidence(block.norm(), block.tolerance(), smallest, block.largestDropped()).ambiguous()
                ? factored.withDoubt(Doubt.NO_GAP)
                : factored;
    }

    /** From the Gram matrix and a sample of rows, with no elimination on the others. Null if that shows no clear rank. */
    private static @Nullable FitFactors onSmallSide(Compute compute, Dense a, Design design, RankRequest request) {
        Dense gram = design.gram();
        if (gram == null) {
            return null;
        }
        int[] chosen = RowSwaps.identity(a.columns);
        Projection columns = Projection.direct(compute, design.scaled(), chosen, gram, design.weights());
        RowSample sample = columns == null ? RowSample.withDependences(compute, a, design, request) : null;
        if (sample != null) {
            chosen = sample.factors().basisColumns();
            if (chosen.length == 0) {
                return null;
            }
            columns = Projection.direct(compute, design.scaled(), chosen, gram, design.weights());
        }
        if (columns == null) {
            columns = Deflation.of(compute, design.scaled(), chosen, gram, design.weights());
        }
        return columns == null
                ? null
                : of(design, design, columns, sample == null ? null : new Basis(sample.factors(), sample.basisRows()));
    }

    /** Uses up the factors. */
    private static FitFactors of(Design design, Design fitted, RankFactors factors) {
        RankEvidence block = factors.evidence;
        Basis basis = Basis.of(factors, design);
        return needsNoProjection(factors.rank, design.scaled())
                ? new FitFactors(design, fitted, null, block.smallestKept(), block.rcond(), basis, null)
                : of(design, fitted, Projection.of(factors, design.weights()), basis);
    }

    private static FitFactors of(Design design, Design fitted, Projection columns, @Nullable Basis basis) {
        double smallest = columns.smallestValue();
        return new FitFactors(design, fitted, columns, smallest, Math.min(1, smallest / columns.norm()), basis, null);
    }

    /**
     * Takes the basis, and the columns' scaling, from a reduction with equilibrated rows, where heavy rows could not
     * hide light ones.
     */
    private static FitFactors onBasisOf(Compute compute, Dense a, double @Nullable [] weights, BothScaled both) {
        RankFactors factors = both.reduction;
        Design design = Design.under(compute, a, both.scaling.ofColumnsAlone(a), weights);
        Basis basis = factors == null ? null : Basis.of(factors, design);
        if (needsNoProjection(both.rank, a)) {
            return new FitFactors(design, design, null, both.rcond, both.rcond, basis, both.doubt);
        }
        int[] chosen = factors == null ? RowSwaps.identity(a.columns) : factors.basisColumns();
        return of(design, design, Projection.of(compute, design.scaled(), chosen, weights), basis)
                .withDoubt(both.doubt);
    }

    private static boolean needsNoProjection(int rank, Dense a) {
        return rank == 0 || (rank == a.rows && rank < a.columns);
    }

    private FitFactors withDoubt(@Nullable String why) {
        return new FitFactors(design, fitted, columns, smallest, rcond, basis, why);
    }

    int rank() {
        return basis == null ? design.scaled().columns : basis.rows.length;
    }

    Scaling scaling() {
        return design.scaling();
    }

    /** The reduction, if some columns depend on others. */
    @Nullable
    RankFactors dependences() {
        return basis == null || rank() == design.scaled().columns ? null : basis.reduction;
    }
}
