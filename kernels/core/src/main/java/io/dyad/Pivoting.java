package io.dyad;

/** How elimination chooses its pivots. Among equal magnitudes the first wins. */
public enum Pivoting {
    /** The largest magnitude in the column. The fastest, and stable for nearly every matrix. */
    PARTIAL,
    /** An entry that is largest in both its row and its column. It bounds growth, at about half the speed. */
    ROOK,
    /** The largest magnitude in all that remains. Far slower, since its updates cannot be delayed. */
    COMPLETE,
    /** The diagonal as it comes. Stable only for special matrices, such as diagonally dominant ones. */
    NONE
}
