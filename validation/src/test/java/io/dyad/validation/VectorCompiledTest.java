package io.dyad.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.dyad.Batch;
import io.dyad.BatchSolution;
import io.dyad.Dyad;
import io.dyad.Lu;
import io.dyad.Matrix;
import io.dyad.RankFactorization;
import io.dyad.Solution;
import io.dyad.Status;
import io.dyad.Workspace;
import io.dyad.vector.internal.VectorBackend;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/**
 * The main jobs on the processor's own instructions, few enough for an emulator. Until the JIT has compiled it, vector code
 * is the same Java everywhere, so the checks wait for that: it shows in that nothing is allocated any more.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class VectorCompiledTest {
    /** Under a vector, around the tile's rows and columns, past the unblocked limit, and past one panel. */
    private static final int[] ORDERS = {1, 3, 4, 5, 7, 8, 9, 16, 17, 31, 32, 33, 47, 70, 141};

    /** Whole groups of lanes and a part of one, at every width. */
    private static final int MEMBERS = 19;

    private final Ratios ratios = new Ratios();
    private Dyad dyad;

    @BeforeAll
    void waitForTheCompiler() {
        Shared.assumeAvailable("vector");
        dyad = Dyad.builder().backend("vector").threads(1).build();
        Random random = new Random(90);
        int n = 71;
        double[] a = Matrices.random(random, n, n).toRowMajor();
        double[] lu = new double[n * n];
        double[] x = new double[n * n];
        int[] pivots = new int[n];
        Batch members =
                Members.batch(MEMBERS, k -> k % 2 == 0 ? Matrices.random(random, 9, 9) : Members.stiff(random, 9));
        Batch sides = BatchContract.random(random, MEMBERS, 9, 1);
        Status[] statuses = new Status[MEMBERS];
        Workspace workspace = dyad.workspace();
        Allocation.assertOnceWarm(0, () -> {
            System.arraycopy(a, 0, lu, 0, n * n);
            System.arraycopy(a, 0, x, 0, n * n);
            workspace.factor(n, n, lu, 0, n, pivots);
            workspace.solve(n, lu, 0, n, pivots, 15, x, 0, n);
            workspace.solve(n, lu, 0, n, pivots, 1, x, 0, 1);
            workspace.solveBatch(members, sides, x, statuses);
        });
    }

    /** The scripts that choose a processor or a width look for this line. */
    @AfterAll
    void sayWhatRan() {
        if (dyad != null) {
            dyad.close();
            System.out.printf(
                    "ran %s on %s, JDK %d, %s, processors: %d%n",
                    dyad.backend(),
                    System.getProperty("os.arch"),
                    Runtime.version().feature(),
                    new VectorBackend().devices().get(0),
                    Runtime.getRuntime().availableProcessors());
        }
    }

    @Test
    void factorsAndSolves() {
        Random random = new Random(91);
        for (int n : ORDERS) {
            for (Matrix a : List.of(Matrices.random(random, n + 13, n), Matrices.random(random, n / 2 + 1, n))) {
                Lu lu = dyad.lu(a);
                ratios.factors("order " + n, a, lu.lower(), lu.upper(), lu.rowOrder(), lu.columnOrder());
                assertThat(lu.lower().normMax()).isLessThanOrEqualTo(1);
            }
            Matrix a = Matrices.columnMajor(Matrices.random(random, n, n));
            Lu lu = dyad.lu(a);
            assertThat(lu.backend()).isEqualTo("vector");
            for (int sides : new int[] {1, 15}) {
                Matrix b = Matrices.random(random, n, sides);
                ratios.residual("order " + n, a, lu.solve(b), b);
                ratios.residual("transposed, order " + n, a.transpose(), lu.solveTransposed(b), b);
            }
            Matrix whole =
                    Matrices.integers(random, n, n, 99).plus(Matrix.identity(n).times(0.5));
            Matrix x = Matrices.integers(random, n, 15, 99);
            assertThat(dyad.solve(whole, Oracle.times(whole, x)).x())
                    .as("refined, order " + n)
                    .isEqualTo(x);
        }
    }

    /** An emulator takes long over the floats' first calls, so this waits for the long run. */
    @Test
    void solvesOnFloats() {
        assumeTrue(Shared.LONG, "the float kernels have a quick test of their own");
        Random random = new Random(94);
        int n = 331;
        Matrix a = Matrices.integers(random, n, n, 99).plus(Matrix.identity(n).times(999));
        Matrix x = Matrices.of(n, 1, (i, j) -> 1 + random.nextInt(99));
        for (int round = 0; round < 10; round++) {
            Solution found = dyad.solve(round % 2 == 0 ? a : Matrices.columnMajor(a), Oracle.times(a, x));
            assertThat(List.of(found.method(), found.x())).isEqualTo(List.of("mixed lu", x));
        }
    }

    @Test
    void ranks() {
        Random random = new Random(92);
        for (int n : ORDERS) {
            Matrix a = Matrices.product(random, n, n + 3, 2 * n / 3);
            RankFactorization f = dyad.rankFactorization(a);
            assertThat(f.rank()).isEqualTo(2 * n / 3);
            Oracle.assertProduct(f.left(), f.right(), a, 1e-14);
        }
    }

    @Test
    void batches() {
        Random random = new Random(93);
        int singular = 5;
        for (int n : new int[] {2, 3, 4, 5, 8, 9, 17, 33, 53}) {
            Batch a = BatchContract.random(random, MEMBERS, n, n);
            Batch b = BatchContract.random(random, MEMBERS, n, 1 + n % 5);
            Arrays.fill(a.data(), singular * n * n, singular * n * n + n, 0);
            BatchSolution solved = dyad.solveBatch(a, b);
            assertThat(solved.failures()).containsExactly(singular);
            for (int k = 0; k < MEMBERS; k++) {
                if (k != singular) {
                    ratios.residual("batch of order " + n, a.get(k), solved.solution(k), b.get(k));
                }
            }
        }
    }
}
