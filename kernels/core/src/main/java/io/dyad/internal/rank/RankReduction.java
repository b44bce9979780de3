package io.dyad.internal.rank;

import io.dyad.Pivoting;
import io.dyad.internal.cpu.Triangle;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Magnitudes;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.dense.Survey;
import io.dyad.spi.Primitives;
import io.dyad.spi.Reduction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Rank-revealing LU: copy and scale, set the tolerance, eliminate with rook pivoting, and repair the rank where the
 * pivots mislead. A large matrix tries {@link ThresholdRook} first.
 */
public final class RankReduction {
    /** On random matrices such coordinates come to about 2, under either pivoting. Loose pivots along a chain can multiply to any size. */
    private static final double LARGE_COORDINATE = 8;

    private final RankRequest request;
    private final PartialLu state;
    private final double norm;
    private final double tolerance;

    /** A norm of each column, where the blocked LU is to be tried. */
    private final double @Nullable [] sizes;

    private RankReduction(Compute compute, Dense a, Dense work, RankRequest request, @Nullable Scaling chosen) {
        this.request = request;
        double[] sums = ThresholdRook.suits(compute, a, request) ? new double[a.columns] : null;
        double largest = Magnitudes.copy(compute, "the matrix", a, work, sums).largest();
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
        if (sums != null && !scaling.isIdentity()) {
            Arrays.fill(sums, 0);
            for (int i = 0; i < work.rows; i++) {
                primitives.addMagnitudes(work.columns, work.data, work.index(i, 0), sums, 0);
            }
        }
        sizes = sums;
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
        if (searches.get(0).sizes != null) {
            return searches.stream().map(RankReduction::byBlocks).toList();
        }
        Reduction job = compute.reduce(Pivoting.ROOK, searches.get(0).state.lu, thresholds, request.maxRank());
        List<RankFactors> results = new ArrayList<>();
        for (RankReduction search : searches) {
            search.state.adopt(job, results.size());
            results.add(search.finish(new RankRepair(search.state, search.norm, search.tolerance)));
        }
        return results;
    }

    /** Loose pivots stand only where they show the rank beyond doubt, in a good basis. Otherwise the search starts again from A. */
    private RankFactors byBlocks() {
        boolean loose = ThresholdRook.run(state, tolerance, Objects.requireNonNull(sizes));
        RankRepair repair = new RankRepair(state, norm, tolerance);
        if (loose && (repair.evidence().ambiguous() || hasLargeCoordinates())) {
            state.restart();
            state.extend(tolerance, request.maxRank());
            repair = new RankRepair(state, norm, tolerance);
        }
        return finish(repair);
    }

    /** Judges by the coordinates of one random combination, of unit length, of the other columns. */
    private boolean hasLargeCoordinates() {
        int others = state.lu.columns - state.rank;
        if (others == 0) {
            return false;
        }
        Primitives primitives = state.compute.primitivesFor(state.lu);
        Dense probe =
                state.compute.multiply(state.right(), Dense.wrap(others, 1, Norms.startVector(primitives, others)));
        state.compute.solve(Triangle.UPPER, state.lu, probe);
        return !(Norms.largest(primitives, probe) <= LARGE_COORDINATE);
    }

    private RankFactors finish(RankRepair repair) {
        if (request.check()) {
            repair.run(request.maxRank());
        }
        return new RankFactors(state, repair.evidence());
    }
}
