package io.dyad.internal.dense;

import io.dyad.internal.cpu.Gemm;
import io.dyad.internal.run.Scratch;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** The two halves of a square matrix. They meet a tile at a time, so that each cache line of the columns is read once. */
public final class Symmetry {
    /** A tile fits the level-2 cache, and has rows that are long enough for the prefetcher. */
    private static final int HEIGHT = 32;

    private static final int WIDTH = 256;

    /** Up to this order a copy would take longer than it saves. */
    private static final int SMALL = 32;

    /** What an entry costs, in operations at the speed of the tile. */
    private static final double ENTRY_COST = 25;

    private Symmetry() {}

    /** Stops at the first pair that differs. */
    public static boolean holds(Compute compute, Dense a) {
        Dense lines = a.byLines();
        return rowsMatch(lines, a.rows <= SMALL ? a.rows : 1) && (a.rows <= SMALL || tilesMatch(compute, lines, null));
    }

    /** A new matrix with A's upper triangle, and anything under it; or null if A is not symmetric. */
    public static @Nullable Dense upperIfHolds(Compute compute, Dense a) {
        Dense lines = a.byLines();
        if (a.rows <= SMALL) {
            return rowsMatch(lines, a.rows) ? compute.copy(lines) : null;
        }
        Dense upper = rowsMatch(lines, 1) ? Dense.zeros(a.rows, a.rows) : null;
        return upper != null && tilesMatch(compute, lines, upper) ? upper : null;
    }

    private static boolean rowsMatch(Dense a, int rows) {
        for (int i = 0; i < rows; i++) {
            for (int j = i + 1; j < a.columns; j++) {
                if (a.get(i, j) != a.get(j, i)) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Transposes each tile of the lower half, into its place in {@code upper} if that is given, and compares it. */
    private static boolean tilesMatch(Compute compute, Dense a, @Nullable Dense upper) {
        int n = a.rows;
        AtomicBoolean differs = new AtomicBoolean();
        compute.host.forRanges(n, HEIGHT, ENTRY_COST * n * n, (scratch, top, end) -> {
            int pitch = Gemm.pitch(WIDTH);
            for (int left = top; left < n && !differs.get(); left += WIDTH) {
                int width = Math.min(WIDTH, n - left);
                Dense mirror = upper != null
                        ? upper.block(top, left, end - top, width)
                        : new Dense(scratch.columns(HEIGHT * pitch), Scratch.ALIGNED, end - top, width, pitch, 1);
                a.block(left, top, width, end - top).transposed().copyTo(scratch.primitives(), mirror);
                for (int i = top; i < end; i++) {
                    if (!areEqual(width, a.data, a.index(i, left), mirror.data, mirror.index(i - top, 0))) {
                        differs.set(true);
                    }
                }
            }
        });
        return !differs.get();
    }

    /** The JDK compares bits, at the speed of vectors. Those of 0 and −0 differ. */
    private static boolean areEqual(int length, double[] x, int xAt, double[] y, int yAt) {
        int first = Arrays.mismatch(x, xAt, xAt + length, y, yAt, yAt + length);
        for (int j = first < 0 ? length : first; j < length; j++) {
            if (x[xAt + j] != y[yAt + j]) {
                return false;
            }
        }
        return true;
    }

    /** (A + Aᵀ)/2, which is A itself if that is symmetric. */
    public static Dense part(Compute compute, Dense a) {
        return holds(compute, a) ? a : halves(compute, a, false);
    }

    /** (A − Aᵀ)/2 or its negative, as a new matrix. */
    public static Dense skewPart(Compute compute, Dense a) {
        return halves(compute, a, true);
    }

    /** The skew part's share of A, in the Frobenius norm. */
    public static double skewShare(Compute compute, Dense a) {
        double skew = Norms.frobenius(compute.primitivesFor(a), skewPart(compute, a));
        return skew == 0 ? 0 : skew / Norms.frobenius(compute.primitivesFor(a), a);
    }

    private static Dense halves(Compute compute, Dense a, boolean skew) {
        Dense lines = a.byLines();
        Dense part = compute.copy(lines.transposed());
        for (int i = 0; i < a.rows; i++) {
            for (int j = 0, from = lines.index(i, 0), at = part.index(i, 0); j < a.columns; j++) {
                double one = a.data[from + j];
                double other = part.data[at + j];
                // Halving first cannot overflow, but could change a subnormal entry that both halves share.
                part.data[at + j] = skew ? (one - other) / 2 : one == other ? one : one / 2 + other / 2;
            }
        }
        return part;
    }
}
