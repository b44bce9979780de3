package io.dyad.internal.solve;

import static io.dyad.internal.dense.Dense.EPSILON;

import io.dyad.Pivoting;
import io.dyad.internal.cpu.Growth;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.lu.ConditionEstimate;
import io.dyad.internal.lu.LuFactors;
import io.dyad.internal.rank.Evidence;
import io.dyad.internal.rank.RankFactors;
import io.dyad.internal.rank.RankRequest;
import io.dyad.internal.rank.RankSearch;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A matrix under one scaling, factored: by LU or into squares where that shows it to be regular, and otherwise by rank reduction.
 *
 * @param scaled the matrix under the scaling
 * @param rcond that of the scaled matrix, or of its basis minor
 * @param growth how much the factors have magnified rounding errors
 * @param solver solves the independent rows of the scaled system into a new matrix
 * @param reduction null where none was needed
 */
record Reading(
        Scaling scaling,
        Dense scaled,
        double rcond,
        double growth,
        UnaryOperator<Dense> solver,
        @Nullable RankFactors reduction) {
    /** Under the scaling of rows and columns that shows the most. */
    static Reading balanced(Compute compute, Dense a) {
        return Equilibration.clearest(
                compute, a, start -> start.thenRowsFirst(a), scaling -> under(compute, a, scaling), reading -> reading);
    }

    /** A as given, at the caller's tolerance. */
    static Reading given(Compute compute, Dense a, RankRequest request) {
        RankFactors factors = RankSearch.run(compute, a, request);
        return of(factors, factors.scaling.applyTo(a));
    }

    static Reading of(RankFactors factors, Dense scaled) {
        return new Reading(factors.scaling, scaled, factors.evidence.rcond(), 1, factors::solveScaled, factors);
    }

    private static Reading under(Compute compute, Dense a, Scaling scaling) {
        Dense scaled = scaling.applyTo(a);
        Reading regular = a.rows == a.columns ? byLu(compute, scaling, scaled, Pivoting.PARTIAL) : null;
        return regular != null ? regular : of(RankSearch.run(compute, a, RankRequest.defaultFor(a), scaling), scaled);
    }

    /** Null if the matrix is not clearly regular. */
    private static @Nullable Reading byLu(Compute compute, Scaling scaling, Dense scaled, Pivoting pivoting) {
        LuFactors factors = LuFactors.of(compute, scaled, pivoting);
        double growth = factors.growth();
        if (pivoting == Pivoting.PARTIAL && Growth.isHarmful(growth)) {
            return byLu(compute, scaling, scaled, Pivoting.ROOK);
        }
        double rcond = ConditionEstimate.reciprocal(factors);
        if (rcond < Evidence.CLEAR_GAP * scaled.rows * EPSILON) {
            return null;
        }
        if (pivoting == Pivoting.PARTIAL && growth * EPSILON > rcond / 8) {
            return byLu(compute, scaling, scaled, Pivoting.ROOK);
        }
        return new Reading(scaling, scaled, rcond, growth, factors::solve, null);
    }

    int rank() {
        return reduction == null ? scaled.rows : reduction.rank;
    }

    /** The least that {@link #rcond} would be without the scaling. */
    double leastRcondAsGiven() {
        return Math.scalb(rcond, -scaling.spread());
    }

    boolean lacksGap() {
        return reduction != null && reduction.evidence.ambiguous();
    }

    /** Solves for sides that have this reading's row scaling. */
    Refinement solve(Compute compute, Dense sides) {
        double rounding = Math.max(Math.max(10, Math.sqrt(rank())), growth) * EPSILON;
        return new Refinement(compute, scaled, sides, scaling, solver, Math.min(1, rounding / rcond));
    }
}
