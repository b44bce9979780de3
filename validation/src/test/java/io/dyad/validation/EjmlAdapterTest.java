package io.dyad.validation;

import static io.dyad.validation.Matrices.row;
import static io.dyad.validation.Matrices.rows;
import static io.dyad.validation.Oracle.assertClose;
import static io.dyad.validation.Oracle.ejml;
import static io.dyad.validation.Oracle.matrix;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dyad.Dyad;
import io.dyad.Matrix;
import io.dyad.Status;
import io.dyad.ejml.DyadEjml;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.decomposition.LUDecomposition_F64;
import org.ejml.interfaces.linsol.LinearSolverDense;
import org.junit.jupiter.api.Test;

/** The adapter beside EJML's own solvers. */
class EjmlAdapterTest {
    private final Random random = new Random(320);
    private final Dyad dyad = Shared.dyad("scalar");
    private final LinearSolverDense<DMatrixRMaj> solver = DyadEjml.linearSolver(dyad);

    private static Matrix solve(LinearSolverDense<DMatrixRMaj> solver, Matrix b) {
        DMatrixRMaj x = new DMatrixRMaj(1, 1);
        solver.solve(ejml(b), x);
        return matrix(x);
    }

    private static Matrix inverse(LinearSolverDense<DMatrixRMaj> solver, int n) {
        DMatrixRMaj inverse = ejml(Matrices.of(n, n, (i, j) -> 7));
        solver.invert(inverse);
        return matrix(inverse);
    }

    /** Fits p₀·exp(p₁t) + p₂, with one solver for all steps, as EJML's programs do. */
    private static Matrix gaussNewton(LinearSolverDense<DMatrixRMaj> solver, boolean normalEquations) {
        Matrix p = Matrix.column(1.5, -0.5, 0);
        for (int step = 0; step < 20; step++) {
            double[] q = p.toRowMajor();
            Matrix jacobian =
                    Matrices.of(30, 3, (i, k) -> k == 2 ? 1 : Math.exp(q[1] * i / 5) * (k == 0 ? 1 : q[0] * i / 5));
            Matrix residual = Matrices.of(
                    30,
                    1,
                    (i, k) -> 2 * Math.exp(-0.7 * i / 5)
                            + 0.3
                            + Math.sin(9 * i) / 100
                            - q[0] * Math.exp(q[1] * i / 5)
                            - q[2]);
            Matrix left = normalEquations ? jacobian.transpose() : Matrix.identity(30);
            assertThat(solver.setA(ejml(left.times(jacobian)))).isTrue();
            p = p.plus(solve(solver, left.times(residual)));
        }
        return p;
    }

    @Test
    void aGaussNewtonFitFindsWhatEjmlsSolversFind() {
        assertClose(gaussNewton(solver, false), Matrix.column(2, -0.7, 0.3), 0.01);
        assertClose(
                gaussNewton(solver, false), gaussNewton(LinearSolverFactory_DDRM.leastSquares(30, 3), false), 1e-13);
        assertClose(gaussNewton(solver, true), gaussNewton(LinearSolverFactory_DDRM.lu(3), true), 1e-13);
    }

    @Test
    void oneSolverTakesEverySizeAndKeepsTheMatrixAsItWasSet() {
        for (int[] shape : new int[][] {{3, 3}, {70, 70}, {40, 9}, {1, 1}, {6, 6}, {5, 1}, {20, 20}}) {
            Matrix a = Matrices.random(random, shape[0], shape[1]);
            Matrix b = Matrices.random(random, shape[0], 1 + shape[1] % 4);
            var host = LinearSolverFactory_DDRM.general(shape[0], shape[1]);
            host.setA(ejml(a));
            // EJML's arrays may be longer than their matrices.
            DMatrixRMaj given = DMatrixRMaj.wrap(shape[0], shape[1], Arrays.copyOf(a.toRowMajor(), 5000));
            given.data[4999] = Double.NaN;
            assertThat(solver.setA(given)).isTrue();
            assertThat(matrix(given)).isEqualTo(a);
            given.fill(1);
            assertClose(solve(solver, b), solve(host, b), 1e-11);
            DMatrixRMaj both = ejml(b);
            solver.solve(both, both);
            assertThat(matrix(both)).isEqualTo(solve(solver, b));
            assertClose(inverse(solver, shape[1]).times(b), solve(host, b), 1e-11);
            double quality = solver.quality();
            if (shape[0] == shape[1]) {
                assertThat(quality).isCloseTo(host.quality(), withinPercentage(1e-6));
                assertThat(solver.<LUDecomposition_F64<DMatrixRMaj>>getDecomposition()
                                .isSingular())
                        .isFalse();
            }
            solver.setA(ejml(Matrices.scaled(a, -900)));
            assertThat(solver.quality()).isPositive().isCloseTo(quality, withinPercentage(1e-6));
            assertClose(Matrices.scaled(solve(solver, b), -900), solve(host, b), 1e-11);
        }
        assertThat(List.of(solver.modifiesA(), solver.modifiesB())).containsOnly(false);
    }

    @Test
    void theFactorsAreEjmlsInEveryShape() {
        LUDecomposition_F64<DMatrixRMaj> lu = DyadEjml.lu(dyad);
        for (int[] shape : new int[][] {{50, 2}, {45, 45}, {4, 4}, {3, 60}, {1, 1}}) {
            Matrix a = Matrices.scaled(Matrices.random(random, shape[0], shape[1]), shape[0] == 4 ? -80 : 0);
            var host = DecompositionFactory_DDRM.lu(shape[0], shape[1]);
            host.decompose(ejml(a));
            assertThat(lu.decompose(ejml(a))).isTrue();
            assertClose(matrix(lu.getLower(null)), matrix(host.getLower(null)), 1e-12);
            assertClose(matrix(lu.getUpper(null)), matrix(host.getUpper(null)), 1e-12);
            assertThat(matrix(lu.getRowPivot(null))).isEqualTo(matrix(host.getRowPivot(null)));
            assertThat(lu.getRowPivotV(null)).isEqualTo(host.getRowPivotV(null));
            assertThat(List.of(lu.isSingular(), lu.inputModified())).containsOnly(false);
            if (shape[0] == shape[1]) {
                assertThat(lu.computeDeterminant().real)
                        .isCloseTo(host.computeDeterminant().real, withinPercentage(1e-9));
                assertThat(host.isSingular()).as("by EJML's absolute threshold").isEqualTo(shape[0] == 4);
            } else {
                assertThatIllegalArgumentException().isThrownBy(lu::computeDeterminant);
            }
        }
        for (Matrix a : List.of(
                Matrices.product(random, 9, 9, 8),
                Matrices.product(random, 9, 5, 4),
                Matrices.product(random, 5, 9, 4))) {
            assertThat(List.of(lu.decompose(ejml(a)), lu.isSingular())).containsOnly(true);
        }
        assertThat(lu.decompose(ejml(rows(row(1, 2), row(3, Double.NaN))))).isFalse();
        assertThat(lu.decompose(ejml(Matrix.identity(0)))).isTrue();
    }

    @Test
    void verdictsAndAnswersAreThoseOfABatch() {
        for (SystemFamily family : SystemFamily.values()) {
            for (int draw = 0; draw < Math.max(4, Shared.draws(40)); draw++) {
                KnownSystem.InUnits system =
                        family.draw(new Units(random, draw % 2 * FamilyContract.DECADES), draw % 4 >= 2);
                int n = system.matrix.rows();
                if (system.matrix.columns() == n) {
                    var batch = dyad.solveBatch(List.of(system.matrix), List.of(system.side));
                    assertThat(solver.setA(ejml(system.matrix)))
                            .as("%s", family)
                            .isEqualTo(batch.status(0) == Status.OK);
                    if (batch.status(0) == Status.OK) {
                        assertClose(solve(solver, system.side), batch.solution(0), 1e-6);
                    }
                }
            }
        }
        // Partial pivoting alone loses every digit here.
        Matrix x = Matrices.random(random, 60, 1);
        assertThat(solver.setA(ejml(Matrices.growth(60)))).isTrue();
        assertClose(solve(solver, Matrices.growth(60).times(x)), x, 1e-7);
    }

    @Test
    void whatCannotBeSolvedIsFalseAndThenNotANumber() {
        for (Matrix a : List.of(
                rows(row(1, 2), row(2, 4)),
                Matrices.of(3, 3, (i, j) -> 0.1 * (3 * i + j + 1)),
                Matrices.product(random, 9, 4, 3),
                rows(row(1, 2), row(Double.NaN, 4)),
                Matrix.column(1, Double.POSITIVE_INFINITY))) {
            assertThat(solver.setA(ejml(a))).isFalse();
            assertThat(solver.quality()).isZero();
            assertThat(solve(solver, Matrices.random(random, a.rows(), 2)))
                    .isEqualTo(Matrices.of(a.columns(), 2, (i, j) -> Double.NaN));
        }
    }

    @Test
    void aSideThatIsNotFiniteSpoilsOnlyItself() {
        for (Matrix a :
                List.of(Matrices.diagonal(2, 1), Matrices.diagonal(2, 1e-30), rows(row(2, 0), row(0, 1), row(0, 0)))) {
            solver.setA(ejml(a));
            DMatrixRMaj b = ejml(Matrices.of(a.rows(), 2, (i, j) -> i == 0 ? 6 : j == 0 ? Double.NaN : 0));
            DMatrixRMaj x = new DMatrixRMaj(2, 2);
            solver.solve(b, x);
            assertThat(matrix(x)).isEqualTo(rows(row(Double.NaN, 3), row(Double.NaN, 0)));
            assertThat(b.get(1, 0)).isNaN();
        }
        solver.setA(ejml(Matrix.column(1e-200)));
        assertThat(solve(solver, Matrix.column(1e200)).get(0, 0)).isNaN();
    }

    @Test
    void misuseThrowsWhatEjmlThrows() {
        assertThatThrownBy(() -> inverse(solver, 2)).hasMessageContaining("setA");
        for (var each : List.of(solver, LinearSolverFactory_DDRM.lu(3))) {
            each.setA(ejml(Matrix.identity(3)));
            assertThatIllegalArgumentException().isThrownBy(() -> solve(each, Matrix.column(1, 2)));
            assertThatIllegalArgumentException().isThrownBy(() -> inverse(each, 2));
        }
        for (var each : List.of(solver, LinearSolverFactory_DDRM.leastSquares(2, 3))) {
            assertThatIllegalArgumentException().isThrownBy(() -> each.setA(new DMatrixRMaj(2, 3)));
        }
    }
}
