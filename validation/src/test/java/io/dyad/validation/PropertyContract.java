package io.dyad.validation;

import static org.assertj.core.api.Assertions.assertThat;

import io.dyad.Lu;
import io.dyad.Matrix;
import io.dyad.Pivoting;
import io.dyad.Solution;
import io.dyad.Solutions;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** Laws that hold for any matrix. Small integers give the ties, zeros and exact singularity that random reals lack. */
interface PropertyContract extends OnBackend {
    @Provide
    default Arbitrary<Matrix> integerMatrices() {
        Arbitrary<Integer> sizes = Arbitraries.integers().between(0, 18);
        return sizes.flatMap(m -> sizes.flatMap(n -> Arbitraries.integers()
                .between(-2, 2)
                .list()
                .ofSize(m * n)
                .map(entries -> Matrices.of(m, n, (i, j) -> entries.get(i * n + j)))));
    }

    @Property(seed = "1", tries = 100)
    default void factorsRebuildTheMatrixAndLeaveItAlone(@ForAll("integerMatrices") Matrix a) {
        double[] data = a.toRowMajor();
        for (Pivoting pivoting : List.of(Pivoting.PARTIAL, Pivoting.ROOK, Pivoting.COMPLETE)) {
            Lu lu = dyad().lu(Matrix.rowMajor(a.rows(), a.columns(), data), pivoting);
            ratios().factors(a.toString(), a, lu.lower(), lu.upper(), lu.rowOrder(), lu.columnOrder());
        }
        assertThat(data).isEqualTo(a.toRowMajor());
    }

    @Property(seed = "2", tries = 100)
    default void theRankIsThatOfTheTransposeAndOfTheSingularValues(@ForAll("integerMatrices") Matrix a) {
        int rank = dyad().rankFactorization(a).rank();
        assertThat(dyad().rankFactorization(a.transpose()).rank()).isEqualTo(rank);
        assertThat(Oracle.clearRank(a, 1e-11)).hasValue(rank);
    }

    @Property(seed = "3", tries = 100)
    default void aSystemMadeFromASolutionHasOne(@ForAll("integerMatrices") Matrix a) {
        double[] data = a.toRowMajor();
        Matrix b = Oracle.times(a, Matrices.of(a.columns(), 1, (i, j) -> i + 1));
        Solution solution = dyad().solve(Matrix.rowMajor(a.rows(), a.columns(), data), b);
        assertThat(solution.solutions()).isNotEqualTo(Solutions.NONE);
        Oracle.assertProduct(a, solution.x(), b, 1e-13);
        assertThat(data).isEqualTo(a.toRowMajor());
    }
}
