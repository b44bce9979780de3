package io.dyad.validation;

import static org.assertj.core.api.Assertions.assertThat;

import io.dyad.Matrix;
import io.dyad.internal.cpu.BandLu;
import io.dyad.internal.cpu.BlockedCholesky;
import io.dyad.internal.cpu.RowSwaps;
import io.dyad.internal.cpu.Safeguards;
import io.dyad.internal.run.CpuContext;
import io.dyad.internal.run.Progress;
import io.dyad.internal.run.Scratch;
import io.dyad.internal.run.View;
import io.dyad.spi.Blocking;
import io.dyad.spi.Engine;
import io.dyad.spi.Primitives;
import io.dyad.spi.Settings;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** An outside backend may pick any block sizes, and may count on tiles that keep within them. */
class AnyBlockingTest {
    private static final class Strict extends Primitives {
        private final int packedStride;

        Strict(Blocking blocking, int packedStride) {
            super(blocking, false);
            this.packedStride = packedStride;
        }

        @Override
        public int packedStride() {
            return packedStride;
        }

        private void requireTile(int rows, int columns, int depth) {
            Blocking limits = blocking();
            if (rows < 1
                    || rows > limits.tileRows()
                    || columns < 1
                    || columns > limits.tileColumns()
                    || columns % limits.lanes() != 0
                    || depth > limits.depth()) {
                throw new AssertionError(rows + "x" + columns + ", " + depth + " deep, is no tile of " + limits);
            }
        }

        @Override
        public void subtractTile(
                int rows,
                int columns,
                int depth,
                double[] a,
                int aAt,
                int aStride,
                double[] b,
                int bAt,
                int bStride,
                double[] c,
                int cAt,
                int cStride) {
            requireTile(rows, columns, depth);
            super.subtractTile(rows, columns, depth, a, aAt, aStride, b, bAt, bStride, c, cAt, cStride);
        }

        @Override
        public void substituteTile(
                int rows,
                int columns,
                double[] t,
                int tAt,
                int tRowStep,
                int tColumnStep,
                boolean unit,
                double[] x,
                int xAt,
                int xStride) {
            requireTile(rows, columns, 0);
            super.substituteTile(rows, columns, t, tAt, tRowStep, tColumnStep, unit, x, xAt, xStride);
        }
    }

    private static Primitives draw(Random random) {
        int lanes = 1 + random.nextInt(5);
        int tileColumns = lanes * (1 + random.nextInt(3));
        int leaf = 1 + random.nextInt(9);
        int depth = leaf + (random.nextBoolean() ? 0 : random.nextInt(30));
        Blocking blocking = new Blocking(
                1 + random.nextInt(9), tileColumns, lanes, depth, tileColumns * (1 + random.nextInt(4)), leaf, 0);
        return new Strict(blocking, random.nextBoolean() ? 0 : depth + random.nextInt(3));
    }

    @Test
    void factorsAndSolves() {
        Random random = new Random(141);
        Ratios ratios = new Ratios();
        for (int draw = 0; draw < Shared.draws(300); draw++) {
            Primitives primitives = draw(random);
            String what = primitives.blocking().toString();
            int n = 1 + random.nextInt(70);
            try (Engine engine =
                    Engine.onCpu(new Settings(1, null, null, null, Long.MAX_VALUE, true), flops -> primitives)) {
                for (int[] shape : new int[][] {{n, n}, {n + random.nextInt(700), n}, {n, n + random.nextInt(200)}}) {
                    Matrix a = Matrices.random(random, shape[0], shape[1]);
                    double[] lu = a.toRowMajor();
                    int[] pivots = new int[n];
                    engine.factor(a.rows(), a.columns(), lu, 0, a.columns(), pivots, false);
                    checkFactors(ratios, what, a, Matrix.rowMajor(a.rows(), a.columns(), lu), pivots);
                    if (a.rows() == a.columns()) {
                        Matrix b = Matrices.random(random, n, 1 + random.nextInt(80));
                        double[] x = b.toRowMajor();
                        boolean transposed = random.nextBoolean();
                        engine.solve(n, lu, 0, n, pivots, false, transposed, b.columns(), x, 0, b.columns());
                        ratios.residual(what, transposed ? a.transpose() : a, Matrix.rowMajor(n, b.columns(), x), b);
                    }
                }
            }
        }
    }

    @Test
    void definiteMatricesAndBands() {
        Random random = new Random(142);
        Ratios ratios = new Ratios();
        for (int draw = 0; draw < Shared.draws(300); draw++) {
            Primitives primitives = draw(random);
            String what = primitives.blocking().toString();
            int n = 40 + random.nextInt(60);
            Matrix a = Matrices.definite(random, n);
            Matrix b = Matrices.random(random, n, 1 + random.nextInt(5));
            int below = 1 + random.nextInt(9);
            int above = random.nextInt(9);
            Matrix band = Matrices.band(Matrices.random(random, n, n), below, above);
            boolean transposed = random.nextBoolean();
            try (CpuContext host =
                    new CpuContext(new Settings(1, null, null, null, Long.MAX_VALUE, true), flops -> primitives)) {
                double[] u = a.toRowMajor();
                assertThat(BlockedCholesky.factor(host, n, u, 0, n, Safeguards.NONE))
                        .isEqualTo(n);
                Matrix upper = Matrices.band(Matrix.rowMajor(n, n, u), 0, n);
                ratios.factors(what, a, upper.transpose(), upper, Matrices.all(n), Matrices.all(n));

                Scratch scratch = host.borrow();
                View lu = scratch.views.of(n, n, band.toRowMajor(), 0, n);
                int[] pivots = new int[n];
                int reach = BandLu.factor(scratch, lu, below, above, pivots, Progress.SILENT);
                double[] x = b.toRowMajor();
                BandLu.solve(
                        scratch,
                        lu,
                        below,
                        reach,
                        pivots,
                        transposed,
                        scratch.views.of(n, b.columns(), x, 0, b.columns()));
                ratios.residual(what, transposed ? band.transpose() : band, Matrix.rowMajor(n, b.columns(), x), b);
            }
        }
    }

    private static void checkFactors(Ratios ratios, String what, Matrix a, Matrix lu, int[] pivots) {
        Matrix lower = Matrices.of(a.rows(), pivots.length, (i, j) -> i > j ? lu.get(i, j) : i == j ? 1 : 0);
        Matrix upper = Matrices.of(pivots.length, a.columns(), (i, j) -> i > j ? 0 : lu.get(i, j));
        ratios.factors(
                what,
                a,
                lower,
                upper,
                RowSwaps.order(a.rows(), pivots),
                IntStream.range(0, a.columns()).toArray());
        assertThat(lower.normMax()).as(what).isEqualTo(1);
    }
}
