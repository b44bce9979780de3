package io.dyad.internal.rank;

import io.dyad.Pivoting;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Magnitudes;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.dense.Survey;
import io.dyad.internal.lu.InverseIteration;
import io.dyad.spi.Primitives;
import io.dyad.spi.Reduction;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Rank-revealing LU: copy and scale, set the tolerance, eliminate with rook pivoting, and repair the rank where the
 * pivots mislead.
 */
public final class RankReduction {
    private final RankRequest request;
    private final PartialLu state;
    private final double norm;
    private final double tolerance;

    private RankReduction(Compute compute, Dense a, Dense work, RankRequest request, @Nullable Scaling chosen) {
        this.request = request;
        double largest = Magnitudes.copy(compute, "the matrix", a, work).largest();
        Scaling scaling = chosen != null
                ? chosen
                : request.equilibrate()
                        ? Scaling.NONE.thenRowsFirst(Survey.of(compute, a))
                        : Scaling.intoRange(largest);
        scaling.applyInPlace(work);
        state = new PartialLu(compute, a, scaling, work);
        Primitives primitives = compute.primitivesFor(work);
        norm = Math.max(
                Norms.spectral(primitives, work), scaling.isIdentity() ? largest : Norms.largest(primitives, work));
        tolerance = request.tolerance(norm, scaling);
    }

    public static RankFactors run(Compute compute, Dense a, RankRequest request) {
        return run(compute, a, request, null);
    }

    /** Reduces A under a scaling of the caller's, whatever the request says of that. */
    public static RankFactors run(Compute compute, Dense a, RankRequest request, @Nullable Scaling scaling) {
        return run(compute, List.of(a), Dense.zeros(a.rows, a.columns), request, scaling)
                .get(0);
    }

    /** Reduces matrices of one shape in one job of the engine. {@code work} has room for them, one under another. */
    public static List<RankFactors> run(
            Compute compute, List<Dense> members, Dense work, RankRequest request, @Nullable Scaling scaling) {
        List<RankReduction> searches = new ArrayList<>();
        double[] thresholds = new double[members.size()];
        for (Dense a : members) {
            RankReduction search = new RankReduction(
                    compute, a, work.block(searches.size() * a.rows, 0, a.rows, a.columns), request, scaling);
            thresholds[searches.size()] = search.tolerance;
            searches.add(search);
        }
        Reduction job = compute.reduce(Pivoting.ROOK, searches.get(0).state.lu, thresholds, request.maxRank());
        List<RankFactors> results = new ArrayList<>();
        for (RankReduction search : searches) {
            search.state.adopt(job, results.size());
            results.add(search.finish());
        }
        return results;
    }

    private RankFactors finish() {
        double smallestKept = request.check()
                ? RankRepair.run(state, norm, tolerance, request.maxRank())
                : InverseIteration.of(state.compute, state.lu, state.rank).value();
        double largestDropped = Norms.frobenius(state.compute.primitivesFor(state.remainder()), state.remainder());
        return new RankFactors(state, new RankEvidence(norm, tolerance, smallestKept, largestDropped));
    }
}
