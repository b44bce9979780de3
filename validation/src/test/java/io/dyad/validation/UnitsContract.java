package io.dyad.validation;

import static io.dyad.EquationStream.Verdict.CONTRADICTORY;
import static io.dyad.EquationStream.Verdict.NEW;
import static io.dyad.EquationStream.Verdict.REDUNDANT;
import static io.dyad.validation.Matrices.row;
import static io.dyad.validation.Matrices.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.dyad.Batch;
import io.dyad.BatchLu;
import io.dyad.BatchSolution;
import io.dyad.EquationStream;
import io.dyad.Inertia;
import io.dyad.Matrix;
import io.dyad.QuadraticForm;
import io.dyad.RankFactorization;
import io.dyad.Solution;
import io.dyad.Solutions;
import io.dyad.Status;
import io.dyad.Tolerance;
import io.dyad.exact.Exact;
import io.dyad.exact.ExactMatrix;
import io.dyad.exact.Field;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The rule for doubt on single cases: what is data, what is noise, and what cannot be told. */
interface UnitsContract extends OnBackend {
    Matrix NOISE_ROW = rows(row(0.8, 0.3), row(1.2e-16, -6e-17));
    Matrix SUPPORTED = rows(row(1e22, -5000, 0), row(-5000, 8000, -3000), row(0, -3000, 3000));

    @Test
    default void aStreamKnowsAnEquationThatItHasSeen() {
        for (Tolerance tolerance : List.of(Tolerance.DEFAULT, Tolerance.relative(1e-15))) {
            EquationStream stream = dyad().equationStream(2, tolerance);
            assertThat(stream.add(row(1098, 2070), -10602)).isEqualTo(NEW);
            assertThat(stream.add(row(1064, 2001), -10259)).isEqualTo(NEW);
            assertThat(stream.add(row(1098, 2070), -10602)).isEqualTo(REDUNDANT);
            assertThat(stream.add(row(1098, 2070), -10602.001)).isEqualTo(CONTRADICTORY);
            assertThat(stream.x()).isEqualTo(Matrix.column(-4, -3));
            assertThat(stream.ambiguous()).isFalse();
        }
    }

    @Test
    default void aStreamKnowsARepeatAmongUnknownsOfAnySize() {
        EquationStream stream = dyad().equationStream(3);
        for (double[] e : new double[][] {{-1, 0, 1e16, 0.1}, {0.1, 2, 1e16, 0}, {0, 3, 1e-16, 0}}) {
            assertThat(stream.add(Arrays.copyOf(e, 3), e[3])).isEqualTo(NEW);
            assertThat(stream.add(Arrays.copyOf(e, 3), e[3])).isEqualTo(REDUNDANT);
        }
    }

    @Test
    default void aStreamFitsAParabolaThroughYears() {
        EquationStream stream = dyad().equationStream(3);
        for (double year = 2001; year < 2020; year++) {
            assertThat(stream.add(row(1, year, year * year), 7 - 3 * year + 2 * year * year))
                    .isEqualTo(year < 2004 ? NEW : REDUNDANT);
        }
        assertThat(stream.x()).isEqualTo(Matrix.column(7, -3, 2));
        assertThat(stream.ambiguous()).isFalse();
    }

    @Test
    default void aStreamSaysWhenAVerdictRestsOnWhatMayBeNoise() {
        EquationStream stream = dyad().equationStream(2);
        stream.add(row(1, 0), 2);
        assertThat(stream.add(row(-1, Math.sin(Math.PI)), -2)).isEqualTo(REDUNDANT);
        assertThat(stream.ambiguous()).isTrue();
        assertThat(stream.add(row(2, 0), 4)).isEqualTo(REDUNDANT);
        assertThat(stream.ambiguous()).isFalse();
        assertThat(stream.add(row(1, 1e-16), 3)).isEqualTo(NEW);
        assertThat(stream.add(row(2, 0), 4)).isEqualTo(REDUNDANT);
        assertThat(stream.ambiguous()).isTrue();
    }

    private void assertInertia(Matrix a, int positive, int negative, int zero) {
        QuadraticForm form = dyad().quadraticForm(a);
        assertThat(form.inertia()).isEqualTo(new Inertia(positive, negative, zero));
        assertThat(form.doubt()).isEmpty();
        Matrix forms = form.forms();
        Matrix signed = Matrices.of(a.rows(), forms.rows(), (i, k) -> form.signs()[k] * forms.get(k, i));
        Matrix error = Oracle.times(signed, forms).minus(a);
        Matrix terms = Oracle.times(Matrices.magnitudes(signed), Matrices.magnitudes(forms));
        assertThat(Matrices.of(
                                a.rows(),
                                a.rows(),
                                (i, j) -> error.get(i, j) / Math.sqrt(terms.get(i, i) * terms.get(j, j)))
                        .normMax())
                .isLessThan(1e-12);
    }

    @Test
    default void inertiaHeedsNoUnit() {
        for (double stiffness : new double[] {1e9, 1e16, 1e30}) {
            assertInertia(rows(row(stiffness, 0, 1), row(0, stiffness, 1), row(1, 1, 0)), 2, 1, 0);
        }
        double[] units = {1e5, 1, 1e-5};
        assertInertia(Units.scaled(units, rows(row(4, 1, 1), row(1, 3, 1), row(1, 1, 2)), units), 3, 0, 0);
        assertInertia(Units.scaled(units, rows(row(2, 3, 1), row(3, 5, 2), row(1, 2, 1)), units), 2, 0, 1);
        assertInertia(Matrices.diagonal(1e10, 1e-10), 2, 0, 0);
        assertInertia(SUPPORTED, 3, 0, 0);
        assertThat(dyad().quadraticForm(SUPPORTED, Tolerance.relative(1e-12)).inertia())
                .isEqualTo(new Inertia(1, 0, 2));
    }

    @Test
    default void halvesMayDifferByRoundingButNoMore() {
        assertInertia(rows(row(2, 1.0000000000002), row(0.9999999999999, 2)), 2, 0, 0);
        Matrix hilbert = Matrices.of(7, 7, (i, j) -> 1.0 / (i + j + 1));
        Matrix inverse = dyad().lu(hilbert).inverse();
        assertThat(inverse).isNotEqualTo(inverse.transpose());
        assertThat(dyad().quadraticForm(inverse).inertia()).isEqualTo(new Inertia(7, 0, 0));
        Matrix mistyped = rows(row(2, 0.1235), row(0.1234, 2));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> dyad().quadraticForm(mistyped))
                .withMessageContainingAll("not symmetric", "(1, 0)");
        assertThat(dyad().quadraticForm(mistyped, Tolerance.relative(1e-3)).inertia())
                .isEqualTo(new Inertia(2, 0, 0));
    }

    @Test
    default void inertiaThatRestsOnNoiseIsThatOfTheMatrixAsGivenAndAmbiguous() {
        double lean = 1e-3;
        Matrix axis = Matrix.column(Math.sqrt(1 - 2 * lean * lean), lean, lean);
        for (Matrix a : List.of(
                Matrices.diagonal(1, 1, -2e-16), Matrix.identity(3).minus(Oracle.times(axis, axis.transpose())))) {
            QuadraticForm form = dyad().quadraticForm(a);
            assertThat(form.inertia()).isEqualTo(new Inertia(2, 0, 1));
            assertThat(form.doubt()).get().asString().contains("rounding");
        }
    }

    @Test
    default void noSizeMakesNoiseIntoData() {
        for (int power : new int[] {0, 60, 61, -60, 700}) {
            QuadraticForm form = dyad().quadraticForm(Matrices.scaled(Matrices.diagonal(1, 1e-16), power));
            assertThat(List.of(form.inertia(), form.ambiguous())).containsExactly(new Inertia(1, 0, 1), true);
        }
    }

    @Test
    default void aSolutionThatStandsOnNoiseIsAmbiguous() {
        Random random = new Random(110);
        for (Matrix a : List.of(
                NOISE_ROW,
                NOISE_ROW.transpose(),
                Matrices.scaled(NOISE_ROW.transpose(), 300),
                rows(row(0.8, 0.3), row(1.2e-32, -6e-33)),
                Structures.joint(random, Math.PI / 2, -Math.PI / 2),
                Structures.joint(random, Math.PI / 2, 3 * Math.PI / 2))) {
            assertThat(dyad().solve(a, Matrix.column(1, 1)).doubt()).as("%s", a).isPresent();
            Solution settled = dyad().solve(a, Matrix.column(1, 1), Tolerance.relative(1e-12));
            assertThat(settled.solutions()).isEqualTo(Solutions.NONE);
            assertThat(settled.ambiguous()).isFalse();
        }
        Matrix twoRowsOnOneUnknown = rows(row(1, 1e-16, 2e-16), row(2, 3e-16, -1e-16), row(1, 1, 1));
        assertThat(dyad().solve(twoRowsOnOneUnknown, Matrix.column(1, 1, 1)).ambiguous())
                .isTrue();
        Matrix fastAndSlow = Matrix.of(Structures.markov(random, new double[] {0.2, 0.2, 1e-5, 0.2}));
        assertThat(dyad().solve(fastAndSlow, Matrix.column(0, 0, 0, 0)).ambiguous())
                .isTrue();
    }

    @Test
    default void noiseThatChangesNothingAndStiffSupportsAreNoDoubt() {
        double zero = Math.cos(Math.PI / 2);
        assertThat(dyad().solve(rows(row(zero, -1e9), row(1, zero)), Matrix.column(1, 1))
                        .ambiguous())
                .isFalse();
        Solution supported = dyad().solve(SUPPORTED, Matrix.column(0, 0, 500));
        assertThat(supported.ambiguous()).isFalse();
        assertThat(ExactError.of(SUPPORTED, Matrix.column(0, 0, 500), supported.x())
                        .entrywise())
                .isLessThan(0x1p-52);
    }

    @Test
    default void aSlowChainHasItsStationaryDistribution() {
        Matrix a = rows(row((1 - 1e-5) - 1, 3e-5), row(1e-5, (1 - 3e-5) - 1), row(1, 1));
        Solution found = dyad().solve(a, Matrix.column(0, 0, 1));
        assertThat(found.solutions()).isEqualTo(Solutions.ONE);
        assertThat(found.ambiguous()).isFalse();
        Oracle.assertClose(found.x(), Matrix.column(0.75, 0.25), 1e-10);
        Matrix alone = Matrices.select(a, Matrices.all(2), Matrices.all(2));
        assertThat(dyad().solve(alone, Matrix.column(0, 0)).ambiguous()).isTrue();
        assertThat(dyad().solve(alone, Matrix.column(0, 0), Tolerance.absolute(1e-15))
                        .solutions())
                .isEqualTo(Solutions.MANY);
        assertThat(dyad().solve(SUPPORTED, Matrix.column(0, 0, 0)).ambiguous()).isFalse();
        Solution pushed = dyad().solve(a, Matrix.column(1e-9, 0, 1));
        assertThat(pushed.solutions()).isEqualTo(Solutions.NONE);
        assertThat(pushed.ambiguous()).isFalse();
    }

    @Test
    default void aSlightContradictionInASmallUnitIsAmbiguous() {
        Matrix a = rows(row(1, 1), row(1e-9, -1e-9), row(1e-9, -1e-9));
        assertThat(dyad().solve(a, Matrix.column(3, 1e-9, 1.0000000001e-9)).doubt())
                .get()
                .asString()
                .contains("disagree");
        Solution gross = dyad().solve(a, Matrix.column(3, 1e-9, 1.001e-9));
        assertThat(gross.solutions()).isEqualTo(Solutions.NONE);
        assertThat(gross.ambiguous()).isFalse();
    }

    @Test
    default void aBatchTakesASecondLookAtDoubtfulMembersAlone() {
        Random random = new Random(111);
        Batch a = BatchContract.random(random, 6, 3, 3);
        Batch b = BatchContract.random(random, 6, 3, 2);
        Matrix noisy = rows(row(1, 2, 3), row(4, 1, 0), row(1e-16, -3e-17, 2e-16));
        System.arraycopy(SUPPORTED.toRowMajor(), 0, a.data(), 9, 9);
        System.arraycopy(noisy.toRowMajor(), 0, a.data(), 27, 9);
        System.arraycopy(SUPPORTED.toRowMajor(), 0, a.data(), 36, 9);
        b.data()[4 * 6] = Double.NaN;
        BatchSolution solved = dyad().solveBatch(a, b);
        assertThat(IntStream.range(0, 6).mapToObj(solved::status))
                .containsExactly(Status.OK, Status.OK, Status.OK, Status.SINGULAR, Status.NON_FINITE, Status.OK);
        assertThat(IntStream.range(0, 6).filter(solved::ambiguous)).containsExactly(3);
        assertThat(solved.solution(1))
                .isEqualTo(dyad().solve(SUPPORTED, b.get(1)).x());
        BatchSolution byPivots = dyad().solveBatch(a, b, Tolerance.relative(3 * 0x1p-52));
        assertThat(byPivots.failures()).containsExactly(1, 3, 4);
        assertThat(byPivots.solution(2)).isEqualTo(solved.solution(2));
        assertThat(dyad().solveBatch(BatchContract.columnMajor(a), BatchContract.columnMajor(b))
                        .toRowMajor())
                .isEqualTo(solved.toRowMajor());
        BatchLu factors = dyad().luBatch(a);
        Arrays.fill(a.data(), 0);
        assertThat(List.of(factors.status(1), factors.status(3))).containsExactly(Status.OK, Status.SINGULAR);
        assertThat(factors.solve(b).toRowMajor()).isEqualTo(solved.toRowMajor());
        assertThat(factors.solve(b).ambiguous(3)).isTrue();
    }

    @Test
    default void aBatchCallsEveryIntegerProductOfLowerRankSingular() {
        Random random = new Random(112);
        for (int n = 3; n <= 12; n++) {
            int order = n;
            int count = cases(400);
            double[] data = IntStream.range(0, count)
                    .mapToObj(k -> Oracle.times(
                                    Matrices.integers(random, order, order - 1, 9),
                                    Matrices.integers(random, order - 1, order, 9))
                            .toRowMajor())
                    .flatMapToDouble(Arrays::stream)
                    .toArray();
            BatchSolution solved =
                    dyad().solveBatch(Batch.rowMajor(count, n, n, data), BatchContract.random(random, count, n, 1));
            assertThat(IntStream.range(0, count).mapToObj(solved::status)).containsOnly(Status.SINGULAR);
        }
    }

    @Test
    default void anEchelonFormHasExactZerosAndKeepsSmallData() {
        assertThat(dyad().rankFactorization(rows(row(9, 5, 27), row(6, 2, 18)))
                        .rref()
                        .get(1, 2))
                .isZero();
        Matrix small = rows(row(1, 0, 1e-20), row(0, 1, 1));
        assertThat(dyad().rankFactorization(small).rref()).isEqualTo(small);
        Random random = new Random(113);
        for (int trial = 0; trial < cases(1000); trial++) {
            int r = 2 + random.nextInt(5);
            int n = r + 1 + random.nextInt(4);
            Matrix sparse =
                    Matrices.of(r, n, (k, j) -> j < r ? (j == k ? 1 : 0) : random.nextInt(2) * random.nextInt(9));
            Matrix a = Oracle.times(Matrices.integers(random, r + random.nextInt(3), r, 9), sparse);
            RankFactorization f = dyad().rankFactorization(a);
            Matrix exact = Exact.rankFactorization(ExactMatrix.of(Field.RATIONALS, a))
                    .rref()
                    .toMatrix();
            assertThat(signs(f.rref())).as("trial %d", trial).isEqualTo(signs(exact));
            for (Matrix basis : List.of(f.nullSpace(), f.leftNullSpace())) {
                assertThat(Arrays.stream(basis.toRowMajor()).filter(value -> value != 0 && Math.abs(value) < 1e-13))
                        .as("trial %d", trial)
                        .isEmpty();
            }
        }
    }

    private static Matrix signs(Matrix a) {
        return Matrices.of(a.rows(), a.columns(), (i, j) -> Math.signum(a.get(i, j)) + 0.0);
    }
}
