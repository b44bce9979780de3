package io.dyad.vector.internal;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorShuffle;

/**
 * Shows the Vector API's shared methods every type that the kernels use, before the JIT has compiled any. Otherwise it bets
 * on the first type, and loses that bet to each later one. JDK 17 counts a lost bet again wherever the method is inlined, so
 * in a long kernel it soon makes no bets at all, and boxes the last vectors for good. JDK 25 has no need of this.
 */
final class TypeProfiles {
    /** Enough for the first compiler to start profiling, which it does after 200 calls. */
    private static final int ROUNDS = 1500;

    static {
        VectorShape shape = VectorShape.forBitSize(8 * Hardware.BYTES);
        DoubleVector doubles = DoubleVector.zero(shape.withLanes(double.class));
        FloatVector floats = FloatVector.zero(shape.withLanes(float.class));
        VectorShuffle<Double> doubleOrder = doubles.species().iotaShuffle(0, 1, true);
        VectorShuffle<Float> floatOrder = floats.species().iotaShuffle(0, 1, true);
        for (int round = 0; round < ROUNDS; round++) {
            doubles = doubles.blend(
                    doubles.rearrange(doubleOrder), doubles.lt(doubles).or(doubles.eq(doubles)));
            floats =
                    floats.blend(floats.rearrange(floatOrder), floats.lt(floats).or(floats.eq(floats)));
            doubles = doubles.reinterpretAsLongs()
                    .max(doubles.reinterpretAsLongs())
                    .reinterpretAsDoubles();
            floats = floats.reinterpretAsInts().max(floats.reinterpretAsInts()).reinterpretAsFloats();
        }
    }

    private TypeProfiles() {}

    /** Returns once that has been done. */
    static void mix() {}
}
