package io.dyad.exact;

import static io.dyad.exact.Seeded.Q;
import static io.dyad.exact.Seeded.all;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dyad.Inertia;
import io.dyad.Pivoting;
import io.dyad.Solutions;
import io.dyad.ZeroPivotException;
import io.dyad.exact.internal.lifting.Primes;
import io.dyad.exact.internal.modular.SmallModulus;
import java.math.BigInteger;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.apache.commons.numbers.fraction.BigFraction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The methods that work modulo primes, with Bareiss's elimination as their judge. */
class ModularTest {
    /** With these, about every other matrix meets an unlucky prime. */
    private static final Iterable<SmallModulus> TINY = Primes.among(() -> IntStream.iterate(3, odd -> odd + 2));

    private static final List<String> KINDS =
            List.of("small", "sparse", "word", "long", "uneven", "fractions", "hilbert");

    private static ExactMatrix matrix(Random random, Field field, String kind, int m, int n) {
        return ExactMatrix.of(field, m, n, (i, j) -> switch (kind) {
            case "small" -> BigFraction.of(random.nextInt(-99, 100));
            case "sparse" -> BigFraction.of(random.nextInt(4) == 0 ? random.nextInt(-1, 2) : 0);
            case "word" -> BigFraction.of(random.nextLong() >> (i % 3));
            case "long" -> BigFraction.of(new BigInteger(150, random).subtract(BigInteger.TWO.pow(149)));
            case "uneven" -> BigFraction.of(new BigInteger(random.nextInt(30) == 0 ? 1200 : 3, random));
            case "fractions" -> BigFraction.of(random.nextInt(-9, 10), random.nextInt(1, 10));
            default -> BigFraction.of(1, i + j + 1);
        });
    }

    /** Of any rank, with its pivots anywhere. */
    private static ExactMatrix anyRank(Random random, Field field, String kind, int m, int n) {
        int inner = random.nextInt(1 + Math.min(m, n));
        return switch (random.nextInt(4)) {
            case 0 -> matrix(random, field, kind, m, inner).times(matrix(random, field, "sparse", inner, n));
            case 1 -> matrix(random, field, "small", m, inner).times(matrix(random, field, kind, inner, n));
            case 2 ->
                matrix(random, field, kind, m, n)
                        .select(all(m), random.ints(n, 0, n).toArray());
            default -> matrix(random, field, kind, m, n);
        };
    }

    private static void assertAgrees(ExactMatrix a, ExactMatrix b, Echelon echelon) {
        Echelon judge = new BareissEchelon(a, b);
        assertThat(echelon.rank()).isEqualTo(judge.rank());
        assertThat(echelon.pivotColumns()).isEqualTo(judge.pivotColumns());
        assertThat(echelon.freeCoordinates()).isEqualTo(judge.freeCoordinates());
        assertThat(echelon.pivotRows()).isEqualTo(judge.pivotRows());
        IntStream.range(0, b.columns())
                .forEach(j -> assertThat(echelon.isSpanned(j)).isEqualTo(judge.isSpanned(j)));
        if (IntStream.range(0, b.columns()).allMatch(judge::isSpanned)) {
            assertThat(echelon.solution()).isEqualTo(judge.solution());
        }
    }

    private static void assertSame(ExactLu lu, Elimination judge) {
        assertThat(lu.rowOrder()).isEqualTo(judge.rowOrder);
        assertThat(lu.lower()).isEqualTo(judge.lower());
        assertThat(lu.upper()).isEqualTo(judge.upper());
    }

    private static BigFraction bareissDeterminant(ExactMatrix a) {
        return Elimination.echelon(a, a.columns()).determinant();
    }

    private static ExactMatrix sides(Random random, ExactMatrix a, String kind) {
        ExactMatrix spanned = a.times(matrix(random, a.field(), kind, a.columns(), random.nextInt(11)));
        return ExactMatrix.beside(
                a.field(), a.rows(), List.of(spanned, matrix(random, a.field(), kind, a.rows(), random.nextInt(3))));
    }

    @Test
    void liftingAgreesWithLuckyAndUnluckyPrimes() {
        Random random = new Random(1);
        for (int trial = 0; trial < (Boolean.getBoolean("dyad.long") ? 140 : 28); trial++) {
            String kind = KINDS.get(trial % KINDS.size());
            ExactMatrix a = anyRank(random, Q, kind, random.nextInt(1, 13), random.nextInt(1, 13));
            ExactMatrix b = sides(random, a, KINDS.get(random.nextInt(KINDS.size())));
            Iterable<SmallModulus> primes = trial % 2 == 0 ? TINY : Echelon.primesFor(a);
            assertAgrees(a, b, new LiftedEchelon(a, IntegerRows.of(a), b, primes));
            int[] square = all(Math.min(a.rows(), a.columns()));
            ExactMatrix block = a.select(square, square);
            assertThat(LiftedEchelon.determinant(IntegerRows.of(block), primes)).isEqualTo(bareissDeterminant(block));
            assertSame(
                    new ExactLu(PivotSearch.guided(a, IntegerRows.of(a), primes)
                            .orElseGet(() -> Elimination.echelon(a, a.columns()))),
                    Elimination.echelon(a, a.columns()));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2",
                "3",
                "1000003",
                "33554393",
                "33554467",
                "1000000007",
                "2305843009213693951",
                "9223372036854775783"
            })
    void everyWordSizePrimeAgrees(BigInteger prime) {
        Field field = Field.modulo(prime);
        Random random = new Random(2);
        for (int trial = 0; trial < 12; trial++) {
            int least = trial == 0 ? 56 : 4;
            String kind = trial % 3 == 2 ? "sparse" : "word";
            int m = least + random.nextInt(20);
            int n = least + random.nextInt(20);
            ExactMatrix a = trial == 0 ? matrix(random, field, kind, m, n) : anyRank(random, field, kind, m, n);
            ExactMatrix b = sides(random, a, "word");
            assertAgrees(a, b, new ResidueEchelon(a, b));
            assertSame(Exact.lu(a), Elimination.echelon(a, n));
            ExactMatrix block = a.select(all(Math.min(m, n)), all(Math.min(m, n)));
            assertThat(Exact.determinant(block)).isEqualTo(bareissDeterminant(block));
        }
    }

    /** The product of the first primes that a matrix of this order meets. */
    private static BigFraction firstPrimes(int order, int count) {
        return StreamSupport.stream(Primes.forOrder(order).spliterator(), false)
                .limit(count)
                .map(prime -> BigFraction.of(prime.value))
                .reduce(BigFraction.ONE, BigFraction::multiply);
    }

    @Test
    void aDeterminantThatTheFirstPrimesDivide() {
        Random random = new Random(3);
        int n = 26;
        BigFraction unlucky = firstPrimes(n, 5);
        ExactMatrix t = Seeded.unimodular(random, n);
        ExactMatrix a = t.transpose()
                .times(Seeded.diagonal(IntStream.range(0, n)
                        .mapToObj(k -> k < 3 ? unlucky.negate() : BigFraction.ONE)
                        .toList()))
                .times(t);
        assertThat(Exact.determinant(a)).isEqualTo(unlucky.negate().pow(3));
        assertThat(Exact.rankFactorization(a).rank()).isEqualTo(n);
        assertThat(a.times(Exact.inverse(a))).isEqualTo(ExactMatrix.identity(Q, n));
        assertThat(Exact.inertia(a)).isEqualTo(new Inertia(n - 3, 3, 0));
        assertThat(Exact.leadingMinors(a)).last().isEqualTo(unlucky.negate().pow(3));
        assertSame(Exact.lu(a), Elimination.echelon(a, n));
    }

    @ParameterizedTest
    @CsvSource({"16, 20, 16", "16, 20, 9", "20, 16, 9"})
    void pivotColumnsThatTheFirstPrimesMove(int m, int n, int rank) {
        Random random = new Random(4);
        BigFraction unlucky = firstPrimes(Math.min(m, n), 3);
        ExactMatrix base = matrix(random, Q, "small", m, rank).times(matrix(random, Q, "small", rank, n));
        // Modulo those primes column 1 is column 0, and the rank is still right.
        ExactMatrix a = ExactMatrix.of(
                Q, m, n, (i, j) -> j == 1 ? base.get(i, 0).add(base.get(i, 1).multiply(unlucky)) : base.get(i, j));
        assertThat(Exact.rankFactorization(a).pivotColumns()).isEqualTo(all(rank));
        ExactMatrix b = sides(random, a, "small");
        assertAgrees(a, b, Echelon.of(a, b));
    }

    @Test
    void aSideThatIsSpannedOnlyModuloThePrimeHasNoSolution() {
        ExactMatrix a = matrix(new Random(5), Q, "small", 17, 16);
        BigFraction hidden = firstPrimes(16, 1).pow(60);
        ExactMatrix b = ExactMatrix.of(Q, 17, 1, (i, j) -> a.get(i, 0).add(i == 16 ? hidden : BigFraction.ZERO));
        assertThat(Exact.solve(a, b).solutions()).isEqualTo(Solutions.NONE);
    }

    @Test
    void aSolutionThatBeginsLikeAShorterOneIsLiftedToItsEnd() {
        ExactMatrix a = matrix(new Random(6), Q, "small", 16, 16);
        BigFraction hidden = firstPrimes(16, 1).pow(60);
        ExactMatrix b = ExactMatrix.of(Q, 16, 1, (i, j) -> a.get(i, 0).add(hidden.multiply(i)));
        assertThat(a.times(Exact.solve(a, b).x())).isEqualTo(b);
    }

    @Test
    void manyColumnsAreLiftedInChunks() {
        ExactMatrix a = matrix(new Random(7), Q, "small", 16, 220);
        assertThat(Exact.rankFactorization(a).right())
                .isEqualTo(new BareissEchelon(a, Echelon.noSides(a)).reducedRows());
    }

    @ParameterizedTest
    @ValueSource(strings = {"small", "sparse", "fractions", "hilbert"})
    void guessedPivotsAreProvedWithoutBareiss(String kind) {
        ExactMatrix a = matrix(new Random(8), Q, kind, 34, 30);
        assertSame(
                new ExactLu(PivotSearch.guided(a, IntegerRows.of(a), Echelon.primesFor(a))
                        .orElseThrow()),
                Elimination.echelon(a, 30));
    }

    @ParameterizedTest
    @CsvSource({"0, small", "0, sparse", "0, fractions", "7, small", "1000003, small"})
    void diagonalPivotsAgree(BigInteger prime, String kind) {
        Field field = prime.signum() == 0 ? Q : Field.modulo(prime);
        Random random = new Random(9);
        ExactMatrix a = matrix(random, field, kind, 25, 27);
        assertThat(Exact.leadingMinors(a))
                .isEqualTo(IntStream.rangeClosed(1, 25)
                        .mapToObj(k -> bareissDeterminant(a.select(all(k), all(k))))
                        .toList());
        Elimination judge = Elimination.diagonal(a);
        if (judge.rank == 25) {
            assertSame(Exact.lu(a, Pivoting.NONE), judge);
        } else {
            assertThatThrownBy(() -> Exact.lu(a, Pivoting.NONE)).isInstanceOf(ZeroPivotException.class);
        }
    }

    @Test
    void inertiaAgreesWithZerosOnTheDiagonalAndAtAnyRank() {
        Random random = new Random(10);
        for (String kind : List.of("small", "sparse", "fractions")) {
            for (int rank : new int[] {0, 4, 26}) {
                ExactMatrix half = matrix(random, Q, kind, 26, rank).times(matrix(random, Q, "sparse", rank, 26));
                ExactMatrix sum = half.plus(half.transpose());
                ExactMatrix a =
                        ExactMatrix.of(Q, 26, 26, (i, j) -> i == j && rank == 26 ? BigFraction.ZERO : sum.get(i, j));
                assertThat(Exact.inertia(a)).isEqualTo(Elimination.inertia(a));
            }
        }
    }

    @Test
    void aFewHugeEntriesGoToBareissWhereItIsLinearInThem() {
        Random random = new Random(11);
        ExactMatrix a = matrix(random, Q, "small", 16, 16);
        BigFraction huge = BigFraction.of(BigInteger.TEN.pow(20_000));
        IntFunction<ExactMatrix> hugeAt =
                k -> ExactMatrix.of(Q, 16, 16, (i, j) -> i == k && j == k ? huge : a.get(i, j));
        assertThat(Echelon.of(a, a.times(huge))).isInstanceOf(BareissEchelon.class);
        assertThat(Echelon.of(hugeAt.apply(15))).isInstanceOf(BareissEchelon.class);
        assertThat(Echelon.of(hugeAt.apply(0))).isInstanceOf(LiftedEchelon.class);
        assertThat(Echelon.of(matrix(random, Q, "long", 20, 20))).isInstanceOf(LiftedEchelon.class);
    }
}
