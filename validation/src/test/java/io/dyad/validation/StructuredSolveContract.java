package io.dyad.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.dyad.Determinant;
import io.dyad.Matrix;
import io.dyad.Solution;
import io.dyad.Solutions;
import io.dyad.exact.Exact;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Solves and determinants that notice structure give what they give for the same equations in an order that hides it. */
interface StructuredSolveContract extends OnBackend {
    int ORDER = 43;

    @SuppressWarnings("ImmutableEnumChecker") // Its functions keep no state.
    enum Kind {
        DEFINITE("cholesky", random -> Matrices.gram(Matrices.random(random, ORDER, ORDER + 2))),
        KERNEL(
                "cholesky",
                random ->
                        Matrices.of(ORDER, ORDER, (i, j) -> Math.exp(-(i - j) * (i - j) / 99.0) + (i == j ? 1e-9 : 0))),
        SEMIDEFINITE("rank reduction", random -> Matrices.gram(Matrices.integers(random, ORDER, ORDER - 1, 3))),
        ROUNDED_SEMIDEFINITE("rank reduction", random -> Matrices.gram(Matrices.random(random, ORDER, ORDER - 1))),
        INDEFINITE("lu", random -> Matrices.with(Matrices.definite(random, ORDER), ORDER - 1, ORDER - 1, 0.01)),
        /** Its diagonal is zero, so it needs pivoting. */
        BAND("band", random -> {
            Matrix band = Matrices.band(Matrices.random(random, ORDER, ORDER), 3, 4);
            return Matrices.of(ORDER, ORDER, (i, j) -> i == j ? 0 : band.get(i, j));
        }),
        SINGULAR_BAND("rank reduction", random -> {
            Matrix band = Matrices.band(Matrices.integers(random, ORDER, ORDER, 999), 3, 3);
            return Matrices.of(ORDER, ORDER, (i, j) -> band.get(i == 20 ? 19 : i, j));
        }),
        BAND_WITH_A_FAR_ENTRY(
                "lu", random -> Matrices.with(Matrices.band(Matrices.random(random, ORDER, ORDER), 4, 4), 35, 2, 1)),
        HESSENBERG("band", random -> Matrices.band(dominant(random, ORDER), 1, ORDER)),
        TRIANGLE("triangular", random -> Matrices.band(dominant(random, ORDER), 0, ORDER)),
        BIDIAGONAL("triangular", random -> Matrices.band(dominant(random, ORDER), 0, 1)),
        DIAGONAL("triangular", random -> Matrices.band(dominant(random, ORDER), 0, 0)),
        DIAGONAL_WITH_NOISE("triangular", random -> Matrices.with(Matrix.identity(ORDER), 9, 9, Math.sin(Math.PI))),
        TRIANGLE_WITH_A_ZERO(
                "rank reduction", random -> Matrices.with(Matrices.band(dominant(random, ORDER), 0, ORDER), 9, 9, 0));

        private final String method;
        private final Function<Random, Matrix> draw;

        Kind(String method, Function<Random, Matrix> draw) {
            this.method = method;
            this.draw = draw;
        }
    }

    private static Matrix dominant(Random random, int n) {
        return Matrices.random(random, n, n).plus(Matrix.identity(n).times(1 + Math.sqrt(n)));
    }

    /** The equations in another order, with a stride that shares no factor with their number. */
    private static Matrix shuffled(Matrix a) {
        return Matrices.of(a.rows(), a.columns(), (i, j) -> a.get((17 * i + 1) % a.rows(), j));
    }

    private static String method(Solution solution) {
        return solution.method().replace("mixed ", "");
    }

    @ParameterizedTest
    @EnumSource
    default void structureChangesOnlyTheMethod(Kind kind) {
        Random random = new Random(317L + kind.name().hashCode());
        for (int draw = 0; draw < Math.max(2, cases(40)); draw++) {
            Matrix plain = kind.draw.apply(random);
            plain = random.nextBoolean() ? plain : plain.transpose();
            Units units = new Units(random, draw % 2 * FamilyContract.DECADES);
            double[] rows = units.draw(ORDER);
            Matrix a = Units.scaled(rows, plain, plain.equals(plain.transpose()) ? rows : units.draw(ORDER));
            Matrix x = Matrices.integers(random, ORDER, 1 + random.nextInt(4), 9);
            Matrix b = Units.scaled(rows, random.nextBoolean() ? Oracle.times(plain, x) : x);
            Solution found = dyad().solve(random.nextBoolean() ? a : Matrices.columnMajor(a), b);
            Solution expected = dyad().solve(shuffled(a), shuffled(b));
            String what = kind + ", draw " + draw;
            assertThat(method(found)).as(what).isEqualTo(kind.method);
            assertThat(method(expected)).as(what).isIn("lu", "rank reduction");
            assertThat(List.of(found.solutions(), found.rank(), found.ambiguous()))
                    .as(what)
                    .isEqualTo(List.of(expected.solutions(), expected.rank(), expected.ambiguous()));
            if (found.solutions() == Solutions.ONE) {
                assertThat(found.forwardError()).as(what).isLessThan(1e-13);
                // Shuffled, a chain in mixed units may get no bound. Then exact arithmetic judges.
                if (expected.forwardError() < 1e-13) {
                    Oracle.assertClose(found.x(), expected.x(), 0x1p-52);
                } else {
                    assertThat(ExactError.of(a, b, found.x()).normwise())
                            .as(what)
                            .isLessThanOrEqualTo(0x1p-52);
                }
                assertThat(found.backwardError()).as(what).isLessThan(0x1p-51);
                if (draw % 2 == 0) {
                    ratios().condition(what, found.rcond(), expected.rcond());
                }
            }
            checkDeterminant(what, a, found.rank() == ORDER);
        }
    }

    private void checkDeterminant(String what, Matrix a, boolean nonsingular) {
        Determinant found = dyad().determinant(a);
        if (!nonsingular) {
            assertThat(found.forwardError()).as(what).isInfinite();
            return;
        }
        Determinant expected = dyad().lu(a).determinant();
        assertThat(found.sign()).as(what).isEqualTo(expected.sign());
        assertThat(found.forwardError()).as(what).isLessThan(100 * expected.forwardError());
        assertThat(found.logAbs())
                .as(what)
                .isCloseTo(expected.logAbs(), within(found.forwardError() + expected.forwardError() + 1e-12));
    }

    @Test
    default void bandsAndTrianglesOfEveryWidthGiveIntegersExactly() {
        Random random = new Random(318);
        int[] widths = {0, 1, 2, 7, 8, 9, 31, 32, 33};
        for (int draw = 0; draw < cases(200); draw++) {
            int below = widths[random.nextInt(widths.length)];
            int above = widths[random.nextInt(widths.length)];
            int n = 33 + 7 * Math.max(below, above) + random.nextInt(40);
            Matrix entries = Matrices.integers(random, n, n, 999);
            // The largest entries of a full band lie just off its diagonal, in pairs, so that each step swaps.
            int mate = below * above > 0 ? 1 : 0;
            Matrix a = Matrices.band(
                    Matrices.of(n, n, (i, j) -> entries.get(i, j) + (j == Math.min(n - 1, i ^ mate) ? 9000 : 0)),
                    below,
                    below == 0 && draw % 2 == 0 ? n : above);
            Matrix x = Matrices.integers(random, n, new int[] {1, 2, 3, 70}[draw % 4], 99);
            Solution found = dyad().solve(draw % 3 == 0 ? Matrices.columnMajor(a) : a, Oracle.times(a, x));
            String what = below + " and " + above + " of " + n;
            assertThat(found.method()).as(what).isEqualTo(mate > 0 ? "band" : "triangular");
            assertThat(found.x()).as(what).isEqualTo(x);
            ratios().condition(
                            what,
                            found.rcond(),
                            1 / a.norm1() / Oracle.solve(a, Matrix.identity(n)).norm1());
        }
    }

    @Test
    default void aBandsDeterminantKeepsItsBound() {
        Random random = new Random(319);
        for (int draw = 0; draw < cases(30); draw++) {
            int n = 70 + draw;
            Matrix a = Matrices.band(Matrices.integers(random, n, n, 99), 2 + draw % 5, 3);
            Determinant found = dyad().determinant(a);
            double error =
                    Math.abs(found.value() / Exact.determinant(Oracle.exact(a)).doubleValue() - 1);
            assertThat(found.forwardError()).isBetween(error, 1e-6);
            if (draw % 5 < 2) {
                // These are the factors of the whole matrix, whose bound is known.
                double whole = dyad().lu(a).determinant().forwardError();
                assertThat(found.forwardError()).isCloseTo(whole, within(whole / 1000));
            }
        }
    }

    @Test
    default void oneEntryAnywhereIsSeen() {
        Random random = new Random(320);
        int n = 70;
        Matrix full = Matrices.definite(random, n);
        for (Matrix a : List.of(full, Matrices.band(full, 2, 2), Matrices.band(full, n, 0))) {
            for (int draw = 0; draw < cases(100); draw++) {
                int i = draw == 0 ? n - 1 : random.nextInt(n);
                int j = draw == 0 ? n - 2 : (i + 1 + random.nextInt(n - 1)) % n;
                Matrix changed = Matrices.with(a, i, j, 1.5);
                Matrix b = Matrices.random(random, n, 1);
                Solution found = dyad().solve(draw % 2 == 0 ? changed : Matrices.columnMajor(changed), b);
                assertThat(found.method()).isNotEqualTo("cholesky");
                Oracle.assertClose(found.x(), Oracle.solve(changed, b), 1e-13);
                assertThatIllegalArgumentException()
                        .isThrownBy(() -> dyad().solve(Matrices.with(a, i, j, Double.NaN), b))
                        .withMessageContaining("row " + i + ", column " + j);
            }
        }
    }

    @Test
    default void zerosOfEitherSignAreZeros() {
        Matrix a = Matrices.definite(new Random(321), ORDER);
        Matrix b = Matrices.of(ORDER, 1, (i, j) -> 1);
        assertThat(dyad().solve(Matrices.band(a, 1, 1).times(-1), b).method()).isEqualTo("band");
        assertThat(dyad().solve(Matrices.with(Matrices.with(a, 5, 40, 0.0), 40, 5, -0.0), b)
                        .method())
                .isEqualTo("cholesky");
        assertThat(dyad().solve(a.times(0), b).rank()).isZero();
    }

    /** Its null vector is orthogonal to any probe whose entries are equal, or rise evenly. */
    @Test
    default void aVariableMidwayBetweenTwoIsADependence() {
        // About one draw in fifty hides it from such probes, as these do.
        for (int seed : new int[] {44, 101, 112, 126}) {
            Matrix g = Matrices.random(new Random(seed), ORDER, 3 * ORDER);
            Matrix a = Matrices.gram(Matrices.of(
                    ORDER, g.columns(), (i, k) -> i == 20 ? (g.get(10, k) + g.get(30, k)) / 2 : g.get(i, k)));
            assertThat(dyad().solve(a, Matrices.of(ORDER, 1, (i, j) -> 1)).rank())
                    .as("seed %d", seed)
                    .isEqualTo(ORDER - 1);
        }
    }

    @Test
    default void aTriangleIsNonsingularHoweverLargeItsInverse() {
        Random random = new Random(322);
        Matrix a = Matrices.band(Matrices.random(random, 360, 360), 0, 360);
        Solution found = dyad().solve(a, Matrices.random(random, 360, 1));
        assertThat(List.of(found.solutions(), found.ambiguous())).containsExactly(Solutions.ONE, false);
        assertThat(found.forwardError()).isLessThan(1e-14);

        // Its inverse reaches 2¹²⁰⁰.
        Matrix chain = Matrices.of(301, 301, (i, j) -> i == j ? 1 : j == i + 1 ? -16 : 0);
        Matrix ones = Matrices.of(301, 1, (i, j) -> 1);
        assertThat(dyad().solve(chain, Oracle.times(chain, ones)).x()).isEqualTo(ones);
        assertThatThrownBy(() -> dyad().solve(chain, ones)).hasMessageContaining("overflows");
        assertThat(dyad().determinant(chain).value()).isEqualTo(1);
    }
}
