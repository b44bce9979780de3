package io.dyad.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dyad.BatchRank;
import io.dyad.Matrix;
import io.dyad.RankFactorization;
import io.dyad.Tolerance;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Ranks at orders where the blocked LU proposes the pivots, on every backend. */
interface BlockedRankContract extends OnBackend {
    int ORDER = 260;

    private RankFactorization assertSound(Matrix a, int rank) {
        RankFactorization f = dyad().rankFactorization(a);
        assertThat(List.of(f.rank(), f.ambiguous())).containsExactly(rank, false);
        assertThat(a.minus(dyad().multiply(f.left(), f.right())).normMax()).isLessThan(1e-12 * a.normMax());
        assertThat(f.left().normMax()).isEqualTo(1);
        Matrix right = f.right();
        double[] pivots = f.pivotMagnitudes();
        for (int k = 0; k < rank; k++) {
            assertThat(right.rowAt(k).normMax()).isLessThanOrEqualTo(8 * pivots[k]);
        }
        assertThat(f.nullSpace().normMax()).isLessThan(10);
        assertThat(dyad().multiply(a, f.nullSpace()).normMax()).isLessThan(1e-11 * a.normMax());
        return f;
    }

    /** The rank ends at the start of a panel, just inside one, and just before the end. */
    @ParameterizedTest
    @CsvSource({
        "260, 260, 260",
        "260, 260, 259",
        "270, 260, 128",
        "260, 330, 131",
        "260, 400, 260",
        "400, 260, 260",
        "260, 260, 33"
    })
    default void productsOfEveryShape(int m, int n, int rank) {
        assertSound(Matrices.product(new Random(150), m, n, rank), rank);
    }

    @Test
    default void columnsInUnitsAndDependentColumnsAmongTheOthers() {
        Random random = new Random(151);
        Matrix base = Matrices.integers(random, ORDER, ORDER, 9);
        int[] units = random.ints(ORDER, 0, 10).toArray();
        assertSound(Matrices.of(ORDER, ORDER, (i, j) -> Math.scalb(base.get(i, j), units[j])), ORDER);
        RankFactorization f = assertSound(
                Matrices.of(
                        ORDER, ORDER, (i, j) -> j % 100 == 99 ? base.get(i, j - 1) - base.get(i, 3) : base.get(i, j)),
                ORDER - 2);
        assertThat(f.freeColumns()).containsExactly(99, 199);
    }

    /** Partial pivoting doubles the last column at each step. */
    @Test
    default void growthFailsTheCheck() {
        assertSound(Matrices.growth(ORDER), ORDER);
    }

    /** Each pivot passes, and together they make a basis whose coordinates reach 10⁹. The search takes the larger diagonal. */
    @Test
    default void loosePivotsAlongAChainAreTakenBack() {
        Matrix chain = Matrices.of(ORDER, ORDER + 1, (i, j) -> j == i ? 1 : j == i + 1 ? -1.1 : 0);
        assertThat(assertSound(chain, ORDER).smallestKept()).isGreaterThan(0.05);
    }

    /** A value a few times the tolerance must not pass for rounding, though rounding leaves a remainder as large. */
    @Test
    default void aSmallSingularValueIsToldFromRounding() {
        Random random = new Random(152);
        Matrix a = Matrices.product(random, ORDER, ORDER, 200);
        RankFactorization plain = dyad().rankFactorization(a);
        Matrix left = plain.leftNullSpace().columnAt(0);
        Matrix right = plain.nullSpace().columnAt(0);
        double size = 5 * plain.tolerance() / (left.normFrobenius() * right.normFrobenius());
        Matrix raised = Matrices.of(ORDER, ORDER, (i, j) -> a.get(i, j) + size * left.get(i, 0) * right.get(j, 0));
        BatchRank both = dyad().rankBatch(List.of(a, raised));
        assertThat(List.of(plain.rank(), both.rank(0), both.rank(1))).containsExactly(200, 200, 201);
        assertThat(List.of(both.ambiguous(0), both.ambiguous(1))).containsExactly(false, true);
    }

    @Test
    default void aToleranceStopsItAndTheRemainderIsWhatIsDropped() {
        Random random = new Random(153);
        Matrix a = Matrices.product(random, ORDER, ORDER, 150)
                .plus(Matrices.scaled(Matrices.random(random, ORDER, ORDER), -40));
        RankFactorization f = dyad().rankFactorization(a, Tolerance.relative(1e-7));
        assertThat(f.rank()).isEqualTo(150);
        assertThat(a.minus(dyad().multiply(f.left(), f.right())).normFrobenius())
                .isCloseTo(f.largestDropped(), within(0.01 * f.largestDropped()));
    }
}
