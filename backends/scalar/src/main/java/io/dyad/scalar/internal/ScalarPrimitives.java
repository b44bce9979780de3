// Also compiled for floats, by FloatTwins.
package io.dyad.scalar.internal;

import io.dyad.spi.Blocking;
import io.dyad.spi.Primitives;

/** The reference loops, with the two that carry the arithmetic blocked for registers. Takes any block sizes. */
public class ScalarPrimitives extends Primitives {
    public ScalarPrimitives(Blocking blocking, boolean fused) {
        super(blocking, fused);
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
        int whole = columns & ~3;
        int paired = rows & ~1;
        for (int j = 0; j < whole; j += 4) {
            for (int i = 0; i < paired; i += 2) {
                subtractTwoByFour(
                        depth, a, aAt + i * aStride, aStride, b, bAt + j, bStride, c, cAt + i * cStride + j, cStride);
            }
        }
        if (paired < rows) {
            super.subtractTile(
                    1,
                    whole,
                    depth,
                    a,
                    aAt + paired * aStride,
                    aStride,
                    b,
                    bAt,
                    bStride,
                    c,
                    cAt + paired * cStride,
                    cStride);
        }
        if (whole < columns) {
            super.subtractTile(
                    rows, columns - whole, depth, a, aAt, aStride, b, bAt + whole, bStride, c, cAt + whole, cStride);
        }
    }

    /** Eight sums and six operands fit the sixteen registers that every 64-bit machine has. */
    private void subtractTwoByFour(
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
        double c00 = 0, c01 = 0, c02 = 0, c03 = 0, c10 = 0, c11 = 0, c12 = 0, c13 = 0;
        for (int t = 0, row = bAt; t < depth; t++, row += bStride) {
            double a0 = a[aAt + t];
            double a1 = a[aAt + aStride + t];
            double b0 = b[row];
            c00 = multiplyAdd(a0, b0, c00);
            c10 = multiplyAdd(a1, b0, c10);
            double b1 = b[row + 1];
            c01 = multiplyAdd(a0, b1, c01);
            c11 = multiplyAdd(a1, b1, c11);
            double b2 = b[row + 2];
            c02 = multiplyAdd(a0, b2, c02);
            c12 = multiplyAdd(a1, b2, c12);
            double b3 = b[row + 3];
            c03 = multiplyAdd(a0, b3, c03);
            c13 = multiplyAdd(a1, b3, c13);
        }
        c[cAt] -= c00;
        c[cAt + 1] -= c01;
        c[cAt + 2] -= c02;
        c[cAt + 3] -= c03;
        c[cAt + cStride] -= c10;
        c[cAt + cStride + 1] -= c11;
        c[cAt + cStride + 2] -= c12;
        c[cAt + cStride + 3] -= c13;
    }

    /** Four rows at a time, so that y is loaded and stored a quarter as often. */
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
        int whole = count & ~3;
        for (int t = 0; t < whole; t += 4) {
            double w0 = -weights[weightsAt + t * weightStep];
            double w1 = -weights[weightsAt + (t + 1) * weightStep];
            double w2 = -weights[weightsAt + (t + 2) * weightStep];
            double w3 = -weights[weightsAt + (t + 3) * weightStep];
            // A step that the JIT cannot see keeps it from unrolling, which gains nothing here and holds up a first
            // solve.
            for (int j = 0, at = rowsAt + t * stride, one = Integer.signum(length); j != length; j += one, at++) {
                double sum = multiplyAdd(w0, rows[at], y[yAt + j]);
                sum = multiplyAdd(w1, rows[at + stride], sum);
                sum = multiplyAdd(w2, rows[at + 2 * stride], sum);
                y[yAt + j] = multiplyAdd(w3, rows[at + 3 * stride], sum);
            }
        }
        super.subtractCombination(
                length,
                count - whole,
                weights,
                weightsAt + whole * weightStep,
                weightStep,
                rows,
                rowsAt + whole * stride,
                stride,
                y,
                yAt);
    }
}
