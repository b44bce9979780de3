import org.jspecify.annotations.NullMarked;

/** Complex systems on the real kernels. Start at {@link io.dyad.complex.ComplexDyad}. */
@NullMarked
module io.dyad.complex {
    requires static org.jspecify;
    requires transitive io.dyad.core;

    exports io.dyad.complex;
}
