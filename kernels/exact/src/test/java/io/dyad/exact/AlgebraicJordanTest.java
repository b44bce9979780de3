package io.dyad.exact;

import static io.dyad.exact.Seeded.Q;
import static io.dyad.exact.Seeded.row;
import static io.dyad.exact.Seeded.rows;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.commons.numbers.fraction.BigFraction;
import org.junit.jupiter.api.Test;

class AlgebraicJordanTest {
    /** Irreducible, and so with no root in common. */
    private static final List<Polynomial> FACTORS = List.of(
            Polynomial.of(Q, 0, 1),
            Polynomial.of(Q, List.of(BigFraction.of(-1, 2), BigFraction.ONE)),
            Polynomial.of(Q, 1, 0, 1),
            Polynomial.of(Q, -2, 0, 1),
            Polynomial.of(Q, List.of(BigFraction.of(1, 3), BigFraction.ONE, BigFraction.ONE)),
            Polynomial.of(Q, -1, -1, 0, 1));

    private static Polynomial power(Polynomial p, int exponent) {
        return Stream.generate(() -> p)
                .limit(exponent)
                .reduce(Polynomial::times)
                .orElseThrow();
    }

    /** The companion matrices of whole powers, which is not the shape that the form has. */
    private static ExactMatrix companions(List<Polynomial> polynomials) {
        int n = polynomials.stream().mapToInt(Polynomial::degree).sum();
        Map<List<Integer>, BigFraction> entries = new HashMap<>();
        int top = 0;
        for (Polynomial p : polynomials) {
            for (int i = 0; i < p.degree(); i++) {
                entries.put(
                        List.of(top + p.degree() - 1, top + i), p.coefficient(i).negate());
                if (i > 0) {
                    entries.put(List.of(top + i - 1, top + i), BigFraction.ONE);
                }
            }
            top += p.degree();
        }
        return ExactMatrix.of(Q, n, n, (i, j) -> entries.getOrDefault(List.of(i, j), BigFraction.ZERO));
    }

    private static AlgebraicJordanForm checked(ExactMatrix a) {
        AlgebraicJordanForm jordan = Exact.algebraicJordanForm(a);
        assertThat(a.times(jordan.transform())).isEqualTo(jordan.transform().times(jordan.form()));
        assertThat(Exact.rankFactorization(jordan.transform()).rank()).isEqualTo(a.rows());
        return jordan;
    }

    @Test
    void plantedBlocksAreFoundAndSimilarMatricesHaveOneForm() {
        Random random = new Random(1);
        for (int trial = 0; trial < 40; trial++) {
            Map<Polynomial, List<Integer>> sizes = new LinkedHashMap<>();
            List<Polynomial> powers = new ArrayList<>();
            for (int blocks = random.nextInt(6); blocks > 0; blocks--) {
                Polynomial factor = FACTORS.get(random.nextInt(FACTORS.size()));
                int size = 1 + random.nextInt(4) / 2 + random.nextInt(5) / 4;
                sizes.computeIfAbsent(factor, key -> new ArrayList<>()).add(size);
                powers.add(power(factor, size));
            }
            ExactMatrix plain = companions(powers);
            ExactMatrix t = Seeded.unimodular(random, plain.rows());
            AlgebraicJordanForm jordan = checked(t.times(plain).times(Exact.inverse(t)));
            assertThat(checked(plain).form()).isEqualTo(jordan.form());
            sizes.forEach((factor, planted) -> assertThat(jordan.blocks().stream()
                            .filter(block -> block.polynomial()
                                            .divide(factor)
                                            .remainder()
                                            .degree()
                                    < 0)
                            .map(AlgebraicJordanForm.Block::size))
                    .containsExactlyElementsOf(
                            planted.stream().sorted(Comparator.reverseOrder()).toList()));
        }
    }

    @Test
    void aRepeatedFactorHasLinkedCompanions() {
        assertThat(checked(rows(row(1, 1), row(1, 0))).form()).isEqualTo(rows(row(0, 1), row(1, 1)));
        assertThat(checked(companions(List.of(power(FACTORS.get(2), 2)))).form())
                .isEqualTo(rows(row(0, -1, 0, 1), row(1, 0, 0, 0), row(0, 0, 0, -1), row(0, 0, 1, 0)));
    }

    @Test
    void aFactorIsSplitJustWhereItsRootsDifferInTheirBlocks() {
        Polynomial first = FACTORS.get(2);
        Polynomial second = FACTORS.get(3);
        assertThat(checked(companions(List.of(first, second))).blocks())
                .containsExactly(new AlgebraicJordanForm.Block(first.times(second), 1));
        assertThat(checked(companions(List.of(first, second, second))).blocks())
                .extracting(AlgebraicJordanForm.Block::polynomial)
                .containsExactly(first, second, second);
    }

    @Test
    void aDenseMatrixIsOneCompanion() {
        ExactMatrix a = Seeded.random(new Random(2), Q, 30, 30);
        assertThat(checked(a).blocks()).containsExactly(new AlgebraicJordanForm.Block(Exact.minimalPolynomial(a), 1));
    }
}
