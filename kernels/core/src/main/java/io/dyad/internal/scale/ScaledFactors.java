package io.dyad.internal.scale;

import static io.dyad.internal.dense.Dense.EPSILON;

import io.dyad.Pivoting;
import io.dyad.internal.cholesky.CholeskyFactors;
import io.dyad.internal.cpu.Growth;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.dense.StructureSearch;
import io.dyad.internal.dense.Survey;
import io.dyad.internal.lu.ConditionEstimate;
import io.dyad.internal.lu.LuFactors;
import io.dyad.internal.rank.RankEvidence;
import io.dyad.internal.rank.RankFactors;
import io.dyad.internal.rank.RankReduction;
import io.dyad.internal.rank.RankRequest;
import io.dyad.internal.refine.Refinement;
import io.dyad.internal.refine.Solver;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A matrix under one scaling, and its factors: LU, Cholesky or LDLᵀ where those show it to be nonsingular, and otherwise a rank
 * reduction.
 *
 * @param scaled the matrix under the scaling
 * @param rcond that of the scaled matrix, or of its basis minor
 * @param contraction bounds the solver's relative error
 * @param solver solves the independent rows of the scaled system into a new matrix
 * @param reduction null where none was needed
 */
public record ScaledFactors(
        Method method,
        Scaling scaling,
        Dense scaled,
        double rcond,
        double contraction,
        Solver solver,
        @Nullable RankFactors reduction) {
    /** Takes how much the factors have magnified rounding errors. */
    public static ScaledFactors nonsingular(
            Method method, Scaling scaling, Dense scaled, double rcond, double growth, Solver solver) {
        return new ScaledFactors(method, scaling, scaled, rcond, contraction(scaled.rows, growth, rcond), solver, null);
    }

    /** Factors have a relative error of about ε·max(10, √n, growth)/rcond. */
    private static double contraction(int rank, double growth, double rcond) {
        return Math.min(1, Math.max(Math.max(10, Math.sqrt(rank)), growth) * EPSILON / rcond);
    }

    /** Under the scaling of rows and columns that shows the most. */
    public static ScaledFactors equilibrated(Compute compute, Dense a) {
        return equilibrated(compute, Survey.of(compute, StructureSearch.in(compute, a)), null);
    }

    /** The same, in floats if an attempt is given and succeeds. */
    public static ScaledFactors equilibrated(Compute compute, Survey survey, @Nullable MixedAttempt attempt) {
        Dense a = survey.matrix();
        ScaledBand band = a.structure.isBand() ? ScaledBand.ifNonsingular(compute, survey) : null;
        if (band != null) {
            return band.factored();
        }
        ScaledFactors definite = a.structure.symmetric() ? byCholesky(compute, survey, attempt) : null;
        if (definite != null) {
            return definite;
        }
        UnaryOperator<Scaling> equilibrate = start -> start.thenRowsFirst(survey);
        if (a.rows != a.columns) {
            Function<RankFactors, ScaledFactors> withCopy = factors -> of(factors, factors.scaling.applyTo(a));
            return withCopy.apply(Equilibration.clearest(
                    compute,
                    a,
                    equilibrate,
                    scaling -> reduce(compute, a, RankRequest.defaultFor(a), scaling),
                    withCopy));
        }
        return Equilibration.clearest(
                compute,
                a,
                equilibrate,
                scaling -> {
                    Dense scaled = scaling.applyTo(a);
                    ScaledFactors mixed = attempt == null ? null : attempt.byLu(scaling, scaled);
                    return mixed != null ? mixed : under(compute, a, scaling, scaled);
                },
                factored -> factored);
    }

    /** A as given, at the caller's tolerance. */
    public static ScaledFactors given(Compute compute, Dense a, RankRequest request) {
        RankFactors factors = reduce(compute, a, request, null);
        return of(factors, factors.scaling.applyTo(a));
    }

    /** Without the long border where that is at least half of the factors, so that it is never held beside a scaled copy. */
    private static RankFactors reduce(Compute compute, Dense a, RankRequest request, @Nullable Scaling scaling) {
        RankFactors factors = RankReduction.run(compute, a, request, scaling);
        return Math.max(a.rows, a.columns) / 2 >= Math.min(a.rows, a.columns)
                ? factors.compacted(a, Scaling.NONE)
                : factors;
    }

    public static ScaledFactors of(RankFactors factors, Dense scaled) {
        double rcond = factors.evidence.rcond();
        return new ScaledFactors(
                Method.RANK_REDUCTION,
                factors.scaling,
                scaled,
                rcond,
                contraction(factors.rank, 1, rcond),
                factors::solveScaled,
                factors);
    }

    private static ScaledFactors under(Compute compute, Dense a, Scaling scaling, Dense scaled) {
        ScaledFactors nonsingular = byLu(compute, scaling, scaled, Pivoting.PARTIAL);
        return nonsingular != null
                ? nonsingular
                : of(RankReduction.run(compute, a, RankRequest.defaultFor(a), scaling), scaled);
    }

    /** Null if the matrix is not clearly definite. Its first scaling is as good as any, so there is no search. */
    private static @Nullable ScaledFactors byCholesky(Compute compute, Survey survey, @Nullable MixedAttempt attempt) {
        Scaling scaling = Scaling.ofDefinite(survey);
        Dense scaled = scaling.applyTo(survey.matrix());
        ScaledFactors mixed = attempt == null ? null : attempt.byCholesky(scaling, scaled);
        if (mixed != null) {
            return mixed;
        }
        CholeskyFactors factors = CholeskyFactors.of(compute, scaled);
        double rcond =
                factors.isWhole() ? factors.rcond(survey.after(compute, scaled).magnitudes()) : 0;
        return isClearlyNonsingular(scaled, rcond)
                ? nonsingular(Method.CHOLESKY, scaling, scaled, rcond, 1, factors::solve)
                : null;
    }

    /** Null if the matrix is not clearly nonsingular. */
    private static @Nullable ScaledFactors byLu(Compute compute, Scaling scaling, Dense scaled, Pivoting pivoting) {
        LuFactors factors = LuFactors.of(compute, scaled, pivoting);
        double growth = factors.growth();
        if (pivoting == Pivoting.PARTIAL && Growth.isHarmful(growth)) {
            return byLu(compute, scaling, scaled, Pivoting.ROOK);
        }
        double rcond = ConditionEstimate.reciprocal(factors);
        if (!isClearlyNonsingular(scaled, rcond)) {
            return null;
        }
        if (pivoting == Pivoting.PARTIAL && spoils(growth, rcond)) {
            return byLu(compute, scaling, scaled, Pivoting.ROOK);
        }
        return nonsingular(
                pivoting == Pivoting.PARTIAL ? Method.LU : Method.ROOK, scaling, scaled, rcond, growth, factors::solve);
    }

    /** Whether refinement would gain under three bits a step. */
    static boolean spoils(double growth, double rcond) {
        return growth * EPSILON > rcond / 8;
    }

    static boolean isClearlyNonsingular(Dense scaled, double rcond) {
        return rcond >= RankEvidence.CLEAR_GAP * scaled.rows * EPSILON;
    }

    public int rank() {
        return reduction == null ? scaled.rows : reduction.rank;
    }

    /** The least that {@link #rcond} would be without the scaling. */
    public double leastRcondAsGiven() {
        return Math.scalb(rcond, -scaling.spread());
    }

    public boolean lacksGap() {
        return reduction != null && reduction.evidence.ambiguous();
    }

    /** Solves for sides that have this row scaling. */
    public Refinement solve(Compute compute, Dense sides) {
        return new Refinement(compute, scaled, sides, scaling, solver, contraction);
    }

    /** Scales the caller's sides, solves and refines. */
    public Solved solveAsGiven(Compute compute, Dense b) {
        Scaling sides = scaling.forSides(b);
        Dense scaledB = sides.applyTo(b);
        return new Solved(scaledB, solve(compute, scaledB), scaling.ofUnknowns(sides));
    }

    /** The scaled system's sides and solution, and the scaling that turns a solution into the caller's. */
    public record Solved(Dense b, Refinement refined, Scaling toCaller) {
        public Dense x() {
            return toCaller.applyTo(refined.x());
        }
    }
}
