package io.dyad.internal.solve;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.dense.StructureSearch;
import io.dyad.internal.dense.Survey;
import io.dyad.internal.doubt.Doubt;
import io.dyad.internal.doubt.Noise;
import io.dyad.internal.echelon.Echelon;
import io.dyad.internal.rank.Coordinates;
import io.dyad.internal.rank.RankFactors;
import io.dyad.internal.rank.RankRequest;
import io.dyad.internal.refine.BackwardError;
import io.dyad.internal.refine.LastDigits;
import io.dyad.internal.refine.Refinement;
import io.dyad.internal.refine.Solver;
import io.dyad.internal.run.CpuContext;
import io.dyad.internal.scale.MixedAttempt;
import io.dyad.internal.scale.ScaledFactors;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Solves a system of any shape and rank, as gesvxx does a square one: equilibrate, factor, refine, bound the error, and
 * judge the result.
 */
public final class ExpertDriver {
    /** The textbook's free unknowns may cost three digits: their null vectors may be this much larger than the pivoted ones. */
    private static final double TEXTBOOK_GROWTH = 1e3;

    private final Compute compute;
    private final Survey survey;
    private final Dense a;
    private final Dense b;
    private final ScaledFactors factored;
    private final ScaledFactors.Solved solved;
    private final BitSet consistent = new BitSet();
    private boolean nearMiss;

    private ExpertDriver(Compute compute, Survey survey, Dense b, ScaledFactors factored, boolean equilibrated) {
        this.compute = compute;
        this.survey = survey;
        a = survey.matrix();
        this.b = b;
        this.factored = factored;
        solved = factored.solveAsGiven(compute, b);
        RankFactors factors = factored.reduction();
        if (factors == null || factors.rank == a.rows) {
            consistent.set(0, b.columns);
            return;
        }
        Consistency consistency = new Consistency(factored, factors, solved.b(), solved.refined());
        if (equilibrated) {
            consistency.judgeComponentwise();
        }
        consistent.or(consistency.solvable);
        nearMiss = consistency.inDoubt;
    }

    /** Solves the equilibrated system, and asks whether the answer may rest on noise. */
    public static Answer solve(Compute compute, Dense given, Dense b, boolean mixedPrecision) {
        Dense a = StructureSearch.in(compute, given);
        MixedAttempt attempt = mixedPrecision ? MixedAttempt.ifItPays(compute, a, b) : null;
        Survey survey = attempt == null ? Survey.of(compute, a) : attempt.survey();
        compute.requireFinite("the right side", b);
        Answer answer = solveIfSure(compute, survey, b, attempt);
        return answer != null ? answer : equilibrated(compute, survey, b).answer();
    }

    /** Null if factors in floats were taken, and then left an answer that those in doubles might better. */
    private static @Nullable Answer solveIfSure(Compute compute, Survey a, Dense b, @Nullable MixedAttempt attempt) {
        ScaledFactors factored = ScaledFactors.equilibrated(compute, a, attempt);
        Answer plain = PlainSystem.solve(compute, a, b, factored);
        if (plain != null) {
            return plain;
        }
        ExpertDriver solver = new ExpertDriver(compute, a, b, factored, true);
        return !factored.method().isMixed() || LastDigits.hold(compute, factored.scaled(), solver.solved.refined())
                ? solver.answer()
                : null;
    }

    public static Answer solve(Compute compute, Survey a, Dense b, ScaledFactors equilibrated) {
        return new ExpertDriver(compute, a, b, equilibrated, true).answer();
    }

    /** Solves with the rank that the caller's own tolerance gives. */
    public static Answer solve(Compute compute, Dense a, Dense b, RankRequest request) {
        Survey survey = Survey.of(compute, a);
        compute.requireFinite("the right side", b);
        ScaledFactors factored = ScaledFactors.given(compute, a, request);
        return new ExpertDriver(compute, survey, b, factored, false)
                .answer(request, factored.lacksGap() ? Doubt.NO_GAP : null);
    }

    private static ExpertDriver equilibrated(Compute compute, Survey a, Dense b) {
        return new ExpertDriver(compute, a, b, ScaledFactors.equilibrated(compute, a, null), true);
    }

    private @Nullable String doubt() {
        String doubt = Doubt.about(
                compute,
                a,
                factored,
                clean -> equilibrated(compute, Survey.of(compute, StructureSearch.in(compute, clean)), b)
                        .gainsOn(this));
        if (doubt != null) {
            return doubt;
        }
        if (factored.leastRcondAsGiven() < Dense.SQRT_EPSILON && losesASide()) {
            return "the solution is so large that the right side is lost in the rounding of Ax";
        }
        // With zeros on the right the rank is the whole answer, and no residual can confirm it.
        if (factored.rank() > 0
                && factored.rcond() < Dense.SQRT_EPSILON
                && Norms.largest(compute.primitivesFor(b), b) == 0
                && !b.isEmpty()) {
            return "the right side is zero, and the equations are dependent to half their digits";
        }
        return nearMiss ? Consistency.NEAR_MISS : null;
    }

    /** Whether this has a dependence, or solves a side, that the other does not. */
    private boolean gainsOn(ExpertDriver other) {
        return factored.rank() < other.factored.rank()
                || consistent.stream().anyMatch(side -> !other.consistent.get(side));
    }

    /**
     * Whether x may be huge only because noise was inverted: ‖b‖∞ < √ε·‖|A||x|‖∞, and most non-zero bᵢ are under the
     * rounding of their own (|A||x|)ᵢ. Along a chain the terms grow by stages, so all must be near ‖b‖∞ or near the
     * largest.
     */
    private boolean losesASide() {
        Dense x = solved.x();
        double[] largestSides = Norms.largestByColumn(b);
        double[] largestUnknowns = Norms.largestByColumn(x);
        // ‖A‖∞‖x‖∞ bounds the terms, and takes no pass.
        if (consistent.stream()
                .allMatch(side -> largestSides[side]
                        > 2 * Dense.SQRT_EPSILON * (survey.normInfinity() * largestUnknowns[side]))) {
            return false;
        }
        Dense terms = compute.terms(a, x);
        double[] largestTerms = Norms.largestByColumn(terms);
        double rounding = 16 * RankRequest.defaultRelative(a.rows, a.columns);
        return consistent.stream()
                .filter(side -> largestSides[side] < Dense.SQRT_EPSILON * largestTerms[side])
                .filter(side -> IntStream.range(0, b.rows)
                        .mapToDouble(i -> terms.get(i, side))
                        .allMatch(size -> Noise.ONE_UNIT * size <= largestSides[side]
                                || size >= Noise.ONE_UNIT * largestTerms[side]))
                .anyMatch(side -> IntStream.range(0, b.rows)
                                .filter(i -> b.get(i, side) != 0)
                                .map(i -> Math.abs(b.get(i, side)) < rounding * terms.get(i, side) ? 1 : -1)
                                .sum()
                        >= 0);
    }

    private Answer answer() {
        return answer(RankRequest.defaultFor(a), doubt());
    }

    private Answer answer(RankRequest request, @Nullable String doubt) {
        Dense x = compute.requireInRange("the solution", solved.x());
        double error = BackwardError.of(compute, survey, b, x);
        boolean allSolved = consistent.cardinality() == b.columns;
        RankFactors factors = factored.reduction();
        Coordinates unknowns = null;
        if (factors != null && factors.rank < a.columns) {
            Coordinates textbook = Echelon.of(factors);
            double growth = textbook.largest(compute.primitivesFor(a)) / TEXTBOOK_GROWTH;
            if (growth <= 1 || growth <= factors.largestColumnCoordinate()) {
                Dense moved = solveOnBasis(textbook);
                double movedError = BackwardError.of(compute, survey, b, moved);
                if (movedError <= Math.max(2 * error, request.relative())) {
                    unknowns = textbook;
                    x = moved;
                    error = allSolved ? movedError : error;
                }
            }
            unknowns = unknowns != null ? unknowns : factors.columnCoordinates();
        }
        Dense found = x;
        return new Answer(
                factored.method(),
                allSolved ? x : Dense.of(x.rows, x.columns, (i, j) -> consistent.get(j) ? found.get(i, j) : Double.NaN),
                factored.rank(),
                consistent,
                unknowns,
                factored.rcond(),
                error,
                allSolved && unknowns == null ? forwardError(x) : Double.POSITIVE_INFINITY,
                doubt);
    }

    private Dense solveOnBasis(Coordinates basis) {
        Scaling units = factored.scaling().ofUnknowns(Scaling.NONE);
        Solver solver = sides -> units.inverse()
                .applyTo(basis.onBasis(compute, units.applyTo(factored.solver().apply(sides))));
        return solved.toCaller()
                .applyTo(new Refinement(compute, factored.scaled(), solved.b(), Scaling.NONE, solver, 1).x());
    }

    private double forwardError(Dense x) {
        return factored.rcond() < Dense.EPSILON && !x.isEmpty()
                ? Double.POSITIVE_INFINITY
                : CpuContext.PLAIN.largest(x.columns, solved.refined().errors(x), 0);
    }
}
