// Also compiled for floats, by FloatTwins.
package io.dyad.vector.internal;

import static io.dyad.vector.internal.Simd.BITS;
import static io.dyad.vector.internal.Simd.LANES;
import static io.dyad.vector.internal.Simd.SPECIES;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;

/** Sums of products along rows. Every length is a whole number of vectors. Short loops are written as in {@link Lanes}. */
final class Combinations {
    private static final double[] LANE_NUMBERS = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};

    private Combinations() {}

    static void subtract(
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
        int end = weightsAt + count * weightStep;
        int j = 0;
        // Four independent sums hide the latency of the FMA.
        for (; j + 4 * LANES <= length; j += 4 * LANES) {
            DoubleVector y0 = fromArray(SPECIES, y, yAt + j);
            DoubleVector y1 = fromArray(SPECIES, y, yAt + j + LANES);
            DoubleVector y2 = fromArray(SPECIES, y, yAt + j + 2 * LANES);
            DoubleVector y3 = fromArray(SPECIES, y, yAt + j + 3 * LANES);
            for (int w = weightsAt, at = rowsAt + j; w != end; w += weightStep, at += stride) {
                DoubleVector weight = broadcast(SPECIES, -weights[w]);
                y0 = weight.fma(fromArray(SPECIES, rows, at), y0);
                y1 = weight.fma(fromArray(SPECIES, rows, at + LANES), y1);
                y2 = weight.fma(fromArray(SPECIES, rows, at + 2 * LANES), y2);
                y3 = weight.fma(fromArray(SPECIES, rows, at + 3 * LANES), y3);
            }
            y0.intoArray(y, yAt + j);
            y1.intoArray(y, yAt + j + LANES);
            y2.intoArray(y, yAt + j + 2 * LANES);
            y3.intoArray(y, yAt + j + 3 * LANES);
        }
        for (; j < length; j += LANES) {
            DoubleVector sum = fromArray(SPECIES, y, yAt + j);
            for (int w = weightsAt, at = rowsAt + j; w != end; w += weightStep, at += stride) {
                sum = broadcast(SPECIES, -weights[w]).fma(fromArray(SPECIES, rows, at), sum);
            }
            sum.intoArray(y, yAt + j);
        }
    }

    /** The same for four long rows, whose weights stay in registers, in one loop that needs no checks of bounds. */
    static void subtractFour(
            int length,
            double[] weights,
            int weightsAt,
            int weightStep,
            double[] rows,
            int rowsAt,
            int stride,
            double[] y,
            int yAt) {
        DoubleVector w0 = broadcast(SPECIES, -weights[weightsAt]);
        DoubleVector w1 = broadcast(SPECIES, -weights[weightsAt + weightStep]);
        DoubleVector w2 = broadcast(SPECIES, -weights[weightsAt + 2 * weightStep]);
        DoubleVector w3 = broadcast(SPECIES, -weights[weightsAt + 3 * weightStep]);
        int row1 = rowsAt + stride;
        int row2 = row1 + stride;
        int row3 = row2 + stride;
        for (int j = 0; j < length; j += LANES) {
            DoubleVector sum = w0.fma(fromArray(SPECIES, rows, rowsAt + j), fromArray(SPECIES, y, yAt + j));
            sum = w1.fma(fromArray(SPECIES, rows, row1 + j), sum);
            sum = w2.fma(fromArray(SPECIES, rows, row2 + j), sum);
            w3.fma(fromArray(SPECIES, rows, row3 + j), sum).intoArray(y, yAt + j);
        }
    }

    /** Returns the largest magnitude of the updated column. The length is a multiple of four vectors. */
    static double eliminateColumn(
            int length,
            int count,
            double reciprocal,
            double[] weights,
            int weightsAt,
            int weightStep,
            double[] x,
            int at,
            int stride) {
        int last = weightsAt + (count - 1) * weightStep;
        DoubleVector lastWeight = broadcast(SPECIES, -weights[last]);
        DoubleVector factor = broadcast(SPECIES, reciprocal);
        LongVector largest = LongVector.zero(BITS);
        for (int j = at, end = at + length; j != end; j += 4 * LANES) {
            int next = j + count * stride;
            DoubleVector y0 = fromArray(SPECIES, x, next);
            DoubleVector y1 = fromArray(SPECIES, x, next + LANES);
            DoubleVector y2 = fromArray(SPECIES, x, next + 2 * LANES);
            DoubleVector y3 = fromArray(SPECIES, x, next + 3 * LANES);
            int column = j;
            for (int w = weightsAt; w != last; w += weightStep, column += stride) {
                DoubleVector weight = broadcast(SPECIES, -weights[w]);
                y0 = weight.fma(fromArray(SPECIES, x, column), y0);
                y1 = weight.fma(fromArray(SPECIES, x, column + LANES), y1);
                y2 = weight.fma(fromArray(SPECIES, x, column + 2 * LANES), y2);
                y3 = weight.fma(fromArray(SPECIES, x, column + 3 * LANES), y3);
            }
            DoubleVector l0 = fromArray(SPECIES, x, column).mul(factor);
            DoubleVector l1 = fromArray(SPECIES, x, column + LANES).mul(factor);
            DoubleVector l2 = fromArray(SPECIES, x, column + 2 * LANES).mul(factor);
            DoubleVector l3 = fromArray(SPECIES, x, column + 3 * LANES).mul(factor);
            l0.intoArray(x, column);
            l1.intoArray(x, column + LANES);
            l2.intoArray(x, column + 2 * LANES);
            l3.intoArray(x, column + 3 * LANES);
            y0 = lastWeight.fma(l0, y0);
            y1 = lastWeight.fma(l1, y1);
            y2 = lastWeight.fma(l2, y2);
            y3 = lastWeight.fma(l3, y3);
            y0.intoArray(x, next);
            y1.intoArray(x, next + LANES);
            y2.intoArray(x, next + 2 * LANES);
            y3.intoArray(x, next + 3 * LANES);
            LongVector upper = y0.abs().reinterpretAsLongs().max(y1.abs().reinterpretAsLongs());
            LongVector lower = y2.abs().reinterpretAsLongs().max(y3.abs().reinterpretAsLongs());
            largest = largest.max(upper.max(lower));
        }
        return LANES >= 8
                ? Double.longBitsToDouble(largest.reduceLanes(VectorOperators.MAX))
                : largest.reinterpretAsDoubles().reduceLanes(VectorOperators.MAX);
    }

    /** Substitution with a unit triangle of six rows, which are each read and written once. */
    static void substituteSix(
            int columns, double[] t, int tAt, int tRowStep, int tColumnStep, double[] x, int xAt, int xStride) {
        DoubleVector w10 = broadcast(SPECIES, -t[tAt + tRowStep]);
        DoubleVector w20 = broadcast(SPECIES, -t[tAt + 2 * tRowStep]);
        DoubleVector w21 = broadcast(SPECIES, -t[tAt + 2 * tRowStep + tColumnStep]);
        DoubleVector w30 = broadcast(SPECIES, -t[tAt + 3 * tRowStep]);
        DoubleVector w31 = broadcast(SPECIES, -t[tAt + 3 * tRowStep + tColumnStep]);
        DoubleVector w32 = broadcast(SPECIES, -t[tAt + 3 * tRowStep + 2 * tColumnStep]);
        DoubleVector w40 = broadcast(SPECIES, -t[tAt + 4 * tRowStep]);
        DoubleVector w41 = broadcast(SPECIES, -t[tAt + 4 * tRowStep + tColumnStep]);
        DoubleVector w42 = broadcast(SPECIES, -t[tAt + 4 * tRowStep + 2 * tColumnStep]);
        DoubleVector w43 = broadcast(SPECIES, -t[tAt + 4 * tRowStep + 3 * tColumnStep]);
        DoubleVector w50 = broadcast(SPECIES, -t[tAt + 5 * tRowStep]);
        DoubleVector w51 = broadcast(SPECIES, -t[tAt + 5 * tRowStep + tColumnStep]);
        DoubleVector w52 = broadcast(SPECIES, -t[tAt + 5 * tRowStep + 2 * tColumnStep]);
        DoubleVector w53 = broadcast(SPECIES, -t[tAt + 5 * tRowStep + 3 * tColumnStep]);
        DoubleVector w54 = broadcast(SPECIES, -t[tAt + 5 * tRowStep + 4 * tColumnStep]);
        for (int j = xAt, end = xAt + columns; j < end; j += LANES) {
            DoubleVector x0 = fromArray(SPECIES, x, j);
            DoubleVector x1 = w10.fma(x0, fromArray(SPECIES, x, j + xStride));
            DoubleVector x2 = w21.fma(x1, w20.fma(x0, fromArray(SPECIES, x, j + 2 * xStride)));
            DoubleVector x3 = w32.fma(x2, w31.fma(x1, w30.fma(x0, fromArray(SPECIES, x, j + 3 * xStride))));
            DoubleVector x4 = w41.fma(x1, w40.fma(x0, fromArray(SPECIES, x, j + 4 * xStride)));
            x4 = w43.fma(x3, w42.fma(x2, x4));
            DoubleVector x5 = w51.fma(x1, w50.fma(x0, fromArray(SPECIES, x, j + 5 * xStride)));
            x5 = w54.fma(x4, w53.fma(x3, w52.fma(x2, x5)));
            x1.intoArray(x, j + xStride);
            x2.intoArray(x, j + 2 * xStride);
            x3.intoArray(x, j + 3 * xStride);
            x4.intoArray(x, j + 4 * xStride);
            x5.intoArray(x, j + 5 * xStride);
        }
    }

    static void substitute(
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
        for (int i = unit ? 1 : 0; i < rows; i++) {
            int row = xAt + i * xStride;
            int weights = tAt + i * tRowStep;
            subtract(columns, i, t, weights, tColumnStep, x, xAt, xStride, x, row);
            for (int j = 0; !unit && j < columns; j += LANES) {
                fromArray(SPECIES, x, row + j)
                        .div(broadcast(SPECIES, t[weights + i * tColumnStep]))
                        .intoArray(x, row + j);
            }
        }
    }

    /** Works from the right end, so that only the last vector is partial, and that one masks the finished columns. */
    static void eliminateBelow(int rows, int columns, int k, double reciprocal, double[] a, int top, int stride) {
        int end = top + (rows + 1) * stride;
        int done = columns;
        for (; done - LANES > k; done -= LANES) {
            int j = done - LANES;
            DoubleVector upper = fromArray(SPECIES, a, top + j).neg();
            for (int row = top + stride; row != end; row += stride) {
                broadcast(SPECIES, a[row + k] * reciprocal)
                        .fma(upper, fromArray(SPECIES, a, row + j))
                        .intoArray(a, row + j);
            }
        }
        int j = Math.max(0, done - LANES);
        DoubleVector lanes = fromArray(SPECIES, LANE_NUMBERS, 0);
        VectorMask<Double> later =
                broadcast(SPECIES, (double) (k - j)).lt(lanes).and(lanes.lt(broadcast(SPECIES, (double) (done - j))));
        VectorMask<Double> own = lanes.eq(broadcast(SPECIES, (double) (k - j)));
        DoubleVector upper = fromArray(SPECIES, a, top + j).neg();
        for (int row = top + stride; row != end; row += stride) {
            DoubleVector multiplier = broadcast(SPECIES, a[row + k] * reciprocal);
            DoubleVector old = fromArray(SPECIES, a, row + j);
            old.blend(multiplier, own).blend(multiplier.fma(upper, old), later).intoArray(a, row + j);
        }
    }
}
