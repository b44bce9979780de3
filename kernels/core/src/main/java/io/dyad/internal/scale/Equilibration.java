package io.dyad.internal.scale;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.LogScaling;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.rank.NullVectorCheck;
import io.dyad.internal.rank.RankFactors;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The search for the scaling under which a matrix is best conditioned. Equilibration by largest entries nearly always serves, and
 * {@link LogScaling} undoes the units of a sparse matrix. Both miss large factors that multiply along a chain. The least
 * condition is ρ(|A⁻¹||A|), which is 1 for any triangle, and the columns' sizes that reach it are that matrix's Perron vector
 * (Bauer 1963). Each further round takes a power step towards it.
 */
public final class Equilibration {
    /** Two rounds settle one chain. The others are for chains that hide one another. */
    private static final int ROUNDS = 4;

    /** Random probes that stand for |A⁻¹|. That all of them cancel in one entry is too rare to matter. */
    private static final int PROBES = 4;

    /** The binary orders of condition that a round must promise: more than the probes' own scatter, and worth a factorization. */
    private static final int WORTHWHILE = 8;

    private Equilibration() {}

    /**
     * Reads A equilibrated, and again under better scalings while it is ill-conditioned or has dependences that do not hold.
     *
     * @param equilibrate goes on from a scaling until the largest entries are near one
     * @param factored may make its scaled copy anew at each call, since none is held while A is read again
     */
    public static <T> T clearest(
            Compute compute,
            Dense a,
            UnaryOperator<Scaling> equilibrate,
            Function<Scaling, T> read,
            Function<T, ScaledFactors> factored) {
        T best = read.apply(equilibrate.apply(Scaling.NONE));
        ScaledFactors last = factored.apply(best);
        int bestRank = last.rank();
        double bestRcond = last.rcond();
        // A triangle's solves are accurate in any units, so they can steer from the start. Logarithms would raise
        // its entries to those of its diagonal, and spread the unknowns further than refinement can bound.
        int first = last.method() == Method.TRIANGULAR && last.rcond() > 0 ? 1 : 0;
        for (int round = first; round <= ROUNDS && !isClear(last); round++) {
            Scaling start = round == 0 ? LogScaling.of(compute, a) : bauer(compute, last);
            // Exponents that are one apart may differ only in how they were rounded.
            Scaling next =
                    start == null || start.distance(last.scaling(), a) <= 1 ? last.scaling() : equilibrate.apply(start);
            if (!next.isLike(last.scaling(), a)) {
                boolean lackedGap = last.lacksGap();
                // The interpreter would hold it while A is read again.
                last = null;
                T other = read.apply(next);
                last = factored.apply(other);
                // Rounding each entry leaves a singular matrix singular under every scaling, so the highest rank is the
                // true one.
                boolean clearer = last.rank() != bestRank ? last.rank() > bestRank : last.rcond() > bestRcond;
                if (clearer) {
                    best = other;
                    bestRank = last.rank();
                    bestRcond = last.rcond();
                }
                // Singular values that fall off smoothly, as a kernel's do, have no gap under any scaling.
                if (round > 0 && lackedGap && last.lacksGap()) {
                    break;
                }
                if (round == 0 && !clearer) {
                    last = factored.apply(best);
                }
            } else if (round > 0) {
                break;
            }
        }
        return best;
    }

    /** Whether no other scaling could show more. */
    private static boolean isClear(ScaledFactors factored) {
        Dense a = factored.scaled();
        return factored.rank() == 0
                || (factored.rank() == Math.min(a.rows, a.columns) && factored.rcond() >= Dense.SQRT_EPSILON);
    }

    private static @Nullable Scaling bauer(Compute compute, ScaledFactors factored) {
        Dense sizes = sizesOfUnknowns(compute, factored);
        return sizes == null
                ? null
                : factored.scaling().dividedAndMultiplied(compute.terms(factored.scaled(), sizes), sizes);
    }

    /** |A⁻¹||A|·1 as a column, or null if scaling by it would show nothing new. */
    private static @Nullable Dense sizesOfUnknowns(Compute compute, ScaledFactors factored) {
        RankFactors factors = factored.reduction();
        Dense hidden = factors == null ? null : NullVectorCheck.hiddenSizes(factored.scaled(), factors);
        int n = factored.scaled().columns;
        Dense sizes = step(compute, factored, Dense.of(n, 1, (j, unused) -> 1));
        if (hidden != null) {
            return Dense.of(n, 1, (j, unused) -> Math.max(sizes.get(j, 0), hidden.get(j, 0)));
        }
        // A step's largest gain is Skeel's condition number under the scaling that it starts from, and its least gain
        // is under that of any scaling (Collatz and Wielandt).
        double now = Norms.largestByColumn(sizes)[0];
        if (IntStream.range(0, n).allMatch(j -> Math.scalb(sizes.get(j, 0), WORTHWHILE) >= now)) {
            return null;
        }
        Dense again = step(compute, factored, sizes);
        double then = Norms.largestByColumn(Dense.of(n, 1, (j, unused) -> again.get(j, 0) / sizes.get(j, 0)))[0];
        return Math.scalb(then, WORTHWHILE) < now ? sizes : null;
    }

    /** Estimates |A⁻¹||A|v, which is never under v. */
    private static Dense step(Compute compute, ScaledFactors factored, Dense v) {
        Dense terms = compute.terms(factored.scaled(), v);
        SplittableRandom random = new SplittableRandom(1);
        Dense probes = Dense.of(terms.rows, PROBES, (i, k) -> terms.get(i, 0) * (2 * random.nextDouble() - 1));
        double[] sizes =
                Norms.largestByColumn(factored.solver().estimate(probes).transposed());
        return Dense.of(v.rows, 1, (j, unused) -> Math.max(v.get(j, 0), sizes[j]));
    }
}
