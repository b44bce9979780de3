package io.dyad.exact;

import static io.dyad.exact.Seeded.Q;
import static io.dyad.exact.Seeded.row;
import static io.dyad.exact.Seeded.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.fraction.BigFraction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class GuidedReductionTest {
    private static ExactMatrix hidden(Random random, List<JordanForm.Block> blocks) {
        List<JordanForm.Block> owners = blocks.stream()
                .flatMap(block -> Collections.nCopies(block.size(), block).stream())
                .toList();
        int[] index = IntStream.range(0, blocks.size())
                .flatMap(k -> IntStream.range(0, blocks.get(k).size()).map(i -> k))
                .toArray();
        ExactMatrix form = ExactMatrix.of(
                Q,
                index.length,
                index.length,
                (i, j) -> i == j
                        ? owners.get(i).eigenvalue()
                        : BigFraction.of(j == i + 1 && index[i] == index[j] ? 1 : 0));
        ExactMatrix similarity = Seeded.unimodular(random, index.length);
        return similarity.times(form).times(Exact.inverse(similarity));
    }

    @Test
    void recoversJordanStructuresHiddenBySimilarities() {
        Random random = new Random(5);
        for (int trial = 0; trial < (Boolean.getBoolean("dyad.long") ? 80 : 16); trial++) {
            List<JordanForm.Block> blocks = Stream.generate(() -> new JordanForm.Block(
                            BigFraction.of(random.nextInt(5) - 2, 1 + random.nextInt(2)), 1 + random.nextInt(3)))
                    .limit(random.nextInt(6))
                    .toList();
            ExactMatrix a = hidden(random, blocks);
            ExactMatrix identity = ExactMatrix.identity(Q, a.rows());
            JordanForm jordan = Exact.jordanForm(a);
            assertThat(jordan.blocks()).containsExactlyInAnyOrderElementsOf(blocks);
            assertThat(jordan.transform().times(jordan.inverseTransform())).isEqualTo(identity);
            assertThat(a.times(jordan.transform())).isEqualTo(jordan.transform().times(jordan.form()));
            Map<BigFraction, Integer> longest = blocks.stream()
                    .collect(Collectors.toMap(JordanForm.Block::eigenvalue, JordanForm.Block::size, Math::max));
            Polynomial minimal = Exact.minimalPolynomial(a);
            assertThat(minimal.degree())
                    .isEqualTo(longest.values().stream().mapToInt(size -> size).sum());
            assertThat(Exact.evaluate(minimal, a).firstNonZero()).isNegative();
            ExactMatrix rest = identity;
            for (BigFraction eigenvalue : longest.keySet()) {
                ExactMatrix projector = Exact.spectralProjector(a, eigenvalue);
                assertThat(projector.times(a)).isEqualTo(a.times(projector));
                ExactRankFactorization dyads = Exact.biorthogonalDyads(projector);
                assertThat(dyads.right().times(dyads.left()))
                        .isEqualTo(ExactMatrix.identity(
                                Q,
                                blocks.stream()
                                        .filter(block -> block.eigenvalue().equals(eigenvalue))
                                        .mapToInt(JordanForm.Block::size)
                                        .sum()));
                rest = rest.minus(projector);
            }
            assertThat(rest.firstNonZero()).isNegative();
        }
    }

    @Test
    void eigenvaluesThatNoOneCouldFindByFactoring() {
        Random random = new Random(6);
        BigInteger product = BigInteger.probablePrime(300, random).multiply(BigInteger.probablePrime(300, random));
        List<JordanForm.Block> blocks = List.of(
                new JordanForm.Block(BigFraction.of(product.negate()), 2),
                new JordanForm.Block(BigFraction.of(BigInteger.TWO, product), 1));
        assertThat(Exact.jordanForm(hidden(random, blocks)).blocks()).isEqualTo(blocks);
    }

    @Test
    void theIrrationalFactorIsShown() {
        assertThatThrownBy(() -> Exact.jordanForm(rows(row(0, 2, 0), row(1, 0, 0), row(5, 7, 3))))
                .hasMessageContaining("x^2 - 2")
                .isInstanceOfSatisfying(
                        IrrationalEigenvalueException.class,
                        e -> assertThat(e.factor()).isEqualTo(Polynomial.of(Q, -2, 0, 1)));
    }

    @Test
    void powersAndPolynomials() {
        ExactMatrix fibonacci = rows(row(1, 1), row(1, 0));
        assertThat(Exact.power(fibonacci, 90).get(0, 1)).isEqualTo(BigFraction.of(2880067194370816120L));
        assertThat(Exact.power(fibonacci, -7).times(Exact.power(fibonacci, 8))).isEqualTo(fibonacci);
        assertThat(Exact.evaluate(Polynomial.of(Q, 2, 0, 0, 0, 1), fibonacci)).isEqualTo(rows(row(7, 3), row(3, 4)));
        Field seven = Field.modulo(BigInteger.valueOf(7));
        // The Fibonacci numbers modulo 7 repeat after 16.
        assertThat(Exact.power(ExactMatrix.of(seven, fibonacci.toMatrix()), 1L << 62))
                .isEqualTo(ExactMatrix.identity(seven, 2));
        assertThat(Exact.minimalPolynomial(rows(row(2, 1), row(1, 2)))).hasToString("x^2 - 4 x + 3");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Exact.biorthogonalDyads(fibonacci))
                .withMessageContaining("projector");
    }
}
