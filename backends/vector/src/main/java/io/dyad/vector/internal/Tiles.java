// Also compiled for floats, by FloatTwins.
package io.dyad.vector.internal;

import static io.dyad.vector.internal.Hardware.FENCES;
import static io.dyad.vector.internal.Simd.LANES;
import static io.dyad.vector.internal.Simd.SPECIES;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;

/**
 * The micro-kernels: C −= A·B with the sums in registers, for tiles one, two and four vectors wide.
 *
 * <p>They are written out because a vector stays in a register only as a local of one compiled method: in an array, or
 * passed to a call that is not inlined, it becomes an object. A short tile repeats its last row of A and drops those
 * sums. All operands are row-major, at any stride.
 */
final class Tiles {
    /**
     * Where registers are scarce, each sum starts from a load of its own. Sums that start from one value are not always given a
     * register each, on JDK 17 with the serial or the parallel collector, and the tile then runs at half speed.
     */
    static final double[] ZEROS = new double[12 + LANES];

    private Tiles() {}

    /** 24 sums, 4 operands and a broadcast: for machines with 32 vector registers. */
    static void subtractFourWide(
            int rows,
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
        DoubleVector zero = DoubleVector.zero(SPECIES);
        DoubleVector c00 = zero, c01 = zero, c02 = zero, c03 = zero;
        DoubleVector c10 = zero, c11 = zero, c12 = zero, c13 = zero;
        DoubleVector c20 = zero, c21 = zero, c22 = zero, c23 = zero;
        DoubleVector c30 = zero, c31 = zero, c32 = zero, c33 = zero;
        DoubleVector c40 = zero, c41 = zero, c42 = zero, c43 = zero;
        DoubleVector c50 = zero, c51 = zero, c52 = zero, c53 = zero;
        int row1 = aAt + Math.min(1, rows - 1) * aStride;
        int row2 = aAt + Math.min(2, rows - 1) * aStride;
        int row3 = aAt + Math.min(3, rows - 1) * aStride;
        int row4 = aAt + Math.min(4, rows - 1) * aStride;
        int row5 = aAt + Math.min(5, rows - 1) * aStride;
        for (int t = 0; t < depth; t++) {
            int at = bAt + t * bStride;
            DoubleVector b0 = fromArray(SPECIES, b, at);
            DoubleVector b1 = fromArray(SPECIES, b, at + LANES);
            DoubleVector b2 = fromArray(SPECIES, b, at + 2 * LANES);
            DoubleVector b3 = fromArray(SPECIES, b, at + 3 * LANES);
            DoubleVector x = broadcast(SPECIES, a[aAt + t]);
            c00 = x.fma(b0, c00);
            c01 = x.fma(b1, c01);
            c02 = x.fma(b2, c02);
            c03 = x.fma(b3, c03);
            x = broadcast(SPECIES, a[row1 + t]);
            c10 = x.fma(b0, c10);
            c11 = x.fma(b1, c11);
            c12 = x.fma(b2, c12);
            c13 = x.fma(b3, c13);
            x = broadcast(SPECIES, a[row2 + t]);
            c20 = x.fma(b0, c20);
            c21 = x.fma(b1, c21);
            c22 = x.fma(b2, c22);
            c23 = x.fma(b3, c23);
            x = broadcast(SPECIES, a[row3 + t]);
            c30 = x.fma(b0, c30);
            c31 = x.fma(b1, c31);
            c32 = x.fma(b2, c32);
            c33 = x.fma(b3, c33);
            x = broadcast(SPECIES, a[row4 + t]);
            c40 = x.fma(b0, c40);
            c41 = x.fma(b1, c41);
            c42 = x.fma(b2, c42);
            c43 = x.fma(b3, c43);
            x = broadcast(SPECIES, a[row5 + t]);
            c50 = x.fma(b0, c50);
            c51 = x.fma(b1, c51);
            c52 = x.fma(b2, c52);
            c53 = x.fma(b3, c53);
        }
        fromArray(SPECIES, c, cAt).sub(c00).intoArray(c, cAt);
        fromArray(SPECIES, c, cAt + LANES).sub(c01).intoArray(c, cAt + LANES);
        fromArray(SPECIES, c, cAt + 2 * LANES).sub(c02).intoArray(c, cAt + 2 * LANES);
        fromArray(SPECIES, c, cAt + 3 * LANES).sub(c03).intoArray(c, cAt + 3 * LANES);
        if (rows > 1) {
            cAt += cStride;
            fromArray(SPECIES, c, cAt).sub(c10).intoArray(c, cAt);
            fromArray(SPECIES, c, cAt + LANES).sub(c11).intoArray(c, cAt + LANES);
            fromArray(SPECIES, c, cAt + 2 * LANES).sub(c12).intoArray(c, cAt + 2 * LANES);
            fromArray(SPECIES, c, cAt + 3 * LANES).sub(c13).intoArray(c, cAt + 3 * LANES);
        }
        if (rows > 2) {
            cAt += cStride;
            fromArray(SPECIES, c, cAt).sub(c20).intoArray(c, cAt);
            fromArray(SPECIES, c, cAt + LANES).sub(c21).intoArray(c, cAt + LANES);
            fromArray(SPECIES, c, cAt + 2 * LANES).sub(c22).intoArray(c, cAt + 2 * LANES);
            fromArray(SPECIES, c, cAt + 3 * LANES).sub(c23).intoArray(c, cAt + 3 * LANES);
        }
        if (rows > 3) {
            cAt += cStride;
            fromArray(SPECIES, c, cAt).sub(c30).intoArray(c, cAt);
            fromArray(SPECIES, c, cAt + LANES).sub(c31).intoArray(c, cAt + LANES);
            fromArray(SPECIES, c, cAt + 2 * LANES).sub(c32).intoArray(c, cAt + 2 * LANES);
            fromArray(SPECIES, c, cAt + 3 * LANES).sub(c33).intoArray(c, cAt + 3 * LANES);
        }
        if (rows > 4) {
            cAt += cStride;
            fromArray(SPECIES, c, cAt).sub(c40).intoArray(c, cAt);
            fromArray(SPECIES, c, cAt + LANES).sub(c41).intoArray(c, cAt + LANES);
            fromArray(SPECIES, c, cAt + 2 * LANES).sub(c42).intoArray(c, cAt + 2 * LANES);
            fromArray(SPECIES, c, cAt + 3 * LANES).sub(c43).intoArray(c, cAt + 3 * LANES);
        }
        if (rows > 5) {
            cAt += cStride;
            fromArray(SPECIES, c, cAt).sub(c50).intoArray(c, cAt);
            fromArray(SPECIES, c, cAt + LANES).sub(c51).intoArray(c, cAt + LANES);
            fromArray(SPECIES, c, cAt + 2 * LANES).sub(c52).intoArray(c, cAt + 2 * LANES);
            fromArray(SPECIES, c, cAt + 3 * LANES).sub(c53).intoArray(c, cAt + 3 * LANES);
        }
    }

    /** For edges, and for products too narrow to repay the copy that {@link PackedTile} needs. */
    static void subtractTwoWide(
            int rows,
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
        DoubleVector c00 = fromArray(SPECIES, ZEROS, 0), c01 = fromArray(SPECIES, ZEROS, 1);
        DoubleVector c10 = fromArray(SPECIES, ZEROS, 2), c11 = fromArray(SPECIES, ZEROS, 3);
        DoubleVector c20 = fromArray(SPECIES, ZEROS, 4), c21 = fromArray(SPECIES, ZEROS, 5);
        DoubleVector c30 = fromArray(SPECIES, ZEROS, 6), c31 = fromArray(SPECIES, ZEROS, 7);
        DoubleVector c40 = fromArray(SPECIES, ZEROS, 8), c41 = fromArray(SPECIES, ZEROS, 9);
        DoubleVector c50 = fromArray(SPECIES, ZEROS, 10), c51 = fromArray(SPECIES, ZEROS, 11);
        int row1 = aAt + Math.min(1, rows - 1) * aStride;
        int row2 = aAt + Math.min(2, rows - 1) * aStride;
        int row3 = aAt + Math.min(3, rows - 1) * aStride;
        int row4 = aAt + Math.min(4, rows - 1) * aStride;
        int row5 = aAt + Math.min(5, rows - 1) * aStride;
        for (int t = 0; t < depth; t++) {
            int at = bAt + t * bStride;
            DoubleVector b0 = fromArray(SPECIES, b, at);
            DoubleVector b1 = fromArray(SPECIES, b, at + LANES);
            DoubleVector x = broadcast(SPECIES, a[aAt + t]);
            c00 = x.fma(b0, c00);
            c01 = x.fma(b1, c01);
            x = broadcast(SPECIES, a[row1 + t]);
            c10 = x.fma(b0, c10);
            c11 = x.fma(b1, c11);
            if (FENCES && t == ~cAt) {
                break;
            }
            x = broadcast(SPECIES, a[row2 + t]);
            c20 = x.fma(b0, c20);
            c21 = x.fma(b1, c21);
            x = broadcast(SPECIES, a[row3 + t]);
            c30 = x.fma(b0, c30);
            c31 = x.fma(b1, c31);
            if (FENCES && t == ~bAt) {
                break;
            }
            x = broadcast(SPECIES, a[row4 + t]);
            c40 = x.fma(b0, c40);
            c41 = x.fma(b1, c41);
            x = broadcast(SPECIES, a[row5 + t]);
            c50 = x.fma(b0, c50);
            c51 = x.fma(b1, c51);
        }
        fromArray(SPECIES, c, cAt).sub(c00).intoArray(c, cAt);
        fromArray(SPECIES, c, cAt + LANES).sub(c01).intoArray(c, cAt + LANES);
        if (rows > 1) {
            cAt += cStride;
            fromArray(SPECIES, c, cAt).sub(c10).intoArray(c, cAt);
            fromArray(SPECIES, c, cAt + LANES).sub(c11).intoArray(c, cAt + LANES);
        }
        if (rows > 2) {
            cAt += cStride;
            fromArray(SPECIES, c, cAt).sub(c20).intoArray(c, cAt);
            fromArray(SPECIES, c, cAt + LANES).sub(c21).intoArray(c, cAt + LANES);
        }
        if (rows > 3) {
            cAt += cStride;
            fromArray(SPECIES, c, cAt).sub(c30).intoArray(c, cAt);
            fromArray(SPECIES, c, cAt + LANES).sub(c31).intoArray(c, cAt + LANES);
        }
        if (rows > 4) {
            cAt += cStride;
            fromArray(SPECIES, c, cAt).sub(c40).intoArray(c, cAt);
            fromArray(SPECIES, c, cAt + LANES).sub(c41).intoArray(c, cAt + LANES);
        }
        if (rows > 5) {
            cAt += cStride;
            fromArray(SPECIES, c, cAt).sub(c50).intoArray(c, cAt);
            fromArray(SPECIES, c, cAt + LANES).sub(c51).intoArray(c, cAt + LANES);
        }
    }

    /** For edges and the narrowest panels. */
    static void subtractOneWide(
            int rows,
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
        DoubleVector zero = DoubleVector.zero(SPECIES);
        DoubleVector c00 = zero;
        DoubleVector c10 = zero;
        DoubleVector c20 = zero;
        DoubleVector c30 = zero;
        DoubleVector c40 = zero;
        DoubleVector c50 = zero;
        int row1 = aAt + Math.min(1, rows - 1) * aStride;
        int row2 = aAt + Math.min(2, rows - 1) * aStride;
        int row3 = aAt + Math.min(3, rows - 1) * aStride;
        int row4 = aAt + Math.min(4, rows - 1) * aStride;
        int row5 = aAt + Math.min(5, rows - 1) * aStride;
        for (int t = 0; t < depth; t++) {
            int at = bAt + t * bStride;
            DoubleVector b0 = fromArray(SPECIES, b, at);
            DoubleVector x = broadcast(SPECIES, a[aAt + t]);
            c00 = x.fma(b0, c00);
            x = broadcast(SPECIES, a[row1 + t]);
            c10 = x.fma(b0, c10);
            x = broadcast(SPECIES, a[row2 + t]);
            c20 = x.fma(b0, c20);
            x = broadcast(SPECIES, a[row3 + t]);
            c30 = x.fma(b0, c30);
            x = broadcast(SPECIES, a[row4 + t]);
            c40 = x.fma(b0, c40);
            x = broadcast(SPECIES, a[row5 + t]);
            c50 = x.fma(b0, c50);
        }
        fromArray(SPECIES, c, cAt).sub(c00).intoArray(c, cAt);
        if (rows > 1) {
            cAt += cStride;
            fromArray(SPECIES, c, cAt).sub(c10).intoArray(c, cAt);
        }
        if (rows > 2) {
            cAt += cStride;
            fromArray(SPECIES, c, cAt).sub(c20).intoArray(c, cAt);
        }
        if (rows > 3) {
            cAt += cStride;
            fromArray(SPECIES, c, cAt).sub(c30).intoArray(c, cAt);
        }
        if (rows > 4) {
            cAt += cStride;
            fromArray(SPECIES, c, cAt).sub(c40).intoArray(c, cAt);
        }
        if (rows > 5) {
            cAt += cStride;
            fromArray(SPECIES, c, cAt).sub(c50).intoArray(c, cAt);
        }
    }
}
