import org.jspecify.annotations.NullMarked;

/** The {@code scalar} backend: plain Java, with the same bits on every machine. */
@NullMarked
@SuppressWarnings("module") // The vector module is built after this one.
module io.dyad.scalar {
    requires static org.jspecify;
    requires transitive io.dyad.core;

    exports io.dyad.scalar.internal to
            io.dyad.vector;

    provides io.dyad.spi.Backend with
            io.dyad.scalar.internal.ScalarBackend;
}
