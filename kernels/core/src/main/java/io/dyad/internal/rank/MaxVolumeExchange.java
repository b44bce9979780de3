package io.dyad.internal.rank;

import io.dyad.internal.dense.Dense;
import io.dyad.internal.run.Progress;
import io.dyad.spi.Primitives;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Looks for a pivot block of locally largest volume, which reveals the rank (Pan 2000; Schork and Gondzio 2020). It
 * keeps the table [B⁻¹, −B⁻¹C; DB⁻¹, S] of A/β = [B C; D E], on which one exchange step makes any change to the pivot
 * block. A pivot in B⁻¹ takes a row and a column out, one in S brings a pair in, and one among the coordinates swaps a
 * row or a column. Each multiplies the volume |det B| by the pivot, so taking large entries comes to an end.
 */
public final class MaxVolumeExchange {
    /** The least gain in volume that is worth a step. */
    private static final double GAIN = 2;

    /** A step leaves errors in proportion to its pivot, so entries far below an earlier pivot mean nothing. */
    private static final double TRUSTED = 0x1p-30;

    private final PartialLu state;
    private final Dense table;

    /** What each row and column of the table stands for: column j of A as j, row i as ~i. */
    private final int[] rowLabels;

    private final int[] columnLabels;
    private int rank;

    MaxVolumeExchange(PartialLu state, double beta) {
        this.state = state;
        rank = state.rank;
        int r = rank;
        Dense lu = state.lu;
        Dense inverse = PartialLu.blockInverse(state.compute, lu, r);
        Dense columns = PartialLu.columnCoordinates(state.compute, lu, r);
        Dense rows = PartialLu.rowCoordinates(state.compute, lu, r);
        table = Dense.of(
                lu.rows,
                lu.columns,
                (i, j) -> i < r
                        ? (j < r ? inverse.get(i, j) * beta : -columns.get(i, j - r))
                        : (j < r ? rows.get(j, i - r) : lu.get(i, j) / beta));
        rowLabels = IntStream.range(0, lu.rows)
                .map(i -> i < r ? state.columnOrder[i] : ~state.rowOrder[i])
                .toArray();
        columnLabels = IntStream.range(0, lu.columns)
                .map(j -> j < r ? ~state.rowOrder[j] : state.columnOrder[j])
                .toArray();
    }

    /** Exchanges on the entry at (row, column) of a row-major table. */
    public static void exchange(Primitives primitives, Dense table, int row, int column) {
        double pivot = table.get(row, column);
        int pivotRow = table.index(row, 0);
        table.set(row, column, -1);
        primitives.scale(table.columns, -1 / pivot, table.data, pivotRow);
        double[] weight = new double[1];
        for (int i = 0; i < table.rows; i++) {
            weight[0] = -table.get(i, column);
            if (i != row && weight[0] != 0) {
                table.set(i, column, 0);
                primitives.subtractCombination(
                        table.columns, 1, weight, 0, 1, table.data, pivotRow, 0, table.data, table.index(i, 0));
            }
        }
    }

    /**
     * Takes the largest gain while the table can be trusted, and writes the new B to the state; false if there is none.
     * The rank moves only within its bounds, and from above them it comes down at the least loss.
     */
    boolean improve(int minRank, int maxRank) {
        Primitives primitives = state.compute.primitivesFor(table);
        double trusted = 0;
        int steps = 0;
        for (; steps < 4 * (table.rows + table.columns); steps++) {
            Progress.checkInterrupt();
            int row = -1;
            int column = -1;
            double gain = Math.max(trusted, rank > maxRank ? 0 : GAIN);
            for (int i = 0; i < table.rows; i++) {
                int j = largestAllowed(primitives, i, minRank, maxRank);
                if (j >= 0 && Math.abs(table.get(i, j)) > gain) {
                    gain = Math.abs(table.get(i, j));
                    row = i;
                    column = j;
                }
            }
            if (row < 0 || !Double.isFinite(gain)) {
                break;
            }
            trusted = Math.max(trusted, TRUSTED * gain);
            exchange(primitives, table, row, column);
            int leaving = rowLabels[row];
            rowLabels[row] = columnLabels[column];
            columnLabels[column] = leaving;
            rank += (rowLabels[row] >= 0 ? 1 : 0) - (leaving >= 0 ? 1 : 0);
        }
        if (steps > 0) {
            state.rank = rank;
            collect(state.columnOrder, rowLabels, columnLabels, false);
            collect(state.rowOrder, columnLabels, rowLabels, true);
        }
        return steps > 0;
    }

    private int largestAllowed(Primitives primitives, int row, int minRank, int maxRank) {
        // In one of B's rows an entry under a label of a row takes out, and any other swaps; elsewhere it swaps or
        // brings in.
        boolean inBlock = rowLabels[row] >= 0;
        boolean rowLabelled = inBlock ? rank > minRank : rank <= maxRank;
        boolean columnLabelled = inBlock ? rank <= maxRank : rank < maxRank;
        if (rowLabelled && columnLabelled) {
            return primitives.indexOfLargest(table.columns, table.data, table.index(row, 0));
        }
        int best = -1;
        for (int j = 0; j < table.columns && (rowLabelled || columnLabelled); j++) {
            if ((columnLabels[j] < 0) == rowLabelled
                    && (best < 0 || Math.abs(table.get(row, j)) > Math.abs(table.get(row, best)))) {
                best = j;
            }
        }
        return best;
    }

    /** Lists A's rows or columns: first those that have crossed to the other side of the table, which are B's. */
    private static void collect(int[] order, int[] crossed, int[] home, boolean rows) {
        int next = 0;
        for (int[] labels : List.of(crossed, home)) {
            for (int label : labels) {
                if ((label < 0) == rows) {
                    order[next++] = rows ? ~label : label;
                }
            }
        }
    }
}
