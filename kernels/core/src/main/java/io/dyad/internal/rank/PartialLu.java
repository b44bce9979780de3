package io.dyad.internal.rank;

import io.dyad.Pivoting;
import io.dyad.internal.cpu.RowSwaps;
import io.dyad.internal.cpu.Triangle;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Scaling;
import io.dyad.spi.Reduction;

/**
 * A scaled matrix part-way through elimination: packed factors in the first {@link #rank} rows and columns, and the
 * remainder S in the rest. The rows and columns of the pivots meet in the pivot block B.
 */
public final class PartialLu {
    final Compute compute;
    final Dense lu;
    final Scaling scaling;
    final int[] rowOrder;
    final int[] columnOrder;
    int rank;

    private final Dense source;

    /** Starts from {@code lu}, which holds the scaled source. */
    PartialLu(Compute compute, Dense source, Scaling scaling, Dense lu) {
        this.compute = compute;
        this.source = source;
        this.scaling = scaling;
        this.lu = lu;
        rowOrder = RowSwaps.identity(lu.rows);
        columnOrder = RowSwaps.identity(lu.columns);
    }

    Dense remainder() {
        return lu.block(rank, rank, lu.rows - rank, lu.columns - rank);
    }

    /** Takes over the first steps, which an engine has made on {@link #lu}. */
    void adopt(Reduction job, int member) {
        rank = job.steps()[member];
        RowSwaps.permute(rowOrder, job.rowSwaps(), member * job.maxSteps(), rank);
        RowSwaps.permute(columnOrder, job.columnSwaps(), member * job.maxSteps(), rank);
    }

    /** Goes on eliminating in the remainder, down to a lower threshold. */
    void extend(double threshold, int maxRank) {
        int done = rank;
        Reduction job = compute.reduce(Pivoting.ROOK, remainder(), new double[] {threshold}, maxRank - done);
        rank += job.steps()[0];
        for (int k = done; k < rank; k++) {
            int row = done + job.rowSwaps()[k - done];
            int column = done + job.columnSwaps()[k - done];
            RowSwaps.exchange(rowOrder, k, row);
            RowSwaps.exchange(columnOrder, k, column);
            for (int t = 0; t < done; t++) {
                RowSwaps.exchange(lu.data, lu.index(k, t), lu.index(row, t));
                RowSwaps.exchange(lu.data, lu.index(t, k), lu.index(t, column));
            }
        }
    }

    /** Takes a row and a column out of B, and factors what is left of it. */
    void drop(int row, int column) {
        rank--;
        RowSwaps.exchange(rowOrder, row, rank);
        RowSwaps.exchange(columnOrder, column, rank);
        factorBlock();
    }

    /** Factors B afresh from the source, after the orders have changed. The other blocks are then out of date. */
    void factorBlock() {
        int size;
        do {
            size = rank;
            reload(0, size, 0, size);
            adopt(compute.reduce(Pivoting.ROOK, lu.block(0, 0, size, size), new double[1], size), 0);
        } while (rank < size);
    }

    /** Brings the blocks beside B, and the remainder, in line with B's factors. */
    void completeFromBlock() {
        reload(0, rank, rank, lu.columns);
        reload(rank, lu.rows, 0, lu.columns);
        compute.solve(Triangle.LOWER, lu, right());
        compute.solve(Triangle.UPPER_TRANSPOSED, lu, below().transposed());
        compute.subtractProduct(below(), right(), remainder());
    }

    private void reload(int firstRow, int endRow, int firstColumn, int endColumn) {
        for (int i = firstRow; i < endRow; i++) {
            source.gatherRow(rowOrder[i], columnOrder, firstColumn, endColumn, lu, i);
            for (int j = firstColumn; j < endColumn && !scaling.isIdentity(); j++) {
                lu.set(i, j, Math.scalb(lu.get(i, j), scaling.row(rowOrder[i]) + scaling.column(columnOrder[j])));
            }
        }
    }

    private Dense right() {
        return lu.block(0, rank, rank, lu.columns - rank);
    }

    private Dense below() {
        return lu.block(rank, 0, lu.rows - rank, rank);
    }

    /** The other columns in terms of the pivot columns: r×(n − r). */
    static Dense columnCoordinates(Compute compute, Dense lu, int rank) {
        Dense coordinates = compute.copy(lu.block(0, rank, rank, lu.columns - rank));
        compute.solve(Triangle.UPPER, lu, coordinates);
        return coordinates;
    }

    /** The other rows in terms of the pivot rows, one to a column: r×(m − r). */
    static Dense rowCoordinates(Compute compute, Dense lu, int rank) {
        Dense coordinates = compute.copy(lu.block(rank, 0, lu.rows - rank, rank).transposed());
        compute.solve(Triangle.LOWER_TRANSPOSED, lu, coordinates);
        return coordinates;
    }

    static Dense blockInverse(Compute compute, Dense lu, int rank) {
        Dense inverse = Dense.identity(rank);
        compute.solve(Triangle.LOWER, lu, inverse);
        compute.solve(Triangle.UPPER, lu, inverse);
        return inverse;
    }
}
