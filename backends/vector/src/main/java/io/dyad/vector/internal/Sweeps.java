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

/**
 * Single passes along rows. Magnitudes are compared as integers: that orders NaN too, and takes one instruction where
 * Java's floating-point maximum takes several. Four lanes are folded as doubles, because AVX2 has no reduction of longs.
 * More are not: on JDK 17 that conversion can spoil type profiles which the wide tile shares, and slow it by a third.
 *
 * <p>The JIT inlines a hot method of up to 325 bytes, and in a large caller it stops part-way. A conversion to integers past that
 * point is boxed for good. So the methods that convert, if core calls them, are longer than that with their assertions. The others
 * hand no vector to a helper, nor to {@code lane}, which has one on JDK 17.
 */
final class Sweeps {
    private Sweeps() {}

    /** The last vector overlaps its neighbour. */
    static double largest(int length, double[] x, int at) {
        assert length >= LANES : length + " entries do not fill a vector of " + LANES;
        LongVector even = fromArray(SPECIES, x, at).abs().reinterpretAsLongs();
        LongVector odd = fromArray(SPECIES, x, at + length - LANES).abs().reinterpretAsLongs();
        int j = LANES;
        for (; j + 4 * LANES <= length; j += 4 * LANES) {
            LongVector first = fromArray(SPECIES, x, at + j).abs().reinterpretAsLongs();
            LongVector second = fromArray(SPECIES, x, at + j + LANES).abs().reinterpretAsLongs();
            LongVector third = fromArray(SPECIES, x, at + j + 2 * LANES).abs().reinterpretAsLongs();
            LongVector fourth = fromArray(SPECIES, x, at + j + 3 * LANES).abs().reinterpretAsLongs();
            even = even.max(first.max(second));
            odd = odd.max(third.max(fourth));
        }
        for (; j < length - LANES; j += 2 * LANES) {
            even = even.max(fromArray(SPECIES, x, at + j).abs().reinterpretAsLongs());
            odd = odd.max(fromArray(SPECIES, x, at + Math.min(j + LANES, length - LANES))
                    .abs()
                    .reinterpretAsLongs());
        }
        LongVector largest = even.max(odd);
        return LANES >= 8
                ? Double.longBitsToDouble(largest.reduceLanes(VectorOperators.MAX))
                : largest.reinterpretAsDoubles().reduceLanes(VectorOperators.MAX);
    }

    /** The first position with this magnitude, which must be there and be no NaN. */
    static int indexOf(double magnitude, int length, double[] x, int at) {
        DoubleVector wanted = broadcast(SPECIES, magnitude);
        int block = 0;
        for (; block + 4 * LANES < length; block += 4 * LANES) {
            int j = at + block;
            VectorMask<Double> upper = fromArray(SPECIES, x, j)
                    .abs()
                    .eq(wanted)
                    .or(fromArray(SPECIES, x, j + LANES).abs().eq(wanted));
            VectorMask<Double> lower = fromArray(SPECIES, x, j + 2 * LANES)
                    .abs()
                    .eq(wanted)
                    .or(fromArray(SPECIES, x, j + 3 * LANES).abs().eq(wanted));
            if (upper.or(lower).anyTrue()) {
                break;
            }
        }
        for (; block < length; block += LANES) {
            int j = Math.min(block, length - LANES);
            int lane = fromArray(SPECIES, x, at + j).abs().eq(wanted).firstTrue();
            if (lane < LANES) {
                return j + lane;
            }
        }
        return 0;
    }

    static double addMagnitudes(int length, double[] x, int at, double[] sums, int sumsAt) {
        LongVector largest = LongVector.zero(BITS);
        for (int j = 0; j < length; j += LANES) {
            DoubleVector magnitude = fromArray(SPECIES, x, at + j).abs();
            fromArray(SPECIES, sums, sumsAt + j).add(magnitude).intoArray(sums, sumsAt + j);
            largest = largest.max(magnitude.reinterpretAsLongs());
        }
        return LANES >= 8
                ? Double.longBitsToDouble(largest.reduceLanes(VectorOperators.MAX))
                : largest.reinterpretAsDoubles().reduceLanes(VectorOperators.MAX);
    }

    /** For four rows. In a loop over more, JDK 17 would box the maximum. */
    static double copyAddingMagnitudes(
            int columns,
            double[] from,
            int fromAt,
            int fromStride,
            double[] to,
            int toAt,
            int toStride,
            double[] sums) {
        assert columns % LANES == 0 && columns <= sums.length : columns + " columns for " + sums.length + " sums";
        LongVector largest = LongVector.zero(BITS);
        for (int j = 0; j < columns; j += LANES) {
            DoubleVector x0 = fromArray(SPECIES, from, fromAt + j);
            DoubleVector x1 = fromArray(SPECIES, from, fromAt + fromStride + j);
            DoubleVector x2 = fromArray(SPECIES, from, fromAt + 2 * fromStride + j);
            DoubleVector x3 = fromArray(SPECIES, from, fromAt + 3 * fromStride + j);
            x0.intoArray(to, toAt + j);
            x1.intoArray(to, toAt + toStride + j);
            x2.intoArray(to, toAt + 2 * toStride + j);
            x3.intoArray(to, toAt + 3 * toStride + j);
            x0 = x0.abs();
            x1 = x1.abs();
            x2 = x2.abs();
            x3 = x3.abs();
            fromArray(SPECIES, sums, j).add(x0).add(x1).add(x2).add(x3).intoArray(sums, j);
            LongVector upper = x0.reinterpretAsLongs().max(x1.reinterpretAsLongs());
            largest = largest.max(upper.max(x2.reinterpretAsLongs().max(x3.reinterpretAsLongs())));
        }
        return LANES >= 8
                ? Double.longBitsToDouble(largest.reduceLanes(VectorOperators.MAX))
                : largest.reinterpretAsDoubles().reduceLanes(VectorOperators.MAX);
    }

    static void scale(int length, double factor, double[] x, int at) {
        DoubleVector factors = broadcast(SPECIES, factor);
        for (int j = 0; j < length; j += LANES) {
            fromArray(SPECIES, x, at + j).mul(factors).intoArray(x, at + j);
        }
    }

    static void swap(int length, double[] x, int first, int second) {
        for (int j = 0; j < length; j += LANES) {
            DoubleVector held = fromArray(SPECIES, x, first + j);
            fromArray(SPECIES, x, second + j).intoArray(x, first + j);
            held.intoArray(x, second + j);
        }
    }

    /** For rows of one to four vectors; the last overlaps its neighbour. */
    static void copyNarrow(
            int rows, int columns, double[] from, int fromAt, int fromStride, double[] to, int toAt, int toStride) {
        int last = columns - LANES;
        for (int i = 0; i < rows; i++) {
            int source = fromAt + i * fromStride;
            int target = toAt + i * toStride;
            if (last > 0) {
                fromArray(SPECIES, from, source).intoArray(to, target);
            }
            if (last > LANES) {
                fromArray(SPECIES, from, source + LANES).intoArray(to, target + LANES);
            }
            if (last > 2 * LANES) {
                fromArray(SPECIES, from, source + 2 * LANES).intoArray(to, target + 2 * LANES);
            }
            fromArray(SPECIES, from, source + last).intoArray(to, target + last);
        }
    }

    /** For rows of at least four vectors; the last four overlap their neighbours. */
    static void copyWide(
            int rows, int columns, double[] from, int fromAt, int fromStride, double[] to, int toAt, int toStride) {
        int last = columns - 4 * LANES;
        for (int i = 0; i < rows; i++, fromAt += fromStride, toAt += toStride) {
            for (int j = 0; ; j = Math.min(last, j + 4 * LANES)) {
                fromArray(SPECIES, from, fromAt + j).intoArray(to, toAt + j);
                fromArray(SPECIES, from, fromAt + j + LANES).intoArray(to, toAt + j + LANES);
                fromArray(SPECIES, from, fromAt + j + 2 * LANES).intoArray(to, toAt + j + 2 * LANES);
                fromArray(SPECIES, from, fromAt + j + 3 * LANES).intoArray(to, toAt + j + 3 * LANES);
                if (j == last) {
                    break;
                }
            }
        }
    }
}
