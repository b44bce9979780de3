package io.dyad.validation;

import static io.dyad.validation.Matrices.row;
import static io.dyad.validation.Matrices.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dyad.Batch;
import io.dyad.Determinant;
import io.dyad.Lu;
import io.dyad.Matrix;
import io.dyad.SingularMatrixException;
import io.dyad.exact.Exact;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Determinants and their bounds against exact arithmetic, and whether factors are singular. */
interface DeterminantContract extends OnBackend {
    private Determinant inABatch(Matrix a) {
        return dyad().luBatch(Batch.rowMajor(1, a.rows(), a.rows(), a.toRowMajor()))
                .determinant(0);
    }

    private List<Determinant> everyWay(Matrix a) {
        return List.of(dyad().determinant(a), dyad().lu(a).determinant(), inABatch(a));
    }

    private static void assertHonest(String what, Determinant found, Matrix a) {
        double exact = Exact.determinant(Oracle.exact(a)).doubleValue();
        assertThat(found.forwardError())
                .as(what)
                .isGreaterThanOrEqualTo(exact == 0 ? Double.POSITIVE_INFINITY : Math.abs(found.value() / exact - 1));
    }

    @Test
    default void whereNoDigitHoldsThereIsNoBound() {
        for (Matrix a : List.of(
                rows(row(3, 3, 7), row(5, 5, 2), row(9, 9, 4)),
                rows(row(1e8 + 1, 1e8 + 2), row(1e8, 1e8 + 1)),
                rows(row(1, 2), row(2, 4)))) {
            assertThat(everyWay(a)).allMatch(found -> found.forwardError() == Double.POSITIVE_INFINITY);
        }
    }

    @Test
    default void theBoundIsCloseInAnyUnits() {
        Matrix a = rows(row(4, 1, 2), row(1, 5, 3), row(2, 3, 7));
        for (double unit : new double[] {1, 1e-100, 1e250}) {
            Matrix scaled = Matrices.of(3, 3, (i, j) -> a.get(i, j) * (j == 1 ? unit : 1));
            assertThat(everyWay(scaled)).allMatch(found -> found.forwardError() < 1e-14);
        }
        assertThat(dyad().rankFactorization(a).basisMinor().determinant().forwardError())
                .isBetween(0x1p-52, 1e-14);
        assertThat(everyWay(Matrix.identity(0))).allMatch(found -> found.forwardError() == 0);
    }

    /** The multiplier underflows, and the last pivot is twice what it should be. */
    @Test
    default void theBoundAllowsForUnderflow() {
        Matrix a = rows(row(1e200, 1e200), row(1e-200, 2e-200));
        everyWay(a).forEach(found -> assertHonest("underflow", found, a));
    }

    @Test
    default void largeEntriesCancelNoDeterminant() {
        Matrix a = rows(row(1, 1e20, 1e20), row(1, 0.3, 0), row(1, 0, 0.7));
        assertThat(inABatch(a).value()).isCloseTo(-1e20, withinPercentage(1e-12));
        Determinant chain = dyad().determinant(ChainContract.AMPLIFIER);
        assertThat(chain.value()).isCloseTo(1, withinPercentage(1e-12));
        assertThat(chain.forwardError()).isLessThan(1e-13);
    }

    @Test
    default void theBoundHoldsOnEveryFamilyAndMostlyLeavesDigits() {
        Random random = new Random(160);
        int regular = 0;
        int sharp = 0;
        for (int draw = 0; draw < Math.max(4, cases(24)); draw++) {
            for (SystemFamily family : SystemFamily.values()) {
                Matrix a = family.draw(new Units(random, 6 * (draw % 2)), draw % 4 == 3).matrix;
                if (a.rows() == a.columns()) {
                    String what = family + ", draw " + draw;
                    everyWay(a).forEach(found -> assertHonest(what, found, a));
                    if (dyad().solve(a, Matrices.random(random, a.rows(), 1)).rank() == a.rows()) {
                        regular++;
                        sharp += dyad().determinant(a).forwardError() < 1e-3 ? 1 : 0;
                    }
                }
            }
        }
        assertThat(sharp).isGreaterThan(regular * 19 / 20);
    }

    @Test
    default void factorsThatAreIllConditionedByTheirUnitsAreNotSingular() {
        Matrix x = Structures.powers(
                IntStream.rangeClosed(1995, 2020).asDoubleStream().toArray(), 3);
        Matrix normal = Structures.gram(x);
        Matrix b = Oracle.times(x.transpose(), Matrices.random(new Random(161), 26, 1));
        Lu lu = dyad().lu(normal);
        assertThat(lu.rcond()).isLessThan(1e-20);
        assertThat(lu.isSingular()).isFalse();
        assertThat(ExactError.of(normal, b, lu.solve(b)).entrywise()).isLessThan(1e-3);
    }

    @Test
    default void factorsAreSingularJustWhenTheirSolvesRefuse() {
        Random random = new Random(162);
        int singular = 0;
        for (int trial = 0; trial < cases(300); trial++) {
            int n = 3 + random.nextInt(8);
            Lu lu = dyad().lu(Oracle.times(
                    Matrices.integers(random, n, n - 1, 9), Matrices.integers(random, n - 1, n, 9)));
            if (lu.isSingular()) {
                singular++;
                assertThatThrownBy(lu::inverse).isInstanceOf(SingularMatrixException.class);
            } else {
                assertThat(lu.inverse().normMax()).isGreaterThan(1e10);
            }
        }
        assertThat(singular).isGreaterThan(cases(300) * 9 / 10);
    }
}
