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
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** A solve's first passes over its matrix, at 256 or 512 bits. Every length is a whole number of groups of eight. */
final class VectorPasses {
    /** As many floats as a vector has doubles. */
    private static final VectorSpecies<Float> HALF =
            VectorSpecies.of(float.class, VectorShape.forBitSize(Float.SIZE * LANES));

    private VectorPasses() {}

    static double survey(int length, double[] x, int at, double[] largest, double[] sums, double[] parts) {
        DoubleVector low = fromArray(SPECIES, parts, 0);
        DoubleVector high = fromArray(SPECIES, parts, PARTS - LANES);
        DoubleVector lowMost = DoubleVector.zero(SPECIES);
        DoubleVector highMost = DoubleVector.zero(SPECIES);
        for (int j = 0; j < length; j += PARTS) {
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

    static void narrow(int length, double factor, double[] x, int at, float[] to, int toAt) {
        DoubleVector factors = broadcast(SPECIES, factor);
        DoubleVector flush = broadcast(SPECIES, FLUSH);
        for (int j = 0; j < length; j += LANES) {
            DoubleVector flushed =
                    fromArray(SPECIES, x, at + j).mul(factors).add(flush).sub(flush);
            ((FloatVector) flushed.convertShape(VectorOperators.D2F, HALF, 0)).intoArray(to, toAt + j);
        }
    }
}
