package io.dyad.validation;

import static io.dyad.validation.ComplexMatrices.byColumns;
import static io.dyad.validation.ComplexMatrices.integers;
import static io.dyad.validation.ComplexMatrices.minus;
import static io.dyad.validation.ComplexMatrices.norm1;
import static io.dyad.validation.ComplexMatrices.relativeError;
import static io.dyad.validation.ComplexMatrices.scaled;
import static io.dyad.validation.ComplexMatrices.times;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dyad.Solutions;
import io.dyad.Status;
import io.dyad.Tolerance;
import io.dyad.complex.Complex;
import io.dyad.complex.ComplexBatch;
import io.dyad.complex.ComplexBatchSolution;
import io.dyad.complex.ComplexDyad;
import io.dyad.complex.ComplexLeastSquares;
import io.dyad.complex.ComplexMatrix;
import io.dyad.complex.ComplexRank;
import io.dyad.complex.ComplexSolution;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Complex verdicts, on Gaussian integers whose answers are known, and against exact arithmetic. */
interface ComplexContract extends OnBackend {
    private ComplexDyad complex() {
        return ComplexDyad.of(dyad());
    }

    @Test
    default void aComplexSolveHasItsLastBitsAndBoundsItsError() {
        Random random = new Random(11);
        for (int trial = 0; trial < Math.max(4, cases(60)); trial++) {
            int n = 1 + random.nextInt(12);
            ComplexMatrix a = ComplexMatrices.random(random, n, n);
            ComplexMatrix b = ComplexMatrices.random(random, n, 2);
            ComplexSolution solution = complex().solve(trial % 2 == 0 ? a : byColumns(a), b);
            ExactError error = ExactError.of(
                    ComplexMatrices.inBlocks(a), ComplexMatrices.stacked(b), ComplexMatrices.stacked(solution.x()));
            assertThat(solution.solutions()).isEqualTo(Solutions.ONE);
            assertThat(solution.rank()).isEqualTo(n);
            assertThat(solution.doubt()).isEmpty();
            assertThat(error.normwise()).isLessThan(2.3e-16);
            assertThat(solution.forwardError()).isBetween(error.normwise(), 2e-14);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {-1000, 0, 980})
    default void complexUnitsAndRangesChangeNoAnswer(int shift) {
        Random random = new Random(12);
        int n = 9;
        ComplexMatrix a = integers(random, n, n);
        ComplexMatrix x = integers(random, n, 1);
        int spread = shift == 0 ? 200 : 10;
        int[] rows = random.ints(n, shift - spread, shift + spread).toArray();
        int[] columns = random.ints(n, -spread, spread).toArray();
        ComplexSolution solution = complex().solve(scaled(a, rows, columns), scaled(times(a, x), rows, new int[1]));
        assertThat(solution.solutions()).isEqualTo(Solutions.ONE);
        assertThat(solution.doubt()).isEmpty();
        assertThat(relativeError(scaled(solution.x(), columns, new int[1]), x)).isLessThan(1e-15);
    }

    @Test
    default void dependenceOverTheComplexNumbersIsSeen() {
        ComplexMatrix a = ComplexMatrix.rowMajor(2, 2, new double[] {1, 0, 0, 1, 0, 1, -1, 0});
        assertThat(complex().rank(a).rank()).isEqualTo(1);
        assertThat(complex().rank(a).ambiguous()).isFalse();
        ComplexSolution many = complex().solve(a, ComplexMatrix.rowMajor(2, 2, new double[] {1, 0, 1, 0, 0, 1, 1, 0}));
        assertThat(List.of(many.solutions(0), many.solutions(1))).containsExactly(Solutions.MANY, Solutions.NONE);
        assertThat(many.freeUnknowns()).hasSize(1);
    }

    @Test
    default void complexProductsHaveTheirRankAndNullSpaces() {
        Random random = new Random(13);
        for (int trial = 0; trial < Math.max(6, cases(200)); trial++) {
            int m = 2 + random.nextInt(12);
            int n = 2 + random.nextInt(12);
            int r = 1 + random.nextInt(Math.min(m, n) - 1);
            ComplexMatrix a = times(integers(random, m, r), integers(random, r, n));
            ComplexRank rank = complex().rank(a);
            assertThat(rank.rank()).isEqualTo(r);
            assertThat(rank.ambiguous()).isFalse();
            assertNullSpace(a, rank.nullSpace(), n - r);
            assertNullSpace(a.transpose().conjugate(), rank.leftNullSpace(), m - r);

            ComplexMatrix b = times(a, integers(random, n, 1));
            ComplexSolution solution = complex().solve(a, b);
            assertThat(solution.solutions()).isEqualTo(Solutions.MANY);
            assertThat(relativeError(times(a, solution.x()), b)).isLessThan(1e-12);
            assertNullSpace(a, solution.nullSpace(), n - r);
            int[] free = solution.freeUnknowns();
            for (int k = 0; k < n - r; k++) {
                assertThat(solution.x().get(free[k], 0)).isEqualTo(new Complex(0, 0));
                assertThat(solution.nullSpace().get(free[k], k)).isEqualTo(new Complex(1, 0));
            }

            // The shortest best fit is orthogonal to the null space, and its residual to the columns.
            ComplexMatrix noisy = integers(random, m, 1);
            ComplexLeastSquares fit = complex().leastSquares(a, noisy);
            assertThat(List.of(fit.rank(), fit.degreesOfFreedom())).containsExactly(r, m - r);
            ComplexMatrix residual = minus(noisy, times(a, fit.x()));
            assertThat(relativeError(fit.residuals(), residual)).isLessThan(1e-11);
            assertNullSpace(a.transpose().conjugate(), residual, 1);
            assertNullSpace(fit.nullSpace().transpose().conjugate(), fit.x(), 1);
        }
    }

    private void assertNullSpace(ComplexMatrix a, ComplexMatrix basis, int dimension) {
        assertThat(basis.columns()).isEqualTo(dimension);
        assertThat(Oracle.singularValues(ComplexMatrices.inBlocks(basis))[2 * dimension - 1])
                .isGreaterThan(1e-6 * norm1(basis));
        assertThat(norm1(times(a, basis))).isLessThan(1e-11 * norm1(a) * norm1(basis));
    }

    @Test
    default void aComplexMeansStandardErrorIsTheTextbooks() {
        ComplexMatrix ones = ComplexMatrices.of(4, 1, (i, j) -> new Complex(0, 1));
        ComplexMatrix b = ComplexMatrix.rowMajor(4, 1, new double[] {3, 1, 1, 1, 2, 3, 2, -1});
        ComplexLeastSquares fit = complex().leastSquares(ones, b);
        assertThat(fit.x().get(0, 0)).isEqualTo(new Complex(1, -2));
        assertThat(fit.standardErrors().get(0, 0)).isCloseTo(Math.sqrt(10.0 / 3 / 4), within(1e-15));
    }

    @Test
    default void aSingularValueAtTheToleranceIsInDoubt() {
        Random random = new Random(14);
        ComplexMatrix a = ComplexMatrices.random(random, 6, 6);
        double[] values = Oracle.singularValues(ComplexMatrices.inBlocks(a));
        ComplexRank rank = complex().rank(a, Tolerance.absolute(values[8]), false);
        assertThat(rank.ambiguous()).isTrue();
        assertThat(rank.rank()).isBetween(3, 5);
        assertThat(rank.nullSpace().columns()).isEqualTo(6 - rank.rank());
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 16})
    default void eachMemberOfAComplexBatchHasItsStatus(int n) {
        Random random = new Random(15);
        // At the larger order these are several pieces on a CPU.
        int count = 300;
        int size = 2 * n * n;
        double[] matrices = new double[count * size];
        double[] sides = new double[count * 2 * n];
        ComplexMatrix x = integers(random, n, 1);
        for (int k = 0; k < count; k++) {
            ComplexMatrix a =
                    k == 7 ? times(integers(random, n, n - 1), integers(random, n - 1, n)) : integers(random, n, n);
            System.arraycopy(a.transpose().toRowMajor(), 0, matrices, k * size, size);
            System.arraycopy(times(a, x).toRowMajor(), 0, sides, k * 2 * n, 2 * n);
        }
        matrices[290 * size + 1] = Double.NaN;
        ComplexBatchSolution solved = complex()
                .solveBatch(ComplexBatch.columnMajor(count, n, n, matrices), ComplexBatch.rowMajor(count, n, 1, sides));
        assertThat(solved.failures()).containsExactly(7, 290);
        assertThat(List.of(solved.status(7), solved.status(290))).containsExactly(Status.SINGULAR, Status.NON_FINITE);
        assertThat(solved.solution(7).get(0, 0).re()).isNaN();
        IntStream.range(0, count)
                .filter(k -> k != 7 && k != 290)
                .forEach(k -> assertThat(relativeError(solved.solution(k), x)).isLessThan(1e-11));
    }
}
