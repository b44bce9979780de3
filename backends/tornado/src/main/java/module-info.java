import org.jspecify.annotations.NullMarked;

/** The {@code tornado} backend: kernels in Java, which TornadoVM compiles for a GPU. */
@NullMarked
module io.dyad.tornado {
    requires static org.jspecify;
    requires static tornado.api;
    requires transitive io.dyad.core;
    requires io.dyad.device;

    // TornadoVM reads the kernels and their method references by reflection.
    opens io.dyad.tornado.internal;

    provides io.dyad.spi.Backend with
            io.dyad.tornado.internal.TornadoBackend;
}
