package io.dyad.internal.stream;

import static io.dyad.internal.dense.Dense.EPSILON;

import io.dyad.EquationStream.Verdict;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.doubt.Doubt;
import io.dyad.internal.doubt.Noise;
import io.dyad.internal.echelon.IncrementalBasis;
import io.dyad.internal.rank.Coordinates;
import io.dyad.internal.rank.RankRequest;
import io.dyad.internal.refine.Refinement;
import io.dyad.internal.refine.Residuals;
import io.dyad.spi.Primitives;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A system that grows an equation at a time. A {@link IncrementalBasis} only solves roughly here: each equation is held against the
 * kept ones themselves, by a refined combination of them and by its residual at their refined solution.
 */
public final class IncrementalSystem {
    /** A digit over n·ε, the rounding of a sum: the default tolerance, and the band on either side of it in which a verdict is in doubt. */
    private static final double SLACK = 16;

    /** 64·√ε. The table keeps half its digits, so what is left of an equation needs no refining if it is this large beside it. */
    private static final double PLAINLY_NEW = 0x1p-20;

    private final Compute compute;
    private final Primitives primitives;
    private final int n;
    private final IncrementalBasis basis;

    /** Null for the default, which judges each entry by itself and so heeds no unit. */
    private final @Nullable RankRequest tolerance;

    /** The kept equations, in their order, each with its right side and its {@link Noise#levels}. */
    private Dense kept;

    private final double[] sides;
    private final double[] noiseLevels;
    private final double[] columnLargest;

    /** Null until it is needed, after each new equation. */
    private @Nullable Dense solution;

    private boolean solutionInDoubt;
    private boolean keptInDoubt;
    private boolean lastInDoubt;

    public IncrementalSystem(Compute compute, int unknowns, @Nullable RankRequest tolerance) {
        Dense.entries(unknowns, unknowns);
        this.compute = compute;
        this.tolerance = tolerance;
        primitives = compute.host.primitives(0);
        n = unknowns;
        basis = new IncrementalBasis(compute, n);
        kept = Dense.zeros(1, n);
        sides = new double[n];
        noiseLevels = new double[n];
        columnLargest = new double[n];
    }

    public int rank() {
        return basis.rank();
    }

    public Dense x() {
        if (solution == null) {
            Refinement refined = new Refinement(
                    compute, kept.block(0, 0, rank(), n), Dense.wrap(rank(), 1, sides), Scaling.NONE, basis::solve, 1);
            solution = refined.x();
            solutionInDoubt = refined.sides().get(0).error() > Dense.SQRT_EPSILON;
        }
        return solution;
    }

    public Coordinates coordinates() {
        return basis.coordinates();
    }

    /** Whether the last verdict, or that on an equation that was kept, is in doubt. */
    public boolean inDoubt() {
        return keptInDoubt || lastInDoubt;
    }

    /** Takes finite numbers. */
    public Verdict add(double[] coefficients, double side) {
        double largest = primitives.largest(n, coefficients, 0);
        int shift = largest == 0 || (tolerance != null && tolerance.absolute() > 0) ? 0 : -Scaling.exponent(largest);
        double[] row = Arrays.stream(coefficients)
                .map(value -> Math.scalb(value, shift))
                .toArray();
        double scaledSide = Math.scalb(side, shift);
        if (!Double.isFinite(scaledSide)) {
            throw new ArithmeticException("the solution overflows the range of a double; rescale the input");
        }
        lastInDoubt = false;
        if (rank() == n && isPlainlyMet(row, scaledSide)) {
            return Verdict.REDUNDANT;
        }
        double noiseLevel = Math.scalb(Noise.levels(Dense.wrap(1, n, coefficients))[0], shift);
        if (rank() < n) {
            // Most new equations stand so far out that the table alone shows it.
            double[] expressed = basis.express(Dense.wrap(n, 1, row));
            double tableError = PLAINLY_NEW * Math.max(1, basis.largest() * Norms.length(primitives, row));
            int pivot = basis.pivotAbove(expressed, tableError * Norms.length(primitives, row) + errorOf(row));
            if (pivot >= 0) {
                return keep(row, scaledSide, noiseLevel, expressed, pivot);
            }
        }
        Offer offer = new Offer(row, scaledSide, noiseLevel);
        Verdict verdict = tolerance == null ? offer.judgeByTerms() : offer.judgeByLengths();
        return verdict == Verdict.NEW ? keep(row, scaledSide, noiseLevel, offer.expressed, offer.pivot) : verdict;
    }

    /** What the caller's tolerance allows: a share of the length, or a magnitude. */
    private double errorOf(double... values) {
        return tolerance == null ? 0 : tolerance.absolute() + tolerance.relative() * Norms.length(primitives, values);
    }

    private Dense residuals(Dense equations, double[] theirSides) {
        Dense left = Dense.wrap(equations.rows, 1, Arrays.copyOf(theirSides, equations.rows));
        Residuals.subtractDoubled(compute, equations, x().transposed(), left);
        lastInDoubt |= solutionInDoubt;
        return left;
    }

    /** Whether x meets an equation to that equation's own errors, so that no combination need be found. */
    private boolean isPlainlyMet(double[] row, double side) {
        Dense x = x();
        double terms = Math.abs(side);
        for (int j = 0; j < n; j++) {
            terms += Math.abs(row[j] * x.get(j, 0));
        }
        double allowed = tolerance == null
                ? RankRequest.defaultRelative(1, n) * terms
                : errorOf(row) * Norms.frobenius(primitives, x) + errorOf(side);
        return Math.abs(residuals(Dense.wrap(1, n, row), new double[] {side}).get(0, 0)) <= allowed;
    }

    private Verdict keep(double[] row, double side, double noiseLevel, double[] expressed, int pivot) {
        int t = rank();
        kept = compute.withRoomFor(kept, t + 1, n);
        System.arraycopy(row, 0, kept.data, kept.index(t, 0), n);
        sides[t] = side;
        noiseLevels[t] = noiseLevel;
        Arrays.setAll(columnLargest, j -> Math.max(columnLargest[j], Math.abs(row[j])));
        basis.keep(expressed, pivot);
        solution = null;
        keptInDoubt |= lastInDoubt;
        return Verdict.NEW;
    }

    /** An equation beside the kept ones. */
    private final class Offer {
        final double[] row;
        final double side;
        final double noiseLevel;

        /** What is left of it at the free unknowns, and at the bound ones the weights of the kept equations. */
        final double[] expressed;

        final Dense weights;
        final double residual;
        int pivot = -1;

        Offer(double[] row, double side, double noiseLevel) {
            this.row = row;
            this.side = side;
            this.noiseLevel = noiseLevel;
            Dense equations = kept.block(0, 0, rank(), n);
            Refinement refined = new Refinement(
                    compute, equations.transposed(), Dense.wrap(n, 1, row), Scaling.NONE, basis::weights, 1);
            lastInDoubt = refined.sides().get(0).error() > Dense.SQRT_EPSILON;
            weights = refined.x();
            expressed = basis.withWeights(refined.residual(), weights);
            // What x leaves of the kept equations is x's fault, and not this one's.
            Dense left = residuals(Dense.wrap(1, n, row), new double[] {side});
            compute.subtractProduct(weights.transposed(), residuals(equations, sides), left);
            residual = Math.abs(left.get(0, 0));
        }

        /** Normwise, at the caller's tolerance. */
        Verdict judgeByLengths() {
            double error = errorOf(row);
            pivot = basis.pivotAbove(expressed, error);
            if (pivot >= 0) {
                return Verdict.NEW;
            }
            double allowed =
                    basis.amplification(expressed) * (error * Norms.frobenius(primitives, x()) + errorOf(side));
            return residual <= allowed ? Verdict.REDUNDANT : Verdict.CONTRADICTORY;
        }

        /**
         * Componentwise: what is left of the equation a is zero if |a − wᵀK| ≤ 16n·ε·(|a| + |w|ᵀ|K|), for the kept
         * equations K.
         */
        Verdict judgeByTerms() {
            double rounding = SLACK * RankRequest.defaultRelative(1, n);
            double[] terms = new double[n];
            double[] noise = new double[n];
            addTerms(1, row, 0, noiseLevel, terms, noise);
            // A weight that should be zero is left with the rounding of the largest.
            double stray = Noise.ROUNDING * Norms.largest(primitives, weights);
            double sideTerms = Math.abs(side);
            double weightSum = 1;
            for (int t = 0; t < rank(); t++) {
                double weight = Math.abs(weights.get(t, 0)) + stray;
                addTerms(weight, kept.data, kept.index(t, 0), noiseLevels[t], terms, noise);
                sideTerms += weight * Math.abs(sides[t]);
                weightSum += weight;
            }
            Dense x = x();
            double largestTerm = 0;
            for (int j = 0; j < n; j++) {
                sideTerms += terms[j] * Math.abs(x.get(j, 0));
                largestTerm = Math.max(largestTerm, columnLargest[j] * Math.abs(x.get(j, 0)));
            }
            double share = residual == 0 ? 0 : residual / sideTerms;
            // An equation whose terms are all as small as the others' rounding may have noise for a side.
            boolean faint = sideTerms <= rounding * weightSum * largestTerm;
            boolean agrees = share <= rounding || faint;

            double[] reach = basis.reach(terms);
            double[] noiseReach = basis.reach(noise);
            if (choosePivot(reach, noiseReach, rounding)) {
                return Verdict.NEW;
            }
            if (Arrays.stream(noise).anyMatch(value -> value > 0) && choosePivot(reach, new double[n], rounding)) {
                // Small entries are data only if the side needs them, and their unknown has shown no larger one.
                lastInDoubt = true;
                if (!agrees && columnLargest[pivot] < Dense.SQRT_EPSILON) {
                    return Verdict.NEW;
                }
            }
            lastInDoubt |=
                    faint ? share > rounding && residual > EPSILON * rounding * largestTerm : isClose(share, rounding);
            return agrees ? Verdict.REDUNDANT : Verdict.CONTRADICTORY;
        }

        private void addTerms(double weight, double[] data, int at, double level, double[] terms, double[] noise) {
            for (int j = 0; j < n; j++) {
                double magnitude = Math.abs(data[at + j]);
                terms[j] += weight * magnitude;
                noise[j] += magnitude <= level ? weight * magnitude : 0;
            }
        }

        /** Picks the largest entry left that is neither rounding nor noise, nor grossly nearer to those than another. */
        private boolean choosePivot(double[] reach, double[] noise, double rounding) {
            double[] shares = new double[n];
            Arrays.setAll(
                    shares,
                    j -> basis.isBound(j) || Math.abs(expressed[j]) <= 2 * noise[j]
                            ? 0
                            : Math.abs(expressed[j]) / reach[j]);
            double soundest = Arrays.stream(shares).max().orElse(0);
            lastInDoubt |= isClose(soundest, rounding);
            pivot = -1;
            for (int j = 0; j < n; j++) {
                if (shares[j] > Math.max(rounding, Doubt.GROSS * soundest)
                        && (pivot < 0 || Math.abs(expressed[j]) > Math.abs(expressed[pivot]))) {
                    pivot = j;
                }
            }
            return pivot >= 0;
        }

        private static boolean isClose(double share, double rounding) {
            return share > rounding / SLACK && share < rounding * SLACK;
        }
    }
}
