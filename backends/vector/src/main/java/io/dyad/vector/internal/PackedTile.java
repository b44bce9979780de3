package io.dyad.vector.internal;

import static io.dyad.vector.internal.Hardware.FENCES;
import static io.dyad.vector.internal.Simd.LANES;
import static io.dyad.vector.internal.Simd.SPECIES;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;

/**
 * The main micro-kernel on machines with 16 vector registers: six rows of two vectors, written out as in {@link Tiles}. Both
 * operands have constant strides, so each takes one index register.
 */
final class PackedTile {
    /** Between the rows of A: an odd number of cache lines, to spread them over the sets. */
    static final int STRIDE = Hardware.DEPTH + 8;

    private static final int WIDTH = 2 * LANES;

    private PackedTile() {}

    static void subtract(int depth, double[] a, int aAt, double[] b, int bAt, double[] c, int cAt, int cStride) {
        DoubleVector zero = DoubleVector.zero(SPECIES);
        DoubleVector c00 = zero, c01 = zero;
        DoubleVector c10 = zero, c11 = zero;
        DoubleVector c20 = zero, c21 = zero;
        DoubleVector c30 = zero, c31 = zero;
        DoubleVector c40 = zero, c41 = zero;
        DoubleVector c50 = zero, c51 = zero;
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
