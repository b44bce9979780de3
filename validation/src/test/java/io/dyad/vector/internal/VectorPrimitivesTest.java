package io.dyad.vector.internal;

import static io.dyad.vector.internal.Hardware.LANES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.dyad.Batch;
import io.dyad.Status;
import io.dyad.internal.cpu.ErrorFreeSums;
import io.dyad.internal.run.Passes;
import io.dyad.spi.Blocking;
import io.dyad.spi.Engine;
import io.dyad.spi.PivotRule;
import io.dyad.spi.Primitives;
import io.dyad.spi.Settings;
import io.dyad.validation.Allocation;
import io.dyad.validation.Shared;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The kernels alone and compiled. Whole arrays are compared, so that a stray write shows too. */
class VectorPrimitivesTest {
    private static final int STRIDE = 83;
    private static final int SECOND = 13 * STRIDE + 1;

    private final Random random = new Random(140);
    private final Blocking blocking = Hardware.blocking();
    private final Primitives simd = new VectorPrimitives();
    private final Primitives plain = new Primitives(blocking, true);

    private static int[] kernels() {
        int masked = Hardware.MASKS ? 0 : Kernel.PIVOTING | Kernel.IN_LANES | Kernel.PASSES;
        return IntStream.iterate(Kernel.MAIN_TILE, kernel -> kernel <= Kernel.SUMS, kernel -> 2 * kernel)
                .filter(kernel -> (kernel & (masked | Kernel.PROBE)) == 0)
                .toArray();
    }

    @BeforeAll
    static void eachRehearsalGetsItsKernelCompiled() {
        Shared.assumeAvailable("vector");
        Rehearsal rehearsal = new Rehearsal();
        for (int kernel : kernels()) {
            Allocation.assertOnceWarm(0, () -> rehearsal.round(kernel));
        }
    }

    private double[] entries(int length) {
        return random.doubles(length, -1, 1).toArray();
    }

    private void assertAsPlain(String what, double[] data, ToDoubleBiFunction<Primitives, double[]> call) {
        double[] expected = data.clone();
        double[] actual = data.clone();
        assertThat(Double.valueOf(call.applyAsDouble(simd, actual)))
                .as(what)
                .isEqualTo(Double.valueOf(call.applyAsDouble(plain, expected)));
        assertThat(Arrays.mismatch(actual, expected)).as(what).isEqualTo(-1);
    }

    @Test
    void theTileIsExactOnIntegersAtEveryShapeAndStride() {
        int width = blocking.tileColumns();
        double[] a = random.ints(6 * PackedTile.STRIDE + 8, -999, 1000)
                .asDoubleStream()
                .toArray();
        double[] b = random.ints((long) blocking.depth() * STRIDE, -999, 1000)
                .asDoubleStream()
                .toArray();
        for (int[] strides : new int[][] {{PackedTile.STRIDE, width}, {PackedTile.STRIDE, STRIDE}, {257, width}}) {
            for (int rows = 1; rows <= blocking.tileRows(); rows++) {
                for (int columns = LANES; columns <= width; columns += LANES) {
                    for (int depth : new int[] {0, 1, 2, 7, blocking.depth()}) {
                        // The offsets include 0, where a fence that could pass would.
                        int at = depth % 2;
                        double[] c = random.ints(7 * STRIDE, -999, 1000)
                                .asDoubleStream()
                                .toArray();
                        double[] expected = c.clone();
                        for (int i = 0; i < rows * columns; i++) {
                            long sum = 0;
                            for (int t = 0; t < depth; t++) {
                                sum += Math.round(a[at + i / columns * strides[0] + t])
                                        * Math.round(b[3 * at + t * strides[1] + i % columns]);
                            }
                            expected[5 * at + i / columns * STRIDE + i % columns] -= (double) sum;
                        }
                        simd.subtractTile(
                                rows, columns, depth, a, at, strides[0], b, 3 * at, strides[1], c, 5 * at, STRIDE);
                        assertThat(c)
                                .as("%dx%d, depth %d", rows, columns, depth)
                                .isEqualTo(expected);
                    }
                }
            }
        }
    }

    @Test
    void theTileRoundsAsThePlainLoopDoes() {
        int width = blocking.tileColumns();
        int depth = blocking.depth();
        double[] a = entries(6 * PackedTile.STRIDE);
        double[] b = entries(depth * width);
        for (int columns : new int[] {LANES, 2 * LANES, width}) {
            assertAsPlain(columns + " columns", entries(6 * STRIDE), (p, c) -> {
                p.subtractTile(6, columns, depth, a, 0, PackedTile.STRIDE, b, 0, width, c, 0, STRIDE);
                return 0;
            });
        }
    }

    @Test
    void substitutionGoesBothWaysOnRowsOfAnyLength() {
        for (int shape = 0; shape < 6 * 41 * 4; shape++) {
            int rows = 1 + shape % 6;
            int columns = shape / 6 % 41;
            int step = shape / (6 * 41) % 2 == 0 ? 1 : -1;
            boolean unit = shape < 6 * 41 * 2;
            assertAsPlain(rows + "x" + columns, entries(2 * SECOND), (p, x) -> {
                int first = 6 * STRIDE + 6;
                p.substituteRows(rows, columns, x, first, step * STRIDE, step, unit, x, SECOND + first, step * STRIDE);
                return 0;
            });
        }
    }

    @Test
    void aColumnStepFindsTheFirstLargestEntryInAnyRun() {
        int stride = 1100;
        double[] weights = entries(24);
        for (int length : new int[] {4 * LANES, 12 * LANES, 512, 1024 + 4 * LANES}) {
            for (int count : new int[] {1, 2, 7}) {
                for (double planted : new double[] {0, -99, Double.POSITIVE_INFINITY, Double.NaN}) {
                    double[] x = entries(8 * stride);
                    // Two places tie, since they lose nothing to the earlier columns.
                    for (int row : new int[] {random.nextInt(length), random.nextInt(length)}) {
                        for (int j = 0; j <= count; j++) {
                            x[3 + j * stride + row] = j == count ? planted : 0;
                        }
                    }
                    assertAsPlain(
                            length + " rows with " + planted,
                            x,
                            (p, y) -> p.eliminateColumn(length, count, 0.3, weights, 1, 3, y, 3, stride));
                }
            }
        }
    }

    @Test
    void theSearchFindsAPivotAtEveryPlace() {
        for (int length = 1; length <= 10 * LANES; length++) {
            for (int place = 0; place < length; place++) {
                double[] x = entries(length + 2);
                x[0] = x[length + 1] = 9;
                x[length] = 2;
                x[1 + place] = -2;
                assertThat(simd.indexOfLargest(length, x, 1)).isEqualTo(place);
            }
        }
    }

    /** Small integers make ties, zero pivots and zeros of either sign. */
    @Test
    void panelsInLanesTakeEveryHeightAndWidth() {
        assumeTrue(Hardware.MASKS, "lanes are not used without masks");
        int stride = 11 * LANES;
        int index = 13 * stride;
        for (int shape = 0; shape < 13 * 4 * 7 * 2; shape++) {
            int rows = 1 + shape % 13;
            int width = Math.min(rows, 1 + shape / 13 % 4);
            int others = shape / 52 % 7;
            double[] data = entries(index + 5 * LANES);
            if (shape >= 13 * 4 * 7) {
                Arrays.setAll(data, k -> Math.rint(data[k]));
            }
            assertAsPlain(rows + "x" + width + " and " + others, data, (p, x) -> {
                p.largestInLanes(rows * width, x, 0, index + 4 * LANES);
                p.factorPanelInLanes(rows, width, x, 0, stride, index);
                if (width == Math.min(4, rows)) {
                    p.applyPanelInLanes(rows, others, x, 4 * LANES, stride, 0, stride, index);
                }
                p.backSubstituteInLanes(width, x, 4 * LANES, stride, 0, stride);
                return 0;
            });
        }
    }

    @Test
    void rowsOfAnyLengthAreSpreadOverTheLanes() {
        for (int length = 1; length <= 70; length++) {
            int columns = length;
            assertAsPlain("length " + length, entries(2 * SECOND), (p, x) -> {
                p.transpose(LANES, columns, x, 1, STRIDE, x, SECOND, LANES);
                return 0;
            });
        }
    }

    @Test
    void copiesTakeBlocksOfAnyShape() {
        for (int shape = 0; shape < 11 * 70; shape++) {
            int rows = shape % 11;
            int columns = 1 + shape / 11;
            String what = rows + "x" + columns;
            double[] data = entries(3 * SECOND);
            assertAsPlain(what, data, (p, x) -> {
                p.copy(rows, columns, x, 100, STRIDE, x, SECOND, STRIDE - 2);
                p.transpose(rows, columns, x, 100, STRIDE, x, 2 * SECOND, 11);
                return 0;
            });
            data[100 + random.nextInt(10) * STRIDE + random.nextInt(columns)] = shape % 3 == 0 ? Double.NaN : -5;
            for (int target : new int[] {SECOND, 100}) {
                assertAsPlain(
                        what,
                        data,
                        (p, x) -> p.copyAddingMagnitudes(rows, columns, x, 100, STRIDE, x, target, STRIDE, x));
            }
        }
    }

    @Test
    void combinationsTakeShortAndLongRows() {
        for (int shape = 0; shape < 10 * 8; shape++) {
            int count = shape % 10;
            int length = 3 + shape / 10 * 9 * LANES;
            assertAsPlain(count + " of " + length, entries(12 * 600), (p, x) -> {
                p.subtractCombination(length, count, x, 1, 2, x, 600, 599, x, 11 * 600);
                return 0;
            });
        }
    }

    @Test
    void dotProductsTakeAnyLengthAndCount() {
        for (int shape = 0; shape < 6 * 41; shape++) {
            int count = 1 + shape % 6;
            int length = shape / 6;
            double[] parts = entries(16);
            assertAsPlain(count + " of " + length, entries(2 * SECOND), (p, x) -> {
                p.subtractDots(length, count, x, 1, STRIDE, x, SECOND, x, SECOND + STRIDE);
                double[] sums = parts.clone();
                p.addProductsDoubled(length, x, 1, x, SECOND, sums);
                System.arraycopy(sums, 0, x, 0, 16);
                return 0;
            });
        }
    }

    @Test
    void aSolvesFirstPassesTakeAnyLength() {
        for (int length = 0; length <= 50; length++) {
            double[] x = entries(length + 4);
            x[3 + random.nextInt(length + 1)] = length % 3 == 0 ? Double.NaN : length % 3 == 1 ? 1e-40 : -1e300;
            List<String> results = new ArrayList<>();
            for (Passes passes : List.of(Passes.PLAIN, new VectorPrimitives())) {
                double[][] sums = {new Random(1).doubles(60).toArray(), new double[60], new double[Passes.PARTS]};
                float[] floats = new float[70];
                Arrays.fill(floats, 7);
                passes.narrow(length, 0.5, x, 3, floats, 1);
                double largest = passes.survey(length / 10 * 4, length, x, 3, sums[0], sums[1], sums[2]);
                results.add(largest + Arrays.deepToString(sums) + Arrays.toString(floats));
            }
            assertThat(results.get(1)).isEqualTo(results.get(0));
        }
    }

    @Test
    void errorFreeSumsTakeAnyLength() {
        for (int length = 0; length <= 30; length++) {
            int to = 1 + length;
            assertAsPlain("length " + length, entries(3 * STRIDE), (primitives, sums) -> {
                double[] a = new Random(to).doubles(2 * STRIDE).toArray();
                ErrorFreeSums loops = ErrorFreeSums.of(primitives);
                loops.addTripled(1, to, a, 3, 0.3, 1e-18, sums, STRIDE);
                loops.addDoubled(1, to, a, 2, -0.7, sums, STRIDE);
                loops.moveDoubled(1, to, a, sums, STRIDE);
                return Arrays.hashCode(a);
            });
        }
    }

    @Test
    void anyKernelsMayBeReadyBeforeTheOthers() {
        double[] a = entries(150 * 150);
        double[] expected = jobs(plain, a);
        for (int ready = 0; ready < 2 * Kernel.DOTS; ready++) {
            assertThat(Arrays.mismatch(jobs(new VectorPrimitives(ready, kernel -> {}), a), expected))
                    .as("kernels %d", ready)
                    .isEqualTo(-1);
        }
    }

    @Test
    void theCachesChangeNoBit() {
        double[] a = entries(150 * 150);
        Blocking least = new Blocking(
                blocking.tileRows(),
                blocking.tileColumns(),
                LANES,
                blocking.depth(),
                32,
                blocking.leafColumns(),
                blocking.laneLimit());
        assertThat(Arrays.mismatch(jobs(new Primitives(least, true), a), jobs(simd, a)))
                .isEqualTo(-1);
    }

    private static double[] jobs(Primitives primitives, double[] a) {
        int n = 150;
        double[] lu = a.clone();
        double[] x = a.clone();
        int[] pivots = new int[n];
        Settings serial = new Settings(1, null, null, null, Long.MAX_VALUE, true);
        try (Engine engine = Engine.onCpu(serial, flops -> primitives)) {
            Batch members = Batch.rowMajor(11, 9, 9, Arrays.copyOf(a, 11 * 81));
            engine.solveBatch(
                    members, Batch.rowMajor(11, 9, 1, Arrays.copyOf(a, 99)), new PivotRule(0, 0), x, new Status[11]);
            engine.factor(n, n, lu, 0, n, pivots, false);
            engine.solve(n, lu, 0, n, pivots, false, false, 1, x, 0, n);
            engine.solve(n, lu, 0, n, pivots, false, true, 33, x, 0, n);
        }
        return x;
    }

    @Test
    void aWarmStartMovesOverOnceThereIsWorkEnough() throws InterruptedException {
        WarmStart start = new WarmStart(new CompiledKernels());
        Primitives first = start.apply(0);
        double[] x = entries(8 * LANES);
        first.swap(4 * LANES, x, 0, 4 * LANES);
        assertThat(start.apply(1e6)).isSameAs(first);
        for (int wait = 0; wait < 3000 && start.apply(1e9).equals(first); wait++) {
            Thread.sleep(10);
        }
        assertThat(start.apply(0)).isNotSameAs(first);
    }
}
