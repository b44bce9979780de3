import org.jspecify.annotations.NullMarked;

/** The {@code tornado} backend: kernels in Java, which TornadoVM compiles for a GPU, and a task for graphs of your own. */
@NullMarked
module io.dyad.tornado {
    requires static org.jspecify;
    requires static transitive tornado.api;
    requires transitive io.dyad.core;
    requires io.dyad.device;

    exports io.dyad.tornado;

    // TornadoVM reads the kernels and their method references by reflection.
    opens io.dyad.tornado.internal;

    provides io.dyad.spi.Backend with
            io.dyad.tornado.internal.TornadoBackend;
}
