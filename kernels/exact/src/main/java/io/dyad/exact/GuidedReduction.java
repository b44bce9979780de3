package io.dyad.exact;

import io.dyad.exact.internal.integer.Fractions;
import io.dyad.exact.internal.integer.IntegerMatrix;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.fraction.BigFraction;

/** Rank reduction along chosen vectors, which takes a matrix apart by its invariant subspaces. */
final class GuidedReduction {
    private final ExactMatrix a;
    private final Field field;
    private final int n;
    private final ExactMatrix identity;

    GuidedReduction(ExactMatrix a, String job) {
        a.requireSquare(job);
        this.a = a;
        field = a.field();
        n = a.rows();
        identity = ExactMatrix.identity(field, n);
    }

    /** What the polynomial so far leaves of each unit vector adds just the factor that it lacks. */
    Polynomial minimalPolynomial() {
        Polynomial minimal = Polynomial.of(field, 1);
        for (int j = 0; j < n && minimal.degree() < n; j++) {
            ExactMatrix left = minimal.apply(a, unit(j));
            if (left.firstNonZero() >= 0) {
                minimal = minimal.times(annihilator(left, n - minimal.degree()));
            }
        }
        return minimal;
    }

    /** The monic p of least degree with p(A)·z = 0, given a bound on that degree. */
    Polynomial annihilator(ExactMatrix z, int most) {
        Echelon echelon = Echelon.of(ExactMatrix.beside(field, n, chain(a, z, most + 1)));
        int degree = echelon.rank();
        ExactMatrix weights = echelon.freeCoordinates();
        return Polynomial.of(
                field,
                IntStream.rangeClosed(0, degree)
                        .mapToObj(k -> k < degree ? Fractions.negate(weights.get(k, 0)) : BigFraction.ONE)
                        .toList());
    }

    /** The vectors z, Mz, M²z and so on. */
    static List<ExactMatrix> chain(ExactMatrix m, ExactMatrix z, int length) {
        return Stream.iterate(z, m::times).limit(length).collect(Collectors.toCollection(ArrayList::new));
    }

    /** Reduces I by the columns and rows of p(A)ˢ, where s is the first power whose rank stays. What is left belongs to p's roots. */
    ExactMatrix projector(Polynomial factor) {
        ExactMatrix shifted = factor.apply(a, identity);
        ExactRankFactorization power = new ExactRankFactorization(shifted);
        ExactRankFactorization previous;
        do {
            previous = power;
            power = new ExactRankFactorization(shifted.times(previous.left()).times(previous.right()));
        } while (power.rank() < previous.rank());
        return identity.minus(
                power.left().times(dualRows(power.left(), power.right()).orElseThrow()));
    }

    /** The rows (VY)⁻¹V, if VY is regular. With Y's columns they make the dyads of all the steps along Y and V at once. */
    static Optional<ExactMatrix> dualRows(ExactMatrix y, ExactMatrix v) {
        ExactSolution solution = new ExactSolution(v.times(y), v);
        return solution.rank() < y.columns() ? Optional.empty() : Optional.of(solution.x());
    }

    ExactMatrix unit(int place) {
        return ExactMatrix.of(field, IntegerMatrix.ofWords(n, 1, (i, only) -> i == place ? 1 : 0));
    }
}
