package io.dyad.internal.lu;

import io.dyad.internal.cpu.FloatBlockedCholesky;
import io.dyad.internal.cpu.FloatCpuLu;
import io.dyad.internal.cpu.FloatGemm;
import io.dyad.internal.cpu.FloatTrsm;
import io.dyad.internal.cpu.Safeguards;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.dense.Survey;
import io.dyad.internal.run.FloatCpuContext;
import io.dyad.internal.run.FloatScratch;
import io.dyad.internal.run.Passes;
import java.util.SplittableRandom;

/** The LU or the Cholesky factor of a matrix that was rounded to floats (sgetrf, spotrf). Its solves take and give doubles, with a float's digits. */
public final class SingleFactors {
    /** The factors' errors are some 10⁻⁷ of the largest entry, so a pivot under this share of it has hardly a digit. */
    private static final double LEAST_PIVOT = 1e-5;

    /** The size of a side. It leaves half of a float's upper range to the solution, and keeps 38 decades of small entries. */
    private static final double SIDE = 0x1p64;

    private static final int AT = FloatScratch.ALIGNED;

    private final FloatCpuContext floats;
    private final FloatCpuLu kernels;
    private final int n;
    private final int stride;
    private final float[] lu;
    private final int[] pivots;

    /** Whether this is A = UᵀU, which takes only the upper half. */
    private final boolean definite;

    /** The power of two that has brought A into the range of a float. */
    private double factor = 1;

    public SingleFactors(FloatCpuContext floats, int n, boolean definite) {
        this.definite = definite;
        this.floats = floats;
        this.n = n;
        kernels = new FloatCpuLu(floats);
        stride = FloatGemm.pitch(n);
        lu = new float[AT + n * stride];
        pivots = new int[n];
    }

    /**
     * Surveys A and rounds it in one pass. So the factor must come from the first line, whose largest entry is near that of
     * an equilibrated matrix.
     */
    public Survey load(Compute compute, Dense a) {
        Dense lines = a.byLines();
        factor = towardsOne(Norms.largest(compute.host.primitives(0), lines.block(0, 0, 1, n)));
        return Survey.of(compute, a, (passes, from, to) -> {
            if (a.isRowMajor() || a.structure.symmetric()) {
                narrow(passes, lines, from, to, lu, AT + from * stride);
                return;
            }
            FloatScratch scratch = floats.borrow();
            float[] band = scratch.columns(Survey.SHARED_LINES * stride);
            narrow(passes, lines, from, to, band, AT);
            scratch.primitives().transpose(to - from, n, band, AT, stride, lu, AT + from, stride);
            floats.handBack(scratch);
        });
    }

    private void narrow(Passes passes, Dense lines, int from, int to, float[] target, int at) {
        for (int i = from; i < to; i++) {
            int start = definite ? from : 0;
            passes.narrow(
                    n - start, factor, lines.data, lines.index(i, start), target, at + (i - from) * stride + start);
        }
    }

    private static double towardsOne(double largest) {
        return Math.scalb(1.0, -Math.max(Double.MIN_EXPONENT, Scaling.exponent(largest)));
    }

    /** Factors the equilibrated matrix that was loaded last. False if it gave up, at a pivot that is too small for floats. */
    public boolean factor(Survey survey) {
        for (int k = 0; k < n; k++) {
            if (survey.rowLargest()[k] == 0 || survey.columnLargest()[k] == 0) {
                return false;
            }
        }
        float least = (float) (LEAST_PIVOT * (factor * survey.largest()));
        Safeguards guards = new Safeguards(least, hasGaps());
        return definite
                ? FloatBlockedCholesky.factor(floats, n, lu, AT, stride, guards) == n
                : kernels.factor(n, n, lu, AT, stride, pivots, guards);
    }

    /** Lets go of the kernels' working memory, which a later solve takes anew. */
    public void freeWorkingMemory() {
        floats.freeWorkingMemory();
    }

    /**
     * Fill dies away only across many zeros or tiny entries, which a scattered entry of each row shows. Elsewhere rounding keeps
     * every entry far from underflow, and flushing would be wasted.
     */
    private boolean hasGaps() {
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < n; i++) {
            if (Math.abs(lu[AT + i * stride + random.nextInt(definite ? i : 0, n)]) < 0x1p-24) {
                return true;
            }
        }
        return false;
    }

    /** The solution as a new matrix. */
    public Dense solve(Dense b) {
        return solve(b, false);
    }

    public Dense solveTransposed(Dense b) {
        return solve(b, true);
    }

    /** Each side is brought to one size, since a residual may be far under the range of a float. */
    private Dense solve(Dense b, boolean transposed) {
        int sides = b.columns;
        double[] largest = Norms.largestByColumn(b);
        float[] narrow = new float[n * sides];
        for (int k = 0; k < sides; k++) {
            double scale = towardsOne(largest[k]);
            for (int i = 0; i < n; i++) {
                narrow[i * sides + k] = Passes.narrow(scale * b.get(i, k) * SIDE);
            }
        }
        if (definite) {
            floats.forRanges(
                    sides,
                    FloatTrsm.sidesPerTask(floats.primitives(0).blocking()),
                    2.0 * n * n * sides,
                    (scratch, from, to) -> FloatBlockedCholesky.solve(
                            scratch,
                            scratch.views.of(n, n, lu, AT, stride),
                            scratch.views.of(n, to - from, narrow, from, sides)));
        } else {
            kernels.solve(n, lu, AT, stride, pivots, transposed, sides, narrow, 0, sides);
        }
        Dense x = Dense.zeros(n, sides);
        for (int k = 0; k < sides; k++) {
            double scale = 1 / towardsOne(largest[k]);
            for (int i = 0; i < n; i++) {
                x.set(i, k, narrow[i * sides + k] * (factor / SIDE) * scale);
            }
        }
        return x;
    }
}
