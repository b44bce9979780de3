// Also compiled for floats, by FloatTwins.
package io.dyad.vector.internal;

import static io.dyad.vector.internal.Hardware.LANES;
import static io.dyad.vector.internal.Hardware.MASKS;
import static io.dyad.vector.internal.Hardware.PACKS;
import static io.dyad.vector.internal.Kernel.ARITHMETIC;
import static io.dyad.vector.internal.Kernel.DOTS;
import static io.dyad.vector.internal.Kernel.IN_LANES;
import static io.dyad.vector.internal.Kernel.MAIN_TILE;
import static io.dyad.vector.internal.Kernel.MOVES;
import static io.dyad.vector.internal.Kernel.PASSES;
import static io.dyad.vector.internal.Kernel.PIVOTING;
import static io.dyad.vector.internal.Kernel.PROBE;
import static io.dyad.vector.internal.Kernel.SUMS;

import io.dyad.internal.cpu.ErrorFreeSums;
import io.dyad.internal.cpu.LaneChecks;
import io.dyad.internal.run.Passes;
import io.dyad.scalar.internal.ScalarPrimitives;
import java.util.function.IntConsumer;

/**
 * Gives whole vectors to the SIMD loops that are ready, and what is left over to the plain ones, which round in the same way.
 * It loads no incubator class until a kernel is called.
 */
final class VectorPrimitives extends ScalarPrimitives
        // <doubles only>
        implements Passes, LaneChecks, ErrorFreeSums
// </doubles only>
{
    private static final int WHOLE = -LANES;

    /** A long column is searched in runs, so that only one of them is read again for the position. */
    private static final int RUN = 512;

    /** Up to this length a call to {@code arraycopy} costs more than moving a row's vectors. */
    private static final int SHORT_ROW = 256;

    /** From this length on, a counted loop along four rows repays its set-up. */
    private static final int LONG_ROW = 48 * LANES;

    /** From this length on, interleaving rows repays the set-up of its loop. */
    private static final int LONG_RUN = 16;

    private final int ready;
    private final IntConsumer missed;

    /** With every kernel. */
    VectorPrimitives() {
        this(~0, kernel -> {});
    }

    /** Takes the {@linkplain Kernel kernels} that may run, and whom to tell when another would have been used. */
    VectorPrimitives(int ready, IntConsumer missed) {
        super(Hardware.blocking(), true);
        this.ready = ready;
        this.missed = missed;
    }

    private boolean has(int kernel) {
        if ((ready & kernel) != 0) {
            return true;
        }
        missed.accept(kernel);
        return false;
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
        boolean packed = PACKS && rows == Hardware.TILE_ROWS && aStride == PackedTile.STRIDE && bStride == columns;
        if (packed && columns == 2 * LANES && has(MAIN_TILE)) {
            PackedTile.subtract(depth, a, aAt, b, bAt, c, cAt, cStride);
        } else if (columns == 4 * LANES && has(MAIN_TILE)) {
            Tiles.subtractFourWide(rows, depth, a, aAt, aStride, b, bAt, bStride, c, cAt, cStride);
        } else if (columns < 4 * LANES && has(ARITHMETIC)) {
            int paired = columns & (2 * LANES);
            if (paired > 0) {
                Tiles.subtractTwoWide(rows, depth, a, aAt, aStride, b, bAt, bStride, c, cAt, cStride);
            }
            if (paired < columns) {
                Tiles.subtractOneWide(rows, depth, a, aAt, aStride, b, bAt + paired, bStride, c, cAt + paired, cStride);
            }
        } else {
            super.subtractTile(rows, columns, depth, a, aAt, aStride, b, bAt, bStride, c, cAt, cStride);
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
        int whole = has(ARITHMETIC) ? columns & WHOLE : 0;
        if (whole > 0 && unit && rows == 6) {
            Combinations.substituteSix(whole, t, tAt, tRowStep, tColumnStep, x, xAt, xStride);
        } else if (whole > 0) {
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
        int whole = has(ARITHMETIC) ? length & WHOLE : 0;
        int t = 0;
        for (; whole >= LONG_ROW && t + 4 <= count; t += 4) {
            Combinations.subtractFour(
                    whole, weights, weightsAt + t * weightStep, weightStep, rows, rowsAt + t * stride, stride, y, yAt);
        }
        if (whole > 0 && count > t) {
            Combinations.subtract(
                    whole,
                    count - t,
                    weights,
                    weightsAt + t * weightStep,
                    weightStep,
                    rows,
                    rowsAt + t * stride,
                    stride,
                    y,
                    yAt);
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
        if (!MASKS || whole == 0 || !has(DOTS)) {
            super.subtractDots(length, count, a, aAt, stride, x, xAt, y, yAt);
            return;
        }
        for (int i = 0; i < count; i += 4) {
            Dots.subtractFour(length, count - i, a, aAt + i * stride, stride, x, xAt, y, yAt + i);
        }
    }

    // <doubles only>
    @Override
    public void addProductsDoubled(int length, double[] a, int aAt, double[] x, int xAt, double[] sums) {
        int whole = has(DOTS) ? length & -DOT_SUMS : 0;
        if (whole > 0) {
            Dots.addDoubled(whole, a, aAt, x, xAt, sums);
        }
        super.addProductsDoubled(length - whole, a, aAt + whole, x, xAt + whole, sums);
    }
    // </doubles only>

    @Override
    public int indexOfLargest(int length, double[] x, int at) {
        return MASKS && length >= LANES && has(PIVOTING)
                ? indexOf(Sweeps.largest(length, x, at), length, x, at)
                : super.indexOfLargest(length, x, at);
    }

    /** A NaN need not keep its bits through the fold, so it is looked for anew. */
    private int indexOf(double largest, int length, double[] x, int at) {
        return Double.isNaN(largest) ? super.indexOfLargest(length, x, at) : Sweeps.indexOf(largest, length, x, at);
    }

    @Override
    public double largest(int length, double[] x, int at) {
        return !MASKS || length < LANES || !has(PIVOTING)
                ? super.largest(length, x, at)
                : Sweeps.largest(length, x, at);
    }

    @Override
    public double addMagnitudes(int length, double[] x, int at, double[] sums, int sumsAt) {
        int whole = MASKS && has(PIVOTING) ? length & WHOLE : 0;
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
        if (!MASKS || !has(PIVOTING)) {
            return super.copyAddingMagnitudes(rows, columns, from, fromAt, fromStride, to, toAt, toStride, sums);
        }
        int whole = columns & WHOLE;
        int grouped = whole == 0 ? rows : rows & -4;
        double largest = 0;
        for (int i = 0; i < grouped && whole > 0; i += 4) {
            largest = Math.max(
                    largest,
                    Sweeps.copyAddingMagnitudes(
                            whole, from, fromAt + i * fromStride, fromStride, to, toAt + i * toStride, toStride, sums));
        }
        if (grouped < rows) {
            largest = Math.max(
                    largest,
                    super.copyAddingMagnitudes(
                            rows - grouped,
                            whole,
                            from,
                            fromAt + grouped * fromStride,
                            fromStride,
                            to,
                            toAt + grouped * toStride,
                            toStride,
                            sums));
        }
        long bits = magnitudeBits(largest);
        // The odd columns go one at a time, which takes no call for each row.
        for (int j = whole; j < columns; j++) {
            double sum = sums[j];
            for (int i = 0; i < rows; i++) {
                double entry = from[fromAt + i * fromStride + j];
                to[toAt + i * toStride + j] = entry;
                sum += Math.abs(entry);
                bits = Math.max(bits, magnitudeBits(entry));
            }
            sums[j] = sum;
        }
        return Double.longBitsToDouble(bits);
    }

    @Override
    public void scale(int length, double factor, double[] x, int at) {
        int whole = has(MOVES) ? length & WHOLE : 0;
        if (whole > 0) {
            Sweeps.scale(whole, factor, x, at);
        }
        if (whole < length) {
            super.scale(length - whole, factor, x, at + whole);
        }
    }

    @Override
    public void swap(int length, double[] x, int first, int second) {
        int whole = has(MOVES) ? length & WHOLE : 0;
        if (whole > 0) {
            Sweeps.swap(whole, x, first, second);
        }
        if (whole < length) {
            super.swap(length - whole, x, first + whole, second + whole);
        }
    }

    @Override
    public void copy(
            int rows, int columns, double[] from, int fromAt, int fromStride, double[] to, int toAt, int toStride) {
        if (columns < LANES || columns > SHORT_ROW || !has(MOVES)) {
            super.copy(rows, columns, from, fromAt, fromStride, to, toAt, toStride);
        } else if (columns <= 4 * LANES) {
            Sweeps.copyNarrow(rows, columns, from, fromAt, fromStride, to, toAt, toStride);
        } else {
            Sweeps.copyWide(rows, columns, from, fromAt, fromStride, to, toAt, toStride);
        }
    }

    @Override
    public void transpose(
            int rows, int columns, double[] from, int fromAt, int fromStride, double[] to, int toAt, int toStride) {
        if (MASKS && LANES == 4 && rows == 4 && toStride == 4 && columns >= LONG_RUN && has(IN_LANES)) {
            Transposes.interleaveFour(columns, from, fromAt, fromStride, to, toAt);
        } else if (MASKS && rows >= LANES && columns >= LANES && has(MOVES)) {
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
        if (!MASKS || !has(PIVOTING)) {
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
        if (MASKS && columns >= LANES && has(PIVOTING)) {
            Combinations.eliminateBelow(rows, columns, k, reciprocal, a, top, stride);
        } else {
            super.eliminateBelow(rows, columns, k, reciprocal, a, top, stride);
        }
    }

    // <doubles only>
    @Override
    public double survey(int from, int to, double[] x, int at, double[] largest, double[] sums, double[] parts) {
        int whole = to & -PARTS;
        if (!MASKS || from % PARTS != 0 || whole <= from || !has(PASSES)) {
            return Passes.super.survey(from, to, x, at, largest, sums, parts);
        }
        double most = VectorPasses.survey(from, whole, x, at, largest, sums, parts);
        return whole == to ? most : Math.max(most, Passes.super.survey(whole, to, x, at, largest, sums, parts));
    }

    @Override
    public void narrow(int length, double factor, double[] x, int at, float[] to, int toAt) {
        int whole = MASKS && length >= LANES && has(PASSES) ? (length - LANES) & -LANES : 0;
        if (whole > 0) {
            VectorPasses.narrow(whole, factor, x, at, to, toAt);
        }
        Passes.super.narrow(length - whole, factor, x, at + whole, to, toAt + whole);
    }

    @Override
    public double productError(double a, double b, double product) {
        return Math.fma(a, b, -product);
    }

    @Override
    public void addDoubled(int from, int to, double[] a, int at, double x, double[] sums, int pitch) {
        int whole = endOfVectorSums(from, to);
        if (whole > from) {
            VectorSums.addDoubled(from, whole, a, at, x, sums, pitch);
        }
        ErrorFreeSums.super.addDoubled(whole, to, a, at, x, sums, pitch);
    }

    @Override
    public void moveDoubled(int from, int to, double[] parts, double[] sums, int pitch) {
        int whole = endOfVectorSums(from, to);
        if (whole > from) {
            VectorSums.moveDoubled(from, whole, parts, sums, pitch);
        }
        ErrorFreeSums.super.moveDoubled(whole, to, parts, sums, pitch);
    }

    private int endOfVectorSums(int from, int to) {
        return to - from >= LANES && has(SUMS) ? from + ((to - from) & WHOLE) : from;
    }

    @Override
    public void addTripled(int from, int to, double[] a, int at, double head, double tail, double[] sums, int pitch) {
        int whole = endOfVectorSums(from, to);
        if (whole > from) {
            VectorSums.addTripled(from, whole, a, at, head, tail, sums, pitch);
        }
        ErrorFreeSums.super.addTripled(whole, to, a, at, head, tail, sums, pitch);
    }

    @Override
    public void factorPanelInLanes(int rows, int columns, double[] x, int at, int stride, int indexAt) {
        if (rows > 1 && has(IN_LANES)) {
            LaneSteps.factorPanel(rows, columns, x, at, stride, indexAt);
        } else {
            super.factorPanelInLanes(rows, columns, x, at, stride, indexAt);
        }
    }

    @Override
    public void applyPanelInLanes(
            int rows, int columns, double[] x, int at, int stride, int panelAt, int panelStride, int indexAt) {
        if (has(IN_LANES)) {
            LaneSteps.applyPanel(rows, columns, x, at, stride, panelAt, panelStride, indexAt);
        } else {
            super.applyPanelInLanes(rows, columns, x, at, stride, panelAt, panelStride, indexAt);
        }
    }

    @Override
    public void backSubstituteInLanes(int n, double[] x, int at, int stride, int upperAt, int upperStride) {
        if (has(IN_LANES)) {
            Lanes.backSubstitute(n, x, at, stride, upperAt, upperStride);
        } else {
            super.backSubstituteInLanes(n, x, at, stride, upperAt, upperStride);
        }
    }

    @Override
    public void smallestInLanes(int lanes, int n, double[] x, int at, int step, int resultAt) {
        if (has(IN_LANES)) {
            Lanes.smallest(n, x, at, step, resultAt);
        } else {
            LaneChecks.super.smallestInLanes(lanes, n, x, at, step, resultAt);
        }
    }

    @Override
    public void probeInLanes(int lanes, int n, double[] x, int at, int stride, int indexAt, int workAt, int resultAt) {
        if (has(PROBE) && has(IN_LANES)) {
            LaneSteps.probe(n, x, at, stride, indexAt, workAt, resultAt);
        } else {
            LaneChecks.super.probeInLanes(lanes, n, x, at, stride, indexAt, workAt, resultAt);
        }
    }

    @Override
    public void largestInLanes(int count, double[] x, int at, int resultAt) {
        if (has(IN_LANES)) {
            Lanes.largest(count, x, at, resultAt);
        } else {
            super.largestInLanes(count, x, at, resultAt);
        }
    }
    // </doubles only>
}
