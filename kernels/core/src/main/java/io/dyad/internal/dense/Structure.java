package io.dyad.internal.dense;

/**
 * What is known of where a square matrix's entries lie. The matrix is stored whole all the same, so a pass may use this
 * or ignore it.
 *
 * @param below the subdiagonals outside which all entries are zero
 * @param above the superdiagonals likewise
 * @param symmetric whether the two halves are equal; never set beside a band
 */
public record Structure(int below, int above, boolean symmetric) {
    public static final Structure GENERAL = new Structure(Integer.MAX_VALUE, Integer.MAX_VALUE, false);
    public static final Structure SYMMETRIC = new Structure(Integer.MAX_VALUE, Integer.MAX_VALUE, true);

    /** Triangles and diagonals are bands too. */
    public boolean isBand() {
        return below != Integer.MAX_VALUE;
    }

    public boolean isTriangular() {
        return below == 0 || above == 0;
    }

    Structure transposed() {
        return below == above ? this : new Structure(above, below, false);
    }
}
