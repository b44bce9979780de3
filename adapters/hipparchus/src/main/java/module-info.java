import org.jspecify.annotations.NullMarked;

/** Dyad behind Hipparchus's interfaces. Start at {@link io.dyad.hipparchus.DyadHipparchus}. */
@NullMarked
@SuppressWarnings({"requires-automatic", "requires-transitive-automatic"}) // The host has no module descriptor.
module io.dyad.hipparchus {
    requires static org.jspecify;
    requires transitive io.dyad.core;
    requires io.dyad.kept;
    requires transitive hipparchus.core;

    exports io.dyad.hipparchus;
}
