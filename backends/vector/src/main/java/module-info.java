import org.jspecify.annotations.NullMarked;

/** The {@code vector} backend: SIMD on the Vector API. It needs {@code --add-modules jdk.incubator.vector}. */
@NullMarked
module io.dyad.vector {
    requires static org.jspecify;
    requires static jdk.incubator.vector;
    requires transitive io.dyad.core;
    requires io.dyad.scalar;
    requires jdk.management;

    provides io.dyad.spi.Backend with
            io.dyad.vector.internal.VectorBackend;
}
