package io.dyad.validation;

import static io.dyad.validation.Oracle.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.dyad.Matrix;
import io.dyad.commonsmath.DyadCommonsMath;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularMatrixException;
import org.junit.jupiter.api.Test;

/** The adapter beside the decompositions of Commons Math. Nothing in that library takes a solver, so its users' own loops do. */
class CommonsMathAdapterTest {
    private final Random random = new Random(323);

    private static DecompositionSolver dyad(RealMatrix a) {
        return DyadCommonsMath.solver(Shared.dyad("scalar"), a);
    }

    private static DecompositionSolver lu(RealMatrix a) {
        return new LUDecomposition(a).getSolver();
    }

    private static RealMatrix real(Matrix a) {
        return MatrixUtils.createRealMatrix(a.toArray());
    }

    private static Matrix matrix(RealMatrix a) {
        return Matrix.of(a.getData());
    }

    /** Backward Euler steps of heat along a rod, all on one solver, with every coefficient in some unit. */
    private static Matrix cool(Function<RealMatrix, DecompositionSolver> decompose, double unit) {
        DecompositionSolver solver = decompose.apply(real(Matrices.of(
                70, 70, (i, j) -> unit * (i == j ? 21 : Math.abs(i - j) == 1 ? -10 : 0))));
        RealVector heat = new ArrayRealVector(70);
        heat.setEntry(20, 1);
        for (int step = 0; step < 30; step++) {
            heat = solver.solve(heat.mapMultiply(unit));
        }
        return Matrix.column(heat.toArray());
    }

    @Test
    void anImplicitIntegratorStepsAsWithLuAndInAnyUnit() {
        Matrix expected = cool(CommonsMathAdapterTest::lu, 1);
        assertClose(cool(CommonsMathAdapterTest::dyad, 1), expected, 1e-12);
        assertClose(cool(CommonsMathAdapterTest::dyad, 1e-13), expected, 1e-12);
        assertThatThrownBy(() -> cool(CommonsMathAdapterTest::lu, 1e-13)).isInstanceOf(SingularMatrixException.class);
    }

    @Test
    void solversAgreeInEveryShapeOnManyThreadsAndKeepTheMatrixAsItWas() {
        for (int[] shape : new int[][] {{3, 3}, {70, 70}, {30, 4}}) {
            for (double unit : new double[] {1, 1e-10}) {
                Matrix plain = Matrices.random(random, shape[0], shape[1]);
                RealMatrix a = real(Matrices.of(shape[0], shape[1], (i, j) -> plain.get(i, j) * (j == 1 ? unit : 1)));
                RealMatrix b = real(Matrices.random(random, shape[0], 3));
                DecompositionSolver host = new QRDecomposition(a).getSolver();
                DecompositionSolver solver = dyad(a);
                a.setEntry(0, 0, 99);
                assertThat(solver.isNonSingular()).isTrue();
                assertClose(matrix(solver.getInverse()), matrix(host.getInverse()), 1e-10);
                IntStream.range(0, 16)
                        .parallel()
                        .forEach(k -> assertClose(matrix(solver.solve(b)), matrix(host.solve(b)), 1e-10));
            }
        }
    }

    @Test
    void failuresAreTheHostsOwn() {
        RealMatrix singular = real(Matrix.of(new double[][] {{1, 2}, {2, 4}}));
        for (Consumer<DecompositionSolver> call : List.<Consumer<DecompositionSolver>>of(
                DecompositionSolver::getInverse,
                solver -> solver.solve(new ArrayRealVector(2)),
                solver -> solver.solve(new ArrayRealVector(3)),
                solver -> solver.solve(real(Matrix.identity(3))))) {
            Throwable expected = catchThrowable(() -> call.accept(lu(singular)));
            assertThatThrownBy(() -> call.accept(dyad(singular)))
                    .isInstanceOf(expected.getClass())
                    .hasMessage(expected.getMessage());
        }
        RealMatrix spoilt = real(Matrices.diagonal(1, Double.NaN));
        assertThat(dyad(spoilt).solve(new ArrayRealVector(2, 1)).isNaN()).isTrue();
        assertThat(lu(spoilt).solve(new ArrayRealVector(2, 1)).isNaN()).isTrue();
    }

    @Test
    void aLargeSingularMatrixIsRefusedWhereTheThresholdLetsItThrough() {
        RealMatrix a = real(Matrices.product(random, 8, 8, 7).times(1e9));
        assertThat(lu(a).isNonSingular()).isTrue();
        assertThat(dyad(a).isNonSingular()).isFalse();
        assertThatThrownBy(() -> dyad(real(Matrices.product(random, 9, 4, 3))).getInverse())
                .isInstanceOf(SingularMatrixException.class);
    }
}
