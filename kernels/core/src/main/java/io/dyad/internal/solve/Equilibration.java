package io.dyad.internal.solve;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.LogScaling;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.rank.Dependences;
import io.dyad.internal.rank.RankFactors;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The search for the scaling under which a matrix is best conditioned. Balancing by largest entries nearly always serves, and
 * {@link LogScaling} undoes the units of a sparse matrix. Both miss large factors that multiply along a chain. The least
 * condition is ρ(|A⁻¹||A|), which is 1 for any triangle, and the columns' sizes that reach it are that matrix's Perron vector
 * (Bauer 1963). Each further round takes a power step towards it.
 */
final class Equilibration {
    /** Two rounds settle one chain. The others are for chains that hide one another. */
    private static final int ROUNDS = 4;

    /** Random probes that stand for |A⁻¹|. That all of them cancel in one entry is too rare to matter. */
    private static final int PROBES = 4;

    /** The binary orders of condition that a round must promise: more than the probes' own scatter, and worth a factorization. */
    private static final int WORTHWHILE = 8;

    /** Rounding each entry leaves a singular matrix singular under every scaling, so the highest rank is the true one. */
    private static final Comparator<Reading> CLARITY =
            Comparator.comparingInt(Reading::rank).thenComparingDouble(Reading::rcond);

    private Equilibration() {}

    /**
     * Reads A balanced, and again under better scalings while it is ill-conditioned or has dependences that do not hold.
     *
     * @param balance goes on from a scaling until the largest entries are near one
     */
    static <T> T clearest(
            Compute compute,
            Dense a,
            UnaryOperator<Scaling> balance,
            Function<Scaling, T> read,
            Function<T, Reading> reading) {
        T best = read.apply(balance.apply(Scaling.NONE));
        Reading last = reading.apply(best);
        for (int round = 0; round <= ROUNDS && !isClear(last); round++) {
            Scaling start = round == 0 ? LogScaling.of(compute, a) : bauer(compute, last);
            Scaling next = start == null ? last.scaling() : balance.apply(start);
            if (!next.isLike(last.scaling(), a)) {
                T other = read.apply(next);
                best = CLARITY.compare(reading.apply(other), reading.apply(best)) > 0 ? other : best;
                // Singular values that fall off smoothly, as a kernel's do, have no gap under any scaling.
                if (round > 0 && last.lacksGap() && reading.apply(other).lacksGap()) {
                    break;
                }
                last = reading.apply(round == 0 ? best : other);
            } else if (round > 0) {
                break;
            }
        }
        return best;
    }

    /** Whether no other scaling could show more. */
    private static boolean isClear(Reading reading) {
        Dense a = reading.scaled();
        return reading.rank() == 0
                || (reading.rank() == Math.min(a.rows, a.columns) && reading.rcond() >= Doubt.HALF_THE_DIGITS);
    }

    private static @Nullable Scaling bauer(Compute compute, Reading reading) {
        Dense sizes = sizesOfUnknowns(compute, reading);
        return sizes == null
                ? null
                : reading.scaling().dividedAndMultiplied(compute.terms(reading.scaled(), sizes), sizes);
    }

    /** |A⁻¹||A|·1 as a column, or null if scaling by it would show nothing new. */
    private static @Nullable Dense sizesOfUnknowns(Compute compute, Reading reading) {
        RankFactors factors = reading.reduction();
        Dense hidden = factors == null ? null : Dependences.hiddenSizes(reading.scaled(), factors);
        int n = reading.scaled().columns;
        Dense sizes = step(compute, reading, Dense.of(n, 1, (j, unused) -> 1));
        if (hidden != null) {
            return Dense.of(n, 1, (j, unused) -> Math.max(sizes.get(j, 0), hidden.get(j, 0)));
        }
        // A step's largest gain is Skeel's condition number under the scaling that it starts from.
        Dense again = step(compute, reading, sizes);
        double now = Norms.largestByColumn(sizes)[0];
        double then = Norms.largestByColumn(Dense.of(n, 1, (j, unused) -> again.get(j, 0) / sizes.get(j, 0)))[0];
        return Math.scalb(then, WORTHWHILE) < now ? sizes : null;
    }

    /** Estimates |A⁻¹||A|v, which is never under v. */
    private static Dense step(Compute compute, Reading reading, Dense v) {
        Dense terms = compute.terms(reading.scaled(), v);
        SplittableRandom random = new SplittableRandom(1);
        Dense probes = Dense.of(terms.rows, PROBES, (i, k) -> terms.get(i, 0) * (2 * random.nextDouble() - 1));
        double[] sizes = Norms.largestByColumn(reading.solver().apply(probes).transposed());
        return Dense.of(v.rows, 1, (j, unused) -> Math.max(v.get(j, 0), sizes[j]));
    }
}
