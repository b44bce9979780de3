// Also compiled for floats, by FloatTwins.
package io.dyad.internal.cpu;

import static io.dyad.internal.run.Scratch.ALIGNED;

import io.dyad.internal.run.CpuContext;
import io.dyad.internal.run.Progress;
import io.dyad.internal.run.Scratch;
import io.dyad.internal.run.View;
import io.dyad.spi.Blocking;
import io.dyad.spi.Primitives;

/**
 * A = UᵀU in place on the upper triangle, a block row at a time (potrf), and solves with U (potrs). Entries just under the
 * diagonal are left in any state. An entry's roundings depend on the blocks' heights alone, so threads change no bit.
 */
public final class BlockedCholesky {
    private final CpuContext host;
    private final Safeguards guards;

    /** The transpose of the block row at hand, which is the left operand of all its products. */
    private final double[] transposed;

    private BlockedCholesky(CpuContext host, Safeguards guards, double[] transposed) {
        this.host = host;
        this.guards = guards;
        this.transposed = transposed;
    }

    /** Returns the steps that it took: n, or the first whose pivot is not above the least that is allowed. */
    public static int factor(CpuContext host, int n, double[] a, int at, int stride, Safeguards guards) {
        Primitives primitives = host.primitives(0);
        if (n <= leafOrder(primitives.blocking())) {
            return unblocked(primitives, n, a, at, stride, guards.leastPivot());
        }
        Progress progress = host.progress("factor", flops(n));
        Scratch scratch = host.borrow();
        scratch.flushes = guards.flushes();
        int steps = new BlockedCholesky(host, guards, PackedGemm.roomForLeft(scratch, n))
                .factor(scratch, scratch.views.of(n, n, a, at, stride), height(scratch.blocking, n), progress);
        host.handBack(scratch);
        progress.finish();
        return steps;
    }

    private static double flops(int n) {
        double flops = n;
        return flops * n * n / 3;
    }

    private static int leafOrder(Blocking blocking) {
        return Math.min(blocking.depth(), 4 * blocking.leafColumns());
    }

    /** Taller blocks pass over the rest less often, but leave more of the work to the slower triangular solve. */
    private static int height(Blocking blocking, int n) {
        int leaf = leafOrder(blocking);
        return n < 6 * leaf ? leaf : n < 6 * blocking.depth() ? Math.min(3 * leaf, blocking.depth()) : blocking.depth();
    }

    private int factor(Scratch scratch, View a, int height, Progress progress) {
        int mark = scratch.views.mark();
        int n = a.rows();
        int leaf = leafOrder(scratch.blocking);
        for (int top = 0; top < n; top += height) {
            int size = Math.min(height, n - top);
            View diagonal = a.block(top, top, size, size);
            int steps = size <= leaf
                    ? unblocked(scratch.primitives(), size, a.data(), a.at(top, top), a.rowStep(), guards.leastPivot())
                    : factor(scratch, diagonal, leaf, Progress.SILENT);
            if (steps < size || top + size == n) {
                scratch.views.release(mark);
                return top + steps;
            }
            Subnormals.avoid(scratch, diagonal);
            eliminate(scratch, a.trailing(top), size);
            scratch.views.release(mark);
            progress.add(flops(n - top) - flops(n - top - size));
        }
        return n;
    }

    /** U₁₂ = U₁₁⁻ᵀA₁₂, and A₂₂ −= U₁₂ᵀU₁₂, by columns. */
    private void eliminate(Scratch scratch, View a, int size) {
        int n = a.rows();
        transposeToUnit(a, left(scratch, size, size));
        int chunk = PackedGemm.mostColumns(scratch.blocking, size);
        double flops = flops(n) - flops(n - size);
        int threads = host.threadsFor(flops, (n - size) / scratch.blocking.tileColumns());
        if (threads == 1) {
            scratch.expect(flops);
            for (int from = size; from < n; from += chunk) {
                Progress.checkInterrupt();
                solveColumns(scratch, a, size, from, Math.min(n, from + chunk));
                updateColumns(scratch, a, size, from, Math.min(n, from + chunk));
            }
            return;
        }
        int width = Math.min(chunk, Gemm.roundUp((n - size) / (4 * threads) + 1, scratch.blocking.tileColumns()));
        host.forRanges(n - size, width, flops * size / n, (own, from, to) -> {
            own.flushes = guards.flushes();
            solveColumns(own, own.views.of(a), size, size + from, size + to);
        });
        // Later columns are longer, so they go first.
        int end = size + Gemm.roundUp(n - size, width);
        host.forRanges(
                end - size,
                width,
                flops,
                (own, from, to) -> updateColumns(own, own.views.of(a), size, end - to, Math.min(n, end - from)));
    }

    private View left(Scratch scratch, int rows, int columns) {
        return scratch.views.of(rows, columns, transposed, ALIGNED, scratch.leftStride);
    }

    /** Writes the L₁₁ of U₁₁ᵀ = L₁₁·diag(U₁₁). Substitution with its diagonal of ones needs no divisions. */
    private static void transposeToUnit(View u, View l) {
        double[] from = u.data();
        double[] to = l.data();
        for (int k = 0; k < l.rows(); k++) {
            int row = u.at(k, 0);
            double reciprocal = 1 / from[row + k];
            for (int i = k + 1, at = l.at(i, k), step = l.rowStep(); i < l.rows(); i++, at += step) {
                to[at] = from[row + i] * reciprocal;
            }
        }
    }

    private void solveColumns(Scratch scratch, View a, int size, int from, int to) {
        int mark = scratch.views.mark();
        View left = left(scratch, to, size);
        View u = a.block(0, from, size, to - from);
        Trsm.solveAndPack(scratch, Triangle.LOWER, left.rows(0, size), u);
        for (int k = 0; k < size; k++) {
            scratch.primitives().scale(to - from, 1 / a.data()[a.at(k, k)], a.data(), u.at(k, 0));
        }
        u.transposed().copyTo(scratch.primitives(), left.rows(from, to));
        scratch.views.release(mark);
    }

    /** Needs these columns of U₁₂ and all before them. */
    private void updateColumns(Scratch scratch, View a, int size, int from, int to) {
        int mark = scratch.views.mark();
        PackedGemm.pack(scratch, size, 0, a.block(0, from, size, to - from));
        PackedGemm.subtractUpper(
                scratch,
                size,
                a.block(size, from, to - size, to - from),
                left(scratch, to, size).rows(size, to));
        scratch.views.release(mark);
    }

    /** A row at a time (potf2). It divides, so that a factor of small integers comes out exactly. */
    @SuppressWarnings("cast") // The twin needs it.
    private static int unblocked(Primitives primitives, int n, double[] a, int at, int stride, double leastPivot) {
        int lanes = primitives.blocking().lanes();
        for (int k = 0; k < n; k++) {
            int row = at + k * stride;
            // Whole vectors reach a little under the diagonal.
            int first = Math.max(0, n - Gemm.roundUp(n - k, lanes));
            primitives.subtractCombination(n - first, k, a, at + k, stride, a, at + first, stride, a, row + first);
            if (!(a[row + k] > leastPivot)) {
                return k;
            }
            double root = (double) Math.sqrt(a[row + k]);
            a[row + k] = root;
            for (int j = k + 1; j < n; j++) {
                a[row + j] /= root;
            }
        }
        return n;
    }

    /** Overwrites B with U⁻¹U⁻ᵀB. */
    public static void solve(Scratch scratch, View u, View b) {
        Trsm.solve(scratch, Triangle.UPPER_TRANSPOSED, u, b);
        Trsm.solve(scratch, Triangle.UPPER, u, b);
    }
}
