// Also compiled for floats, by FloatTwins.
package io.dyad.vector.internal;

import static io.dyad.vector.internal.Simd.LANES;
import static io.dyad.vector.internal.Simd.SPECIES;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;

/** Square blocks transposed in registers: each round exchanges the off-diagonal halves of blocks twice as large. */
final class Transposes {
    private static final VectorShuffle<Double> SWAP_ONES = swap(1);
    private static final VectorShuffle<Double> SWAP_TWOS = swap(2);
    static final VectorShuffle<Double> SWAP_FOURS = swap(4);
    static final VectorShuffle<Double> SWAP_HALVES = swap(LANES / 2);
    private static final VectorMask<Double> ODD_ONES = odd(1);
    private static final VectorMask<Double> ODD_TWOS = odd(2);
    private static final VectorMask<Double> ODD_FOURS = odd(4);
    private static final VectorMask<Double> UPPER_HALF = odd(LANES / 2);

    private Transposes() {}

    private static VectorShuffle<Double> swap(int distance) {
        return VectorShuffle.fromOp(SPECIES, lane -> (lane ^ distance) % LANES);
    }

    private static VectorMask<Double> odd(int distance) {
        boolean[] bits = new boolean[LANES];
        for (int lane = 0; lane < LANES; lane++) {
            bits[lane] = (lane & distance) != 0;
        }
        return VectorMask.fromArray(SPECIES, bits, 0);
    }

    /** Needs four lanes or more, and at least as many rows and columns. The last blocks overlap their neighbours. */
    static void transpose(
            int rows, int columns, double[] from, int fromAt, int fromStride, double[] to, int toAt, int toStride) {
        if (LANES == 4) {
            transposeFour(rows, columns, from, fromAt, fromStride, to, toAt, toStride);
            return;
        }
        for (int band = 0; band < rows; band += LANES) {
            int i = Math.min(band, rows - LANES);
            for (int block = 0; block < columns; block += LANES) {
                int j = Math.min(block, columns - LANES);
                int at = fromAt + i * fromStride + j;
                int corner = toAt + j * toStride + i;
                transposeEight(from, at, fromStride, to, corner, toStride);
                if (LANES == 16) {
                    transposeEight(from, at + 8 * fromStride, fromStride, to, corner + 8 * toStride, toStride);
                    exchangeCorners(to, corner, toStride);
                }
            }
        }
    }

    /** For four lanes: four rows of any length, into consecutive vectors. A broadcast is a load, and cheaper than a shuffle. */
    static void interleaveFour(int columns, double[] from, int at, int stride, double[] to, int toAt) {
        int second = at + stride;
        int third = second + stride;
        int fourth = third + stride;
        for (int j = 0; j < columns; j++) {
            DoubleVector low = broadcast(SPECIES, from[at + j]).blend(broadcast(SPECIES, from[second + j]), ODD_ONES);
            DoubleVector high =
                    broadcast(SPECIES, from[third + j]).blend(broadcast(SPECIES, from[fourth + j]), ODD_ONES);
            low.blend(high, ODD_TWOS).intoArray(to, toAt + j * LANES);
        }
    }

    /** The last round for sixteen rows, which are too many to hold in registers. */
    private static void exchangeCorners(double[] x, int at, int stride) {
        for (int upper = at, lower = at + 8 * stride, end = lower; upper != end; upper += stride, lower += stride) {
            DoubleVector top = fromArray(SPECIES, x, upper);
            DoubleVector bottom = fromArray(SPECIES, x, lower);
            top.blend(bottom.rearrange(SWAP_HALVES), UPPER_HALF).intoArray(x, upper);
            top.rearrange(SWAP_HALVES).blend(bottom, UPPER_HALF).intoArray(x, lower);
        }
    }

    /** Transposes each block of eight lanes in eight rows. */
    private static void transposeEight(double[] from, int at, int stride, double[] to, int toAt, int toStride) {
        DoubleVector a0 = fromArray(SPECIES, from, at);
        DoubleVector a1 = fromArray(SPECIES, from, at + stride);
        DoubleVector a2 = fromArray(SPECIES, from, at + 2 * stride);
        DoubleVector a3 = fromArray(SPECIES, from, at + 3 * stride);
        DoubleVector a4 = fromArray(SPECIES, from, at + 4 * stride);
        DoubleVector a5 = fromArray(SPECIES, from, at + 5 * stride);
        DoubleVector a6 = fromArray(SPECIES, from, at + 6 * stride);
        DoubleVector a7 = fromArray(SPECIES, from, at + 7 * stride);
        DoubleVector b0 = a0.blend(a1.rearrange(SWAP_ONES), ODD_ONES);
        DoubleVector b1 = a0.rearrange(SWAP_ONES).blend(a1, ODD_ONES);
        DoubleVector b2 = a2.blend(a3.rearrange(SWAP_ONES), ODD_ONES);
        DoubleVector b3 = a2.rearrange(SWAP_ONES).blend(a3, ODD_ONES);
        DoubleVector b4 = a4.blend(a5.rearrange(SWAP_ONES), ODD_ONES);
        DoubleVector b5 = a4.rearrange(SWAP_ONES).blend(a5, ODD_ONES);
        DoubleVector b6 = a6.blend(a7.rearrange(SWAP_ONES), ODD_ONES);
        DoubleVector b7 = a6.rearrange(SWAP_ONES).blend(a7, ODD_ONES);
        DoubleVector c0 = b0.blend(b2.rearrange(SWAP_TWOS), ODD_TWOS);
        DoubleVector c1 = b1.blend(b3.rearrange(SWAP_TWOS), ODD_TWOS);
        DoubleVector c2 = b0.rearrange(SWAP_TWOS).blend(b2, ODD_TWOS);
        DoubleVector c3 = b1.rearrange(SWAP_TWOS).blend(b3, ODD_TWOS);
        DoubleVector c4 = b4.blend(b6.rearrange(SWAP_TWOS), ODD_TWOS);
        DoubleVector c5 = b5.blend(b7.rearrange(SWAP_TWOS), ODD_TWOS);
        DoubleVector c6 = b4.rearrange(SWAP_TWOS).blend(b6, ODD_TWOS);
        DoubleVector c7 = b5.rearrange(SWAP_TWOS).blend(b7, ODD_TWOS);
        c0.blend(c4.rearrange(SWAP_FOURS), ODD_FOURS).intoArray(to, toAt);
        c1.blend(c5.rearrange(SWAP_FOURS), ODD_FOURS).intoArray(to, toAt + toStride);
        c2.blend(c6.rearrange(SWAP_FOURS), ODD_FOURS).intoArray(to, toAt + 2 * toStride);
        c3.blend(c7.rearrange(SWAP_FOURS), ODD_FOURS).intoArray(to, toAt + 3 * toStride);
        c0.rearrange(SWAP_FOURS).blend(c4, ODD_FOURS).intoArray(to, toAt + 4 * toStride);
        c1.rearrange(SWAP_FOURS).blend(c5, ODD_FOURS).intoArray(to, toAt + 5 * toStride);
        c2.rearrange(SWAP_FOURS).blend(c6, ODD_FOURS).intoArray(to, toAt + 6 * toStride);
        c3.rearrange(SWAP_FOURS).blend(c7, ODD_FOURS).intoArray(to, toAt + 7 * toStride);
    }

    /** For four lanes. A block is too little work for a call, or for setting up a counted loop. */
    private static void transposeFour(
            int rows, int columns, double[] from, int fromAt, int stride, double[] to, int corner, int toStride) {
        for (int i = 0, j = 0; ; ) {
            int at = fromAt + i * stride + j;
            int toAt = corner + j * toStride + i;
            DoubleVector a0 = fromArray(SPECIES, from, at);
            DoubleVector a1 = fromArray(SPECIES, from, at + stride);
            DoubleVector a2 = fromArray(SPECIES, from, at + 2 * stride);
            DoubleVector a3 = fromArray(SPECIES, from, at + 3 * stride);
            DoubleVector b0 = a0.blend(a1.rearrange(SWAP_ONES), ODD_ONES);
            DoubleVector b1 = a0.rearrange(SWAP_ONES).blend(a1, ODD_ONES);
            DoubleVector b2 = a2.blend(a3.rearrange(SWAP_ONES), ODD_ONES);
            DoubleVector b3 = a2.rearrange(SWAP_ONES).blend(a3, ODD_ONES);
            b0.blend(b2.rearrange(SWAP_TWOS), ODD_TWOS).intoArray(to, toAt);
            b1.blend(b3.rearrange(SWAP_TWOS), ODD_TWOS).intoArray(to, toAt + toStride);
            b0.rearrange(SWAP_TWOS).blend(b2, ODD_TWOS).intoArray(to, toAt + 2 * toStride);
            b1.rearrange(SWAP_TWOS).blend(b3, ODD_TWOS).intoArray(to, toAt + 3 * toStride);
            if (j != columns - LANES) {
                j = Math.min(j + LANES, columns - LANES);
            } else if (i != rows - LANES) {
                j = 0;
                i = Math.min(i + LANES, rows - LANES);
            } else {
                return;
            }
        }
    }
}
