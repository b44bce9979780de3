package io.dyad.internal.solve;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.rank.Coordinates;
import io.dyad.internal.rank.Echelon;
import io.dyad.internal.rank.RankFactors;
import io.dyad.internal.rank.RankRequest;
import io.dyad.internal.run.CpuContext;
import io.dyad.spi.Primitives;
import java.util.BitSet;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Solves any system under one {@link Reading}, refines, and judges the result. */
public final class CarefulSolver {
    /** The textbook's free unknowns may cost three digits: their null vectors may be this much larger than the pivoted ones. */
    private static final double TEXTBOOK_GROWTH = 1e3;

    private final Compute compute;
    private final Dense a;
    private final Dense b;
    private final Reading reading;
    private final Dense scaledB;

    /** From the scaled system's solution to the caller's. */
    private final Scaling toCaller;

    private final Refinement refined;
    private final BitSet consistent = new BitSet();
    private boolean nearMiss;

    private CarefulSolver(Compute compute, Dense a, Dense b, Reading reading, boolean balanced) {
        this.compute = compute;
        this.a = a;
        this.b = b;
        this.reading = reading;
        Scaling sides = reading.scaling().forSides(b);
        scaledB = sides.applyTo(b);
        toCaller = reading.scaling().ofUnknowns(sides);
        refined = reading.solve(compute, scaledB);
        RankFactors factors = reading.reduction();
        if (factors == null || factors.rank == a.rows) {
            consistent.set(0, b.columns);
            return;
        }
        Consistency consistency = new Consistency(reading, factors, scaledB, refined);
        if (balanced) {
            consistency.weighUnits();
        }
        consistent.or(consistency.solvable);
        nearMiss = consistency.inDoubt;
    }

    /** Solves the balanced system, and asks whether the answer may rest on noise. */
    public static Answer solve(Compute compute, Dense a, Dense b) {
        requireFinite(compute, a, b);
        return solve(compute, a, b, Reading.balanced(compute, a));
    }

    static Answer solve(Compute compute, Dense a, Dense b, Reading balanced) {
        CarefulSolver solver = new CarefulSolver(compute, a, b, balanced, true);
        return solver.answer(RankRequest.defaultFor(a), solver.doubt());
    }

    /** Solves with the rank that the caller's own tolerance gives. */
    public static Answer solve(Compute compute, Dense a, Dense b, RankRequest request) {
        requireFinite(compute, a, b);
        Reading reading = Reading.given(compute, a, request);
        return new CarefulSolver(compute, a, b, reading, false)
                .answer(request, reading.lacksGap() ? Doubt.NO_GAP : null);
    }

    static void requireFinite(Compute compute, Dense a, Dense b) {
        compute.requireFinite("the matrix", a);
        compute.requireFinite("the right side", b);
    }

    private static CarefulSolver balanced(Compute compute, Dense a, Dense b) {
        return new CarefulSolver(compute, a, b, Reading.balanced(compute, a), true);
    }

    private @Nullable String doubt() {
        String doubt = Doubt.about(
                compute, a, reading, clean -> balanced(compute, clean, b).gainsOn(this));
        if (doubt != null) {
            return doubt;
        }
        if (reading.leastRcondAsGiven() < Doubt.HALF_THE_DIGITS && losesASide()) {
            return "the solution is so large that the right side is lost in the rounding of Ax";
        }
        // With zeros on the right the rank is the whole answer, and no residual can confirm it.
        if (reading.rank() > 0
                && reading.rcond() < Doubt.HALF_THE_DIGITS
                && Norms.largest(compute.primitivesFor(b), b) == 0
                && !b.isEmpty()) {
            return "the right side is zero, and the equations are dependent to half their digits";
        }
        return nearMiss ? Consistency.NEAR_MISS : null;
    }

    /** Whether this has a dependence, or solves a side, that the other does not. */
    private boolean gainsOn(CarefulSolver other) {
        return reading.rank() < other.reading.rank()
                || consistent.stream().anyMatch(side -> !other.consistent.get(side));
    }

    /**
     * Whether x stands on noise, in any units of the unknowns: most of b's non-zero entries are lost in the rounding of their
     * own equations, and the terms leap there from b's size in one step. Along a chain they grow by stages.
     */
    private boolean losesASide() {
        Dense terms = compute.terms(a, toCaller.applyTo(refined.x()));
        double[] largestTerms = Norms.largestByColumn(terms);
        double[] largestSides = Norms.largestByColumn(b);
        double rounding = 16 * RankRequest.defaultRelative(a.rows, a.columns);
        return consistent.stream()
                .filter(side -> largestSides[side] < Doubt.HALF_THE_DIGITS * largestTerms[side])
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

    private Answer answer(RankRequest request, @Nullable String doubt) {
        Dense x = compute.requireInRange("the solution", toCaller.applyTo(refined.x()));
        double error = BackwardError.of(compute, a, b, x);
        boolean allSolved = consistent.cardinality() == b.columns;
        RankFactors factors = reading.reduction();
        Coordinates unknowns = null;
        if (factors != null && factors.rank < a.columns) {
            unknowns = factors.columnCoordinates();
            Coordinates textbook = Echelon.of(factors);
            Primitives primitives = compute.primitivesFor(a);
            if (textbook.largest(primitives) <= TEXTBOOK_GROWTH * Math.max(1, unknowns.largest(primitives))) {
                Dense moved = solveOnBasis(textbook);
                double movedError = BackwardError.of(compute, a, b, moved);
                if (movedError <= Math.max(2 * error, request.relative())) {
                    unknowns = textbook;
                    x = moved;
                    error = allSolved ? movedError : error;
                }
            }
        }
        Dense found = x;
        return new Answer(
                allSolved ? x : Dense.of(x.rows, x.columns, (i, j) -> consistent.get(j) ? found.get(i, j) : Double.NaN),
                reading.rank(),
                consistent,
                unknowns,
                reading.rcond(),
                error,
                allSolved && unknowns == null ? forwardError(x) : Double.POSITIVE_INFINITY,
                doubt);
    }

    private Dense solveOnBasis(Coordinates basis) {
        Scaling units = reading.scaling().ofUnknowns(Scaling.NONE);
        UnaryOperator<Dense> solver = sides -> units.inverse()
                .applyTo(basis.onBasis(compute, units.applyTo(reading.solver().apply(sides))));
        return toCaller.applyTo(new Refinement(compute, reading.scaled(), scaledB, Scaling.NONE, solver, 1).x());
    }

    private double forwardError(Dense x) {
        return reading.rcond() < Dense.EPSILON && !x.isEmpty()
                ? Double.POSITIVE_INFINITY
                : CpuContext.PLAIN.largest(x.columns, refined.errors(x), 0);
    }
}
