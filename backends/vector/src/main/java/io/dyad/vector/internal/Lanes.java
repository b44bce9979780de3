package io.dyad.vector.internal;

import static io.dyad.vector.internal.Simd.BITS;
import static io.dyad.vector.internal.Simd.LANES;
import static io.dyad.vector.internal.Simd.SPECIES;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorMask;

/** The primitives that serve one small system in each lane. */
final class Lanes {
    private Lanes() {}

    static void subtract(
            int count,
            int depth,
            double[] x,
            int targetAt,
            int step,
            int ownAt,
            int ownStep,
            int sharedAt,
            int sharedStep) {
        int i = 0;
        for (; i + 4 <= count; i += 4) {
            int target = targetAt + i * step;
            DoubleVector s0 = fromArray(SPECIES, x, target);
            DoubleVector s1 = fromArray(SPECIES, x, target + step);
            DoubleVector s2 = fromArray(SPECIES, x, target + 2 * step);
            DoubleVector s3 = fromArray(SPECIES, x, target + 3 * step);
            for (int t = 0; t < depth; t++) {
                DoubleVector shared =
                        fromArray(SPECIES, x, sharedAt + t * sharedStep).neg();
                int own = ownAt + i * step + t * ownStep;
                s0 = shared.fma(fromArray(SPECIES, x, own), s0);
                s1 = shared.fma(fromArray(SPECIES, x, own + step), s1);
                s2 = shared.fma(fromArray(SPECIES, x, own + 2 * step), s2);
                s3 = shared.fma(fromArray(SPECIES, x, own + 3 * step), s3);
            }
            s0.intoArray(x, target);
            s1.intoArray(x, target + step);
            s2.intoArray(x, target + 2 * step);
            s3.intoArray(x, target + 3 * step);
        }
        for (; i < count; i++) {
            DoubleVector sum = fromArray(SPECIES, x, targetAt + i * step);
            for (int t = 0; t < depth; t++) {
                DoubleVector shared =
                        fromArray(SPECIES, x, sharedAt + t * sharedStep).neg();
                sum = shared.fma(fromArray(SPECIES, x, ownAt + i * step + t * ownStep), sum);
            }
            sum.intoArray(x, targetAt + i * step);
        }
    }

    /** A true division, which is right for every pivot and so needs no branch that one lane could force on another. */
    static void divide(int count, double[] x, int at, int step, int divisorAt) {
        DoubleVector divisor = fromArray(SPECIES, x, divisorAt);
        divisor = divisor.blend(broadcast(SPECIES, 1.0), divisor.eq(DoubleVector.zero(SPECIES)));
        for (int i = 0; i < count; i++) {
            fromArray(SPECIES, x, at + i * step).div(divisor).intoArray(x, at + i * step);
        }
    }

    static void indexOfLargest(int count, double[] x, int at, int step, int resultAt) {
        LongVector largest = fromArray(SPECIES, x, at).abs().reinterpretAsLongs();
        LongVector index = LongVector.zero(BITS);
        for (int i = 1; i < count; i++) {
            LongVector magnitude = fromArray(SPECIES, x, at + i * step).abs().reinterpretAsLongs();
            VectorMask<Long> larger = largest.lt(magnitude);
            largest = largest.blend(magnitude, larger);
            index = index.blend(LongVector.broadcast(BITS, Double.doubleToRawLongBits(i)), larger);
        }
        index.reinterpretAsDoubles().intoArray(x, resultAt);
    }

    static void largest(int count, double[] x, int at, int resultAt) {
        LongVector largest = LongVector.zero(BITS);
        for (int i = 0; i < count; i++) {
            largest = largest.max(fromArray(SPECIES, x, at + i * LANES).abs().reinterpretAsLongs());
        }
        largest.reinterpretAsDoubles().intoArray(x, resultAt);
    }

    static void swap(int rows, int length, double[] x, int at, int stride, int indexAt) {
        DoubleVector index = fromArray(SPECIES, x, indexAt);
        for (int i = 1; i < rows; i++) {
            VectorMask<Double> chosen = index.eq(broadcast(SPECIES, (double) i));
            for (int j = 0; j < length; j++) {
                int first = at + j * LANES;
                DoubleVector upper = fromArray(SPECIES, x, first);
                DoubleVector lower = fromArray(SPECIES, x, first + i * stride);
                upper.blend(lower, chosen).intoArray(x, first);
                lower.blend(upper, chosen).intoArray(x, first + i * stride);
            }
        }
    }
}
