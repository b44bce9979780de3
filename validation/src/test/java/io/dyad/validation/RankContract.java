package io.dyad.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dyad.Matrix;
import io.dyad.RankFactorization;
import io.dyad.RankOptions;
import io.dyad.Tolerance;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The rank against the singular values: wherever none is within 100× of the tolerance, the two agree. */
interface RankContract extends OnBackend {
    @Test
    default void productsOfKnownRank() {
        Random random = new Random(20);
        int judged = 0;
        for (int trial = 0; trial < cases(3000); trial++) {
            int limit = trial % 50 == 0 ? 130 : 24;
            int m = 1 + random.nextInt(limit);
            int n = 1 + random.nextInt(limit);
            int rank = random.nextInt(Math.min(m, n) + 1);
            Matrix a = Matrices.product(random, m, n, rank);
            RankFactorization f = dyad().rankFactorization(a);
            assertThat(f.rank()).as("trial %d", trial).isEqualTo(rank);
            assertThat(f.ambiguous()).isFalse();
            Oracle.assertProduct(f.left(), f.right(), a, 1e-14);
            judged += agrees(a, 1e-10) ? 1 : 0;
        }
        assertThat(judged).isGreaterThan(cases(3000) * 9 / 10);
    }

    /** False if the singular values leave the rank open. */
    private boolean agrees(Matrix a, double share) {
        OptionalInt rank = Oracle.clearRank(a, share);
        rank.ifPresent(expected -> assertThat(
                        dyad().rankFactorization(a, Tolerance.relative(share)).rank())
                .as("rank of %s", a)
                .isEqualTo(expected));
        return rank.isPresent();
    }

    @Test
    default void gradedSpectraWithTheNarrowestGap() {
        Random random = new Random(21);
        for (int trial = 0; trial < cases(300); trial++) {
            int limit = trial % 25 == 24 ? 300 : 50;
            int m = limit / 5 + random.nextInt(limit);
            int n = limit / 5 + random.nextInt(limit);
            int count = Math.min(m, n);
            int rank = trial % 3 == 0 ? count - 1 : 2 + random.nextInt(count - 2);
            double share = trial % 2 == 0 ? 1e-9 : 1e-4;
            double[] kept = Matrices.graded(rank, 1 / (101 * share));
            double[] dropped = Matrices.graded(count - rank, trial % 4 < 2 ? 1 : 1e3);
            double[] values = IntStream.range(0, count)
                    .mapToDouble(k -> k < rank ? kept[k] : dropped[k - rank] * share / 101)
                    .toArray();
            Matrix a = Matrices.withSingularValues(random, m, n, values);
            RankFactorization f = dyad().rankFactorization(a, Tolerance.relative(share));
            assertThat(f.rank()).as("trial %d", trial).isEqualTo(rank);
            assertThat(f.smallestKept()).isLessThan(2 * values[rank - 1]);
            assertThat(f.largestDropped()).isGreaterThan(0.99 * values[rank]);
            assertThat(a.minus(Oracle.times(f.left(), f.right())).normFrobenius())
                    .isCloseTo(f.largestDropped(), withinPercentage(1));
        }
    }

    @Test
    default void aSpectrumWithNoGapIsAmbiguous() {
        Matrix a = Matrices.withSingularValues(new Random(22), 80, 80, Matrices.graded(80, 1e20));
        RankFactorization f = dyad().rankFactorization(a);
        assertThat(f.ambiguous()).isTrue();
        assertThat(f.rank()).isBetween(54, 56);
        assertThat(f.pivotColumns()).hasSize(f.rank());
    }

    @Test
    default void withNoGapTheRankIsStillTheCountOfSingularValues() {
        Random random = new Random(25);
        for (int trial = 0; trial < cases(100); trial++) {
            int m = 5 + random.nextInt(80);
            int n = 5 + random.nextInt(80);
            double[] values = Matrices.graded(Math.min(m, n), Math.pow(10, 2 + random.nextInt(12)));
            double tolerance = 1.2 * values[1 + random.nextInt(values.length - 1)];
            Matrix a = Matrices.withSingularValues(random, m, n, values);
            RankFactorization f = dyad().rankFactorization(a, Tolerance.absolute(tolerance));
            assertThat((long) f.rank())
                    .as("trial %d", trial)
                    .isBetween(
                            Arrays.stream(values)
                                    .filter(value -> value > 3 * tolerance)
                                    .count(),
                            Arrays.stream(values)
                                    .filter(value -> value > tolerance / 3)
                                    .count());
            assertThat(a.minus(Oracle.times(f.left(), f.right())).normFrobenius())
                    .isCloseTo(f.largestDropped(), within(1e-13));
        }
    }

    /** Values a tenth apart leave only the count, whose orthogonalization here takes several blocks. */
    @Test
    default void theCountOfSingularValuesIsExact() {
        double[] values =
                IntStream.range(0, 125).mapToDouble(k -> Math.pow(1.1, -k)).toArray();
        Matrix a = Matrices.withSingularValues(new Random(27), 140, 125, values);
        for (int rank : new int[] {60, 110}) {
            assertThat(dyad().rankFactorization(a, Tolerance.absolute(1.05 * values[rank]))
                            .rank())
                    .isEqualTo(rank);
        }
    }

    @Test
    default void aLongFlatTailThatTheRemainderOverstates() {
        int n = Math.max(100, cases(600));
        double[] values =
                IntStream.range(0, n).mapToDouble(k -> k < n / 2 ? 1 : 1e-10).toArray();
        assertThat(dyad().rankFactorization(
                                Matrices.withSingularValues(new Random(26), n, n, values), Tolerance.relative(1e-9))
                        .rank())
                .isEqualTo(n / 2);
    }

    @Test
    default void deficiencyThatLargePivotsHide() {
        Matrix triangle = Matrices.triangles(100);
        assertThat(dyad().rankFactorization(triangle).rank()).isEqualTo(99);
        assertThat(dyad().rankFactorization(triangle).ambiguous()).isFalse();
        RankFactorization unchecked = dyad().rankFactorization(triangle, RankOptions.DEFAULT.withCheck(false));
        assertThat(unchecked.rank()).isEqualTo(100);
        assertThat(unchecked.ambiguous()).isTrue();
        Matrix wide = Matrices.of(80, 81, (i, j) -> i == j ? 1 : j > i ? -1 : 0);
        Matrix anchored = Matrices.of(80, 81, (i, j) -> i == j ? 1 : j == 80 ? 0.5 * Math.sin(i) : j > i ? -1 : 0);
        for (Matrix a : List.of(
                triangle.transpose(),
                Matrices.triangles(60, 60, 60),
                Matrices.triangles(120, 5, 70, 55),
                Matrices.triangles(55, 55, 55, 55, 55),
                wide,
                wide.transpose(),
                anchored,
                Matrices.kahan(100, 1.2),
                Matrices.kahan(90, 1.2).transpose())) {
            assertThat(agrees(a, 1e-11)).isTrue();
            RankFactorization f = dyad().rankFactorization(a, Tolerance.relative(1e-11));
            Oracle.assertProduct(f.left(), f.right(), a, 1e-13);
            Oracle.assertNullSpace(a, f.nullSpace(), f.rank());
            assertThat(f.nullSpace().normMax()).isLessThanOrEqualTo(2);
            assertThat(f.leftNullSpace().normMax()).isLessThanOrEqualTo(2);
        }
    }

    @Test
    default void deficiencyBeyondTheRangeOfADouble() {
        int n = Math.max(150, cases(1100));
        assertThat(dyad().rankFactorization(Matrices.triangles(n)).rank()).isEqualTo(n - 1);
    }

    @Test
    default void manySmallEntriesCanMakeALargeSingularValue() {
        Matrix a = Matrices.of(300, 300, (i, j) -> i + j == 0 ? 1 : 0.9e-6);
        assertThat(agrees(a, 1e-6)).isTrue();
        assertThat(dyad().rankFactorization(Matrices.of(200, 200, (i, j) -> 1), Tolerance.relative(0.01))
                        .rank())
                .isEqualTo(1);
    }

    @Test
    default void scalingByAPowerOfTwoChangesNothing() {
        Random random = new Random(23);
        for (Matrix a : List.of(
                Oracle.times(Matrices.integers(random, 20, 7, 9), Matrices.integers(random, 7, 30, 9)),
                Matrices.triangles(70))) {
            RankFactorization plain = dyad().rankFactorization(a);
            for (int exponent : new int[] {-1060, -1000, -150, 150, 1000}) {
                RankFactorization f = dyad().rankFactorization(Matrices.scaled(a, exponent));
                assertThat(f.rank()).isEqualTo(plain.rank());
                assertThat(f.tolerance()).isEqualTo(Math.scalb(plain.tolerance(), exponent));
                assertThat(f.nullSpace()).isEqualTo(plain.nullSpace());
            }
        }
    }

    @Test
    default void zeroAndEmptyMatrices() {
        for (int[] shape : new int[][] {{0, 0}, {0, 3}, {3, 0}, {1, 1}, {4, 40}}) {
            Matrix a = Matrices.of(shape[0], shape[1], (i, j) -> 0);
            RankFactorization f = dyad().rankFactorization(a);
            assertThat(f.rank()).isZero();
            assertThat(f.ambiguous()).isFalse();
            assertThat(f.rref()).isEqualTo(a);
            assertThat(f.nullSpace()).isEqualTo(Matrix.identity(shape[1]));
            assertThat(f.leftNullSpace()).isEqualTo(Matrix.identity(shape[0]));
            assertThat(f.basisMinor().determinant().value()).isEqualTo(1);
        }
    }

    @Test
    default void tolerancesCapsAndEquilibration() {
        Matrix a = Matrices.diagonal(100, 1e-5, 1e-30);
        assertThat(dyad().rankFactorization(a).rank()).isEqualTo(2);
        assertThat(dyad().rankFactorization(a).tolerance()).isCloseTo(300 * 0x1p-52, withinPercentage(1));
        assertThat(dyad().rankFactorization(a).pivotMagnitudes()).containsExactly(100, 1e-5);
        assertThat(dyad().rankFactorization(a, Tolerance.relative(1e-6)).rank()).isEqualTo(1);
        assertThat(dyad().rankFactorization(a, Tolerance.absolute(1e-6)).rank()).isEqualTo(2);
        assertThat(dyad().rankFactorization(a, Tolerance.absolute(1e-5)).rank()).isEqualTo(1);
        assertThat(dyad().rankFactorization(a, Tolerance.absolute(0)).rank()).isEqualTo(3);
        assertThat(dyad().rankFactorization(a, Tolerance.relative(1e308)).rank())
                .isZero();
        assertThat(dyad().rankFactorization(Matrices.scaled(a, -900), Tolerance.absolute(1e300))
                        .rank())
                .isZero();
        RankFactorization balanced = dyad().rankFactorization(a, RankOptions.DEFAULT.withEquilibration(true));
        assertThat(balanced.rank()).isEqualTo(3);
        assertThat(balanced.left().times(balanced.right())).isEqualTo(a);
        Matrix graded = Matrices.withSingularValues(new Random(24), 40, 30, Matrices.graded(30, 1e9));
        RankFactorization capped = dyad().rankFactorization(graded, RankOptions.DEFAULT.withMaxRank(10));
        assertThat(capped.rank()).isEqualTo(10);
        assertThat(graded.minus(Oracle.times(capped.left(), capped.right())).normFrobenius())
                .isCloseTo(capped.largestDropped(), withinPercentage(1e-6))
                .isLessThan(0.03);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Tolerance.relative(-1))
                .withMessageContaining("negative");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Tolerance.absolute(Double.NaN))
                .withMessageContaining("NaN");
    }

    /** The count leaves out a remainder of a quarter of the tolerance, which can move a value by 3%. */
    @Test
    default void smallEntriesThatAddUpToJustOverATolerance() {
        Random random = new Random(134);
        Tolerance tolerance = Tolerance.absolute(1e-3);
        Matrix pair = Matrices.of(3, 3, (i, j) -> i > 0 && j > 0 ? 9e-4 : i == j ? 1 : 0);
        assertThat(dyad().rankFactorization(pair, tolerance).rank()).isEqualTo(2);
        for (int trial = 0; trial < cases(400); trial++) {
            double[] values = {1, 1e-3 * (0.4 + 2 * random.nextDouble()), 4e-4 * random.nextDouble()};
            Matrix a = Matrices.withSingularValues(random, 3 + random.nextInt(6), 3 + random.nextInt(6), values);
            RankFactorization found = dyad().rankFactorization(a, tolerance);
            assertThat(dyad().rankBatch(List.of(a), tolerance).rank(0)).isEqualTo(found.rank());
            assertThat(found.rank() == (values[1] > 1e-3 ? 2 : 1)
                            || found.ambiguous()
                            || Math.abs(values[1] - 1e-3) < 4e-5)
                    .as("trial %d", trial)
                    .isTrue();
        }
    }
}
