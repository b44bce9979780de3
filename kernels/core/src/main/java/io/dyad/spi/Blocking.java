package io.dyad.spi;

/**
 * The block sizes that suit a set of {@link Primitives}.
 *
 * @param tileRows the most rows of a register tile
 * @param tileColumns the most columns of a register tile, a multiple of {@code lanes}
 * @param lanes the doubles in a vector: tile widths are multiples of it, and so many small systems run side by side
 * @param depth the widest panel, which is the longest sum that a tile takes at once
 * @param packedColumns how many columns are packed at once, a multiple of {@code tileColumns}
 * @param leafColumns the panel width at which recursion stops
 * @param laneLimit the largest order at which batch members go one per lane
 */
public record Blocking(
        int tileRows, int tileColumns, int lanes, int depth, int packedColumns, int leafColumns, int laneLimit) {
    /** Checks that the sizes fit together. */
    public Blocking {
        if (Math.min(Math.min(tileRows, tileColumns), Math.min(lanes, leafColumns)) < 1
                || depth < leafColumns
                || packedColumns < tileColumns
                || tileColumns % lanes != 0
                || packedColumns % tileColumns != 0) {
            throw new IllegalArgumentException(
                    "block sizes must be positive and nest: lanes in tile columns in packed columns, and leaf columns in depth");
        }
    }
}
