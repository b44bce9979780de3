import org.jspecify.annotations.NullMarked;

/** Dyad behind Commons Math's interface. Start at {@link io.dyad.commonsmath.DyadCommonsMath}. */
@NullMarked
@SuppressWarnings({"requires-automatic", "requires-transitive-automatic"}) // The host has no module descriptor.
module io.dyad.commonsmath {
    requires static org.jspecify;
    requires transitive io.dyad.core;
    requires io.dyad.kept;
    requires transitive commons.math3;

    exports io.dyad.commonsmath;
}
