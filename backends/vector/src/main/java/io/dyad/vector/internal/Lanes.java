package io.dyad.vector.internal;

import static io.dyad.vector.internal.Simd.BITS;
import static io.dyad.vector.internal.Simd.LANES;
import static io.dyad.vector.internal.Simd.SPECIES;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;

/**
 * The passes before and after the elimination of one small system in each lane.
 *
 * <p>Loops run an index up to an end with {@code !=} and a variable step. The JIT then leaves them as they are; a counted
 * loop gets unrolled, with a loop before and after it, which costs more than these few rounds do.
 */
final class Lanes {
    private Lanes() {}

    /** Column by column, so that the updates of one step do not wait for one another. The next unknown stays in a register. */
    static void backSubstitute(int n, double[] x, int at, int stride, int upperAt, int upperStride) {
        int diagonal = upperAt + (n - 1) * (upperStride + LANES);
        int end = at + (n - 1) * stride;
        DoubleVector unknown = fromArray(SPECIES, x, end).div(fromArray(SPECIES, x, diagonal));
        for (; end != at; end -= stride) {
            unknown.intoArray(x, end);
            DoubleVector negated = unknown.neg();
            int entry = diagonal - upperStride;
            diagonal = entry - LANES;
            unknown = fromArray(SPECIES, x, entry)
                    .fma(negated, fromArray(SPECIES, x, end - stride))
                    .div(fromArray(SPECIES, x, diagonal));
            for (int row = end - stride; row != at; ) {
                row -= stride;
                entry -= upperStride;
                fromArray(SPECIES, x, entry)
                        .fma(negated, fromArray(SPECIES, x, row))
                        .intoArray(x, row);
            }
        }
        unknown.intoArray(x, at);
    }

    /** Times zero, an entry that is not finite gives NaN, which the sum carries on. */
    static void smallest(int count, double[] x, int at, int step, int resultAt) {
        DoubleVector zero = DoubleVector.zero(SPECIES);
        DoubleVector poison = zero;
        LongVector smallest = LongVector.broadcast(BITS, Long.MAX_VALUE);
        for (int end = at + count * step; at != end; at += step) {
            DoubleVector magnitude = fromArray(SPECIES, x, at).abs();
            poison = magnitude.fma(zero, poison);
            smallest = smallest.min(magnitude.reinterpretAsLongs());
        }
        smallest.reinterpretAsDoubles().add(poison).intoArray(x, resultAt);
    }

    /** Four entries a round, since without AVX-512 a maximum is a comparison and a blend that wait for each other. */
    static void largest(int count, double[] x, int at, int resultAt) {
        LongVector largest = LongVector.zero(BITS);
        int entry = at;
        for (int end = at + (count & -4) * LANES; entry != end; entry += 4 * LANES) {
            LongVector first = fromArray(SPECIES, x, entry).abs().reinterpretAsLongs();
            LongVector fourth = fromArray(SPECIES, x, entry + 3 * LANES).abs().reinterpretAsLongs();
            LongVector second = fromArray(SPECIES, x, entry + LANES).abs().reinterpretAsLongs();
            LongVector third = fromArray(SPECIES, x, entry + 2 * LANES).abs().reinterpretAsLongs();
            largest = largest.max(first.max(second).max(third.max(fourth)));
        }
        for (int end = at + count * LANES; entry != end; entry += LANES) {
            largest = largest.max(fromArray(SPECIES, x, entry).abs().reinterpretAsLongs());
        }
        largest.reinterpretAsDoubles().intoArray(x, resultAt);
    }
}
