// Also compiled for floats, by FloatTwins.
package io.dyad.vector.internal;

import static io.dyad.vector.internal.Hardware.FENCES;
import static io.dyad.vector.internal.Simd.LANES;
import static io.dyad.vector.internal.Simd.SPECIES;
import static io.dyad.vector.internal.Tiles.ZEROS;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;

/**
 * The main micro-kernel on machines with 16 vector registers: six rows of two vectors, written out as in {@link Tiles}. Both
 * operands have constant strides, so each takes one index register.
 */
final class PackedTile {
    /** Between the rows of A: an odd number of cache lines, to spread them over the sets. */
    static final int STRIDE = Hardware.DEPTH + Hardware.LINE;

    private static final int WIDTH = 2 * LANES;

    private PackedTile() {}

    static void subtract(int depth, double[] a, int aAt, double[] b, int bAt, double[] c, int cAt, int cStride) {
        DoubleVector c00 = fromArray(SPECIES, ZEROS, 0), c01 = fromArray(SPECIES, ZEROS, 1);
        DoubleVector c10 = fromArray(SPECIES, ZEROS, 2), c11 = fromArray(SPECIES, ZEROS, 3);
        DoubleVector c20 = fromArray(SPECIES, ZEROS, 4), c21 = fromArray(SPECIES, ZEROS, 5);
        DoubleVector c30 = fromArray(SPECIES, ZEROS, 6), c31 = fromArray(SPECIES, ZEROS, 7);
        DoubleVector c40 = fromArray(SPECIES, ZEROS, 8), c41 = fromArray(SPECIES, ZEROS, 9);
        DoubleVector c50 = fromArray(SPECIES, ZEROS, 10), c51 = fromArray(SPECIES, ZEROS, 11);
        for (int t = aAt, at = bAt, end = aAt + depth; t < end; t++, at += WIDTH) {
            DoubleVector b0 = fromArray(SPECIES, b, at);
            DoubleVector b1 = fromArray(SPECIES, b, at + LANES);
            DoubleVector x = broadcast(SPECIES, a[t]);
            c00 = x.fma(b0, c00);
            c01 = x.fma(b1, c01);
            x = broadcast(SPECIES, a[t + STRIDE]);
            c10 = x.fma(b0, c10);
            c11 = x.fma(b1, c11);
            if (FENCES && t == ~cAt) {
                break;
            }
            x = broadcast(SPECIES, a[t + 2 * STRIDE]);
            c20 = x.fma(b0, c20);
            c21 = x.fma(b1, c21);
            x = broadcast(SPECIES, a[t + 3 * STRIDE]);
            c30 = x.fma(b0, c30);
            c31 = x.fma(b1, c31);
            if (FENCES && t == ~bAt) {
                break;
            }
            x = broadcast(SPECIES, a[t + 4 * STRIDE]);
            c40 = x.fma(b0, c40);
            c41 = x.fma(b1, c41);
            x = broadcast(SPECIES, a[t + 5 * STRIDE]);
            c50 = x.fma(b0, c50);
            c51 = x.fma(b1, c51);
        }
        fromArray(SPECIES, c, cAt).sub(c00).intoArray(c, cAt);
        fromArray(SPECIES, c, cAt + LANES).sub(c01).intoArray(c, cAt + LANES);
        cAt += cStride;
        fromArray(SPECIES, c, cAt).sub(c10).intoArray(c, cAt);
        fromArray(SPECIES, c, cAt + LANES).sub(c11).intoArray(c, cAt + LANES);
        cAt += cStride;
        fromArray(SPECIES, c, cAt).sub(c20).intoArray(c, cAt);
        fromArray(SPECIES, c, cAt + LANES).sub(c21).intoArray(c, cAt + LANES);
        cAt += cStride;
        fromArray(SPECIES, c, cAt).sub(c30).intoArray(c, cAt);
        fromArray(SPECIES, c, cAt + LANES).sub(c31).intoArray(c, cAt + LANES);
        cAt += cStride;
        fromArray(SPECIES, c, cAt).sub(c40).intoArray(c, cAt);
        fromArray(SPECIES, c, cAt + LANES).sub(c41).intoArray(c, cAt + LANES);
        cAt += cStride;
        fromArray(SPECIES, c, cAt).sub(c50).intoArray(c, cAt);
        fromArray(SPECIES, c, cAt + LANES).sub(c51).intoArray(c, cAt + LANES);
    }
}
