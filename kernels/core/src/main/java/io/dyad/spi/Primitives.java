// Also compiled for floats, by FloatTwins.
package io.dyad.spi;

import io.dyad.internal.cpu.RoundingError;
import io.dyad.internal.cpu.RowSwaps;

/**
 * The inner loops of the CPU algorithms. The plain loops here define each result, down to the order of its roundings;
 * a CPU backend overrides them with faster code that gives the same bits.
 *
 * <p>An operand is an array, the index of its first entry ({@code at}) and, for a matrix, the distance between its rows
 * ({@code stride}). Nothing is validated, and outputs do not overlap inputs unless a method says so.
 *
 * <p>The lane methods work on {@link Blocking#lanes()} systems at once. Each of their entries is that many consecutive
 * doubles, one a system; indexes and steps still count doubles.
 */
public class Primitives {
    /** How many partial sums a dot product keeps, so that its bits are the same at every vector width. */
    protected static final int DOT_SUMS = 64 / Double.BYTES;

    private final Blocking blocking;
    private final boolean fused;

    /** Takes the block sizes, and whether a·b + c is rounded once, which is slow without FMA hardware. */
    public Primitives(Blocking blocking, boolean fused) {
        this.blocking = blocking;
        this.fused = fused;
    }

    /** The block sizes. */
    public final Blocking blocking() {
        return blocking;
    }

    /** Returns a·b + c, rounded as everything here is. */
    public final double multiplyAdd(double a, double b, double c) {
        return fused ? Math.fma(a, b, c) : a * b + c;
    }

    /**
     * The stride of A, at least the blocking's depth, at which {@link #subtractTile} is so much faster that a copy pays; or 0,
     * the default, to have A read where it lies.
     */
    public int packedStride() {
        return 0;
    }

    /** C −= A·B on one register tile, whose width is a multiple of the lanes. Each sum starts from zero. */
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
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                double sum = 0;
                for (int t = 0; t < depth; t++) {
                    sum = multiplyAdd(a[aAt + i * aStride + t], b[bAt + t * bStride + j], sum);
                }
                c[cAt + i * cStride + j] -= sum;
            }
        }
    }

    /**
     * Forward substitution on one register tile: for each row i in turn, xᵢ −= t(i, k)·xₖ for every k before i, and
     * then xᵢ /= t(i, i) unless the diagonal is {@code unit}. Negative steps make it back substitution.
     */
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
        substitute(rows, columns, t, tAt, tRowStep, tColumnStep, unit, x, xAt, xStride);
    }

    /** {@link #substituteTile} on any number of rows, of any length. */
    public void substituteRows(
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
        int whole = rows > blocking.tileRows() ? 0 : columns - columns % blocking.lanes();
        for (int j = 0; j < whole; j += blocking.tileColumns()) {
            int width = Math.min(blocking.tileColumns(), whole - j);
            substituteTile(rows, width, t, tAt, tRowStep, tColumnStep, unit, x, xAt + j, xStride);
        }
        if (whole < columns) {
            substitute(rows, columns - whole, t, tAt, tRowStep, tColumnStep, unit, x, xAt + whole, xStride);
        }
    }

    private void substitute(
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
        for (int i = 0; i < rows; i++) {
            int row = xAt + i * xStride;
            int weights = tAt + i * tRowStep;
            subtractCombination(columns, i, t, weights, tColumnStep, x, xAt, xStride, x, row);
            if (!unit) {
                double pivot = t[weights + i * tColumnStep];
                for (int j = 0; j < columns; j++) {
                    x[row + j] /= pivot;
                }
            }
        }
    }

    /** Subtracts from y each of {@code count} rows times its weight, one after another. */
    public void subtractCombination(
            int length,
            int count,
            double[] weights,
            int weightsAt,
            int weightStep,
            double[] rows,
            int rowsAt,
            int stride,
            double[] y,
            int yAt) {
        for (int t = 0; t < count; t++) {
            double weight = -weights[weightsAt + t * weightStep];
            int row = rowsAt + t * stride;
            for (int j = 0; j < length; j++) {
                y[yAt + j] = multiplyAdd(weight, rows[row + j], y[yAt + j]);
            }
        }
    }

    /**
     * y −= A·x for {@code count} rows. Whole groups of {@link #DOT_SUMS} terms go into as many partial sums, which are
     * added pairwise; the other terms follow in order.
     */
    public void subtractDots(
            int length, int count, double[] a, int aAt, int stride, double[] x, int xAt, double[] y, int yAt) {
        int whole = length - length % DOT_SUMS;
        for (int i = 0; i < count; i++) {
            int row = aAt + i * stride;
            double sum = eightSums(whole, a, row, x, xAt);
            if (DOT_SUMS > 8) {
                sum += eightSums(whole, a, row + 1, x, xAt + 1);
            }
            y[yAt + i] -= finishDot(sum, whole, length, a, row, x, xAt);
        }
    }

    /** All the partial sums of a dot product, or every other one where there are sixteen. */
    private double eightSums(int length, double[] a, int aAt, double[] x, int xAt) {
        int step = DOT_SUMS / 8;
        double s0 = 0, s1 = 0, s2 = 0, s3 = 0, s4 = 0, s5 = 0, s6 = 0, s7 = 0;
        for (int j = 0; j < length; j += DOT_SUMS) {
            s0 = multiplyAdd(a[aAt + j], x[xAt + j], s0);
            s1 = multiplyAdd(a[aAt + j + step], x[xAt + j + step], s1);
            s2 = multiplyAdd(a[aAt + j + 2 * step], x[xAt + j + 2 * step], s2);
            s3 = multiplyAdd(a[aAt + j + 3 * step], x[xAt + j + 3 * step], s3);
            s4 = multiplyAdd(a[aAt + j + 4 * step], x[xAt + j + 4 * step], s4);
            s5 = multiplyAdd(a[aAt + j + 5 * step], x[xAt + j + 5 * step], s5);
            s6 = multiplyAdd(a[aAt + j + 6 * step], x[xAt + j + 6 * step], s6);
            s7 = multiplyAdd(a[aAt + j + 7 * step], x[xAt + j + 7 * step], s7);
        }
        return ((s0 + s4) + (s2 + s6)) + ((s1 + s5) + (s3 + s7));
    }

    /** Adds the terms {@code from} up to {@code to} of a dot product to a sum. */
    protected final double finishDot(double sum, int from, int to, double[] a, int aAt, double[] x, int xAt) {
        for (int j = from; j < to; j++) {
            sum = multiplyAdd(a[aAt + j], x[xAt + j], sum);
        }
        return sum;
    }

    // <doubles only>
    /**
     * Adds the terms of a dot product to 8 sums, term j to {@code sums[j % 8]}, and what each product and each addition
     * loses to rounding to {@code sums[8 + j % 8]}. Together they hold the dot product in doubled precision.
     */
    public void addProductsDoubled(int length, double[] a, int aAt, double[] x, int xAt, double[] sums) {
        for (int part = 0; part < Math.min(DOT_SUMS, length); part++) {
            double sum = sums[part];
            double lost = sums[DOT_SUMS + part];
            for (int j = part; j < length; j += DOT_SUMS) {
                double left = a[aAt + j];
                double right = x[xAt + j];
                double product = left * right;
                double next = sum + product;
                lost += RoundingError.ofSum(sum, product, next)
                        + (fused ? Math.fma(left, right, -product) : RoundingError.ofProduct(left, right, product));
                sum = next;
            }
            sums[part] = sum;
            sums[DOT_SUMS + part] = lost;
        }
    }
    // </doubles only>

    /** The position, from 0, of the first entry of largest magnitude. NaN counts as larger than infinity. */
    public int indexOfLargest(int length, double[] x, int at) {
        long largest = -1;
        int index = 0;
        for (int j = 0; j < length; j++) {
            long magnitude = magnitudeBits(x[at + j]);
            if (magnitude > largest) {
                largest = magnitude;
                index = j;
            }
        }
        return index;
    }

    /** An integer that orders magnitudes, with NaN above all; comparing these is cheaper than {@link Math#max}. */
    protected static long magnitudeBits(double value) {
        return Double.doubleToRawLongBits(value) & Long.MAX_VALUE;
    }

    /** The largest magnitude, which is NaN if any entry is. */
    public double largest(int length, double[] x, int at) {
        long largest = 0;
        for (int j = 0; j < length; j++) {
            largest = Math.max(largest, magnitudeBits(x[at + j]));
        }
        return Double.longBitsToDouble(largest);
    }

    /** Adds each entry's magnitude to its own sum, and returns the {@link #largest}. */
    public double addMagnitudes(int length, double[] x, int at, double[] sums, int sumsAt) {
        long largest = 0;
        for (int j = 0; j < length; j++) {
            sums[sumsAt + j] += Math.abs(x[at + j]);
            largest = Math.max(largest, magnitudeBits(x[at + j]));
        }
        return Double.longBitsToDouble(largest);
    }

    /**
     * Copies a rows×columns block, which may be its own target, and does {@link #addMagnitudes} on each row in turn with the
     * first of {@code sums}. Returns the {@link #largest}.
     */
    public double copyAddingMagnitudes(
            int rows,
            int columns,
            double[] from,
            int fromAt,
            int fromStride,
            double[] to,
            int toAt,
            int toStride,
            double[] sums) {
        double largest = 0;
        for (int i = 0; i < rows; i++) {
            System.arraycopy(from, fromAt + i * fromStride, to, toAt + i * toStride, columns);
            largest = Math.max(largest, addMagnitudes(columns, to, toAt + i * toStride, sums, 0));
        }
        return largest;
    }

    /** x *= factor. */
    public void scale(int length, double factor, double[] x, int at) {
        for (int j = 0; j < length; j++) {
            x[at + j] *= factor;
        }
    }

    /** Exchanges two runs of one array. */
    public void swap(int length, double[] x, int first, int second) {
        for (int j = 0; j < length; j++) {
            double held = x[first + j];
            x[first + j] = x[second + j];
            x[second + j] = held;
        }
    }

    /** Copies a rows×columns block. */
    public void copy(
            int rows, int columns, double[] from, int fromAt, int fromStride, double[] to, int toAt, int toStride) {
        for (int i = 0; i < rows; i++) {
            System.arraycopy(from, fromAt + i * fromStride, to, toAt + i * toStride, columns);
        }
    }

    /** Copies a rows×columns block into a columns×rows one. */
    public void transpose(
            int rows, int columns, double[] from, int fromAt, int fromStride, double[] to, int toAt, int toStride) {
        // Bands of eight rows use each cache line of the target whole.
        for (int band = 0; band < rows; band += 8) {
            int end = Math.min(rows, band + 8);
            for (int j = 0; j < columns; j++) {
                for (int i = band; i < end; i++) {
                    to[toAt + j * toStride + i] = from[fromAt + i * fromStride + j];
                }
            }
        }
    }

    /**
     * One step of LU on columns that lie as rows, {@code stride} apart and a multiple of four vectors long. Multiplies the last
     * of the first {@code count} by {@code reciprocal}, subtracts their {@linkplain #subtractCombination combination} from the
     * next, and returns that one's {@link #indexOfLargest}.
     */
    public int eliminateColumn(
            int length,
            int count,
            double reciprocal,
            double[] weights,
            int weightsAt,
            int weightStep,
            double[] x,
            int at,
            int stride) {
        int next = at + count * stride;
        scale(length, reciprocal, x, next - stride);
        subtractCombination(length, count, weights, weightsAt, weightStep, x, at, stride, x, next);
        return indexOfLargest(length, x, next);
    }

    /**
     * One step of unblocked LU on the rows under the one at {@code top}. In each, the entry in column k times {@code
     * reciprocal} becomes the multiplier, and the later columns lose that multiple of the top row. Earlier columns may
     * be rewritten with their own values.
     */
    public void eliminateBelow(int rows, int columns, int k, double reciprocal, double[] a, int top, int stride) {
        for (int row = top + stride, end = row + rows * stride; row != end; row += stride) {
            double multiplier = a[row + k] * reciprocal;
            a[row + k] = multiplier;
            for (int j = k + 1; j < columns; j++) {
                a[row + j] = multiplyAdd(-multiplier, a[top + j], a[row + j]);
            }
        }
    }

    // <doubles only>
    /**
     * In every lane, finds a column's pivot as {@link #indexOfLargest} does, writes its position to the entry at {@code
     * indexAt}, swaps it to the top, and divides the other entries by it unless it is zero.
     */
    public void pivotInLanes(int rows, double[] x, int at, int stride, int indexAt) {
        for (int lane = 0; lane < blocking.lanes(); lane++) {
            int top = at + lane;
            int best = 0;
            for (int i = 1; i < rows; i++) {
                best = magnitudeBits(x[top + i * stride]) > magnitudeBits(x[top + best * stride]) ? i : best;
            }
            x[indexAt + lane] = best;
            swap(1, x, top, top + best * stride);
            for (int i = 1; i < rows && x[top] != 0; i++) {
                x[top + i * stride] /= x[top];
            }
        }
    }

    /**
     * In every lane, applies the step that {@link #pivotInLanes} prepared to other columns: swaps the pivot's row to the
     * top, and subtracts its multiples from the rows below. The multipliers' column starts at {@code pivotAt}.
     */
    public void eliminateInLanes(
            int rows, int columns, double[] x, int at, int stride, int pivotAt, int pivotStride, int indexAt) {
        int lanes = blocking.lanes();
        for (int lane = 0; lane < lanes; lane++) {
            int distance = stride * (int) x[indexAt + lane];
            for (int j = 0, top = at + lane; j < columns; j++, top += lanes) {
                double upper = x[top + distance];
                x[top + distance] = x[top];
                x[top] = upper;
                for (int i = 1; i < rows; i++) {
                    x[top + i * stride] = multiplyAdd(-x[pivotAt + lane + i * pivotStride], upper, x[top + i * stride]);
                }
            }
        }
    }

    /**
     * In every lane, factors a panel of up to four columns and at least as many rows. Step k writes its pivot's position as
     * {@link #pivotInLanes} does, to the k-th entry from {@code indexAt}, and swaps whole rows of the panel. The multipliers are
     * left negated. A last row takes no step.
     */
    public void factorPanelInLanes(int rows, int columns, double[] x, int at, int stride, int indexAt) {
        int lanes = blocking.lanes();
        for (int k = 0; k < Math.min(columns, rows - 1); k++) {
            int diagonal = at + k * (stride + lanes);
            int index = indexAt + k * lanes;
            pivotInLanes(rows - k, x, diagonal, stride, index);
            eliminateInLanes(rows - k, columns - k - 1, x, diagonal + lanes, stride, diagonal, stride, index);
            swapInLanes(k, x, at + k * stride, stride, index);
            for (int i = 1; i < rows - k; i++) {
                scale(lanes, -1, x, diagonal + i * stride);
            }
        }
    }

    /**
     * In every lane, applies the steps of a panel that {@link #factorPanelInLanes} left at {@code panelAt} to other columns: first
     * all the swaps, and then each step's multiples in turn. There are four steps, or one less than the rows.
     */
    public void applyPanelInLanes(
            int rows, int columns, double[] x, int at, int stride, int panelAt, int panelStride, int indexAt) {
        int lanes = blocking.lanes();
        int steps = Math.min(4, rows - 1);
        for (int k = 0; k < steps; k++) {
            swapInLanes(columns, x, at + k * stride, stride, indexAt + k * lanes);
        }
        for (int place = 0; place < columns * lanes; place++) {
            for (int k = 0, top = at + place, own = panelAt + place % lanes; k < steps; k++, own += lanes) {
                double upper = x[top + k * stride];
                for (int i = k + 1; i < rows; i++) {
                    x[top + i * stride] = multiplyAdd(x[own + i * panelStride], upper, x[top + i * stride]);
                }
            }
        }
    }

    private void swapInLanes(int columns, double[] x, int at, int stride, int indexAt) {
        int lanes = blocking.lanes();
        for (int lane = 0; lane < lanes; lane++) {
            int distance = stride * (int) x[indexAt + lane];
            for (int j = 0, top = at + lane; j < columns; j++, top += lanes) {
                RowSwaps.exchange(x, top, top + distance);
            }
        }
    }

    /** In every lane, overwrites one column with U⁻¹ times it. Each sum runs from the last unknown backwards. */
    public void backSubstituteInLanes(int n, double[] x, int at, int stride, int upperAt, int upperStride) {
        int lanes = blocking.lanes();
        for (int lane = 0; lane < lanes; lane++) {
            for (int i = n - 1; i >= 0; i--) {
                int row = upperAt + i * upperStride + lane;
                double value = x[at + i * stride + lane];
                for (int j = n - 1; j > i; j--) {
                    value = multiplyAdd(-x[row + j * lanes], x[at + j * stride + lane], value);
                }
                x[at + i * stride + lane] = value / x[row + i * lanes];
            }
        }
    }

    /** In every lane, writes the largest magnitude among consecutive entries to the entry at {@code resultAt}. */
    public void largestInLanes(int count, double[] x, int at, int resultAt) {
        int lanes = blocking.lanes();
        for (int lane = 0; lane < lanes; lane++) {
            long largest = 0;
            for (int i = 0; i < count; i++) {
                largest = Math.max(largest, magnitudeBits(x[at + i * lanes + lane]));
            }
            x[resultAt + lane] = Double.longBitsToDouble(largest);
        }
    }
    // </doubles only>
}
