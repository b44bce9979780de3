import org.jspecify.annotations.NullMarked;

/** Dyad behind EJML's interfaces. Start at {@link io.dyad.ejml.DyadEjml}. */
@NullMarked
@SuppressWarnings({"requires-automatic", "requires-transitive-automatic"}) // The host has no module descriptor.
module io.dyad.ejml {
    requires static org.jspecify;
    requires transitive io.dyad.core;
    requires io.dyad.kept;
    requires transitive ejml.core;
    requires ejml.ddense;

    exports io.dyad.ejml;
}
