package io.dyad.validation;

import static io.dyad.validation.Matrices.row;
import static io.dyad.validation.Matrices.rows;
import static org.assertj.core.api.Assertions.assertThat;

import io.dyad.Matrix;
import io.dyad.Solution;
import io.dyad.Solutions;
import io.dyad.Tolerance;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The digits of a careful solve, and their bound, against exact arithmetic on the same doubles. */
interface RefinementContract extends OnBackend {
    double EPSILON = 0x1p-52;

    @Test
    default void theBoundHoldsAndIsCloseAndTheLastBitsAreRight() {
        Random random = new Random(100);
        for (int trial = 0; trial < cases(2400); trial++) {
            int n = 1 + random.nextInt(trial % 40 == 0 ? 24 : 8);
            double condition = Structures.spread(random, 0, 17);
            Matrix plain = Matrices.withSingularValues(random, n, n, Matrices.graded(n, condition));
            Units units = new Units(random, 12 * (trial % 3));
            double[] scales = units.draw(n);
            Matrix a = Units.scaled(scales, plain, units.draw(n));
            // An x of one size in these units leaves most of its entries all but absent from b.
            Matrix b = trial % 2 == 0
                    ? Units.scaled(scales, Matrices.random(random, n, 2))
                    : Oracle.times(a, Matrices.random(random, n, 1));
            Solution found = dyad().solve(trial % 5 == 0 ? Matrices.columnMajor(a) : a, b);
            String what = "trial " + trial + ", order " + n + ", condition " + condition;
            if (Double.isFinite(found.forwardError())) {
                double error = ExactError.of(a, b, found.x()).normwise();
                assertThat(found.forwardError()).as(what).isBetween(error, 100 * Math.max(error, n * EPSILON));
                assertThat(error).as(what).isLessThanOrEqualTo(EPSILON);
            } else {
                assertThat(condition).as(what).isGreaterThan(1e13);
            }
        }
    }

    @Test
    default void theBoundHoldsWhereACallersToleranceForcesASolve() {
        Random random = new Random(101);
        int unknown = 0;
        for (int trial = 0; trial < cases(600); trial++) {
            int n = 2 + random.nextInt(7);
            Matrix a = Matrices.withSingularValues(random, n, n, Matrices.graded(n, Structures.spread(random, 13, 18)));
            Matrix b = trial % 2 == 0 ? Matrices.random(random, n, 1) : Oracle.times(a, Matrices.random(random, n, 1));
            Solution found = dyad().solve(a, b, Tolerance.absolute(0));
            if (Double.isFinite(found.forwardError())) {
                assertThat(ExactError.of(a, b, found.x()).normwise())
                        .as("trial %d", trial)
                        .isLessThanOrEqualTo(found.forwardError());
            } else {
                unknown++;
            }
        }
        assertThat(unknown).isBetween(cases(600) / 5, cases(600) * 4 / 5);
    }

    /** The last unknown adds so little to its equation that the first solve and its correction both leave it zero. */
    @Test
    default void theBoundHoldsForAnUnknownThatShowsUpLate() {
        Matrix b = Matrix.column(1, 1, 1);
        for (double unit : new double[] {1e-25, 1e-30, 1e-40, 1e-55}) {
            for (double share : new double[] {1e-5, 1e-10}) {
                Matrix a = rows(row(1, 0, 0), row(0, 3, 0), row(share * unit, 3, unit));
                Solution found = dyad().solve(a, b);
                assertThat(found.forwardError())
                        .as("%s", a)
                        .isBetween(
                                ExactError.of(a, b, found.x()).normwise(),
                                unit >= 1e-30 ? 1e-14 : Double.POSITIVE_INFINITY);
            }
        }
    }

    @Test
    default void anAnswerThatDoublesCanHoldComesOutExactly() {
        Random random = new Random(102);
        for (int[] shape : new int[][] {{5, 5, 1}, {9, 6, 2}, {37, 37, 3}, {150, 150, 40}, {300, 131, 1}}) {
            Matrix a = Matrices.integers(random, shape[0], shape[1], 1000);
            Matrix x = Matrices.integers(random, shape[1], shape[2], 2);
            Solution found = dyad().solve(a, Oracle.times(a, x));
            assertThat(found.x()).isEqualTo(x);
            assertThat(found.forwardError()).isLessThan(20 * EPSILON);
        }
    }

    @Test
    default void anAffineMapInGridCoordinatesGetsEveryDigit() {
        Matrix a = rows(row(512345, 5412345, 1), row(512348, 5412345, 1), row(512345, 5412349, 1));
        Matrix map = Matrix.column(1 + 3 / 1024.0, 5 / 1024.0, 7);
        Solution found = dyad().solve(a, Oracle.times(a, map));
        assertThat(found.x()).isEqualTo(map);
        assertThat(found.ambiguous()).isFalse();
    }

    @Test
    default void thereIsNoBoundWithoutOneSolutionOrBelowTheRangeOfADouble() {
        Matrix flat = rows(row(1, 2), row(2, 4));
        assertThat(dyad().solve(flat, Matrix.column(1, 2)).forwardError()).isInfinite();
        assertThat(dyad().solve(flat, Matrix.column(1, 3)).forwardError()).isInfinite();
        assertThat(dyad().solve(Matrix.column(1, 0), Matrix.column(Double.MIN_VALUE, 1))
                        .backwardError())
                .isEqualTo(1);
        Solution vanished = dyad().solve(Matrices.diagonal(3e300), Matrix.column(1e-300));
        assertThat(vanished.solutions()).isEqualTo(Solutions.ONE);
        assertThat(vanished.forwardError()).isInfinite();
        assertThat(dyad().solve(Matrices.diagonal(3), Matrix.column(0x1p-1064)).forwardError())
                .isBetween(0x1p-10, 0x1p-7);
        assertThat(dyad().solve(Matrix.identity(2), Matrix.column(0, 0)).forwardError())
                .isLessThan(20 * EPSILON);
    }
}
