package io.dyad.vector.internal;

import static io.dyad.internal.run.Passes.FLUSH;
import static io.dyad.internal.run.Passes.PARTS;
import static io.dyad.vector.internal.Simd.LANES;
import static io.dyad.vector.internal.Simd.SPECIES;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;

/** A solve's first passes over its matrix, at 256 or 512 bits. */
final class VectorPasses {
    private VectorPasses() {}

    /** Takes whole groups of eight entries. */
    static double survey(int from, int to, double[] x, int at, double[] largest, double[] sums, double[] parts) {
        DoubleVector low = fromArray(SPECIES, parts, 0);
        DoubleVector high = fromArray(SPECIES, parts, PARTS - LANES);
        DoubleVector lowMost = DoubleVector.zero(SPECIES);
        DoubleVector highMost = DoubleVector.zero(SPECIES);
        for (int j = from; j < to; j += PARTS) {
            DoubleVector magnitude = fromArray(SPECIES, x, at + j).abs();
            DoubleVector before = fromArray(SPECIES, largest, j);
            before.blend(magnitude, before.lt(magnitude)).intoArray(largest, j);
            fromArray(SPECIES, sums, j).add(magnitude).intoArray(sums, j);
            lowMost = lowMost.blend(magnitude, lowMost.lt(magnitude));
            low = low.add(magnitude);
            if (LANES < PARTS) {
                magnitude = fromArray(SPECIES, x, at + j + LANES).abs();
                before = fromArray(SPECIES, largest, j + LANES);
                before.blend(magnitude, before.lt(magnitude)).intoArray(largest, j + LANES);
                fromArray(SPECIES, sums, j + LANES).add(magnitude).intoArray(sums, j + LANES);
                highMost = highMost.blend(magnitude, highMost.lt(magnitude));
                high = high.add(magnitude);
            }
        }
        high.intoArray(parts, PARTS - LANES);
        low.intoArray(parts, 0);
        return lowMost.blend(highMost, lowMost.lt(highMost)).reduceLanes(VectorOperators.MAX);
    }

    /**
     * Each store has zeros in its upper half, so the last one reaches {@code LANES} floats past the end. Half a vector would
     * be a second species of float, and on JDK 17 that slows every store of the first.
     */
    static void narrow(int length, double factor, double[] x, int at, float[] to, int toAt) {
        DoubleVector factors = broadcast(SPECIES, factor);
        DoubleVector flush = broadcast(SPECIES, FLUSH);
        for (int j = 0; j < length; j += LANES) {
            DoubleVector flushed =
                    fromArray(SPECIES, x, at + j).mul(factors).add(flush).sub(flush);
            ((FloatVector) flushed.convert(VectorOperators.D2F, 0)).intoArray(to, toAt + j);
        }
    }
}
