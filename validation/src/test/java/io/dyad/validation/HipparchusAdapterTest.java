package io.dyad.validation;

import static io.dyad.validation.Oracle.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.dyad.Matrix;
import io.dyad.hipparchus.DyadHipparchus;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.exception.MathIllegalStateException;
import org.hipparchus.filtering.kalman.Measurement;
import org.hipparchus.filtering.kalman.ProcessEstimate;
import org.hipparchus.filtering.kalman.linear.LinearEvolution;
import org.hipparchus.filtering.kalman.linear.LinearKalmanFilter;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.CholeskyDecomposer;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.LUDecomposer;
import org.hipparchus.linear.MatrixDecomposer;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposer;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.nonlinear.vector.leastsquares.EvaluationRmsChecker;
import org.hipparchus.optim.nonlinear.vector.leastsquares.GaussNewtonOptimizer;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresBuilder;
import org.junit.jupiter.api.Test;

/** The adapter beside Hipparchus's own decomposers, in its filter and its optimizer. */
class HipparchusAdapterTest {
    private static final MatrixDecomposer LU = new LUDecomposer(1e-11);
    private static final MatrixDecomposer QR = new QRDecomposer(1e-11);

    private final Random random = new Random(321);
    private final MatrixDecomposer dyad = DyadHipparchus.decomposer(Shared.dyad("scalar"));

    private static RealMatrix real(Matrix a) {
        return MatrixUtils.createRealMatrix(a.toArray());
    }

    private static Matrix matrix(RealMatrix a) {
        return Matrix.of(a.getData());
    }

    private record Reading(double getTime, RealVector getValue, RealMatrix getCovariance) implements Measurement {}

    /** Tracks a position and its rate from readings of both, the second in its own unit. */
    private static Matrix track(MatrixDecomposer decomposer, double unit) {
        Random noise = new Random(322);
        var filter = new LinearKalmanFilter<Reading>(
                decomposer,
                reading -> new LinearEvolution(
                        real(Matrix.of(new double[][] {{1, 1}, {0, 1}})),
                        null,
                        null,
                        real(Matrices.diagonal(1e-4, 1e-4)),
                        real(Matrices.diagonal(1, unit))),
                new ProcessEstimate(0, new ArrayRealVector(2), real(Matrices.diagonal(9, 9))));
        for (int t = 1; t <= 50; t++) {
            double[] values = {3 * t + noise.nextGaussian() / 2, (3 + noise.nextGaussian() / 2) * unit};
            filter.estimationStep(
                    new Reading(t, new ArrayRealVector(values), real(Matrices.diagonal(0.25, 0.25 * unit * unit))));
        }
        return Matrix.column(filter.getCorrected().getState().toArray());
    }

    @Test
    void aKalmanFilterTracksAsWithCholeskyAndInAnyUnit() {
        Matrix expected = track(new CholeskyDecomposer(1e-12, 1e-15), 1);
        assertClose(expected, Matrix.column(150, 3), 0.01);
        assertClose(track(dyad, 1), expected, 1e-14);
        assertClose(track(dyad, 1e-12), expected, 1e-14);
        assertThatThrownBy(() -> track(LU, 1e-12)).hasMessageContaining("singular");
    }

    /** Fits p₀·exp(p₁t) + p₂·weight. */
    private static Matrix fit(MatrixDecomposer decomposer, boolean normalEquations, double weight) {
        var problem = new LeastSquaresBuilder()
                .start(new double[] {1.5, -0.5, 0})
                .target(IntStream.range(0, 30)
                        .mapToDouble(i -> 2 * Math.exp(-0.7 * i / 5) + 0.3 + Math.sin(9 * i) / 100)
                        .toArray())
                .model(
                        p -> IntStream.range(0, 30)
                                .mapToDouble(i -> p[0] * Math.exp(p[1] * i / 5) + p[2] * weight)
                                .toArray(),
                        p -> Matrices.of(
                                        30,
                                        3,
                                        (i, k) ->
                                                k == 2 ? weight : Math.exp(p[1] * i / 5) * (k == 0 ? 1 : p[0] * i / 5))
                                .toArray())
                .checker(new EvaluationRmsChecker(1e-13))
                .maxEvaluations(99)
                .maxIterations(99)
                .build();
        return Matrix.column(new GaussNewtonOptimizer(decomposer, normalEquations)
                .optimize(problem)
                .getPoint()
                .toArray());
    }

    @Test
    void gaussNewtonFitsAsWithQrAndLu() {
        assertClose(fit(dyad, false, 1), Matrix.column(2, -0.7, 0.3), 0.01);
        assertClose(fit(dyad, false, 1), fit(QR, false, 1), 1e-9);
        assertClose(fit(dyad, true, 1), fit(LU, true, 1), 1e-9);
        for (MatrixDecomposer decomposer : List.of(dyad, QR)) {
            assertThatThrownBy(() -> fit(decomposer, false, 0))
                    .isInstanceOf(MathIllegalStateException.class)
                    .hasMessageContaining("singular");
        }
    }

    /** Above 4096 entries the host keeps a matrix in blocks. */
    @Test
    void solversAgreeInEveryShapeAndKeepTheMatrixAsItWas() {
        for (int[] shape : new int[][] {{1, 1}, {6, 6}, {70, 70}, {70, 5}}) {
            RealMatrix a = real(Matrices.random(random, shape[0], shape[1]));
            RealMatrix b = real(Matrices.random(random, shape[0], shape[0]));
            DecompositionSolver host = QR.decompose(a);
            DecompositionSolver solver = dyad.decompose(a);
            a.setEntry(0, 0, 99);
            Matrix before = matrix(b);
            assertClose(matrix(solver.solve(b)), matrix(host.solve(b)), 1e-11);
            assertClose(matrix(solver.getInverse()), matrix(host.getInverse()), 1e-11);
            RealVector side = b.getColumnVector(0);
            assertClose(
                    Matrix.column(solver.solve(side).toArray()),
                    Matrix.column(host.solve(side).toArray()),
                    1e-11);
            assertThat(List.of(matrix(b), Matrix.column(side.toArray()))).containsExactly(before, before.columnAt(0));
            assertThat(List.of(solver.getRowDimension(), solver.getColumnDimension(), solver.isNonSingular()))
                    .isEqualTo(List.of(shape[0], shape[1], true));
        }
        assertThat(matrix(dyad.decompose(real(Matrix.of(new double[][] {{1, 1}})))
                        .getInverse()))
                .isEqualTo(Matrix.column(0.5, 0.5));
    }

    /** As at the end of a fit, where the step is all rounding. */
    @Test
    void noSideMakesASoundMatrixSingular() {
        for (int draw = 0; draw < Shared.draws(300); draw++) {
            Matrix a = Matrices.withSingularValues(random, 12, 4, Matrices.graded(4, Math.pow(10, draw % 13)));
            DecompositionSolver solver = dyad.decompose(real(a));
            Matrix left = Matrices.random(random, 12, 1);
            for (int step = 0; step < 4; step++) {
                left = left.minus(a.times(matrix(solver.solve(real(left)))));
            }
            assertThat(a.transpose().times(left).normMax()).isLessThan(1e-8);
        }
        RealMatrix noisy = real(Matrix.of(new double[][] {{0.8, 1.2e-16}, {0.3, -6e-17}, {0.5, 2e-17}}));
        assertThat(dyad.decompose(noisy).isNonSingular()).isFalse();
        assertThatThrownBy(() -> dyad.decompose(noisy).getInverse()).hasMessageContaining("singular");
    }

    @Test
    void failuresAreTheHostsOwn() {
        RealMatrix singular = real(Matrix.of(new double[][] {{1, 2}, {2, 4}}));
        assertThat(dyad.decompose(singular).isNonSingular()).isFalse();
        for (Consumer<DecompositionSolver> call : List.<Consumer<DecompositionSolver>>of(
                DecompositionSolver::getInverse,
                solver -> solver.solve(new ArrayRealVector(2)),
                solver -> solver.solve(new ArrayRealVector(3)),
                solver -> solver.solve(real(Matrix.identity(3))))) {
            Throwable expected = catchThrowable(() -> call.accept(LU.decompose(singular)));
            assertThatThrownBy(() -> call.accept(dyad.decompose(singular)))
                    .isInstanceOf(MathIllegalArgumentException.class)
                    .hasMessage(expected.getMessage());
        }
    }
}
