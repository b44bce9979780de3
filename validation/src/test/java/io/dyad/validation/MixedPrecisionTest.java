package io.dyad.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.dyad.Dyad;
import io.dyad.Matrix;
import io.dyad.Solution;
import io.dyad.Solutions;
import io.dyad.Tolerance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** A solve on factors in floats is as good as one in doubles, at the least order at which a backend takes them. */
@ParameterizedClass
@ValueSource(strings = {"vector", "tiny-blocks"})
class MixedPrecisionTest {
    private static final String MIXED = "mixed lu";

    @Parameter
    String backend;

    private final Random random = new Random(280);
    private Dyad dyad;
    private Dyad doubles;
    private int n;

    @BeforeEach
    void open() {
        Shared.assumeAvailable(backend);
        dyad = Shared.dyad(backend);
        doubles = Shared.builder(backend).mixedPrecision(false).build();
        n = IntStream.iterate(67, order -> order < 2000, order -> order + 64)
                .filter(order -> dyad.solve(
                                Matrices.of(order, order, (i, j) -> i + j == order - 1 ? 1 : 0), ones(order))
                        .method()
                        .equals(MIXED))
                .findFirst()
                .orElseThrow();
    }

    @AfterEach
    void close() {
        if (doubles != null) {
            doubles.close();
        }
    }

    private static Matrix ones(int rows) {
        return Matrices.of(rows, 1, (i, j) -> 1);
    }

    private Matrix side() {
        return Matrices.random(random, n, 1);
    }

    private Matrix wellConditioned() {
        return Matrices.random(random, n, n).plus(Matrix.identity(n).times(Math.sqrt(n)));
    }

    /** Returns the solution, whichever factors it took. */
    private Solution asGoodAsInDoubles(String what, Matrix a, Matrix b) {
        Solution found = dyad.solve(a, b);
        Solution expected = doubles.solve(a, b);
        assertThat(expected.method()).isNotEqualTo(MIXED);
        assertThat(List.of(found.solutions(), found.rank(), found.doubt()))
                .as(what)
                .isEqualTo(List.of(expected.solutions(), expected.rank(), expected.doubt()));
        assertThat(found.forwardError()).as(what).isLessThanOrEqualTo(expected.forwardError());
        assertThat(found.backwardError()).as(what).isLessThanOrEqualTo(2 * expected.backwardError() + 0x1p-53);
        // Two estimates may climb to different columns.
        assertThat(found.rcond()).as(what).isBetween(expected.rcond() / 5, expected.rcond() * 5);
        double[] x = found.x().toRowMajor();
        double[] inDoubles = expected.x().toRowMajor();
        int k = Arrays.mismatch(x, inDoubles);
        assertThat(k)
                .as(() -> what + ": " + x[k] + " for " + inDoubles[k] + " by " + found.method())
                .isEqualTo(-1);
        return found;
    }

    @Test
    void theMethodFollowsTheOrderTheSidesAndTheCallersChoices() {
        Matrix a = wellConditioned();
        Matrix b = side();
        assertThat(dyad.solve(a, b).method()).isEqualTo(MIXED);
        assertThat(doubles.solve(a, b).method()).isEqualTo("lu");
        assertThat(dyad.solve(a, Matrices.of(n, 0, (i, j) -> 0)).method()).isEqualTo("lu");
        assertThat(dyad.solve(a, Matrices.random(random, n, 3 * n)).method()).isEqualTo("lu");
        assertThat(dyad.solve(a, b, Tolerance.absolute(0)).method()).isEqualTo("rank reduction");
        assertThat(dyad.solve(Matrix.identity(1), ones(1)).method()).isEqualTo("lu");
        assertThat(doubles.solve(Matrices.growth(n), b).method()).isEqualTo("rook");
        assertThat(Shared.dyad("broken-tile").solve(a, b).method())
                .as("a backend that has only the SPI")
                .isEqualTo("lu");
    }

    @Test
    void randomSystemsGetTheSameBitsInEitherLayout() {
        for (int trial = 0; trial < Shared.draws(30); trial++) {
            int order = n * (1 + trial % 3 / 2) + trial;
            Matrix a = Matrices.random(random, order, order)
                    .plus(Matrix.identity(order).times(2));
            Matrix b = Matrices.random(random, order, order < 2 * n ? 1 : 2 + trial % 4);
            Solution found = asGoodAsInDoubles("trial " + trial, trial % 2 == 0 ? a : Matrices.columnMajor(a), b);
            assertThat(found.method().equals(MIXED) || found.rcond() < 1e-6).isTrue();
        }
    }

    @Test
    void anAnswerThatDoublesCanHoldComesOutExactlyWithItsZeros() {
        Matrix a = Matrices.integers(random, n, n, 1000).plus(Matrix.identity(n).times(20_000));
        for (int bound : new int[] {0, 1, 1 << 30}) {
            Matrix x = Matrices.integers(random, n, 1, Math.min(bound, 1 << 29));
            Solution found = dyad.solve(a, Oracle.times(a, x));
            assertThat(found.x()).isEqualTo(x);
            assertThat(found.method()).isEqualTo(MIXED);
        }
    }

    @Test
    void conditionsFromAHundredTo1e14() {
        Matrix left = Matrices.orthonormal(random, n, n);
        Matrix right = Matrices.orthonormal(random, n, n);
        for (int decades = 2; decades <= 14; decades += Shared.LONG ? 1 : 2) {
            double[] graded = Matrices.graded(n, Math.pow(10, decades));
            for (boolean oneSmallValue : new boolean[] {false, true}) {
                Matrix a = dyad.multiply(
                        left,
                        Matrices.of(n, n, (k, j) -> right.get(k, j) * (oneSmallValue && k < n - 1 ? 1 : graded[k])));
                String what = "condition 1e" + decades + (oneSmallValue ? ", from one value" : "");
                String method = asGoodAsInDoubles(what, a, decades % 4 == 0 ? side() : dyad.multiply(a, side()))
                        .method();
                if (decades <= 4 || decades >= 10) {
                    assertThat(method.equals(MIXED)).as(what).isEqualTo(decades <= 4);
                }
            }
        }
    }

    @Test
    void definiteMatricesAndThoseThatOnlyLookSo() {
        for (int decades = 2; decades <= 14; decades += Shared.LONG ? 1 : 4) {
            double[] roots = Matrices.graded(n, Math.pow(10, decades / 2.0));
            Matrix g = wellConditioned();
            Matrix a = Matrices.gram(Matrices.of(n, n, (i, k) -> g.get((i + k) % n, k) * roots[k]));
            double[] units = new Units(random, decades % 4 * 3).draw(n);
            asGoodAsInDoubles("graded by 1e" + decades, Units.scaled(units, a, units), side());
        }
        Matrix a = Matrices.definite(random, n);
        for (int exponent : new int[] {0, -1040, 1000}) {
            Solution found = asGoodAsInDoubles(
                    "2^" + exponent,
                    Matrices.columnMajor(Matrices.scaled(a, exponent)),
                    Matrices.scaled(side(), exponent));
            assertThat(found.method()).isEqualTo("cholesky");
        }
        assertThat(asGoodAsInDoubles("indefinite", Matrices.with(a, n - 1, n - 1, 0.01), side())
                        .method())
                .isEqualTo(MIXED);
    }

    @Test
    void entriesOutsideTheRangeOfAFloat() {
        Matrix a = wellConditioned();
        Matrix b = side();
        for (int[] exponents : new int[][] {{190, 0}, {-190, 0}, {1000, 1015}, {-1040, -1060}, {0, -990}, {0, 1000}}) {
            String what = "2^" + exponents[0] + " and 2^" + exponents[1];
            assertThat(asGoodAsInDoubles(what, Matrices.scaled(a, exponents[0]), Matrices.scaled(b, exponents[1]))
                            .method())
                    .as(what)
                    .isEqualTo(MIXED);
        }
        for (double decades : new double[] {6, 100, 280}) {
            Units units = new Units(random, decades);
            double[] rows = units.draw(n);
            Matrix scaled = Units.scaled(rows, a, units.draw(n));
            asGoodAsInDoubles(decades + " decades of units", Matrices.columnMajor(scaled), Units.scaled(rows, b));
        }
        Matrix sprinkled = Matrices.of(n, n, (i, j) -> a.get(i, j) * (i != j && (i + j) % 3 == 0 ? 1e-42 : 1));
        assertThat(asGoodAsInDoubles("subnormal floats", sprinkled, b).method()).isEqualTo(MIXED);
    }

    @Test
    void unknownsFarUnderTheLargestKeepEveryDigit() {
        Matrix first = Matrices.of(n, 1, (i, j) -> i == 0 ? 1 : 0);
        for (double decades : new double[] {10, 25, 40, 60, 100, 250}) {
            double fall = Math.pow(10, -decades / n);
            Matrix chain = Matrices.of(n, n, (i, j) -> i == j ? 1 + fall * fall : Math.abs(i - j) == 1 ? -fall : 0);
            // Two entries too small to matter keep it from being solved as a band.
            Matrix symmetric = Matrices.with(Matrices.with(chain, 0, n - 1, 1e-300), n - 1, 0, 1e-300);
            asGoodAsInDoubles("a fall of " + decades + " decades", symmetric, first);
            asGoodAsInDoubles("a fall of " + decades + " decades, by LU", symmetric.times(-1), first);

            // The last half of the unknowns is driven only through entries that a float cannot hold.
            Matrix full = wellConditioned();
            double coupling = Math.pow(10, -decades);
            Matrix a = Matrices.of(n, n, (i, j) -> full.get(i, j) * (i >= n / 2 && j < n / 2 ? coupling : 1));
            asGoodAsInDoubles("a coupling of " + coupling, a, first);
        }
    }

    @Test
    void anExactlySingularMatrixNeverHasOneSolution() {
        for (int trial = 0; trial < Shared.draws(60); trial++) {
            Matrix full = Matrices.integers(random, n, n, trial % 2 == 0 ? 9 : 1 << 20);
            int line = 2 + random.nextInt(n - 2);
            Matrix combined =
                    Matrices.of(n, n, (i, j) -> i == line ? 3 * full.get(0, j) - 5 * full.get(1, j) : full.get(i, j));
            Matrix a = switch (trial % 3) {
                case 0 -> combined;
                case 1 -> combined.transpose();
                default ->
                    dyad.multiply(Matrices.integers(random, n, n - 1, 9), Matrices.integers(random, n - 1, n, 9));
            };
            Matrix b = dyad.multiply(a, Matrices.integers(random, n, 1, trial % 5));
            Solution found = dyad.solve(a, b);
            assertThat(List.of(found.solutions(), found.rank()))
                    .as("trial %d", trial)
                    .isEqualTo(List.of(Solutions.MANY, n - 1));
        }
    }

    @Test
    void growthSpoilsNothing() {
        Matrix rest = wellConditioned();
        for (int order : new int[] {10, 18, 26, 40, 60, n}) {
            Matrix grown = Matrices.growth(order);
            Matrix a = Matrices.of(
                    n,
                    n,
                    (i, j) -> i < order && j < order
                            ? grown.get(i, j) * (j == order - 1 ? 1 - i * 1e-4 : 1)
                            : i < order || j < order ? 0 : rest.get(i, j) / Math.sqrt(n));
            asGoodAsInDoubles("growth over " + order + " rows", a, side());
        }
    }

    /** Each system is a block of a larger one, whose other unknowns depend on its own. Surplus equations are left out. */
    @Test
    void everyFamilyAtThisOrder() {
        List<String> methods = new ArrayList<>();
        Matrix rest = wellConditioned().times(1 / Math.sqrt(n));
        for (SystemFamily family : SystemFamily.values()) {
            for (int draw = 0; draw < (Shared.LONG ? 8 : 2); draw++) {
                KnownSystem.InUnits system =
                        family.draw(new Units(random, FamilyContract.DECADES * (draw / 2 % 2)), draw % 2 == 1);
                int k = Math.min(n, system.matrix.columns());
                Matrix a = Matrices.of(n, n, (i, j) -> i >= k ? rest.get(i, j) : j < k ? system.matrix.get(i, j) : 0);
                Matrix b = Matrices.of(n, 1, (i, j) -> i < k ? system.side.get(i, 0) : 1);
                methods.add(asGoodAsInDoubles(family + ", draw " + draw, a, b).method());
            }
        }
        assertThat(Collections.frequency(methods, MIXED)).isBetween(methods.size() / 10, methods.size() * 3 / 4);
    }

    @Test
    void anEntryThatIsNotFiniteIsNamed() {
        for (double bad : new double[] {Double.NaN, Double.NEGATIVE_INFINITY}) {
            for (int[] place : new int[][] {{0, 0}, {n - 1, 9}, {9, n - 1}}) {
                Matrix a = Matrices.of(n, n, (i, j) -> i == place[0] && j == place[1] ? bad : 1);
                for (Matrix given : List.of(a, Matrices.columnMajor(a))) {
                    assertThatIllegalArgumentException()
                            .isThrownBy(() -> dyad.solve(given, side()))
                            .withMessageContaining("row " + place[0] + ", column " + place[1]);
                }
            }
        }
    }
}
