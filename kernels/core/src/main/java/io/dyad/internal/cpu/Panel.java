package io.dyad.internal.cpu;

import static io.dyad.internal.run.Scratch.ALIGNED;

import io.dyad.internal.run.Scratch;
import io.dyad.spi.Blocking;
import io.dyad.spi.Primitives;

/**
 * Partial-pivot LU of a tall block of columns, by recursion: nearly all the work lands in the register tile.
 *
 * <p>Throughout, {@code at} is where entry (0, 0) of the whole matrix lies, and {@code m} is its row count. A panel's
 * columns run from {@code left} up to {@code right}, and its first pivot is on the diagonal.
 */
final class Panel {
    /** The most doubles that a leaf's transposed copy may take, which keeps working memory under 16 MB. */
    private static final int LEAF_BUDGET = 1 << 20;

    /** Up to this height, eliminating in place beats transposing. */
    private static final int SHORT = 64;

    /** Up to this height pivots are divided by, so that rows which are multiples of one another cancel exactly. */
    private static final int EXACT = 8;

    private Panel() {}

    /** Factors a panel, exchanging rows only inside it. */
    static void factor(Scratch scratch, int m, int left, int right, double[] a, int at, int stride, int[] pivots) {
        factorPart(scratch, m, left, right, left, right, a, at, stride, pivots);
    }

    private static void factorPart(
            Scratch scratch,
            int m,
            int left,
            int right,
            int from,
            int to,
            double[] a,
            int at,
            int stride,
            int[] pivots) {
        int width = to - from;
        int height = m - from;
        int leaf = Math.min(scratch.blocking.leafColumns(), LEAF_BUDGET / height);
        boolean small = height <= SHORT && width <= 2 * scratch.blocking.leafColumns();
        if (width > Math.max(leaf, 1) && !small) {
            int half = firstHalf(scratch.blocking, width);
            int middle = from + half;
            int diagonal = at + from * (stride + 1);
            factorPart(scratch, m, left, right, from, middle, a, at, stride, pivots);
            Substitution.eliminate(
                    scratch,
                    Triangle.LOWER,
                    half,
                    m - middle,
                    a,
                    diagonal,
                    stride,
                    to - middle,
                    a,
                    diagonal + half,
                    stride);
            factorPart(scratch, m, left, right, middle, to, a, at, stride, pivots);
            return;
        }
        Primitives primitives = scratch.primitives();
        if (leaf == 0 || small) {
            factorUnblocked(primitives, m, from, to, a, at, stride, pivots);
        } else {
            factorLeaf(scratch, height, width, a, at + from * (stride + 1), stride, pivots, from);
        }
        Swaps.apply(primitives, pivots, from, to, from - left, a, at + left, stride);
        Swaps.apply(primitives, pivots, from, to, right - to, a, at + to, stride);
    }

    /** Splits near the middle, at a multiple of the tile's or the leaf's width so that tiles stay full. */
    private static int firstHalf(Blocking blocking, int width) {
        int unit = width > blocking.tileColumns() ? blocking.tileColumns() : blocking.leafColumns();
        return width > unit ? Product.roundUp(width / 2, unit) : width / 2;
    }

    /** Crout's order on a transposed copy, where a column's update, search and scaling are contiguous. */
    private static void factorLeaf(
            Scratch scratch, int height, int width, double[] a, int at, int stride, int[] pivots, int firstRow) {
        Primitives primitives = scratch.primitives();
        int lanes = scratch.blocking.lanes();
        // Zeros after each column let every pass end on a whole vector. The odd multiple spreads the cache sets.
        int pitch = Product.roundUp(height + lanes, 8) | 8;
        double[] t = scratch.columns(width * pitch);
        primitives.transpose(height, width, a, at, stride, t, ALIGNED, pitch);
        for (int j = 0; j < width; j++) {
            for (int i = 0; i < lanes; i++) {
                t[ALIGNED + j * pitch + height + i] = 0;
            }
        }

        for (int k = 0; k < width; k++) {
            int column = ALIGNED + k * pitch;
            int length = Product.roundUp(height - k, lanes);
            primitives.subtractCombination(length, k, t, column, 1, t, ALIGNED + k, pitch, t, column + k);
            int row = Math.min(height - 1, k + primitives.indexOfLargest(length, t, column + k));
            pivots[firstRow + k] = firstRow + row;
            double pivot = t[column + row];
            for (int j = 0; j < width; j++) {
                Swaps.exchange(t, ALIGNED + j * pitch + k, ALIGNED + j * pitch + row);
            }
            divide(primitives, Product.roundUp(height - k - 1, lanes), pivot, t, column + k + 1);
            for (int j = k + 1; j < width; j++) {
                int later = ALIGNED + j * pitch;
                double value = t[later + k];
                for (int i = 0; i < k; i++) {
                    value = primitives.multiplyAdd(-t[ALIGNED + i * pitch + k], t[later + i], value);
                }
                t[later + k] = value;
            }
        }
        primitives.transpose(width, height, t, ALIGNED, pitch, a, at, stride);
    }

    /** Turns a column into multipliers. A zero pivot stands for an all-zero column, which is left alone. */
    static void divide(Primitives primitives, int length, double pivot, double[] x, int at) {
        if (hasReciprocal(pivot)) {
            primitives.scale(length, 1 / pivot, x, at);
        } else if (pivot != 0) {

            for (int i = 0; i < length; i++) {
                x[at + i] /= pivot;
            }
        }
    }

    /** False where the reciprocal would overflow or lose digits. */
    private static boolean hasReciprocal(double pivot) {
        return Math.abs(pivot) >= Double.MIN_NORMAL && Math.abs(pivot) <= 1 / Double.MIN_NORMAL;
    }

    /** The textbook loops, in place: for matrices too small to repay a copy, and columns too long for one. */
    static void factorUnblocked(
            Primitives primitives, int m, int left, int right, double[] a, int at, int stride, int[] pivots) {
        int end = at + m * stride;
        for (int k = left; k < Math.min(m, right); k++) {
            int top = at + k * stride;
            int best = k;
            double largest = Math.abs(a[top + k]);
            for (int i = k + 1, entry = top + stride + k; entry != end + k; i++, entry += stride) {
                double magnitude = Math.abs(a[entry]);
                if (magnitude > largest) {
                    largest = magnitude;
                    best = i;
                }
            }
            pivots[k] = best;
            if (largest == 0 || k == m - 1) {
                continue;
            }
            double pivot = a[at + best * stride + k];
            primitives.swap(right - left, a, top + left, at + best * stride + left);
            if (m <= EXACT || !hasReciprocal(pivot)) {
                for (int entry = top + stride + k; entry != end + k; entry += stride) {
                    a[entry] /= pivot;
                }
                pivot = 1;
            }
            primitives.eliminateBelow(m - k - 1, right - left, k - left, 1 / pivot, a, top + left, stride);
        }
    }
}
