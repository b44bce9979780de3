// Also compiled for floats, by FloatTwins.
package io.dyad.vector.internal;

import static io.dyad.vector.internal.Simd.LANES;
import static io.dyad.vector.internal.Simd.SPECIES;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;

/** Dot products, each with a cache line of partial sums. */
final class Dots {
    private static final int SUMS = Hardware.LINE;

    private Dots() {}

    // <doubles only>
    /** Takes whole groups of eight terms. Two vectors of sums go side by side, so that a row streams from memory once. */
    static void addDoubled(int length, double[] a, int aAt, double[] x, int xAt, double[] sums) {
        for (int part = 0; part < SUMS; part += 2 * LANES) {
            int second = Math.min(part + LANES, SUMS - LANES);
            DoubleVector high = fromArray(SPECIES, sums, second);
            DoubleVector highLost = fromArray(SPECIES, sums, SUMS + second);
            DoubleVector low = fromArray(SPECIES, sums, part);
            DoubleVector lowLost = fromArray(SPECIES, sums, SUMS + part);
            for (int j = part; j < length; j += SUMS) {
                DoubleVector left = fromArray(SPECIES, a, aAt + j);
                DoubleVector right = fromArray(SPECIES, x, xAt + j);
                DoubleVector product = left.mul(right);
                DoubleVector next = low.add(product);
                DoubleVector added = next.sub(low);
                DoubleVector bySum = low.sub(next.sub(added)).add(product.sub(added));
                lowLost = lowLost.add(bySum.add(left.fma(right, product.neg())));
                low = next;
                if (LANES < SUMS) {
                    left = fromArray(SPECIES, a, aAt + j + LANES);
                    right = fromArray(SPECIES, x, xAt + j + LANES);
                    product = left.mul(right);
                    next = high.add(product);
                    added = next.sub(high);
                    bySum = high.sub(next.sub(added)).add(product.sub(added));
                    highLost = highLost.add(bySum.add(left.fma(right, product.neg())));
                    high = next;
                }
            }
            high.intoArray(sums, second);
            highLost.intoArray(sums, SUMS + second);
            low.intoArray(sums, part);
            lowLost.intoArray(sums, SUMS + part);
        }
    }
    // </doubles only>

    /** At 256 or 512 bits: up to four rows side by side, which hides the FMA's latency. A missing row repeats the last. */
    static void subtractFour(
            int length, int count, double[] a, int row0, int stride, double[] x, int xAt, double[] y, int yAt) {
        int row1 = row0 + Math.min(1, count - 1) * stride;
        int row2 = row0 + Math.min(2, count - 1) * stride;
        int row3 = row0 + Math.min(3, count - 1) * stride;
        DoubleVector zero = DoubleVector.zero(SPECIES);
        DoubleVector low0 = zero, low1 = zero, low2 = zero, low3 = zero;
        DoubleVector high0 = zero, high1 = zero, high2 = zero, high3 = zero;
        int whole = length & -SUMS;
        for (int j = 0; j < whole; j += SUMS) {
            DoubleVector shared = fromArray(SPECIES, x, xAt + j);
            low0 = fromArray(SPECIES, a, row0 + j).fma(shared, low0);
            low1 = fromArray(SPECIES, a, row1 + j).fma(shared, low1);
            low2 = fromArray(SPECIES, a, row2 + j).fma(shared, low2);
            low3 = fromArray(SPECIES, a, row3 + j).fma(shared, low3);
            if (LANES < SUMS) {
                shared = fromArray(SPECIES, x, xAt + j + LANES);
                high0 = fromArray(SPECIES, a, row0 + j + LANES).fma(shared, high0);
                high1 = fromArray(SPECIES, a, row1 + j + LANES).fma(shared, high1);
                high2 = fromArray(SPECIES, a, row2 + j + LANES).fma(shared, high2);
                high3 = fromArray(SPECIES, a, row3 + j + LANES).fma(shared, high3);
            }
        }
        // Summed by hand, because reduceLanes has no fixed order.
        DoubleVector s0 = low0.add(LANES < SUMS ? high0 : low0.rearrange(Transposes.SWAP_HALVES));
        DoubleVector s1 = low1.add(LANES < SUMS ? high1 : low1.rearrange(Transposes.SWAP_HALVES));
        DoubleVector s2 = low2.add(LANES < SUMS ? high2 : low2.rearrange(Transposes.SWAP_HALVES));
        DoubleVector s3 = low3.add(LANES < SUMS ? high3 : low3.rearrange(Transposes.SWAP_HALVES));
        if (SUMS > 8) {
            s0 = s0.add(s0.rearrange(Transposes.SWAP_FOURS));
            s1 = s1.add(s1.rearrange(Transposes.SWAP_FOURS));
            s2 = s2.add(s2.rearrange(Transposes.SWAP_FOURS));
            s3 = s3.add(s3.rearrange(Transposes.SWAP_FOURS));
        }
        double sum0 = (s0.lane(0) + s0.lane(2)) + (s0.lane(1) + s0.lane(3));
        double sum1 = (s1.lane(0) + s1.lane(2)) + (s1.lane(1) + s1.lane(3));
        double sum2 = (s2.lane(0) + s2.lane(2)) + (s2.lane(1) + s2.lane(3));
        double sum3 = (s3.lane(0) + s3.lane(2)) + (s3.lane(1) + s3.lane(3));
        for (int j = whole; j != length; j++) {
            sum0 = Math.fma(a[row0 + j], x[xAt + j], sum0);
            sum1 = Math.fma(a[row1 + j], x[xAt + j], sum1);
            sum2 = Math.fma(a[row2 + j], x[xAt + j], sum2);
            sum3 = Math.fma(a[row3 + j], x[xAt + j], sum3);
        }
        y[yAt] -= sum0;
        if (count > 1) {
            y[yAt + 1] -= sum1;
        }
        if (count > 2) {
            y[yAt + 2] -= sum2;
        }
        if (count > 3) {
            y[yAt + 3] -= sum3;
        }
    }
}
