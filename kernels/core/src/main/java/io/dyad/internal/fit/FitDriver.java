package io.dyad.internal.fit;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.rank.ModularRankCheck;
import io.dyad.internal.rank.RankEvidence;
import io.dyad.internal.rank.RankFactors;
import io.dyad.internal.refine.Iterate;
import io.dyad.internal.refine.Refinement;
import io.dyad.internal.refine.ResidualNorms;
import io.dyad.internal.scale.ScaledFactors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Finds the shortest best fit under one {@link FitFactors}, and holds it against the data. A null vector that is right only to
 * rounding is none of A's, and moving far along it spoils the fit. So can rounding the x that has moved. The best fit comes
 * before the shortest: a side falls back on the basic solution, whose free unknowns are zero, and at last on x = 0.
 */
final class FitDriver {
    /** The binary orders from one within which a side leaves room for the square of any condition. */
    private static final int SIDE_RANGE = 100;

    static final String UNSURE = "the fit is too ill-conditioned for doubles, so a better one may exist";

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

    /** The residuals that the shortest x had before it was rounded. */
    private double[] unrounded = {};

    /** The sides whose x is not known to be a best fit, even for a matrix near A. */
    private final BitSet unsure = new BitSet();

    FitDriver(Compute compute, Dense a, Dense b, FitFactors factored) {
        this.compute = compute;
        this.a = a;
        this.b = compute.copy(b);
        this.factored = factored;
        sides = factored.scaling().forSides(b, SIDE_RANGE, SIDE_RANGE);
        scaledB = sides.applyTo(this.b);
        sideLengths = lengths(b);
        x = Dense.zeros(a.columns, b.columns);
        residuals = sideLengths.clone();
        errors = new double[b.columns];
    }

    /** The fit for A itself. */
    Fit fit() {
        takeShortest();
        RankFactors factors = factored.dependences();
        if (factors != null
                && factors.rank > 0
                && !IntStream.range(0, b.columns).allMatch(side -> isProvenAndNear(side, unrounded[side]))) {
            preferBasic(factors);
        }
        return finish();
    }

    /** The fit for what a tolerance has kept of A. */
    Fit fitWhatIsKept() {
        takeShortest();
        return finish();
    }

    private void takeShortest() {
        FitFactors.Basis basis = factored.basis();
        boolean exactRank = basis == null || ModularRankCheck.holds(a, basis.rows(), basis.reduction().columnOrder);
        Arrays.fill(errors, exactRank && factored.rank() == 0 ? 0 : Double.POSITIVE_INFINITY);
        if (factored.rank() == 0) {
            return;
        }
        AugmentedSystem equations = AugmentedSystem.shortest(compute, factored, scaledB);
        Refinement refined = equations.refine();
        compute.copy(compute.requireInRange("the solution", asGiven(refined)), x);
        double[] bounds = equations.errors(refined, x);
        double[] norms = equations.residualNorms(refined);
        boolean roundingIsLost = true;
        for (int side = 0; side < b.columns; side++) {
            unsure.set(side, !Double.isFinite(bounds[side]));
            errors[side] = exactRank ? bounds[side] : Double.POSITIVE_INFINITY;
            roundingIsLost &= errors[side] <= Iterate.leastError(a.columns)
                    && dwarfsRounding(norms[side], refined.x().column(side));
            norms[side] = Math.scalb(norms[side], -sides.common() - sides.column(side));
        }
        unrounded = norms;
        System.arraycopy(roundingIsLost ? norms : residualsOf(x), 0, residuals, 0, b.columns);
    }

    /**
     * Rounding x by d adds ‖Ad‖² to the square of the best residual, which is orthogonal to Ad. Whether that is under its last bit,
     * so that refinement has left the norm already. Both are under the scaling.
     */
    private boolean dwarfsRounding(double residual, Dense scaledX) {
        double norm = 2 * factored.design().largest() * Math.sqrt((double) a.rows * a.columns);
        return residual > 2 * Dense.SQRT_EPSILON * norm * Norms.frobenius(compute.primitivesFor(x), scaledX);
    }

    /** Whether x has a bound on its error, and a residual within √ε‖b‖ of the given one. */
    private boolean isProvenAndNear(int side, double residual) {
        return Double.isFinite(errors[side]) && residuals[side] <= residual + Dense.SQRT_EPSILON * sideLengths[side];
    }

    private void preferBasic(RankFactors factors) {
        Basic basic = basic(factors);
        double[] basicResiduals = residualsOf(basic.x);
        double[] terms = lengths(compute.terms(a, basic.x));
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
        int freedom = a.rows - factored.rank();
        return new Fit(
                x,
                factored.rank(),
                freedom,
                Arrays.stream(residuals).boxed().toList(),
                residuals(compute, factored.design(), b, x),
                factored.dependences(),
                freedom == 0 || factored.rank() == 0 ? null : new Precision(compute, factored, sides, scaledB),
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
        return lengths(residuals(compute, factored.design(), b, candidate).get());
    }

    private static Supplier<Dense> residuals(Compute compute, Design design, Dense b, Dense x) {
        return () -> ResidualNorms.residuals(compute, design.scaling(), design.scaled(), b, x);
    }

    private double[] lengths(Dense columns) {
        return ResidualNorms.lengths(compute, columns, factored.design().weights());
    }
}
