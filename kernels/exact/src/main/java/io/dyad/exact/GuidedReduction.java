package io.dyad.exact;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
            ExactMatrix left = minimal.apply(a, column(identity, j));
            if (left.firstNonZero() >= 0) {
                minimal = minimal.times(firstDependence(chain(a, left, n - minimal.degree() + 1)));
            }
        }
        return minimal;
    }

    private Polynomial firstDependence(List<ExactMatrix> chain) {
        Echelon echelon = Echelon.of(ExactMatrix.beside(field, n, chain));
        int degree = echelon.rank();
        ExactMatrix weights = echelon.freeCoordinates();
        return Polynomial.of(
                field,
                IntStream.rangeClosed(0, degree)
                        .mapToObj(k -> k < degree ? weights.get(k, 0).negate() : BigFraction.ONE)
                        .toList());
    }

    /** The vectors z, Mz, M²z and so on. */
    private static List<ExactMatrix> chain(ExactMatrix m, ExactMatrix z, int length) {
        return Stream.iterate(z, m::times).limit(length).collect(Collectors.toCollection(ArrayList::new));
    }

    /** Reduces I by the columns and rows of (A − λI)ˢ, where s is the first power whose rank stays. */
    ExactMatrix projector(BigFraction eigenvalue) {
        ExactMatrix shifted = shifted(eigenvalue);
        ExactRankFactorization power = new ExactRankFactorization(shifted);
        ExactRankFactorization previous;
        do {
            previous = power;
            power = new ExactRankFactorization(shifted.times(previous.left()).times(previous.right()));
        } while (power.rank() < previous.rank());
        return identity.minus(power.left().times(dualRows(power.left(), power.right())));
    }

    /** The rows (VY)⁻¹V. With Y's columns they make the dyads of all the steps along Y and V at once. */
    private static ExactMatrix dualRows(ExactMatrix y, ExactMatrix v) {
        return new ExactSolution(v.times(y), v).x();
    }

    JordanForm jordanForm() {
        Polynomial rest = minimalPolynomial();
        Map<BigFraction, Integer> longestChains = new LinkedHashMap<>();
        for (BigFraction root : RationalRoots.of(rest)) {
            Polynomial linear = RationalRoots.linear(root);
            for (var division = rest.divide(linear);
                    division.remainder().degree() < 0;
                    division = rest.divide(linear)) {
                rest = division.quotient();
                longestChains.merge(root, 1, Integer::sum);
            }
        }
        if (rest.degree() > 0) {
            throw new IrrationalEigenvalueException(rest);
        }
        List<JordanForm.Block> blocks = new ArrayList<>();
        List<ExactMatrix> columns = new ArrayList<>();
        List<ExactMatrix> dualColumns = new ArrayList<>();
        longestChains.forEach((eigenvalue, longest) -> peelChains(eigenvalue, longest, blocks, columns, dualColumns));
        return new JordanForm(
                blocks,
                formOf(blocks),
                ExactMatrix.beside(field, n, columns),
                ExactMatrix.beside(field, n, dualColumns).transpose());
    }

    /** Steps with a longest right chain, reversed, against a longest left chain, until nothing of the projector is left. */
    private void peelChains(
            BigFraction eigenvalue,
            int longest,
            List<JordanForm.Block> blocks,
            List<ExactMatrix> columns,
            List<ExactMatrix> dualColumns) {
        ExactMatrix shifted = shifted(eigenvalue);
        ExactMatrix remaining = projector(eigenvalue);
        for (int size = longest; size > 0; size--) {
            ExactMatrix power = Exact.power(shifted, size - 1);
            for (int at = power.times(remaining).firstNonZero();
                    at >= 0;
                    at = power.times(remaining).firstNonZero()) {
                List<ExactMatrix> right = chain(shifted, column(remaining, at % n), size);
                Collections.reverse(right);
                ExactMatrix y = ExactMatrix.beside(field, n, right);
                ExactMatrix v = ExactMatrix.beside(
                                field, n, chain(shifted.transpose(), column(remaining.transpose(), at / n), size))
                        .transpose();
                ExactMatrix dual = dualRows(y, v);
                remaining = remaining.minus(y.times(dual));
                blocks.add(new JordanForm.Block(eigenvalue, size));
                columns.add(y);
                dualColumns.add(dual.transpose());
            }
        }
    }

    private ExactMatrix formOf(List<JordanForm.Block> blocks) {
        int[] owner = IntStream.range(0, blocks.size())
                .flatMap(k -> IntStream.range(0, blocks.get(k).size()).map(place -> k))
                .toArray();
        return ExactMatrix.of(
                field,
                n,
                n,
                (i, j) -> i == j
                        ? blocks.get(owner[i]).eigenvalue()
                        : j == i + 1 && owner[i] == owner[j] ? BigFraction.ONE : BigFraction.ZERO);
    }

    private ExactMatrix shifted(BigFraction eigenvalue) {
        return a.minus(identity.times(eigenvalue));
    }

    private ExactMatrix column(ExactMatrix matrix, int j) {
        return ExactMatrix.of(field, n, 1, (i, only) -> matrix.get(i, j));
    }
}
