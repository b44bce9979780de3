package io.dyad.vector.internal;

import static io.dyad.vector.internal.Simd.BITS;
import static io.dyad.vector.internal.Simd.LANES;
import static io.dyad.vector.internal.Simd.SPECIES;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import io.dyad.internal.cpu.FirstLook;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;

/**
 * The passes of {@link io.dyad.internal.cpu.LaneChecks#probeInLanes}, with its roundings. Each row has three vectors of working memory: 1/c for its
 * column, its terms and its sum. Loops are written as in {@link Lanes}.
 */
final class LaneErrors {
    static final int TERMS = LANES;
    static final int SUM = 2 * LANES;
    static final int ROW = 3 * LANES;

    private LaneErrors() {}

    /** Finds the largest magnitude in each column of U. */
    static void start(int n, double[] x, int at, int stride, int workAt) {
        DoubleVector one = broadcast(SPECIES, 1.0);
        DoubleVector least = broadcast(SPECIES, FirstLook.LEAST_TERMS);
        for (int end = workAt + n * ROW, below = at + stride; workAt != end; workAt += ROW, at += LANES) {
            LongVector largest = LongVector.zero(BITS);
            for (int entry = at; entry != below; entry += stride) {
                largest = largest.max(fromArray(SPECIES, x, entry).abs().reinterpretAsLongs());
            }
            below += stride + LANES;
            one.div(largest.reinterpretAsDoubles()).intoArray(x, workAt);
            least.intoArray(x, workAt + TERMS);
            DoubleVector.zero(SPECIES).intoArray(x, workAt + SUM);
        }
    }

    /** Some steps of the substitution with L, from the diagonal entry at {@code at}, with so many rows left. */
    static void forward(int rows, int steps, double[] x, int at, int stride, int workAt) {
        int end = workAt + rows * ROW;
        for (int last = workAt + steps * ROW; workAt != last; workAt += ROW, at += stride + LANES) {
            DoubleVector own = DoubleVector.zero(SPECIES);
            for (int row = workAt, entry = at; row != end; row += ROW, entry += LANES) {
                own = own.add(fromArray(SPECIES, x, entry).abs().mul(fromArray(SPECIES, x, row)));
            }
            DoubleVector sum = fromArray(SPECIES, x, workAt + SUM);
            LongVector sign = sum.reinterpretAsLongs().and(Long.MIN_VALUE);
            DoubleVector size =
                    sum.abs().add(fromArray(SPECIES, x, workAt + TERMS).add(own));
            DoubleVector y = size.reinterpretAsLongs().or(sign).reinterpretAsDoubles();
            size.intoArray(x, workAt + TERMS);
            DoubleVector.zero(SPECIES).intoArray(x, workAt + SUM);
            for (int row = workAt + ROW, entry = at + stride; row != end; row += ROW, entry += stride) {
                DoubleVector multiplier = fromArray(SPECIES, x, entry);
                multiplier
                        .abs()
                        .mul(own)
                        .add(fromArray(SPECIES, x, row + TERMS))
                        .intoArray(x, row + TERMS);
                multiplier.mul(y).add(fromArray(SPECIES, x, row + SUM)).intoArray(x, row + SUM);
            }
        }
    }

    /** The substitution with U, and the result. */
    static void backward(int n, double[] x, int at, int stride, int workAt, int resultAt) {
        LongVector most = LongVector.zero(BITS);
        int diagonal = at + n * (stride + LANES);
        for (int own = workAt + n * ROW; own != workAt; ) {
            own -= ROW;
            diagonal -= stride + LANES;
            DoubleVector sum = fromArray(SPECIES, x, own + SUM);
            LongVector sign = sum.reinterpretAsLongs().and(Long.MIN_VALUE);
            DoubleVector size = sum.abs().add(fromArray(SPECIES, x, own + TERMS));
            DoubleVector z =
                    size.reinterpretAsLongs().or(sign).reinterpretAsDoubles().div(fromArray(SPECIES, x, diagonal));
            most = most.max(z.div(fromArray(SPECIES, x, own)).abs().reinterpretAsLongs());
            for (int row = own, entry = diagonal; row != workAt; ) {
                row -= ROW;
                entry -= stride;
                fromArray(SPECIES, x, row + SUM)
                        .sub(fromArray(SPECIES, x, entry).mul(z))
                        .intoArray(x, row + SUM);
            }
        }
        most.reinterpretAsDoubles().intoArray(x, resultAt);
    }
}
