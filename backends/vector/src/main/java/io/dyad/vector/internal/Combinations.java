package io.dyad.vector.internal;

import static io.dyad.vector.internal.Simd.LANES;
import static io.dyad.vector.internal.Simd.SPECIES;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;

/** Sums of products along rows. Every length is a whole number of vectors. */
final class Combinations {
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
        int j = 0;
        // Four independent sums hide the latency of the FMA.
        for (; j + 4 * LANES <= length; j += 4 * LANES) {
            DoubleVector y0 = fromArray(SPECIES, y, yAt + j);
            DoubleVector y1 = fromArray(SPECIES, y, yAt + j + LANES);
            DoubleVector y2 = fromArray(SPECIES, y, yAt + j + 2 * LANES);
            DoubleVector y3 = fromArray(SPECIES, y, yAt + j + 3 * LANES);
            for (int t = 0; t < count; t++) {
                DoubleVector weight = broadcast(SPECIES, -weights[weightsAt + t * weightStep]);
                int at = rowsAt + t * stride + j;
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
            for (int t = 0; t < count; t++) {
                DoubleVector weight = broadcast(SPECIES, -weights[weightsAt + t * weightStep]);
                sum = weight.fma(fromArray(SPECIES, rows, rowsAt + t * stride + j), sum);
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

    /** Eight partial sums, on four or eight lanes. They are added by hand: {@code reduceLanes} has no fixed order. */
    static double dot(int length, double[] a, int aAt, double[] x, int xAt) {
        DoubleVector low = DoubleVector.zero(SPECIES);
        DoubleVector high = low;
        for (int j = 0; j < length; j += 8) {
            low = fromArray(SPECIES, a, aAt + j).fma(fromArray(SPECIES, x, xAt + j), low);
            if (LANES == 4) {
                high = fromArray(SPECIES, a, aAt + j + 4).fma(fromArray(SPECIES, x, xAt + j + 4), high);
            }
        }
        DoubleVector sums = low.add(LANES == 4 ? high : low.rearrange(Transposes.SWAP_FOURS));
        return (sums.lane(0) + sums.lane(2)) + (sums.lane(1) + sums.lane(3));
    }
}
