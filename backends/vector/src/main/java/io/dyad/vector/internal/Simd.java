// Also compiled for floats, by FloatTwins.
package io.dyad.vector.internal;

import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** The one vector shape in use. The JIT turns vector calls into instructions only when it is a constant. */
final class Simd {
    static final int LANES = Hardware.LANES;
    static final VectorSpecies<Double> SPECIES =
            VectorSpecies.of(double.class, VectorShape.forBitSize(8 * Hardware.BYTES));
    static final VectorSpecies<Long> BITS = SPECIES.withLanes(long.class);

    static {
        if (Runtime.version().feature() < 25) {
            TypeProfiles.mix();
        }
    }

    private Simd() {}
}
