package io.dyad.internal.refine;

import io.dyad.internal.dense.Dense;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Vectors in doubled precision, one side to a row.
 *
 * @param hasTail false if the tail is known to be zero
 */
public record DoubleDouble(Dense head, Dense tail, boolean hasTail) {
    /** A run of the unknowns, each times a power of two. */
    public static DoubleDouble of(List<Iterate> sides, int from, int length, IntToDoubleFunction factor) {
        Dense head = Dense.zeros(sides.size(), length);
        Dense tail = Dense.zeros(sides.size(), length);
        boolean hasTail = false;
        for (int k = 0; k < sides.size(); k++) {
            Iterate side = sides.get(k);
            hasTail |= side.hasTail();
            for (int j = 0; j < length; j++) {
                head.set(k, j, factor.applyAsDouble(j) * side.head[from + j]);
                tail.set(k, j, factor.applyAsDouble(j) * side.tail[from + j]);
            }
        }
        return new DoubleDouble(head, tail, hasTail);
    }

    /** Longer vectors, with these entries at the given places and zeros elsewhere. */
    public DoubleDouble scattered(int[] places, int length) {
        return new DoubleDouble(scattered(head, places, length), scattered(tail, places, length), hasTail);
    }

    private static Dense scattered(Dense part, int[] places, int length) {
        Dense columns = part.transposed().scatterRows(places, length);
        return Dense.of(part.rows, length, (side, j) -> columns.get(j, side));
    }
}
