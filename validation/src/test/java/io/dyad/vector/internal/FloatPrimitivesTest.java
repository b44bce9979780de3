package io.dyad.vector.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.dyad.internal.cpu.FloatCpuLu;
import io.dyad.internal.cpu.Safeguards;
import io.dyad.internal.run.FloatCpuContext;
import io.dyad.internal.run.FloatPrimitives;
import io.dyad.spi.Settings;
import io.dyad.validation.Allocation;
import io.dyad.validation.Shared;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The float twins, compiled. Refinement would hide a small fault in them, so they are tested alone. */
class FloatPrimitivesTest {
    private final FloatPrimitives simd = new FloatVectorPrimitives();

    @BeforeAll
    static void eachRehearsalGetsItsKernelCompiled() {
        Shared.assumeAvailable("vector");
        FloatRehearsal rehearsal = new FloatRehearsal();
        IntStream.of(Kernel.MAIN_TILE, Kernel.ARITHMETIC, Kernel.MOVES, Kernel.PIVOTING, Kernel.DOTS)
                .filter(kernel -> FloatHardware.MASKS || kernel <= Kernel.MOVES)
                .forEach(kernel -> Allocation.assertOnceWarm(0, () -> rehearsal.round(kernel)));
    }

    private static FloatCpuLu on(FloatPrimitives primitives) {
        Settings serial = new Settings(1, Runnable::run, null, null, Long.MAX_VALUE, true);
        return new FloatCpuLu(new FloatCpuContext(serial, flops -> primitives));
    }

    private static float[] entries(int length) {
        Random random = new Random(length);
        float[] x = new float[length];
        for (int k = 0; k < length; k++) {
            x[k] = 2 * random.nextFloat() - 1;
        }
        return x;
    }

    private static float[] solved(FloatPrimitives primitives, int n, int sides, boolean transposed) {
        float[] lu = entries(n * n);
        float[] x = entries(n * sides);
        int[] pivots = new int[n];
        assertThat(on(primitives).factor(n, n, lu, 0, n, pivots, new Safeguards(1e-6f, n % 2 == 0)))
                .isTrue();
        on(primitives).solve(n, lu, 0, n, pivots, transposed, sides, x, 0, sides);
        return x;
    }

    /** Around a vector, a leaf, the tile's width, a panel and the longest sum. */
    @ParameterizedTest
    @ValueSource(ints = {5, 31, 33, 47, 48, 65, 129, 150, 263})
    void solvesAreBackwardStableAndHaveTheBitsOfThePlainLoops(int n) {
        float[] a = entries(n * n);
        for (int sides : new int[] {1, 2, 3, 70}) {
            for (boolean transposed : new boolean[] {false, true}) {
                float[] x = solved(simd, n, sides, transposed);
                assertThat(Arrays.mismatch(x, solved(new FloatPrimitives(simd.blocking(), true), n, sides, transposed)))
                        .isEqualTo(-1);
                float[] b = entries(n * sides);
                double worst = 0;
                for (int k = 0; k < b.length; k++) {
                    double residual = b[k];
                    double terms = 0;
                    for (int j = 0, i = k / sides; j < n; j++) {
                        double term = (double) a[transposed ? j * n + i : i * n + j] * x[j * sides + k % sides];
                        residual -= term;
                        terms += Math.abs(term);
                    }
                    worst = Math.max(worst, Math.abs(residual) / terms);
                }
                assertThat(worst).isLessThan(30 * 0x1p-24);
            }
        }
    }

    @Test
    void itGivesUpAtTheFirstPanelWithASmallPivot() {
        int n = 300;
        float[] a = entries(n * n);
        for (int i = 0; i < n; i++) {
            a[i * n + 5] *= 1e-7f;
        }
        float last = a[n * n - 1];
        assertThat(on(simd).factor(n, n, a, 0, n, new int[n], new Safeguards(1e-5f, false)))
                .isFalse();
        assertThat(a[n * n - 1]).as("an entry of the trailing matrix").isEqualTo(last);
    }

    /** A grid's last unknowns are tied to its first, so that the fill between them dies away. */
    @Test
    void fillThatDiesAwayLeavesNoSubnormalFactor() {
        int n = 300;
        float[] a = new float[n * n];
        for (int i = 0; i < n; i++) {
            a[i * n + i] = 1;
            a[i * n + (i + 1) % n] = -0.3f;
            a[i * n + (i + n - 1) % n] = -0.3f;
        }
        on(simd).factor(n, n, a, 0, n, new int[n], new Safeguards(0, true));
        assertThat(IntStream.range(0, n * n)
                        .mapToDouble(k -> Math.abs(a[k]))
                        .filter(entry -> entry > 0)
                        .min()
                        .orElseThrow())
                .isBetween(0x1p-63, 0x1p-60);
    }
}
