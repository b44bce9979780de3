package io.dyad.vector.internal;

import static io.dyad.vector.internal.Hardware.MASKS;
import static io.dyad.vector.internal.Simd.LANES;

import io.dyad.scalar.internal.ScalarPrimitives;
import io.dyad.spi.Primitives;

/** Gives whole vectors to the SIMD loops and what is left over to the plain ones, which round in the same way. */
final class VectorPrimitives extends ScalarPrimitives {
    private static final int WHOLE = -LANES;

    /** A long column is searched in runs, so that only one of them is read again for the position. */
    private static final int RUN = 512;

    /** Up to this length a call to {@code arraycopy} costs more than moving a row's vectors. */
    private static final int SHORT_ROW = 256;

    private static final boolean PACKS = Hardware.TILE_VECTORS == 2;

    private VectorPrimitives() {
        super(Hardware.blocking(), true);
    }

    /** Returns the supertype, so that verifying a caller does not load this class. */
    static Primitives create() {
        return new VectorPrimitives();
    }

    @Override
    public int packedStride() {
        return PACKS ? PackedTile.STRIDE : 0;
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
        if (PACKS
                && rows == Hardware.TILE_ROWS
                && columns == 2 * LANES
                && bStride == columns
                && aStride == PackedTile.STRIDE) {
            PackedTile.subtract(depth, a, aAt, b, bAt, c, cAt, cStride);
            return;
        }
        if (columns == 4 * LANES) {
            Tiles.subtractFourWide(rows, depth, a, aAt, aStride, b, bAt, bStride, c, cAt, cStride);
            return;
        }
        int paired = columns & (2 * LANES);
        if (paired > 0) {
            Tiles.subtractTwoWide(rows, depth, a, aAt, aStride, b, bAt, bStride, c, cAt, cStride);
        }
        if (paired < columns) {
            Tiles.subtractOneWide(rows, depth, a, aAt, aStride, b, bAt + paired, bStride, c, cAt + paired, cStride);
        }
    }

    @Override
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
        int whole = columns & WHOLE;
        if (unit && rows == 6) {
            Combinations.substituteSix(whole, t, tAt, tRowStep, tColumnStep, x, xAt, xStride);
        } else {
            Combinations.substitute(rows, whole, t, tAt, tRowStep, tColumnStep, unit, x, xAt, xStride);
        }
        if (whole < columns) {
            super.substituteRows(rows, columns - whole, t, tAt, tRowStep, tColumnStep, unit, x, xAt + whole, xStride);
        }
    }

    @Override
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
        int whole = length & WHOLE;
        if (count > 0) {
            Combinations.subtract(whole, count, weights, weightsAt, weightStep, rows, rowsAt, stride, y, yAt);
        }
        if (whole < length) {
            super.subtractCombination(
                    length - whole,
                    count,
                    weights,
                    weightsAt,
                    weightStep,
                    rows,
                    rowsAt + whole,
                    stride,
                    y,
                    yAt + whole);
        }
    }

    @Override
    public void subtractDots(
            int length, int count, double[] a, int aAt, int stride, double[] x, int xAt, double[] y, int yAt) {
        int whole = length & -DOT_SUMS;
        if (!MASKS || whole == 0) {
            super.subtractDots(length, count, a, aAt, stride, x, xAt, y, yAt);
            return;
        }
        for (int i = 0; i < count; i += 4) {
            Dots.subtractFour(this, length, count - i, a, aAt + i * stride, stride, x, xAt, y, yAt + i);
        }
    }

    @Override
    public void addProductsDoubled(int length, double[] a, int aAt, double[] x, int xAt, double[] sums) {
        int whole = length & -DOT_SUMS;
        if (whole > 0) {
            Dots.addDoubled(whole, a, aAt, x, xAt, sums);
        }
        super.addProductsDoubled(length - whole, a, aAt + whole, x, xAt + whole, sums);
    }

    double finish(double sum, int length, double[] a, int aAt, double[] x, int xAt) {
        return finishDot(sum, length & -DOT_SUMS, length, a, aAt, x, xAt);
    }

    @Override
    public int indexOfLargest(int length, double[] x, int at) {
        return MASKS && length >= LANES
                ? indexOf(Sweeps.largest(length, x, at), length, x, at)
                : super.indexOfLargest(length, x, at);
    }

    /** A NaN need not keep its bits through the fold, so it is looked for anew. */
    private int indexOf(double largest, int length, double[] x, int at) {
        return Double.isNaN(largest) ? super.indexOfLargest(length, x, at) : Sweeps.indexOf(largest, length, x, at);
    }

    @Override
    public double largest(int length, double[] x, int at) {
        return !MASKS || length < LANES ? super.largest(length, x, at) : Sweeps.largest(length, x, at);
    }

    @Override
    public double addMagnitudes(int length, double[] x, int at, double[] sums, int sumsAt) {
        int whole = MASKS ? length & WHOLE : 0;
        double largest = whole == 0 ? 0 : Sweeps.addMagnitudes(whole, x, at, sums, sumsAt);
        return whole == length
                ? largest
                : Math.max(largest, super.addMagnitudes(length - whole, x, at + whole, sums, sumsAt + whole));
    }

    @Override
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
        int whole = MASKS ? columns & WHOLE : 0;
        int grouped = whole == 0 ? 0 : rows & -4;
        double largest = 0;
        for (int i = 0; i < grouped; i += 4) {
            largest = Math.max(
                    largest,
                    Sweeps.copyAddingMagnitudes(
                            whole, from, fromAt + i * fromStride, fromStride, to, toAt + i * toStride, toStride, sums));
        }
        for (int i = whole < columns ? 0 : grouped; i < rows; i++) {
            int j = i < grouped ? whole : 0;
            System.arraycopy(from, fromAt + i * fromStride + j, to, toAt + i * toStride + j, columns - j);
            largest = Math.max(largest, addMagnitudes(columns - j, to, toAt + i * toStride + j, sums, j));
        }
        return largest;
    }

    @Override
    public void scale(int length, double factor, double[] x, int at) {
        int whole = length & WHOLE;
        Sweeps.scale(whole, factor, x, at);
        if (whole < length) {
            super.scale(length - whole, factor, x, at + whole);
        }
    }

    @Override
    public void swap(int length, double[] x, int first, int second) {
        int whole = length & WHOLE;
        Sweeps.swap(whole, x, first, second);
        if (whole < length) {
            super.swap(length - whole, x, first + whole, second + whole);
        }
    }

    @Override
    public void copy(
            int rows, int columns, double[] from, int fromAt, int fromStride, double[] to, int toAt, int toStride) {
        if (columns >= LANES && columns <= 4 * LANES) {
            Sweeps.copyNarrow(rows, columns, from, fromAt, fromStride, to, toAt, toStride);
        } else if (columns >= LANES && columns <= SHORT_ROW) {
            Sweeps.copyWide(rows, columns, from, fromAt, fromStride, to, toAt, toStride);
        } else {
            super.copy(rows, columns, from, fromAt, fromStride, to, toAt, toStride);
        }
    }

    @Override
    public void transpose(
            int rows, int columns, double[] from, int fromAt, int fromStride, double[] to, int toAt, int toStride) {
        if (MASKS && rows >= LANES && columns >= LANES) {
            Transposes.transpose(rows, columns, from, fromAt, fromStride, to, toAt, toStride);
        } else {
            super.transpose(rows, columns, from, fromAt, fromStride, to, toAt, toStride);
        }
    }

    @Override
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
        if (!MASKS) {
            return super.eliminateColumn(length, count, reciprocal, weights, weightsAt, weightStep, x, at, stride);
        }
        double largest = -1;
        int best = 0;
        for (int j = 0; j < length; j += RUN) {
            double inRun = Combinations.eliminateColumn(
                    Math.min(RUN, length - j), count, reciprocal, weights, weightsAt, weightStep, x, at + j, stride);
            if (Double.compare(inRun, largest) > 0) {
                largest = inRun;
                best = j;
            }
        }
        return best + indexOf(largest, Math.min(RUN, length - best), x, at + count * stride + best);
    }

    @Override
    public void eliminateBelow(int rows, int columns, int k, double reciprocal, double[] a, int top, int stride) {
        if (MASKS && columns >= LANES) {
            Combinations.eliminateBelow(rows, columns, k, reciprocal, a, top, stride);
        } else {
            super.eliminateBelow(rows, columns, k, reciprocal, a, top, stride);
        }
    }

    @Override
    public void pivotInLanes(int rows, double[] x, int at, int stride, int indexAt) {
        Lanes.pivot(rows, x, at, stride, indexAt);
    }

    @Override
    public void eliminateInLanes(
            int rows, int columns, double[] x, int at, int stride, int pivotAt, int pivotStride, int indexAt) {
        int j = 0;
        for (; j + 4 <= columns; j += 4) {
            Lanes.eliminateFour(rows, x, at + j * LANES, stride, pivotAt, pivotStride, indexAt);
        }
        for (; j < columns; j++) {
            Lanes.eliminateOne(rows, x, at + j * LANES, stride, pivotAt, pivotStride, indexAt);
        }
    }

    @Override
    public void backSubstituteInLanes(int n, double[] x, int at, int stride, int upperAt, int upperStride) {
        Lanes.backSubstitute(n, x, at, stride, upperAt, upperStride);
    }

    @Override
    public void largestInLanes(int count, double[] x, int at, int resultAt) {
        Lanes.largest(count, x, at, resultAt);
    }
}
