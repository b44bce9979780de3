package io.dyad.exact;

import static io.dyad.exact.Seeded.Q;
import static io.dyad.exact.Seeded.all;
import static io.dyad.exact.Seeded.row;
import static io.dyad.exact.Seeded.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dyad.Inertia;
import io.dyad.Matrix;
import io.dyad.Pivoting;
import io.dyad.SingularMatrixException;
import io.dyad.Solutions;
import io.dyad.ZeroPivotException;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.fraction.BigFraction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class EliminationTest {
    static Stream<Field> fields() {
        return Stream.of(
                Q,
                Field.modulo(BigInteger.TWO),
                Field.modulo(BigInteger.valueOf(7)),
                Field.modulo(BigInteger.TWO.pow(127).subtract(BigInteger.ONE)));
    }

    /** Laplace's expansion, which shares nothing with elimination. */
    private static BigFraction expand(ExactMatrix a) {
        int[] below = IntStream.range(1, a.rows()).toArray();
        return a.rows() == 0
                ? BigFraction.ONE
                : a.field()
                        .element(IntStream.range(0, a.rows())
                                .mapToObj(j -> a.get(0, j)
                                        .multiply(j % 2 == 0 ? 1 : -1)
                                        .multiply(expand(a.select(
                                                below,
                                                IntStream.range(0, a.rows())
                                                        .filter(k -> k != j)
                                                        .toArray()))))
                                .reduce(BigFraction.ZERO, BigFraction::add));
    }

    @ParameterizedTest
    @MethodSource("fields")
    void everyAnswerRebuildsTheMatrix(Field field) {
        Random random = new Random(1);
        for (int trial = 0; trial < 250; trial++) {
            int m = random.nextInt(7);
            int n = random.nextInt(7);
            int inner = random.nextInt(8);
            ExactMatrix a = Seeded.random(random, field, m, inner).times(Seeded.random(random, field, inner, n));
            ExactLu lu = Exact.lu(a);
            assertThat(lu.lower().times(lu.upper())).isEqualTo(a.select(lu.rowOrder(), all(n)));
            ExactRankFactorization f = Exact.rankFactorization(a);
            int r = f.rank();
            assertThat(f.left().times(f.right())).isEqualTo(a);
            assertThat(f.rref().select(all(r), f.pivotColumns())).isEqualTo(ExactMatrix.identity(field, r));
            assertThat(f.nullSpace().select(f.freeColumns(), all(n - r))).isEqualTo(ExactMatrix.identity(field, n - r));
            assertThat(a.times(f.nullSpace()).firstNonZero()).isNegative();
            assertThat(f.leftNullSpace().columns()).isEqualTo(m - r);
            assertThat(f.leftNullSpace().transpose().times(a).firstNonZero()).isNegative();
            ExactBasisMinor minor = f.basisMinor();
            ExactMatrix block = a.select(minor.rows(), minor.columns());
            assertThat(minor.determinant()).isEqualTo(expand(block)).isNotEqualTo(BigFraction.ZERO);
            assertThat(block.times(minor.inverse())).isEqualTo(ExactMatrix.identity(field, r));
            assertThat(minor.rowCoordinates().times(a.select(minor.rows(), all(n))))
                    .isEqualTo(a);
            ExactMatrix b = a.times(Seeded.random(random, field, n, 2));
            ExactSolution solution = Exact.solve(a, b);
            assertThat(solution.solutions()).isEqualTo(r == n ? Solutions.ONE : Solutions.MANY);
            assertThat(a.times(solution.x())).isEqualTo(b);
            assertThat(Exact.solve(a, ExactMatrix.identity(field, m)).solutions() == Solutions.NONE)
                    .isEqualTo(r < m);
            int order = Math.min(m, n);
            assertThat(Exact.leadingMinors(a))
                    .isEqualTo(IntStream.rangeClosed(1, order)
                            .mapToObj(k -> expand(a.select(all(k), all(k))))
                            .toList());
            assertThat(Exact.determinant(a.select(all(order), all(order))))
                    .isEqualTo(expand(a.select(all(order), all(order))));
        }
    }

    @Test
    void pivotsAreThoseOfTheDoubleKernel() {
        assertThat(Exact.lu(rows(row(0, 1), row(1, 2), row(2, 3))).rowOrder()).containsExactly(2, 0, 1);
        ExactMatrix zeroColumn = rows(row(2, 4, 1, 1), row(1, 2, 3, 2), row(3, 6, 5, 7), row(1, 2, 4, 9));
        ExactLu lu = Exact.lu(zeroColumn, Pivoting.NONE);
        assertThat(lu.lower().times(lu.upper())).isEqualTo(zeroColumn);
        assertThatThrownBy(() -> Exact.lu(rows(row(0, 1), row(1, 0)), Pivoting.NONE))
                .isInstanceOf(ZeroPivotException.class);
    }

    @Test
    void inertiaSurvivesCongruence() {
        Random random = new Random(2);
        for (int trial = 0; trial < 200; trial++) {
            int[] signs = random.ints(random.nextInt(8), -1, 2).toArray();
            ExactMatrix t = Seeded.unimodular(random, signs.length);
            ExactMatrix a = t.transpose()
                    .times(Seeded.diagonal(Arrays.stream(signs)
                            .mapToObj(sign -> BigFraction.of(sign, 1 + random.nextInt(2)))
                            .toList()))
                    .times(t);
            IntUnaryOperator count = sign ->
                    (int) Arrays.stream(signs).filter(value -> value == sign).count();
            assertThat(Exact.inertia(a))
                    .isEqualTo(new Inertia(count.applyAsInt(1), count.applyAsInt(-1), count.applyAsInt(0)));
        }
        assertThat(Exact.inertia(rows(row(0, 3), row(3, 0)))).isEqualTo(new Inertia(1, 1, 0));
        assertThat(Exact.inertia(rows(row(0, 1), row(1, -2)))).isEqualTo(new Inertia(1, 1, 0));
    }

    @Test
    void hurwitzAgreesWithKnownRoots() {
        Random random = new Random(3);
        for (int trial = 0; trial < 300; trial++) {
            Polynomial product = Polynomial.of(Q, trial % 2 == 0 ? 3 : -2);
            boolean stable = true;
            for (int factors = random.nextInt(5); factors > 0; factors--) {
                long real = random.nextInt(9) - 7L;
                product = product.times(
                        random.nextBoolean()
                                ? Polynomial.of(Q, -real, 1)
                                : Polynomial.of(Q, real * real + 1 + random.nextInt(30), -2 * real, 1));
                stable &= real < 0;
            }
            assertThat(Exact.isHurwitzStable(product)).as("%s", product).isEqualTo(stable);
        }
    }

    @Test
    void misuseIsRefusedWithItsCause() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Field.modulo(BigInteger.valueOf(561)))
                .withMessageContaining("not prime");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Field.modulo(BigInteger.valueOf(-7)))
                .withMessageContaining("not prime");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ExactMatrix.of(Field.modulo(BigInteger.TWO), Matrix.column(1, 0.5)))
                .withMessageContainingAll("row 1", "divisible");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Exact.jordanForm(rows(row(1, 2))))
                .withMessageContaining("1x2");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Exact.inertia(rows(row(1, 2), row(3, 4))))
                .withMessageContaining("symmetric");
        assertThatThrownBy(() -> Exact.inverse(rows(row(1, 2), row(2, 4)))).isInstanceOf(SingularMatrixException.class);
    }

    @Test
    void anIntegerNullSpaceHasNoCommonFactor() {
        ExactMatrix propane = rows(row(3, 0, -1, 0), row(8, 0, 0, -2), row(0, 2, -2, -1));
        assertThat(Exact.rankFactorization(propane).integerNullSpace().transpose())
                .isEqualTo(rows(row(1, 5, 3, 4)));
        assertThat(Exact.rankFactorization(rows(row(6, 4, 0, 9)))
                        .integerNullSpace()
                        .transpose())
                .isEqualTo(rows(row(-2, 3, 0, 0), row(0, 0, 1, 0), row(-3, 0, 0, 2)));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Exact.rankFactorization(ExactMatrix.identity(Field.modulo(BigInteger.TWO), 2))
                        .integerNullSpace())
                .withMessageContaining("needs the rationals");
    }
}
