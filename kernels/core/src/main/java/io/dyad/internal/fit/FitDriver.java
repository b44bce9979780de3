package io.dyad.internal.fit;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.rank.ModularRankCheck;
import io.dyad.internal.rank.RankEvidence;
import io.dyad.internal.rank.RankFactors;
import io.dyad.internal.rank.RankRequest;
import io.dyad.internal.refine.Refinement;
import io.dyad.internal.refine.ResidualNorms;
import io.dyad.internal.scale.ScaledFactors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Finds the shortest best fit under one {@link FitFactors}, and holds it against the data. A null vector that is right only to
 * rounding is none of A's, and moving far along it spoils the fit. So can rounding the x that has moved. The best fit comes
 * before the shortest: a side falls back on the basic solution, whose free unknowns are zero, and at last on x = 0.
 */
final class FitDriver {
    /** The binary orders from one within which a side leaves room for the square of any condition. */
    private static final int SIDE_RANGE = 100;

    private static final String UNSURE = "the fit is too ill-conditioned for doubles, so a better one may exist";

    private final Compute compute;
    private final Dense a;
    private final Dense b;
    private final FitFactors factored;
    private final Scaling sides;
    private final Dense scaledB;

    /** The residuals of x = 0. */
    private final double[] sideLengths;

    /** The best so far for each side: x in the caller's units, its residual, and the bound on its error. */
    private final Dense x;

    private final double[] residuals;
    private final double[] errors;

    /** The residuals that the shortest x had before it was rounded, where some unknowns are free. */
    private double[] unrounded = {};

    /** The sides whose x is not known to be a best fit, even for a matrix near A. */
    private final BitSet unsure = new BitSet();

    FitDriver(Compute compute, Dense a, Dense b, FitFactors factored) {
        this.compute = compute;
        this.a = a;
        this.b = b;
        this.factored = factored;
        sides = factored.scaling().forSides(b, SIDE_RANGE, SIDE_RANGE);
        scaledB = sides.applyTo(b);
        sideLengths = ResidualNorms.lengths(compute, b);
        x = Dense.zeros(a.columns, b.columns);
        residuals = sideLengths.clone();
        errors = new double[b.columns];
    }

    /** The fit for A itself. */
    Fit fit() {
        takeShortest(factored.scaled());
        RankFactors factors = factored.reduction();
        if (factors != null
                && factors.rank > 0
                && factors.rank < a.columns
                && !IntStream.range(0, b.columns).allMatch(side -> isProvenAndNear(side, unrounded[side]))) {
            preferBasic(factors);
        }
        return finish();
    }

    /** The fit for what a tolerance has kept of A. */
    Fit fitWhatIsKept() {
        RankFactors factors = factored.reduction();
        boolean onlyRounding = factors == null
                || factors.evidence.largestDropped()
                        <= RankRequest.defaultRelative(a.rows, a.columns) * factors.evidence.norm();
        takeShortest(factors == null || onlyRounding ? factored.scaled() : factors.scaledProduct());
        return finish();
    }

    private void takeShortest(Dense scaled) {
        RankFactors factors = factored.reduction();
        boolean exactRank = factors == null || ModularRankCheck.holds(a, factors);
        Arrays.fill(errors, exactRank && factored.rank() == 0 ? 0 : Double.POSITIVE_INFINITY);
        if (factored.rank() == 0) {
            return;
        }
        AugmentedSystem equations = AugmentedSystem.shortest(compute, factored, scaled, scaledB);
        Refinement refined = equations.refine();
        compute.copy(compute.requireInRange("the solution", asGiven(refined)), x);
        System.arraycopy(residualsOf(x), 0, residuals, 0, b.columns);
        double[] bounds = equations.errors(refined, x);
        for (int side = 0; side < b.columns; side++) {
            unsure.set(side, !Double.isFinite(bounds[side]));
            errors[side] = exactRank ? bounds[side] : Double.POSITIVE_INFINITY;
        }
        if (factored.rank() < a.columns) {
            unrounded = ResidualNorms.lengths(compute, sides.inverse().applyTo(equations.residualOf(refined)));
        }
    }

    /** Whether x has a bound on its error, and a residual within √ε‖b‖ of the given one. */
    private boolean isProvenAndNear(int side, double residual) {
        return Double.isFinite(errors[side]) && residuals[side] <= residual + Dense.SQRT_EPSILON * sideLengths[side];
    }

    private void preferBasic(RankFactors factors) {
        Basic basic = basic(factors);
        double[] basicResiduals = residualsOf(basic.x);
        double[] terms = ResidualNorms.lengths(compute, compute.terms(a, basic.x));
        // Rounding A moves the basic residual by as much, so less is no loss, unless there is no gap.
        double rounding = factored.doubt() == null ? factors.rank * Dense.EPSILON : 0;
        for (int side = 0; side < b.columns; side++) {
            boolean converged = Double.isFinite(basic.errors[side]);
            // An x that is right to its last digits yields only to a clear gain.
            double credit = unsure.get(side) ? 0 : Double.isFinite(errors[side]) ? RankEvidence.CLEAR_GAP : 1;
            double allowed = credit * rounding * terms[side];
            if (residuals[side] > basicResiduals[side] + allowed && !isProvenAndNear(side, basicResiduals[side])) {
                replace(side, basic.x.column(side), basicResiduals[side]);
                unsure.set(side);
            }
            // Whichever stays is no worse than the basic solution.
            unsure.set(side, unsure.get(side) && !converged);
        }
    }

    @SuppressWarnings("ArrayRecordComponent") // Private, and never compared.
    private record Basic(Dense x, double[] errors) {}

    private Basic basic(RankFactors factors) {
        if (factored.columns() != null) {
            AugmentedSystem equations = AugmentedSystem.basic(compute, factored, scaledB);
            Refinement refined = equations.refine();
            Dense given = asGiven(refined);
            return new Basic(given, equations.errors(refined, given));
        }
        // The basis spans everything, so its square system has the answer.
        ScaledFactors.Solved solved =
                ScaledFactors.of(factors, factors.scaling.applyTo(a)).solveAsGiven(compute, b);
        Dense given = solved.x();
        return new Basic(given, solved.refined().errors(given));
    }

    private Fit finish() {
        for (int side = 0; side < b.columns; side++) {
            if (!Double.isFinite(errors[side]) && !(residuals[side] <= sideLengths[side])) {
                unsure.set(side, !(residuals[side] <= (1 + Dense.SQRT_EPSILON) * sideLengths[side]));
                replace(side, Dense.zeros(a.columns, 1), sideLengths[side]);
            }
        }
        RankFactors factors = factored.reduction();
        return new Fit(
                x,
                factored.rank(),
                Arrays.stream(residuals).boxed().toList(),
                factors == null || factors.rank == a.columns ? null : factors.columnCoordinates(),
                factored.rcond(),
                Arrays.stream(errors).max().orElse(0),
                factored.doubt() == null && !unsure.isEmpty() ? UNSURE : factored.doubt());
    }

    private void replace(int side, Dense column, double residual) {
        compute.copy(column, x.column(side));
        residuals[side] = residual;
        errors[side] = Double.POSITIVE_INFINITY;
    }

    private Dense asGiven(Refinement refined) {
        return factored.scaling().ofUnknowns(sides).applyTo(refined.x());
    }

    private double[] residualsOf(Dense candidate) {
        return ResidualNorms.of(compute, factored.scaling(), factored.scaled(), b, candidate);
    }
}
