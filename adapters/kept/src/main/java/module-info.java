import org.jspecify.annotations.NullMarked;

/** What the adapters share: a matrix that is set once, judged, and solved with often. */
@NullMarked
@SuppressWarnings("module") // Those modules are built after this one.
module io.dyad.kept {
    requires static org.jspecify;
    requires transitive io.dyad.core;

    exports io.dyad.kept.internal to
            io.dyad.commonsmath,
            io.dyad.ejml,
            io.dyad.hipparchus;
}
