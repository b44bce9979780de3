package io.dyad.validation;

import static io.dyad.validation.Matrices.row;
import static io.dyad.validation.Matrices.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dyad.Matrix;
import io.dyad.Solution;
import io.dyad.Solutions;
import io.dyad.Tolerance;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The careful solver: one solution, many or none. */
interface SolveContract extends OnBackend {
    @Test
    default void refinesToAFewRoundings() {
        Random random = new Random(10);
        for (int n : new int[] {1, 3, 20, 90}) {
            Matrix a = Matrices.withSingularValues(random, n, n, Matrices.graded(n, 1e9));
            Matrix b = Matrices.random(random, n, 3);
            Solution solution = dyad().solve(a, b);
            assertThat(solution.solutions()).isEqualTo(Solutions.ONE);
            assertThat(solution.rank()).isEqualTo(n);
            assertThat(solution.nullSpace().columns()).isZero();
            assertThat(solution.backwardError()).isLessThan(4e-16);
            ratios().residual("careful", a, solution.x(), b);
        }
    }

    @Test
    default void survivesGrowth() {
        for (int n : new int[] {12, 60, cases(1100)}) {
            Matrix a = Matrices.growth(n);
            Matrix exact = Matrices.random(new Random(n), n, 1);
            Oracle.assertClose(dyad().solve(a, Oracle.times(a, exact)).x(), exact, 1e-11);
            assertThat(dyad().determinant(a).logAbs()).isCloseTo((n - 1) * Math.log(2), within(1e-9));
        }
    }

    @Test
    default void rowsAndUnknownsMayHaveAnyUnits() {
        Random random = new Random(11);
        for (int trial = 0; trial < cases(60); trial++) {
            int n = 2 + random.nextInt(12);
            Matrix plain = Matrices.withSingularValues(random, n, n, Matrices.graded(n, 10));
            int[] rows = random.ints(n, -400, 400)
                    .map(trial % 2 == 0 ? e -> e : e -> 0)
                    .toArray();
            int[] columns = random.ints(n, -400, 400)
                    .map(trial % 2 == 0 ? e -> 0 : e -> e)
                    .toArray();
            Matrix exact = Matrices.random(random, n, 1);
            Matrix b = Oracle.times(plain, exact);
            Solution solution = dyad().solve(
                            Matrices.of(n, n, (i, j) -> Math.scalb(plain.get(i, j), rows[i] + columns[j])),
                            Matrices.of(n, 1, (i, j) -> Math.scalb(b.get(i, 0), rows[i])));
            Oracle.assertClose(
                    Matrices.of(n, 1, (i, j) -> Math.scalb(solution.x().get(i, 0), columns[i])), exact, 1e-12);
            assertThat(solution.backwardError()).isLessThan(1e-15);
        }
        Matrix subnormal = Matrices.scaled(rows(row(4, 2), row(2, 3)), -1060);
        assertThat(dyad().solve(subnormal, Matrices.scaled(Matrix.column(8, 8), -1060))
                        .x())
                .isEqualTo(Matrix.column(1, 2));
        assertThat(dyad().solve(Matrix.identity(2), Matrix.column(0x1p1000, 0x1p-1000))
                        .x())
                .isEqualTo(Matrix.column(0x1p1000, 0x1p-1000));
    }

    @Test
    default void scalesInAnotherWayWhenRowsFirstFails() {
        // Scaling the rows first crushes the second and third columns' entries in all rows but the last.
        Matrix a = rows(row(0x1p200, 1, 2), row(0x1p201, 3, 1), row(0, 1, 1));
        Matrix x = dyad().solve(a, Matrix.column(4, 6, 2)).x();
        Oracle.assertClose(
                Matrix.column(x.get(0, 0) * 0x1p200, x.get(1, 0), x.get(2, 0)), Matrix.column(1, 1, 1), 1e-14);
    }

    @Test
    default void anyShapeAndRank() {
        Random random = new Random(12);
        for (int trial = 0; trial < cases(600); trial++) {
            int m = 1 + random.nextInt(25);
            int n = 1 + random.nextInt(25);
            int rank = random.nextInt(Math.min(m, n) + 1);
            Matrix a = Matrices.product(random, m, n, rank);
            Matrix inside = Oracle.times(a, Matrices.random(random, n, 2));
            Solution solution = dyad().solve(a, inside);
            assertThat(solution.rank()).as("trial %d", trial).isEqualTo(rank);
            assertThat(solution.solutions())
                    .as("trial %d", trial)
                    .isEqualTo(rank == n ? Solutions.ONE : Solutions.MANY);
            Oracle.assertProduct(a, solution.x(), inside, 1e-13);
            Oracle.assertNullSpace(a, solution.nullSpace(), rank);
            assertThat(Matrices.select(solution.nullSpace(), solution.freeUnknowns(), Matrices.all(n - rank)))
                    .isEqualTo(Matrix.identity(n - rank));
            if (rank < m) {
                Solution mixed = dyad().solve(
                                a, Matrices.of(m, 2, (i, j) -> inside.get(i, j) + j * 1e-6 * random.nextGaussian()));
                assertThat(mixed.solutions()).isEqualTo(Solutions.NONE);
                assertThat(mixed.solutions(0)).isEqualTo(solution.solutions());
                assertThat(mixed.x().get(0, 0)).isFinite();
                assertThat(mixed.x().get(0, 1)).isNaN();
            }
        }
    }

    @Test
    default void freeUnknownsAreTheTextbooks() {
        Solution solution = dyad().solve(
                        rows(row(1, -1, 2, 0), row(2, -1, 5, 2), row(3, -3, 6, 2), row(1, -2, 1, -5)),
                        Matrix.column(1, 2, 7, -5));
        assertThat(solution.freeUnknowns()).containsExactly(2);
        Oracle.assertClose(solution.x(), Matrix.column(-3, -4, 0, 2), 1e-13);
        Oracle.assertClose(solution.nullSpace(), Matrix.column(-3, -1, 1, 0), 1e-13);
    }

    @Test
    default void aSmallEquationStillCountsUnlessAToleranceSaysOtherwise() {
        Matrix a = rows(row(1e20, 0, 0), row(0, 1, 1), row(0, 1, 1));
        Solution solution = dyad().solve(a, Matrix.column(0, 1, 1));
        assertThat(solution.rank()).isEqualTo(2);
        assertThat(solution.solutions()).isEqualTo(Solutions.MANY);
        assertThat(dyad().solve(a, Matrix.column(0, 1, 2)).solutions()).isEqualTo(Solutions.NONE);
        assertThat(dyad().solve(a, Matrix.column(1e20, 1, 2), Tolerance.relative(1e-9))
                        .rank())
                .isEqualTo(1);
    }

    @Test
    default void emptySystems() {
        assertThat(dyad().solve(Matrix.identity(0), Matrix.column()).solutions())
                .isEqualTo(Solutions.ONE);
        assertThat(dyad().solve(Matrix.rowMajor(0, 2, new double[0]), Matrix.column())
                        .nullSpace())
                .isEqualTo(Matrix.identity(2));
        assertThat(dyad().solve(Matrix.rowMajor(2, 0, new double[0]), Matrix.column(0, 1))
                        .solutions())
                .isEqualTo(Solutions.NONE);
    }

    /** One side of a small system takes a shortcut, and two do not. */
    @Test
    default void aSideAloneGetsWhatItGetsBesideAnother() {
        Random random = new Random(28);
        for (int trial = 0; trial < cases(1000); trial++) {
            int n = 1 + random.nextInt(trial % 10 == 0 ? 33 : 6);
            Matrix a = trial % 2 == 0
                    ? Matrices.withSingularValues(random, n, n, Matrices.graded(n, Structures.spread(random, 0, 9)))
                    : Matrices.integers(random, n, n, 3).plus(Matrix.identity(n).times(0.5 + n));
            Matrix b = trial % 3 == 0
                    ? Oracle.times(a, Matrices.integers(random, n, 1, trial % 2 * 2))
                    : Matrices.random(random, n, 1);
            Solution alone = dyad().solve(a, b);
            Solution twice = dyad().solve(a, Matrices.of(n, 2, (i, j) -> b.get(i, 0)));
            assertThat(List.of(alone.x(), alone.forwardError(), alone.doubt(), alone.solutions()))
                    .as("trial %d", trial)
                    .isEqualTo(List.of(
                            Matrices.select(twice.x(), Matrices.all(n), new int[] {0}),
                            twice.forwardError(),
                            twice.doubt(),
                            twice.solutions()));
        }
    }

    @Test
    default void viewsServeAsTheirCopiesDo() {
        Matrix whole = Matrices.random(new Random(324), 50, 45);
        for (Matrix given : List.of(whole, Matrices.columnMajor(whole))) {
            Matrix a = given.block(3, 2, 40, 40);
            Matrix copy = Matrix.of(a.toArray());
            for (Matrix view : List.of(a.columnAt(7), a.rowAt(7).transpose(), a.diagonal())) {
                Matrix b = Matrix.column(view.toRowMajor());
                Oracle.assertClose(
                        dyad().solve(a, view).x(), dyad().solve(copy, b).x(), 0x1p-52);
                Oracle.assertClose(dyad().lu(a).solve(view), dyad().lu(copy).solve(b), 0);
                Oracle.assertClose(
                        dyad().leastSquares(view, a).x(),
                        dyad().leastSquares(b, copy).x(),
                        0x1p-52);
                Oracle.assertClose(dyad().multiply(view, view.transpose()), b.times(b.transpose()), 0);
                Oracle.assertClose(
                        dyad().multiply(view.transpose(), a), b.transpose().times(copy), 1e-14);
                assertThat(dyad().rankFactorization(view.transpose()).rank()).isEqualTo(1);
            }
        }
    }
}
