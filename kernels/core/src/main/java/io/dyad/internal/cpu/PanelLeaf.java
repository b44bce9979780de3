// Also compiled for floats, by FloatTwins.
package io.dyad.internal.cpu;

import static io.dyad.internal.run.Scratch.ALIGNED;

import io.dyad.internal.run.Scratch;
import io.dyad.internal.run.View;
import io.dyad.spi.Primitives;
import java.util.Arrays;

/**
 * Crout's LU of a narrow block, on a transposed copy T where a column is contiguous. A finished row goes back to the block
 * and leaves zeros in T, and zeros follow each column, so every pass runs over whole, aligned vectors. Columns go in groups:
 * earlier groups reach one through the register tile, and inside it each column takes one pass.
 */
final class PanelLeaf {
    /** The most entries that the copy may take, which keeps working memory under 16 MB. */
    private static final int BUDGET = 1 << 20;

    private PanelLeaf() {}

    static int mostColumns(int height) {
        return BUDGET / height;
    }

    /** Room for the transposed copy of a block of this size, or of any smaller one. */
    static View room(Scratch scratch, int height, int width) {
        int length = Gemm.roundUp(height, grain(scratch));
        int pitch = Gemm.pitch(length);
        return scratch.views.of(width, length, scratch.columns(width * pitch), ALIGNED, pitch);
    }

    /** Copies the rows {@code from} up to {@code to} of A into its transposed copy. */
    static void load(Primitives primitives, View a, View room, int from, int to) {
        primitives.transpose(
                to - from,
                a.columns(),
                a.data(),
                a.at(from, 0),
                a.rowStep(),
                room.data(),
                room.at(0, from),
                room.rowStep());
    }

    /** Copies them back. */
    static void store(Primitives primitives, View a, View room, int from, int to) {
        primitives.transpose(
                a.columns(),
                to - from,
                room.data(),
                room.at(0, from),
                room.rowStep(),
                a.data(),
                a.at(from, 0),
                a.rowStep());
    }

    /**
     * Factors A from its loaded copy, where the rows under its square top stay until they are stored. Its row 0 is row {@code
     * top} of the matrix.
     */
    static void factor(Scratch scratch, View a, View room, int[] pivots, int top) {
        int mark = scratch.views.mark();
        int width = a.columns();
        int height = a.rows();
        int lanes = scratch.blocking.lanes();
        int length = Gemm.roundUp(height, grain(scratch));
        View t = room.block(0, 0, width, length);
        for (int j = 0; j < width && height < length; j++) {
            Arrays.fill(t.data(), t.at(j, height), t.at(j, length), 0);
        }
        int leaf = scratch.blocking.leafColumns();
        for (int first = 0, end; first < width; first = end) {
            end = Math.min(width, first == 0 ? leaf + width % leaf : first + scratch.blocking.tileRows());
            if (first > 0) {
                updateGroup(scratch, a, t, first, end);
            }
            for (int k = first; k < end; k++) {
                int row = Math.max(k, Math.min(height - 1, updateAndSearch(scratch, a, t, first, k)));
                pivots[top + k] = top + row;
                finishRow(scratch.primitives(), a, t, first, end, k, row);
            }
            int start = end - end % lanes;
            RecursivePanel.divide(
                    scratch.primitives(),
                    length - start,
                    a.data()[a.at(end - 1, end - 1)],
                    t.data(),
                    t.at(end - 1, start));
        }
        Subnormals.avoid(scratch, t);
        scratch.views.release(mark);
    }

    /** Subtracts all earlier columns from the columns {@code first} up to {@code end}, in tiles. */
    private static void updateGroup(Scratch scratch, View a, View t, int first, int end) {
        int mark = scratch.views.mark();
        Primitives primitives = scratch.primitives();
        View upper = PackedGemm.packLeft(
                scratch, a.block(0, first, first, end - first).transposed());
        double[] data = t.data();
        int strip = scratch.blocking.tileColumns();
        for (int i = first - first % scratch.blocking.lanes(); i < t.columns(); i += strip) {
            primitives.subtractTile(
                    end - first,
                    Math.min(strip, t.columns() - i),
                    first,
                    upper.data(),
                    upper.at(0, 0),
                    upper.rowStep(),
                    data,
                    t.at(0, i),
                    t.rowStep(),
                    data,
                    t.at(first, i),
                    t.rowStep());
        }
        scratch.views.release(mark);
    }

    /** Divides the column before k by its pivot, brings column k up to date, and returns the row of its largest entry. */
    private static int updateAndSearch(Scratch scratch, View a, View t, int first, int k) {
        Primitives primitives = scratch.primitives();
        int start = k - k % grain(scratch);
        int length = t.columns() - start;
        if (k == first) {
            return start + primitives.indexOfLargest(length, t.data(), t.at(k, start));
        }
        double pivot = a.data()[a.at(k - 1, k - 1)];
        if (!RecursivePanel.hasReciprocal(pivot)) {
            RecursivePanel.divide(primitives, length, pivot, t.data(), t.at(k - 1, start));
            pivot = 1;
        }
        return start
                + primitives.eliminateColumn(
                        length,
                        k - first,
                        1 / pivot,
                        a.data(),
                        a.at(first, k),
                        a.rowStep(),
                        t.data(),
                        t.at(first, start),
                        t.rowStep());
    }

    /** Passes start and end on multiples of this many rows. */
    private static int grain(Scratch scratch) {
        return 4 * scratch.blocking.lanes();
    }

    /** Moves the pivot's row from T to row k of A, and completes its part of U. */
    private static void finishRow(Primitives primitives, View a, View t, int first, int end, int k, int row) {
        double[] from = t.data();
        double[] to = a.data();
        int target = a.at(k, 0);
        for (int j = 0, column = t.at(0, 0); j < a.columns(); j++, column += t.rowStep()) {
            double value = from[column + row];
            from[column + row] = from[column + k];
            from[column + k] = 0;
            for (int i = j < end ? first : 0; j > k && i < k; i++) {
                value = primitives.multiplyAdd(-to[target + i], to[a.at(i, j)], value);
            }
            to[target + j] = value;
        }
    }
}
