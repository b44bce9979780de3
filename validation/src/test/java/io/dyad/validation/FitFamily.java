package io.dyad.validation;

import io.dyad.Matrix;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Kinds of least-squares problems on which ordinary methods lose most of their digits. */
enum FitFamily {
    POLYNOMIAL(random -> powers(random, random.nextInt(11), 0, 1)),
    POLYNOMIAL_OFF_CENTRE(random -> powers(random, 8 + random.nextInt(3), -8.8, 5.7)),
    POLYNOMIAL_IN_COUNTS(random -> powers(random, random.nextInt(11), 0, 1000)),
    YEARS(random -> powers(random, 1 + random.nextInt(4), 1975, 50)),
    UNIX_TIME(random -> powers(random, 1 + random.nextInt(2), 1.7e9, Structures.spread(random, 5, 8))),
    NEARLY_COLLINEAR(FitFamily::nearlyCollinear),
    DUMMIES(random -> dummies(random, 1)),
    DUMMIES_AND_TIME(random -> dummies(random, 1.7e9)),
    WEIGHTED(random -> weighted(random, Matrices.random(random, 20, 6), 1e12)),
    WEIGHTED_DUMMIES(random -> weighted(random, dummies(random, 1), 0x1p40)),
    WEIGHTED_BEYOND_THE_TOLERANCE(random -> weighted(random, Matrices.random(random, 20, 6), 1e22)),
    CONDITION(random -> graded(random, 10 + random.nextInt(30), 2 + random.nextInt(7))),
    WIDE(random -> graded(random, 2 + random.nextInt(5), 7 + random.nextInt(6))),
    WIDE_IN_UNITS(random -> inUnits(random, Matrices.random(random, 2 + random.nextInt(4), 7))),
    DEFICIENT_IN_UNITS(random ->
            inUnits(random, Oracle.times(Matrices.integers(random, 9, 4, 99), Matrices.integers(random, 4, 7, 99))));

    @SuppressWarnings("ImmutableEnumChecker") // The functions have no state.
    private final Function<Random, Matrix> matrices;

    FitFamily(Function<Random, Matrix> matrices) {
        this.matrices = matrices;
    }

    Matrix matrix(Random random) {
        return matrices.apply(random);
    }

    /** Three sides: one that fits to rounding, one with a small residual, and one that is nearly all residual. */
    static Matrix sides(Random random, Matrix a) {
        Matrix fitted = Oracle.times(a, Matrices.random(random, a.columns(), 1));
        return Matrices.of(
                a.rows(),
                3,
                (i, side) -> side == 2
                        ? random.nextGaussian()
                        : fitted.get(i, 0) * (1 + side * 1e-6 * random.nextGaussian()));
    }

    private static Matrix powers(Random random, int degree, double start, double span) {
        int m = 25 + random.nextInt(15);
        double[] at = IntStream.range(0, m)
                .mapToDouble(i -> start + span * (i + random.nextDouble()) / m)
                .toArray();
        return Matrices.of(m, degree + 1, (i, j) -> StrictMath.pow(at[i], j));
    }

    private static Matrix nearlyCollinear(Random random) {
        Matrix base = Matrices.random(random, 25, 4);
        double gap = 1 / Structures.spread(random, 4, 12);
        return Matrices.of(
                25,
                5,
                (i, j) -> j < 4 ? base.get(i, j) : base.get(i, 0) - 3 * base.get(i, 2) + gap * random.nextGaussian());
    }

    /** An intercept, two factors whose dummies each sum to it, and one regressor. */
    private static Matrix dummies(Random random, double level) {
        return Matrices.of(
                24,
                9,
                (i, j) -> j == 8
                        ? level * (1 + random.nextDouble() / 100)
                        : j == 0 || j == 1 + i % 3 || j == 4 + i % 4 ? 1 : 0);
    }

    private static Matrix weighted(Random random, Matrix a, double weight) {
        int first = random.nextInt(a.rows() - 3);
        return Matrices.of(a.rows(), a.columns(), (i, j) -> a.get(i, j) * (i >= first && i < first + 3 ? weight : 1));
    }

    private static Matrix graded(Random random, int m, int n) {
        return Matrices.withSingularValues(random, m, n, Matrices.graded(Math.min(m, n), 1e12));
    }

    private static Matrix inUnits(Random random, Matrix a) {
        int[] exponents = random.ints(a.columns(), -30, 30).toArray();
        return Matrices.of(a.rows(), a.columns(), (i, j) -> Math.scalb(a.get(i, j), exponents[j]));
    }
}
