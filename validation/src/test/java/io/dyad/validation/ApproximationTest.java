package io.dyad.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.dyad.Dyad;
import io.dyad.EntryFunction;
import io.dyad.LowRank;
import io.dyad.Matrix;
import io.dyad.Tolerance;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Approximations against their true error and the singular values. They run on the host under every backend. */
class ApproximationTest {
    private static final int M = 160;
    private static final int N = 200;

    private final Dyad dyad = Shared.dyad("scalar");

    private static double apart(int i, int j) {
        return (double) i / M - (double) j / N;
    }

    private static Named<EntryFunction> named(String name, EntryFunction entries) {
        return Named.of(name, entries);
    }

    static Stream<Named<EntryFunction>> smooth() {
        return Stream.of(
                named("Gaussian", (i, j) -> Math.exp(-50 * apart(i, j) * apart(i, j))),
                named("waves", (i, j) -> Math.cos(20 * Math.hypot(1, 3 * apart(i, j)))),
                named(
                        "peaks in three corners",
                        (i, j) -> 1.0 / (i + j + 1) + 1.0 / (M - i + j) + 1.0 / (M - i + N - j)),
                named("eight blocks", (i, j) -> 8 * i / M == 8 * j / N ? 1 / (1 + 64 * apart(i, j) * apart(i, j)) : 0),
                named(
                        "a tiny block",
                        (i, j) -> i < 3 && j < 3 ? 1.0 / (1 + i + j) : i < 3 || j < 3 ? 0 : Math.exp(apart(i, j))),
                named(
                        "blocks off the diagonal",
                        (i, j) -> 4 * i / M + 4 * j / N == 3 ? 1.0 / (1 + i % 40 + j % 50) : 0),
                named("a kink", (i, j) -> Math.exp(-Math.abs(apart(i, j)))),
                named("huge", (i, j) -> 1e290 / (i + j + 1)),
                named("tiny", (i, j) -> 1e-290 / (i + j + 1)));
    }

    static Stream<Named<EntryFunction>> rough() {
        Matrix noise = Matrices.random(new Random(160), M, N);
        return Stream.of(
                named("random", noise::get),
                named("noise near a tolerance", (i, j) -> Math.sin(0.1 * i + 0.2 * j) + 5e-6 * noise.get(i, j)),
                named("lone entries", (i, j) -> i == 77 && j == 21 ? 9 : i == 5 && j == 150 ? 1.001 : 1));
    }

    /** The SVD's rank for a Frobenius norm. */
    private static int fewest(double[] falling, double tolerance) {
        int rank = falling.length;
        for (double tail = 0; rank > 0 && Math.hypot(tail, falling[rank - 1]) <= tolerance; rank--) {
            tail = Math.hypot(tail, falling[rank - 1]);
        }
        return rank;
    }

    private static double[] singularValues(Matrix a) {
        int exponent = Math.getExponent(a.normMax());
        return Matrices.scaled(Matrix.column(Oracle.singularValues(Matrices.scaled(a, -exponent))), exponent)
                .toRowMajor();
    }

    private double errorOf(Matrix a, LowRank found) {
        return a.minus(dyad.multiply(found.left(), found.right())).normFrobenius();
    }

    @ParameterizedTest
    @MethodSource({"smooth", "rough"})
    void aMatrixIsWithinTheToleranceAtNearlyTheLeastRank(EntryFunction entries) {
        Matrix a = Matrices.of(M, N, entries::get);
        double[] values = singularValues(a);
        for (double share : new double[] {0.2, 1e-5, 1e-12}) {
            Matrix given = share == 1e-5 ? Matrices.columnMajor(a) : a;
            LowRank found = dyad.approximate(given, Tolerance.relative(share));
            double tolerance = share * values[0];
            assertThat(errorOf(a, found))
                    .isLessThanOrEqualTo(tolerance)
                    .isCloseTo(found.error(), within(0.01 * tolerance));
            assertThat(found.rank()).isLessThanOrEqualTo(fewest(values, tolerance) * 3 / 2 + 2);
            assertThat(found.reachedLimit()).isFalse();
        }
    }

    @ParameterizedTest
    @MethodSource("smooth")
    void aFunctionIsWithinTwiceTheToleranceFromFewEntries(EntryFunction entries) {
        Matrix a = Matrices.of(M, N, entries::get);
        double[] values = singularValues(a);
        for (double share : new double[] {0.2, 1e-2, 1e-6, 1e-11}) {
            AtomicLong read = new AtomicLong();
            EntryFunction counted = (i, j) -> {
                read.incrementAndGet();
                return entries.get(i, j);
            };
            double tolerance = share * values[0];
            LowRank found = dyad.approximate(M, N, counted, Tolerance.absolute(tolerance));
            assertThat(errorOf(a, found))
                    .isLessThanOrEqualTo(2 * tolerance)
                    .isCloseTo(found.error(), within(tolerance));
            assertThat(found.rank()).isLessThanOrEqualTo(fewest(values, tolerance) * 3 / 2 + 2);
            assertThat(read.get()).isLessThanOrEqualTo(4L * (M + N) * (found.rank() + 4));
            assertThat(dyad.approximate(M, N, entries, Tolerance.absolute(tolerance))
                            .right())
                    .isEqualTo(found.right());
        }
    }

    @Test
    void aKernelTooLargeToForm() {
        int n = 200_000;
        EntryFunction kernel = (i, j) -> 1 / (2 + (double) (j - i) / n);
        LowRank found = dyad.approximate(n, n, kernel, Tolerance.relative(1e-6));
        assertThat(found.rank()).isBetween(3, 6);
        for (int i : new int[] {0, 77_777, n - 1}) {
            double entry =
                    found.left().rowAt(i).times(found.right().columnAt(n / 3)).get(0, 0);
            assertThat(entry).isCloseTo(kernel.get(i, n / 3), within(1e-5));
        }
    }

    @Test
    void aLimitStopsWhatDoesNotCompress() {
        Matrix a = Matrices.random(new Random(161), M, N);
        Tolerance tolerance = Tolerance.relative(1e-6);
        for (LowRank found :
                List.of(dyad.approximate(a, tolerance, 10), dyad.approximate(M, N, a::get, tolerance, 10))) {
            assertThat(List.of(found.rank(), found.reachedLimit())).containsExactly(10, true);
            assertThat(found.error()).isCloseTo(errorOf(a, found), within(0.2 * found.error()));
        }
        Matrix low = Matrices.product(new Random(162), M, N, 10);
        assertThat(dyad.approximate(M, N, low::get, tolerance, 10).reachedLimit())
                .isFalse();
    }

    @Test
    void aToleranceUnderTheRoundingKeepsTheMatrixItself() {
        Matrix a = Matrices.random(new Random(163), 30, 20);
        LowRank found = dyad.approximate(a, Tolerance.absolute(0));
        assertThat(found.left().times(found.right())).isEqualTo(a);
        assertThat(List.of(found.error(), found.reachedLimit())).containsExactly(0.0, false);
    }

    @Test
    void zeroAndEmptyMatricesNeedNoDyad() {
        for (int[] shape : new int[][] {{0, 0}, {0, 40}, {3, 3}, {40, 50}}) {
            Matrix zero = Matrices.of(shape[0], shape[1], (i, j) -> 0);
            for (LowRank found : List.of(
                    dyad.approximate(zero, Tolerance.DEFAULT),
                    dyad.approximate(shape[0], shape[1], zero::get, Tolerance.DEFAULT))) {
                assertThat(List.of(found.rank(), found.error(), found.reachedLimit()))
                        .containsExactly(0, 0.0, false);
                assertThat(found.left().times(found.right())).isEqualTo(zero);
            }
        }
    }

    @Test
    void badInputIsNamed() {
        Tolerance tolerance = Tolerance.relative(1e-6);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> dyad.approximate(M, M, (i, j) -> i == 7 && j == 7 ? Double.NaN : 1, tolerance))
                .withMessageContaining("NaN at row 7, column 7");
        assertThatIllegalArgumentException()
                .isThrownBy(() ->
                        dyad.approximate(Matrices.of(M, N, (i, j) -> i == 70 && j == 3 ? Double.NaN : 1), tolerance))
                .withMessageContaining("NaN at row 70, column 3");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> dyad.approximate(-1, 5, (i, j) -> 1, tolerance))
                .withMessageContaining("-1x5");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> dyad.approximate(5, 5, (i, j) -> 1, tolerance, -2))
                .withMessageContaining("must not be negative");
    }
}
