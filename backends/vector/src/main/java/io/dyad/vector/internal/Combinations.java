package io.dyad.vector.internal;

import static io.dyad.vector.internal.Simd.LANES;
import static io.dyad.vector.internal.Simd.SPECIES;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;

/** Sums of products along rows. Every length is a whole number of vectors. Short loops are written as in {@link Lanes}. */
final class Combinations {
    private static final double[] LANE_NUMBERS = {0, 1, 2, 3, 4, 5, 6, 7};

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
