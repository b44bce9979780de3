package io.dyad.internal.solve;

import static io.dyad.internal.dense.Dense.EPSILON;
import static io.dyad.internal.dense.Dense.SQRT_EPSILON;
import static io.dyad.internal.doubt.Doubt.GROSS;
import static io.dyad.internal.doubt.Noise.ROUNDING;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.doubt.Noise;
import io.dyad.internal.rank.NullVectorCheck;
import io.dyad.internal.rank.RankEvidence;
import io.dyad.internal.rank.RankFactors;
import io.dyad.internal.rank.RankRequest;
import io.dyad.internal.refine.Refinement;
import io.dyad.internal.scale.ScaledFactors;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Whether b lies in A's range. x solves the basis rows, so the verdict rests on the residuals r of the other rows. Each
 * of those is a combination W of the basis rows, so errors e in the equations reach it as e + |W|e. Three measures of r
 * are used: normwise in the equilibrated system, componentwise against the terms |b| + |A||x| (Oettli and Prager 1964),
 * and against the rounding of the system as given. Where they disagree, the verdict is in doubt.
 */
final class Consistency {
    static final String NEAR_MISS =
            "the equations disagree by so little that it may be a contradiction, or the rounding of the data";

    /** One share of the reduction's noise each for A, for the right side, for x and for the residual itself. */
    private static final double SLACK = 4;

    /** The least that is allowed: a side that was computed as Ax, from an x some hundred times the basic one, has lost that much. */
    private static final double SIDE_ROUNDING = 256 * EPSILON;

    /** The sides that have a solution. */
    final BitSet solvable = new BitSet();

    /** Whether any side's verdict is in doubt. */
    boolean inDoubt;

    private final Compute compute;
    private final ScaledFactors factored;
    private final RankFactors factors;
    private final Dense b;
    private final Dense x;
    private final Dense residual;
    private final int[] others;

    /** The basis rows' weights in each of the others, once a side has needed them. */
    private @Nullable Dense weights;

    /** Judges the scaled sides B by the norms of this factorization alone. */
    Consistency(ScaledFactors factored, RankFactors factors, Dense b, Refinement refined) {
        this.factored = factored;
        this.factors = factors;
        this.b = b;
        compute = factors.compute;
        x = refined.x();
        residual = refined.residual();
        others = factors.otherRows();
        for (int side = 0; side < b.columns; side++) {
            solvable.set(side, excess(side) <= 1);
        }
    }

    /**
     * ‖r‖ / (δ‖x‖ + δ‖b‖/‖A‖), where δ bounds the change to A that the reduction has made. At most 1 means consistent.
     */
    private double excess(int side) {
        double length = length(residual, side);
        if (length == 0) {
            return 0;
        }
        RankEvidence evidence = factors.evidence;
        double allowed = Math.max(SLACK * evidence.noise(b.rows, x.rows), SIDE_ROUNDING * evidence.norm());
        return factors.rank == 0
                ? Double.POSITIVE_INFINITY
                : length / (allowed * (length(x, side) + length(b, side) / evidence.norm()));
    }

    private double length(Dense matrix, int column) {
        return Norms.frobenius(compute.host.primitives(0), matrix.column(column));
    }

    /** Adds the two measures that do not depend on the equilibration, for the sides that are not plainly consistent. */
    void judgeComponentwise() {
        if (factors.rank == 0) {
            return;
        }
        Dense products = compute.terms(factored.scaled(), x);
        Dense terms = Dense.of(b.rows, b.columns, (i, side) -> products.get(i, side) + Math.abs(b.get(i, side)));
        double[] largest = Norms.largestByColumn(terms);
        for (int side = 0; side < b.columns; side++) {
            int j = side;
            // An equation whose terms are all zero still has the rounding of the refinement.
            Dense own = Dense.of(b.rows, 1, (i, unused) -> terms.get(i, j) + EPSILON * largest[j]);
            Dense ofOthers = Dense.of(others.length, 1, (k, unused) -> own.get(others[k], 0));
            if (!judgeByLeftNullVectors(side, own)
                    && (!solvable.get(side) || share(residual.column(side), ofOthers) > ROUNDING)) {
                reconcile(side, own);
            }
        }
    }

    /**
     * Consistent if r is rounding both normwise and componentwise; or if it is rounding as given, under √ε of its
     * terms, and only homogeneous equations disagree. If r is rounding as given and passes just one other test, or is
     * not but passes narrowly, there is doubt, and the verdict is that of the system as given.
     */
    private void reconcile(int side, Dense terms) {
        Dense reach = reach(terms);
        double share = share(residual.column(side), reach);
        boolean close = share <= SQRT_EPSILON;
        boolean equilibrated = solvable.get(side);
        if (equilibrated && share <= ROUNDING) {
            return;
        }
        boolean given = share(residual.column(side), reach(roundingAsGiven(terms))) <= 1;
        boolean homogeneous = share <= GROSS && isHomogeneous(side, terms, reach);
        if (given && close && homogeneous) {
            solvable.set(side);
            return;
        }
        boolean doubtful = given
                ? equilibrated || close || homogeneous
                : close && ((homogeneous && factored.scaling().rowSpread() > 0) || excess(side) <= 64);
        solvable.set(side, given && doubtful);
        inDoubt |= doubtful;
    }

    /**
     * Far down a chain the terms dwarf b, and a contradiction would pass for their rounding. So there a left null vector y is
     * held against b itself: yᵀb must be small beside |y|ᵀ|b| (Fredholm). Tells whether that has settled the side.
     */
    private boolean judgeByLeftNullVectors(int side, Dense terms) {
        Dense sides = b.column(side).magnitudes();
        Dense faint = Dense.of(
                b.rows, 1, (i, unused) -> sides.get(i, 0) < SQRT_EPSILON * terms.get(i, 0) ? sides.get(i, 0) : 0);
        if (Norms.largestByColumn(faint)[0] == 0) {
            return false;
        }
        int[] only = {side};
        Dense left = b.select(others, only);
        compute.subtractProduct(weights(), b.select(factors.basisRows(), only), left);
        Dense ofFaint = reach(faint);
        Dense ofSides = reach(sides);
        Dense ofTerms = reach(terms);
        boolean disagree = false;
        boolean plainly = false;
        for (int k = 0; k < others.length; k++) {
            double miss = Math.abs(left.get(k, 0));
            double size = ofSides.get(k, 0);
            if (ofFaint.get(k, 0) > 0 && size < SQRT_EPSILON * ofTerms.get(k, 0) && miss > SQRT_EPSILON * size) {
                disagree = true;
                // A side that was computed as Ax is off by about the rounding of its terms, and not by far less.
                double share = miss / ofTerms.get(k, 0);
                plainly |= 2 * ofFaint.get(k, 0) > size
                        && miss > GROSS * size
                        && (share > SIDE_ROUNDING || share < Noise.FAR_UNDER_ROUNDING);
            }
        }
        if (plainly
                && NullVectorCheck.holdAmongRows(
                        factored.scaled(), factors, weights().transposed())) {
            solvable.clear(side);
            return true;
        }
        inDoubt |= disagree && solvable.get(side);
        return false;
    }

    private Dense weights() {
        if (weights == null) {
            weights = factors.cleanRowCoordinates().transposed();
        }
        return weights;
    }

    /** e + |W|e: how far errors e in each equation reach into the other rows. */
    private Dense reach(Dense errors) {
        Dense passedOn = compute.terms(weights(), errors.select(factors.basisRows(), new int[] {0}));
        return Dense.of(others.length, 1, (k, unused) -> errors.get(others[k], 0) + passedOn.get(k, 0));
    }

    /** About n·ε times the largest term of the system as given, converted to each row's scale. */
    private Dense roundingAsGiven(Dense terms) {
        int exponent = IntStream.range(0, b.rows)
                .map(i -> Math.getExponent(terms.get(i, 0)) - factored.scaling().row(i))
                .max()
                .orElse(0);
        double rounding = SLACK * Math.max(RankRequest.defaultRelative(b.rows, x.rows), 16 * EPSILON);
        return Dense.of(
                b.rows,
                1,
                (i, unused) -> Math.scalb(
                        rounding, Math.min(1000, exponent + factored.scaling().row(i))));
    }

    /**
     * Whether only equations with bᵢ = 0 disagree, as in Pᵀ − I over a row of ones. Those cannot contradict one
     * another: rounding has broken a dependence. The test solves again with random values for the non-zero bᵢ, which
     * then leaves r about as small.
     */
    private boolean isHomogeneous(int side, Dense terms, Dense reach) {
        double[] generic = Norms.startVector(compute.host.primitives(0), b.rows);
        Dense probe =
                Dense.of(b.rows, 1, (i, unused) -> b.get(i, side) == 0 ? 0 : terms.get(i, 0) * (0.5 + generic[i] / 4));
        Dense left = factored.solve(compute, probe).residual();
        return share(left, reach) <= 64 * share(residual.column(side), reach);
    }

    /** max |rᵢ| / sizeᵢ over the other rows. */
    private double share(Dense column, Dense sizes) {
        double share = 0;
        for (int k = 0; k < others.length; k++) {
            double left = Math.abs(column.get(others[k], 0));
            share = Math.max(share, left == 0 ? 0 : left / sizes.get(k, 0));
        }
        return share;
    }
}
