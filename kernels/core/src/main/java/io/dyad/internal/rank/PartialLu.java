package io.dyad.internal.rank;

import io.dyad.Pivoting;
import io.dyad.internal.cpu.RowSwaps;
import io.dyad.internal.cpu.Triangle;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Scaling;
import io.dyad.spi.Reduction;
import java.util.Arrays;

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
        extend(compute.reduce(Pivoting.ROOK, remainder(), new double[] {threshold}, maxRank - rank));
    }

    /** Takes over steps that have been made in the remainder. */
    void extend(Reduction job) {
        int steps = job.steps()[0];
        swapRows(job.rowSwaps(), steps, lu.block(rank, 0, lu.rows - rank, rank));
        int[] swaps = job.columnSwaps();
        for (int k = 0; k < steps; k++) {
            RowSwaps.exchange(columnOrder, rank + k, rank + swaps[k]);
        }
        for (int t = 0; t < rank; t++) {
            for (int k = 0, at = lu.index(t, rank); k < steps; k++) {
                RowSwaps.exchange(lu.data, at + k, at + swaps[k]);
            }
        }
        rank += steps;
    }

    /** Records swaps among the remainder's rows, and makes them in some columns of those rows. */
    void swapRows(int[] swaps, int count, Dense rows) {
        for (int k = 0; k < count; k++) {
            RowSwaps.exchange(rowOrder, rank + k, rank + swaps[k]);
        }
        RowSwaps.apply(compute.primitivesFor(lu), swaps, 0, count, rows.view());
    }

    /** Puts the columns in a new order, before any step. */
    void orderColumns(int[] order) {
        System.arraycopy(order, 0, columnOrder, 0, order.length);
        Dense row = Dense.zeros(1, lu.columns);
        for (int i = 0; i < lu.rows; i++) {
            lu.gatherRow(i, order, 0, order.length, row, 0);
            System.arraycopy(row.data, row.offset, lu.data, lu.index(i, 0), order.length);
        }
    }

    /** Takes back every step and swap. */
    void restart() {
        rank = 0;
        Arrays.setAll(rowOrder, i -> i);
        Arrays.setAll(columnOrder, j -> j);
        compute.copy(source, lu);
        scaling.applyInPlace(lu);
    }

    /** Makes the remainder anew from the source and the steps so far, whatever has been done to it. */
    void restoreRemainder() {
        reload(rank, lu.rows, rank, lu.columns);
        compute.subtractProduct(below(), right(), remainder());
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
        reload(rank, lu.rows, 0, rank);
        compute.solve(Triangle.LOWER, lu, right());
        compute.solve(Triangle.UPPER_TRANSPOSED, lu, below().transposed());
        restoreRemainder();
    }

    private void reload(int firstRow, int endRow, int firstColumn, int endColumn) {
        for (int i = firstRow; i < endRow; i++) {
            source.gatherRow(rowOrder[i], columnOrder, firstColumn, endColumn, lu, i);
            for (int j = firstColumn; j < endColumn && !scaling.isIdentity(); j++) {
                lu.set(i, j, Math.scalb(lu.get(i, j), scaling.row(rowOrder[i]) + scaling.column(columnOrder[j])));
            }
        }
    }

    Dense right() {
        return lu.block(0, rank, rank, lu.columns - rank);
    }

    Dense below() {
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
