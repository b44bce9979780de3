package io.dyad.internal.fit;

import io.dyad.internal.cpu.Triangle;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.rank.RankFactors;

/**
 * The L of a {@link Projection}: some columns of a matrix, read where they lie, and then columns of its own.
 *
 * @param borrowed the places of the first kind in {@code a}
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record LeftFactor(Compute compute, Dense a, int[] borrowed, Dense own) {
    static LeftFactor borrowing(Compute compute, Dense a, int[] columns) {
        return new LeftFactor(compute, a, columns, Dense.zeros(a.rows, 0));
    }

    static LeftFactor owning(Compute compute, Dense own) {
        return new LeftFactor(compute, Dense.zeros(own.rows, 0), new int[0], own);
    }

    int rows() {
        return own.rows;
    }

    /** −LᵀS as a new matrix. */
    Dense negatedProducts(Dense s) {
        Dense all = Dense.zeros(a.columns + own.columns, s.columns);
        compute.subtractProduct(a.transposed(), s, all.block(0, 0, a.columns, s.columns));
        compute.subtractProduct(own.transposed(), s, all.block(a.columns, 0, own.columns, s.columns));
        int first = borrowed.length;
        return Dense.of(
                first + own.columns,
                s.columns,
                (k, side) -> all.get(k < first ? borrowed[k] : a.columns + k - first, side));
    }

    /** S −= LY. */
    void subtractProduct(Dense y, Dense s) {
        compute.subtractProduct(a, y.block(0, 0, borrowed.length, y.columns).scatterRows(borrowed, a.columns), s);
        compute.subtractProduct(own, y.block(borrowed.length, 0, own.columns, y.columns), s);
    }

    /** LR⁻¹ for an upper triangle R. All its columns are its own, and it may have overwritten this one's. */
    LeftFactor dividedBy(Dense root) {
        Dense left = own;
        if (borrowed.length > 0) {
            left = a.likeRoom(rows(), root.rows);
            a.gatherColumns(borrowed, left);
            compute.copy(own, left.block(0, borrowed.length, rows(), own.columns));
        }
        for (int top = 0; top < rows(); top += RankFactors.PIECE) {
            Dense piece = left.block(top, 0, Math.min(RankFactors.PIECE, rows() - top), left.columns);
            compute.solve(Triangle.UPPER_TRANSPOSED, root, piece.transposed());
        }
        return owning(compute, left);
    }
}
