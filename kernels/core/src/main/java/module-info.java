import org.jspecify.annotations.NullMarked;

/** Gaussian elimination: the API and the backend contract. Start at {@link io.dyad.Dyad}. */
@NullMarked
@SuppressWarnings("module") // Those modules are built after this one.
module io.dyad.core {
    requires static org.jspecify;

    exports io.dyad;
    exports io.dyad.spi;
    exports io.dyad.internal.dense to
            io.dyad.complex,
            io.dyad.exact;
    exports io.dyad.internal.lu to
            io.dyad.complex;
    exports io.dyad.internal.cpu to
            io.dyad.complex,
            io.dyad.device,
            io.dyad.kept,
            io.dyad.scalar,
            io.dyad.vector;
    exports io.dyad.internal.run to
            io.dyad.complex,
            io.dyad.exact,
            io.dyad.kept,
            io.dyad.scalar,
            io.dyad.vector;
    exports io.dyad.internal.stack to
            io.dyad.device;

    uses io.dyad.spi.Backend;
}
