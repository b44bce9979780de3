package io.dyad.vector.internal;

import static io.dyad.vector.internal.Simd.BITS;
import static io.dyad.vector.internal.Simd.LANES;
import static io.dyad.vector.internal.Simd.SPECIES;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorMask;

/**
 * The primitives that serve one small system in each lane. A swap is a blend, so no branch depends on the data.
 *
 * <p>Loops run an index up to an end with {@code !=} and a variable step. The JIT then leaves them as they are; a counted
 * loop gets unrolled, with a loop before and after it, which costs more than these few rounds do.
 */
final class Lanes {
    private Lanes() {}

    static void pivot(int rows, double[] x, int at, int stride, int indexAt) {
        int end = at + rows * stride;
        DoubleVector one = broadcast(SPECIES, 1.0);
        DoubleVector top = fromArray(SPECIES, x, at);
        DoubleVector pivot = top;
        DoubleVector index = DoubleVector.zero(SPECIES);
        DoubleVector position = index;
        LongVector largest = top.abs().reinterpretAsLongs();
        for (int entry = at + stride; entry != end; entry += stride) {
            position = position.add(one);
            DoubleVector value = fromArray(SPECIES, x, entry);
            LongVector magnitude = value.abs().reinterpretAsLongs();
            VectorMask<Long> larger = largest.lt(magnitude);
            largest = largest.max(magnitude);
            pivot = pivot.reinterpretAsLongs()
                    .blend(value.reinterpretAsLongs(), larger)
                    .reinterpretAsDoubles();
            index = index.reinterpretAsLongs()
                    .blend(position.reinterpretAsLongs(), larger)
                    .reinterpretAsDoubles();
        }
        pivot.intoArray(x, at);
        index.intoArray(x, indexAt);
        // A true division is right for every pivot, so no lane can force a slow path on another.
        DoubleVector divisor = pivot.blend(one, pivot.eq(DoubleVector.zero(SPECIES)));
        position = one;
        for (int entry = at + stride; entry != end; entry += stride) {
            fromArray(SPECIES, x, entry)
                    .blend(top, index.eq(position))
                    .div(divisor)
                    .intoArray(x, entry);
            position = position.add(one);
        }
    }

    static void eliminateFour(int rows, double[] x, int at, int stride, int pivotAt, int pivotStride, int indexAt) {
        DoubleVector index = fromArray(SPECIES, x, indexAt);
        DoubleVector top0 = fromArray(SPECIES, x, at);
        DoubleVector top1 = fromArray(SPECIES, x, at + LANES);
        DoubleVector top2 = fromArray(SPECIES, x, at + 2 * LANES);
        DoubleVector top3 = fromArray(SPECIES, x, at + 3 * LANES);
        DoubleVector u0 = top0, u1 = top1, u2 = top2, u3 = top3;
        // Visits every row or every lane's pivot row, whichever are fewer.
        for (int t = Math.min(rows - 1, LANES); t != 0; t--) {
            double position = rows <= LANES ? t : x[indexAt + t - 1];
            int row = at + stride * (int) position;
            VectorMask<Double> chosen = index.eq(broadcast(SPECIES, position));
            u0 = u0.blend(fromArray(SPECIES, x, row), chosen);
            u1 = u1.blend(fromArray(SPECIES, x, row + LANES), chosen);
            u2 = u2.blend(fromArray(SPECIES, x, row + 2 * LANES), chosen);
            u3 = u3.blend(fromArray(SPECIES, x, row + 3 * LANES), chosen);
        }
        u0.intoArray(x, at);
        u1.intoArray(x, at + LANES);
        u2.intoArray(x, at + 2 * LANES);
        u3.intoArray(x, at + 3 * LANES);
        DoubleVector one = broadcast(SPECIES, 1.0);
        DoubleVector position = one;
        int end = at + rows * stride;
        for (int row = at + stride, own = pivotAt + pivotStride; row != end; row += stride, own += pivotStride) {
            VectorMask<Double> chosen = index.eq(position);
            position = position.add(one);
            DoubleVector multiplier = fromArray(SPECIES, x, own).neg();
            DoubleVector v0 = multiplier.fma(u0, fromArray(SPECIES, x, row).blend(top0, chosen));
            DoubleVector v1 =
                    multiplier.fma(u1, fromArray(SPECIES, x, row + LANES).blend(top1, chosen));
            DoubleVector v2 =
                    multiplier.fma(u2, fromArray(SPECIES, x, row + 2 * LANES).blend(top2, chosen));
            DoubleVector v3 =
                    multiplier.fma(u3, fromArray(SPECIES, x, row + 3 * LANES).blend(top3, chosen));
            v0.intoArray(x, row);
            v1.intoArray(x, row + LANES);
            v2.intoArray(x, row + 2 * LANES);
            v3.intoArray(x, row + 3 * LANES);
        }
    }

    static void eliminateOne(int rows, double[] x, int at, int stride, int pivotAt, int pivotStride, int indexAt) {
        int end = at + rows * stride;
        DoubleVector one = broadcast(SPECIES, 1.0);
        DoubleVector index = fromArray(SPECIES, x, indexAt);
        DoubleVector top = fromArray(SPECIES, x, at);
        DoubleVector upper = top;
        for (int t = Math.min(rows - 1, LANES); t != 0; t--) {
            double position = rows <= LANES ? t : x[indexAt + t - 1];
            upper = upper.blend(
                    fromArray(SPECIES, x, at + stride * (int) position), index.eq(broadcast(SPECIES, position)));
        }
        upper.intoArray(x, at);
        DoubleVector position = one;
        for (int row = at + stride, own = pivotAt + pivotStride; row != end; row += stride, own += pivotStride) {
            DoubleVector value = fromArray(SPECIES, x, row).blend(top, index.eq(position));
            fromArray(SPECIES, x, own).neg().fma(upper, value).intoArray(x, row);
            position = position.add(one);
        }
    }

    /** Column by column, so that the updates of one step do not wait for one another. */
    static void backSubstitute(int n, double[] x, int at, int stride, int upperAt, int upperStride) {
        int diagonal = upperAt + (n - 1) * (upperStride + LANES);
        for (int end = at + (n - 1) * stride; end != at - stride; end -= stride, diagonal -= upperStride + LANES) {
            DoubleVector unknown = fromArray(SPECIES, x, end).div(fromArray(SPECIES, x, diagonal));
            unknown.intoArray(x, end);
            DoubleVector negated = unknown.neg();
            for (int row = end - stride, entry = diagonal - upperStride;
                    row != at - stride;
                    row -= stride, entry -= upperStride) {
                fromArray(SPECIES, x, entry)
                        .fma(negated, fromArray(SPECIES, x, row))
                        .intoArray(x, row);
            }
        }
    }

    static void largest(int count, double[] x, int at, int resultAt) {
        LongVector largest = LongVector.zero(BITS);
        for (int entry = at; entry < at + count * LANES; entry += LANES) {
            largest = largest.max(fromArray(SPECIES, x, entry).abs().reinterpretAsLongs());
        }
        largest.reinterpretAsDoubles().intoArray(x, resultAt);
    }
}
