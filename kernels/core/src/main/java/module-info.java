import org.jspecify.annotations.NullMarked;

/** Gaussian elimination: the API and the backend contract. Start at {@link io.dyad.Dyad}. */
@NullMarked
module io.dyad.core {
    requires static org.jspecify;

    exports io.dyad;
    exports io.dyad.spi;

    uses io.dyad.spi.Backend;
}
