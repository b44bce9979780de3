import org.jspecify.annotations.NullMarked;

/** Elimination without rounding, over the rationals and GF(p). Start at {@link io.dyad.exact.Exact}. */
@NullMarked
module io.dyad.exact {
    requires static org.jspecify;
    requires transitive io.dyad.core;
    requires transitive org.apache.commons.numbers.fraction;

    exports io.dyad.exact;
}
