package io.dyad.vector.internal;

import static io.dyad.vector.internal.Simd.LANES;
import static io.dyad.vector.internal.Simd.SPECIES;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;

/** The loops of {@link io.dyad.internal.cpu.ErrorFreeSums}, on whole vectors. Knuth's sum is written out, so that no vector is passed to a method. */
final class VectorSums {
    private VectorSums() {}

    static void addDoubled(int from, int to, double[] a, int at, double x, double[] sums, int pitch) {
        DoubleVector factor = broadcast(SPECIES, x);
        for (int i = from; i < to; i += LANES) {
            DoubleVector entry = fromArray(SPECIES, a, at + i);
            DoubleVector sum = fromArray(SPECIES, sums, i);
            DoubleVector lost = fromArray(SPECIES, sums, pitch + i);
            DoubleVector product = entry.mul(factor);
            DoubleVector next = sum.add(product);
            DoubleVector added = next.sub(sum);
            DoubleVector bySum = sum.sub(next.sub(added)).add(product.sub(added));
            lost.add(bySum.add(entry.fma(factor, product.neg()))).intoArray(sums, pitch + i);
            next.intoArray(sums, i);
        }
    }

    static void moveDoubled(int from, int to, double[] parts, double[] sums, int pitch) {
        DoubleVector zero = DoubleVector.zero(SPECIES);
        for (int i = from; i < to; i += LANES) {
            DoubleVector term = fromArray(SPECIES, parts, i).neg();
            DoubleVector termLost = fromArray(SPECIES, parts, pitch + i);
            DoubleVector sum = fromArray(SPECIES, sums, i);
            DoubleVector lost = fromArray(SPECIES, sums, pitch + i);
            DoubleVector next = sum.add(term);
            DoubleVector added = next.sub(sum);
            DoubleVector bySum = sum.sub(next.sub(added)).add(term.sub(added));
            lost.add(bySum.sub(termLost)).intoArray(sums, pitch + i);
            next.intoArray(sums, i);
            zero.intoArray(parts, i);
            zero.intoArray(parts, pitch + i);
        }
    }

    static void addTripled(int from, int to, double[] a, int at, double head, double tail, double[] sums, int pitch) {
        DoubleVector heads = broadcast(SPECIES, head);
        DoubleVector tails = broadcast(SPECIES, tail);
        for (int i = from; i < to; i += LANES) {
            DoubleVector entry = fromArray(SPECIES, a, at + i);
            DoubleVector high = fromArray(SPECIES, sums, i);
            DoubleVector middle = fromArray(SPECIES, sums, pitch + i);
            DoubleVector low = fromArray(SPECIES, sums, 2 * pitch + i);

            DoubleVector product = entry.mul(heads);
            DoubleVector next = high.add(product);
            DoubleVector added = next.sub(high);
            DoubleVector term = high.sub(next.sub(added)).add(product.sub(added));
            next.intoArray(sums, i);

            next = middle.add(term);
            added = next.sub(middle);
            low = low.add(middle.sub(next.sub(added)).add(term.sub(added)));

            middle = next;
            term = entry.fma(heads, product.neg());
            next = middle.add(term);
            added = next.sub(middle);
            low = low.add(middle.sub(next.sub(added)).add(term.sub(added)));

            middle = next;
            term = entry.mul(tails);
            next = middle.add(term);
            added = next.sub(middle);
            low = low.add(middle.sub(next.sub(added)).add(term.sub(added)));

            next.intoArray(sums, pitch + i);
            low.add(entry.fma(tails, term.neg())).intoArray(sums, 2 * pitch + i);
        }
    }
}
