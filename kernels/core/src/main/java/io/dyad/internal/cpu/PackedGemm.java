// Also compiled for floats, by FloatTwins.
package io.dyad.internal.cpu;

import io.dyad.internal.run.Scratch;
import io.dyad.internal.run.View;
import io.dyad.spi.Blocking;
import io.dyad.spi.Primitives;
import java.util.Arrays;

/**
 * The loops around the register tile. C is row-major, so vectors run along its rows. B is packed into strips one tile wide
 * and {@code depth} rows deep, which stay in the level-2 cache. A is broadcast an entry at a time, and a tile's rows of it
 * stay in the level-1 cache while the strips pass.
 */
final class PackedGemm {
    /** How many times as wide a shallow block may be. */
    private static final int MOST_WIDENING = 4;

    /** The tiles that must share a band of A to repay its copy. */
    private static final int WORTH_PACKING = 5;

    /** The blocks of B that must share A to repay a copy of all of it. */
    private static final int WORTH_KEEPING = 4;

    /** The most entries that such a copy may take, which keeps working memory under 16 MB. */
    private static final int KEPT_BUDGET = 1_100_000;

    private PackedGemm() {}

    /** The columns of B that fit. A shallow block may be wider, so that C is walked in longer runs. */
    static int mostColumns(Blocking blocking, int depth) {
        return blocking.packedColumns() * Math.min(MOST_WIDENING, blocking.depth() / Math.max(1, depth));
    }

    /** Puts B into the strips from their row {@code first} on, and fills the last vector of each row with zeros. */
    static void pack(Scratch scratch, int depth, int first, View b) {
        Primitives primitives = scratch.primitives();
        double[] packed = scratch.fixed();
        int strip = scratch.blocking.tileColumns();
        int to = scratch.packedAt + first * strip;
        for (int j = 0; j < b.columns(); j += strip, to += depth * strip) {
            int width = Math.min(strip, b.columns() - j);
            if (b.isRowMajor()) {
                primitives.copy(b.rows(), width, b.data(), b.at(0, j), b.rowStep(), packed, to, strip);
            } else {
                primitives.transpose(width, b.rows(), b.data(), b.at(0, j), b.columnStep(), packed, to, strip);
            }
            if (width < strip) {
                int padded = Gemm.roundUp(width, scratch.blocking.lanes());
                for (int t = 0; padded > width && t < b.rows(); t++) {
                    Arrays.fill(packed, to + t * strip + width, to + t * strip + padded, 0);
                }
            }
        }
    }

    /** C −= A·B, where B is the strips' rows from {@code first} on. */
    static void subtract(Scratch scratch, int depth, int first, View c, View a) {
        boolean packingPays = scratch.packsLeft
                && a.rowStep() != scratch.leftStride
                && c.columns() >= WORTH_PACKING * scratch.blocking.tileColumns();
        if (a.isRowMajor() && !packingPays) {
            subtractRows(scratch, depth, first, c, a, c.rows());
            return;
        }
        int mark = scratch.views.mark();
        // A transposed A is transposed several tiles at once, to fill the vectors.
        int band = (a.isRowMajor() ? 1 : Scratch.TRANSPOSED_TILES) * scratch.blocking.tileRows();
        for (int i = 0; i < c.rows(); i += band) {
            int end = Math.min(c.rows(), i + band);
            subtractRows(scratch, depth, first, c.rows(i, end), packLeft(scratch, a.rows(i, end)), band);
            scratch.views.release(mark);
        }
    }

    /** The same for a packed A, on and above the diagonal that ends in C's last entry. Entries just under it may change too. */
    static void subtractUpper(Scratch scratch, int depth, View c, View a) {
        subtractRows(scratch, depth, 0, c, a, c.rows() - c.columns());
    }

    /** A row-major copy, at the stride that the tile likes best. It lasts until the next one. */
    static View packLeft(Scratch scratch, View a) {
        View copy = scratch.views.of(a.rows(), a.columns(), scratch.fixed(), scratch.leftAt, scratch.leftStride);
        a.copyTo(scratch.primitives(), copy);
        return copy;
    }

    /**
     * A packed copy of A if it will meet so many columns of B that this beats packing it for each block of them, or else A
     * itself. The copy lasts until the next leaf is factored.
     */
    static View packForReuse(Scratch scratch, View a, int columns) {
        if (!scratch.packsLeft
                || columns / WORTH_KEEPING < mostColumns(scratch.blocking, a.columns())
                || a.rows() > KEPT_BUDGET / scratch.leftStride) {
            return a;
        }
        View copy = scratch.views.of(
                a.rows(),
                a.columns(),
                scratch.columns(a.rows() * scratch.leftStride),
                Scratch.ALIGNED,
                scratch.leftStride);
        a.copyTo(scratch.primitives(), copy);
        return copy;
    }

    /** Room, from {@link Scratch#ALIGNED} on, for so many packed rows of A. Only what fits the budget stays with the thread. */
    static double[] roomForLeft(Scratch scratch, int rows) {
        int length = rows * scratch.leftStride;
        return length <= KEPT_BUDGET ? scratch.columns(length) : new double[Scratch.ALIGNED + length];
    }

    /** Skips the strips to the left of a diagonal that starts in row {@code diagonal}. */
    private static void subtractRows(Scratch scratch, int depth, int first, View c, View a, int diagonal) {
        Primitives primitives = scratch.primitives();
        double[] packed = scratch.fixed();
        double[] left = a.data();
        double[] target = c.data();
        int tileRows = scratch.blocking.tileRows();
        int strip = scratch.blocking.tileColumns();
        int lanes = scratch.blocking.lanes();
        int terms = a.columns();
        int ragged = c.columns() % lanes;
        int whole = c.columns() - ragged;
        int start = scratch.packedAt + first * strip;
        for (int i = 0; i < c.rows(); i += tileRows) {
            int rows = Math.min(tileRows, c.rows() - i);
            int aAt = a.at(i, 0);
            int cAt = c.at(i, 0);
            for (int j = i <= diagonal ? 0 : (i - diagonal) / strip * strip; j < whole; j += strip) {
                primitives.subtractTile(
                        rows,
                        Math.min(strip, whole - j),
                        terms,
                        left,
                        aAt,
                        a.rowStep(),
                        packed,
                        start + j * depth,
                        strip,
                        target,
                        cAt + j,
                        c.rowStep());
            }
            if (ragged > 0) {
                // Masked stores are not compiled to single instructions on every JDK, so the edge goes through a copy.
                int bAt = start + (whole - whole % strip) * depth + whole % strip;
                primitives.copy(rows, ragged, target, cAt + whole, c.rowStep(), packed, scratch.edgeAt, lanes);
                primitives.subtractTile(
                        rows, lanes, terms, left, aAt, a.rowStep(), packed, bAt, strip, packed, scratch.edgeAt, lanes);
                primitives.copy(rows, ragged, packed, scratch.edgeAt, lanes, target, cAt + whole, c.rowStep());
            }
        }
    }
}
