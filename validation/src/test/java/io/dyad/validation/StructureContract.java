package io.dyad.validation;

import static io.dyad.validation.Matrices.all;
import static io.dyad.validation.Matrices.row;
import static io.dyad.validation.Matrices.rows;
import static io.dyad.validation.Matrices.select;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dyad.BasisMinor;
import io.dyad.Definiteness;
import io.dyad.EquationStream;
import io.dyad.EquationStream.Verdict;
import io.dyad.Inertia;
import io.dyad.Matrix;
import io.dyad.QuadraticForm;
import io.dyad.RankFactorization;
import io.dyad.RankOptions;
import io.dyad.RankStep;
import io.dyad.Tolerance;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What follows from a rank reduction: spaces, the echelon form, the basis minor, inertia and streams. */
interface StructureContract extends OnBackend {
    @Test
    default void everyAnswerAgreesOnTheRank() {
        Random random = new Random(30);
        for (int trial = 0; trial < cases(300); trial++) {
            int m = 1 + random.nextInt(40);
            int n = 1 + random.nextInt(40);
            int r = 1 + random.nextInt(Math.min(m, n));
            int[] pivots = random.ints(0, n).distinct().limit(r).sorted().toArray();
            Matrix echelon = Matrices.of(
                    r,
                    n,
                    (k, j) -> j == pivots[k]
                            ? 1
                            : j < pivots[k] || Arrays.binarySearch(pivots, j) >= 0 ? 0 : random.nextInt(7) - 3);
            Matrix a = Oracle.times(Matrices.withSingularValues(random, m, r, Matrices.graded(r, 100)), echelon);
            RankFactorization f = dyad().rankFactorization(a, RankOptions.DEFAULT.withEquilibration(trial % 4 == 0));
            assertThat(f.pivotColumns()).as("trial %d", trial).isEqualTo(pivots);
            assertThat(f.freeColumns()).hasSize(n - r).doesNotContain(pivots);
            Oracle.assertClose(f.rref(), Matrices.of(m, n, (i, j) -> i < r ? echelon.get(i, j) : 0), 1e-10);
            Oracle.assertNullSpace(a, f.nullSpace(), r);
            Oracle.assertNullSpace(a.transpose(), f.leftNullSpace(), r);
            BasisMinor minor = f.basisMinor();
            Matrix block = select(a, minor.rows(), minor.columns());
            Oracle.assertClose(f.columnSpace(), select(a, all(m), minor.columns()), 1e-13);
            Oracle.assertClose(f.rowSpace().transpose(), select(a, minor.rows(), all(n)), 1e-13);
            Oracle.assertProduct(block, minor.inverse(), Matrix.identity(r), 1e-14);
            Oracle.assertProduct(minor.rowCoordinates(), select(a, minor.rows(), all(n)), a, 1e-14);
            Oracle.assertProduct(select(a, all(m), minor.columns()), minor.columnCoordinates(), a, 1e-14);
            assertThat(minor.determinant().value())
                    .isCloseTo(CommonOps_DDRM.det(Oracle.ejml(block)), withinPercentage(1e-7));
        }
    }

    /** From a rank of 128 on, a dense form comes from the pivot columns by an exchange. One with zeros, or a late pivot, must not. */
    @ParameterizedTest
    @ValueSource(strings = {"dense", "units", "zeros", "late pivot"})
    default void theEchelonFormAtAHighRank(String kind) {
        Random random = new Random(34);
        int r = 130;
        int n = 170;
        int[] pivots = IntStream.range(0, r)
                .map(k -> kind.equals("late pivot") && k == r - 1 ? r + 3 : k)
                .toArray();
        double[] units = new Units(random, kind.equals("units") ? 4 : 0).draw(n);
        Matrix echelon = Matrices.of(
                r,
                n,
                (k, j) -> Arrays.binarySearch(pivots, j) >= 0
                        ? (j == pivots[k] ? 1 : 0)
                        : j < pivots[k] || (kind.equals("zeros") && (k + j) % 5 == 0) ? 0 : 1 + random.nextDouble());
        Matrix a = Oracle.times(Matrices.withSingularValues(random, r + 9, r, Matrices.graded(r, 10)), echelon);
        RankFactorization f = dyad().rankFactorization(Matrices.of(r + 9, n, (i, j) -> a.get(i, j) * units[j]));
        assertThat(f.pivotColumns()).isEqualTo(pivots);
        Matrix found = f.rref();
        Oracle.assertClose(Matrices.of(r, n, (k, j) -> found.get(k, j) * units[pivots[k]] / units[j]), echelon, 1e-11);
        assertThat(Matrices.of(r, n, (k, j) -> echelon.get(k, j) == 0 ? found.get(k, j) : 0)
                        .normMax())
                .isZero();
    }

    /** These need no rank reduction. With zeros on the diagonal, the first pivots are 2×2 blocks. */
    @Test
    default void theSquaresOfRegularMatrices() {
        Random random = new Random(35);
        for (int n : new int[] {2, 5, 32, 33, 34, 67, 140}) {
            for (int diagonal = 0; diagonal < 2; diagonal++) {
                Matrix half = Matrices.random(random, n, n);
                int weight = diagonal;
                Matrix a =
                        Matrices.of(n, n, (i, j) -> i == j ? weight * half.get(i, i) : half.get(i, j) + half.get(j, i));
                var eigen = DecompositionFactory_DDRM.eig(false, true);
                assertThat(eigen.decompose(Oracle.ejml(a))).isTrue();
                int positive = (int) IntStream.range(0, n)
                        .filter(k -> eigen.getEigenvalue(k).real > 0)
                        .count();
                QuadraticForm form = dyad().quadraticForm(Matrices.columnMajor(a));
                assertThat(form.inertia()).isEqualTo(new Inertia(positive, n - positive, 0));
                assertThat(form.ambiguous()).isFalse();
                Matrix forms = form.forms();
                int[] signs = form.signs();
                Oracle.assertProduct(Matrices.of(n, n, (i, k) -> signs[k] * forms.get(k, i)), forms, a, 1e-15);
            }
        }
    }

    @Test
    default void inertiaAndSignedSquares() {
        Random random = new Random(31);
        for (int trial = 0; trial < cases(200); trial++) {
            int n = 1 + random.nextInt(trial % 20 == 0 ? 150 : 20);
            double[] values = IntStream.range(0, n)
                    .mapToDouble(k -> (random.nextInt(3) - 1) * (0.01 + random.nextDouble()))
                    .toArray();
            Matrix q = Matrices.orthonormal(random, n, n);
            Matrix a = Oracle.times(Oracle.times(q, Matrices.diagonal(values)), q.transpose());
            int exponent = trial % 3 == 0 ? 700 : 0;
            QuadraticForm form = dyad().quadraticForm(Matrices.scaled(a, exponent), Tolerance.relative(1e-12));
            int positive =
                    (int) Arrays.stream(values).filter(value -> value > 0).count();
            int negative =
                    (int) Arrays.stream(values).filter(value -> value < 0).count();
            assertThat(form.inertia()).isEqualTo(new Inertia(positive, negative, n - positive - negative));
            Matrix forms = Matrices.scaled(form.forms(), -exponent / 2);
            int[] signs = form.signs();
            Oracle.assertProduct(Matrices.of(n, signs.length, (i, k) -> signs[k] * forms.get(k, i)), forms, a, 1e-12);
        }
    }

    @Test
    default void definitenessAndItsHardCases() {
        assertThat(dyad().quadraticForm(rows(row(0, 3), row(3, 0))).inertia()).isEqualTo(new Inertia(1, 1, 0));
        assertThat(definiteness(1, 2)).isEqualTo(Definiteness.POSITIVE_DEFINITE);
        assertThat(definiteness(1, 0)).isEqualTo(Definiteness.POSITIVE_SEMIDEFINITE);
        assertThat(definiteness(-1, -2)).isEqualTo(Definiteness.NEGATIVE_DEFINITE);
        assertThat(definiteness(0, -2)).isEqualTo(Definiteness.NEGATIVE_SEMIDEFINITE);
        assertThat(definiteness(1, -2)).isEqualTo(Definiteness.INDEFINITE);
        assertThat(definiteness(0, 0)).isEqualTo(Definiteness.ZERO);
        Matrix triangle = Matrices.triangles(60);
        Matrix hidden = Matrices.of(
                120, 120, (i, j) -> i < 60 == j < 60 ? 0 : triangle.get(Math.min(i, j), Math.max(i, j) - 60));
        assertThat(dyad().quadraticForm(hidden).inertia()).isEqualTo(new Inertia(60, 60, 0));
        assertThat(dyad().quadraticForm(hidden, Tolerance.relative(1e-14)).inertia())
                .isEqualTo(new Inertia(59, 59, 2));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> dyad().quadraticForm(rows(row(1, 2), row(3, 4))))
                .withMessageContainingAll("not symmetric", "(1, 0)");
    }

    private Definiteness definiteness(double... eigenvalues) {
        return dyad().quadraticForm(Matrices.diagonal(eigenvalues)).inertia().definiteness();
    }

    @Test
    default void equationsOneAtATime() {
        Random random = new Random(32);
        for (int trial = 0; trial < cases(200); trial++) {
            int n = 1 + random.nextInt(trial % 20 == 0 ? 150 : 25);
            int rank = random.nextInt(n + 1);
            Matrix a = Matrices.product(random, 3 * n, n, rank);
            Matrix b = Oracle.times(a, Matrices.random(random, n, 1));
            EquationStream stream = dyad().equationStream(n);
            double[][] rows = a.toArray();
            for (int i = 0; i < rows.length; i++) {
                double unit = Math.scalb(1.0, random.nextInt(1200) - 600);
                double[] row = Arrays.stream(rows[i]).map(value -> value * unit).toArray();
                assertThat(stream.add(row, b.get(i, 0) * unit))
                        .as("trial %d, row %d", trial, i)
                        .isEqualTo(i < rank ? Verdict.NEW : Verdict.REDUNDANT);
                assertThat(stream.add(row, (b.get(i, 0) + 1e-4) * unit)).isEqualTo(Verdict.CONTRADICTORY);
            }
            assertThat(stream.rank()).isEqualTo(rank);
            assertThat(stream.freeUnknowns()).hasSize(n - rank);
            Oracle.assertProduct(a, stream.nullSpace(), Matrices.of(3 * n, n - rank, (i, j) -> 0), 1e-10);
            Oracle.assertProduct(a, stream.x(), b, 1e-10);
        }
        EquationStream loose = dyad().equationStream(2, Tolerance.relative(1e-3));
        assertThat(loose.add(row(1, 1))).isEqualTo(Verdict.NEW);
        assertThat(loose.add(row(1, 1.0001))).isEqualTo(Verdict.REDUNDANT);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> loose.add(row(1, Double.NaN)))
                .withMessageContaining("column 1");
    }

    @Test
    default void theGeneralStepLowersTheRankByOne() {
        Random random = new Random(33);
        Matrix a = Matrices.product(random, 9, 7, 4);
        double[] y = random.doubles(7).toArray();
        double[] v = random.doubles(9).toArray();
        RankStep step = dyad().reduceRank(a, y, v);
        assertThat(Oracle.clearRank(step.remainder(), 1e-10)).hasValue(3);
        Oracle.assertClose(step.left().times(step.right()).plus(step.remainder()), a, 1e-13);
        assertThat(step.remainder().times(Matrix.column(y)).normMax()).isLessThan(1e-13);
        assertThat(step.remainder().transpose().times(Matrix.column(v)).normMax())
                .isLessThan(1e-13);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> dyad().reduceRank(Matrix.identity(2), row(1, 0), row(0, 1)))
                .withMessageContaining("zero");
    }
}
