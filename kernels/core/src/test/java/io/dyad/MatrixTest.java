package io.dyad;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MatrixTest {
    private static final Matrix A = Matrix.of(new double[][] {{1, -2, 3}, {4, 5, -6}});

    @Test
    void everyLayoutWrapsWithoutCopying() {
        double[] data = {9, 1, 4, 9, -2, 5, 9, 3, -6};
        Matrix window = Matrix.columnMajor(2, 3, data, 1, 3);
        assertThat(window).isEqualTo(A).hasSameHashCodeAs(A);
        assertThat(Matrix.rowMajor(3, 2, data, 1, 3)).isEqualTo(A.transpose());
        assertThat(Matrix.columnMajor(2, 3, new double[] {1, 4, -2, 5, 3, -6}).toArray())
                .isDeepEqualTo(A.toArray());
        data[1] = 7;
        assertThat(window.get(0, 0)).isEqualTo(7);
    }

    @Test
    void rowsColumnsBlocksAndTheDiagonalAreViews() {
        double[] data = {9, 1, 4, 9, -2, 5, 9, 3, -6};
        for (Matrix a : List.of(A, Matrix.columnMajor(2, 3, data, 1, 3))) {
            assertThat(a.rowAt(1)).isEqualTo(Matrix.column(4, 5, -6).transpose());
            assertThat(a.columnAt(2)).isEqualTo(Matrix.column(3, -6));
            assertThat(a.block(0, 1, 2, 2)).isEqualTo(Matrix.of(new double[][] {{-2, 3}, {5, -6}}));
            assertThat(a.block(0, 1, 2, 2).diagonal()).isEqualTo(Matrix.column(-2, -6));
            assertThat(List.of(a.diagonal(), a.transpose().diagonal())).containsOnly(Matrix.column(1, 5));
            assertThat(a.block(2, 3, 0, 0).diagonal()).isEqualTo(Matrix.column());
            assertThatThrownBy(() -> a.rowAt(2))
                    .isInstanceOf(IndexOutOfBoundsException.class)
                    .hasMessageContainingAll("2x3", "row 2");
            assertThatThrownBy(() -> a.columnAt(-1)).hasMessageContaining("column -1");
            assertThatThrownBy(() -> a.block(1, 1, 1, Integer.MAX_VALUE)).isInstanceOf(IndexOutOfBoundsException.class);
        }
        Matrix window = Matrix.columnMajor(2, 3, data, 1, 3);
        List<Matrix> views = List.of(window.rowAt(0), window.columnAt(0), window.block(0, 0, 1, 2), window.diagonal());
        data[1] = 7;
        assertThat(views).allMatch(view -> view.get(0, 0) == 7);
    }

    /** No backend is on the class path here. */
    @Test
    void aLargeProductNeedsNoBackendAndSeesNoInterrupt() {
        Matrix a = Matrix.rowMajor(
                150, 150, IntStream.range(0, 150 * 150).asDoubleStream().toArray());
        Thread.currentThread().interrupt();
        Matrix product = a.times(a.transpose());
        assertThat(Thread.interrupted()).isTrue();
        assertThat(product.columnAt(149)).isEqualTo(a.times(a.rowAt(149).transpose()));
    }

    @Test
    void arithmetic() {
        assertThat(A.times(A.transpose())).isEqualTo(Matrix.of(new double[][] {{14, -24}, {-24, 77}}));
        assertThat(A.transpose().times(Matrix.column(1, 1))).isEqualTo(Matrix.column(5, 3, -3));
        assertThat(A.plus(A)).isEqualTo(A.times(2));
        assertThat(A.times(3).minus(A)).isEqualTo(A.times(2));
    }

    @Test
    void normsInAnyRange() {
        assertThat(List.of(A.norm1(), A.normInfinity(), A.normMax())).containsExactly(9.0, 15.0, 6.0);
        for (double unit : new double[] {1, 0x1p1000, 0x1p-1060}) {
            assertThat(Matrix.column(3 * unit, 4 * unit).normFrobenius()).isEqualTo(5 * unit);
        }
        assertThat(Matrix.column(1, Double.NaN, 2).normMax()).isNaN();
    }

    @Test
    void misuseNamesTheFigures() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Matrix.of(new double[][] {{1, 2}, {3}}))
                .withMessageContaining("row 1 has 1");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Matrix.rowMajor(2, 3, new double[5]))
                .withMessageContainingAll("6", "5");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Matrix.rowMajor(65536, 65536, new double[0]))
                .withMessageContaining("limit");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Matrix.rowMajor(3, 1, new double[9], 0, Integer.MAX_VALUE))
                .withMessageContaining("4294967295");
        assertThatIllegalArgumentException().isThrownBy(() -> A.times(A)).withMessageContaining("2x3 by 2x3");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> A.plus(A.transpose()))
                .withMessageContaining("2x3 and 3x2");
        assertThatThrownBy(() -> A.get(0, 3)).isInstanceOf(IndexOutOfBoundsException.class);
    }
}
