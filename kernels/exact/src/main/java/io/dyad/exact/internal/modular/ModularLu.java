package io.dyad.exact.internal.modular;

import io.dyad.exact.internal.work.Meter;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * PA = LU modulo a prime, for any shape and rank, with U in echelon form. A pivot is the first non-zero entry of its
 * column. The columns are halved recursively, so nearly all the work is in products. Immutable.
 */
public final class ModularLu {
    /** The most columns, or rows of a triangle, that are done one by one. */
    private static final int LEAF = 8;

    /** U on and above its stairs, and column k of L under place (k, k). */
    private final Residues a;

    private final int[] rowOrder;
    private final int[] pivotColumns;
    private final long[] pivotInverses;
    private int rank;
    private boolean odd;

    private ModularLu(Residues a) {
        this.a = a;
        rowOrder = IntStream.range(0, a.rows).toArray();
        pivotColumns = new int[Math.min(a.rows, a.columns)];
        pivotInverses = new long[pivotColumns.length];
    }

    /** Takes the matrix over. */
    public static ModularLu of(Residues a) {
        ModularLu lu = new ModularLu(a);
        return Meter.run("factor", (double) a.rows * a.columns * lu.pivotColumns.length, meter -> {
            lu.eliminate(0, a.columns, a.zeros(Math.min(LEAF, a.columns), a.rows), meter);
            return lu;
        });
    }

    private void eliminate(int from, int to, Residues room, Meter meter) {
        if (rank == a.rows) {
            return;
        }
        if (to - from <= LEAF) {
            eliminateLeaf(from, room.block(0, 0, to - from, a.rows - rank));
            meter.add((double) (to - from) * a.rows * pivotColumns.length);
            return;
        }
        int middle = from + half(to - from);
        int top = rank;
        eliminate(from, middle, room, meter);
        int found = rank - top;
        Residues upper = a.block(top, middle, found, to - middle);
        solveLower(a.block(top, top, found, found), upper);
        a.block(rank, middle, a.rows - rank, to - middle)
                .subtractProduct(a.block(rank, top, a.rows - rank, found), upper);
        eliminate(middle, to, room, meter);
    }

    private static int half(int size) {
        return (size / LEAF + 1) / 2 * LEAF;
    }

    /** Works on a transposed copy, in which the long columns are rows. */
    private void eliminateLeaf(int from, Residues turned) {
        int top = rank;
        int height = turned.columns;
        Residues panel = a.block(top, from, height, turned.rows);
        turned.copyTransposed(panel);
        for (int c = 0; c < turned.rows; c++) {
            int k = rank - top;
            int pivot = k;
            while (pivot < height && turned.get(c, pivot) == 0) {
                pivot++;
            }
            if (pivot == height) {
                continue;
            }
            if (pivot > k) {
                turned.swapColumns(k, pivot);
                swapRows(rank, top + pivot);
            }
            pivotInverses[rank] = Residues.inverse(turned.get(c, k), a.prime);
            turned.scale(c, k + 1, pivotInverses[rank]);
            Residues multipliers = turned.block(c, k + 1, 1, height - k - 1);
            for (int later = c + 1; later < turned.rows; later++) {
                turned.block(later, k + 1, 1, height - k - 1)
                        .subtractProduct(turned.block(later, k, 1, 1), multipliers);
            }
            pivotColumns[rank++] = from + c;
        }
        panel.copyTransposed(turned);
        for (int k = top; k < rank; k++) {
            // The place of L's column holds zeros by now.
            if (pivotColumns[k] > k) {
                a.block(k + 1, 0, a.rows - k - 1, a.columns).swapColumns(k, pivotColumns[k]);
            }
        }
    }

    private void swapRows(int first, int second) {
        a.swapRows(first, second);
        int held = rowOrder[first];
        rowOrder[first] = rowOrder[second];
        rowOrder[second] = held;
        odd = !odd;
    }

    /** X = L⁻¹X, where L is the triangle under the diagonal, with ones on it. */
    private static void solveLower(Residues lower, Residues x) {
        int n = x.rows;
        if (n <= LEAF) {
            for (int i = 1; i < n; i++) {
                x.block(i, 0, 1, x.columns).subtractProduct(lower.block(i, 0, 1, i), x.block(0, 0, i, x.columns));
            }
            return;
        }
        int h = half(n);
        Residues first = x.block(0, 0, h, x.columns);
        Residues second = x.block(h, 0, n - h, x.columns);
        solveLower(lower.block(0, 0, h, h), first);
        second.subtractProduct(lower.block(h, 0, n - h, h), first);
        solveLower(lower.block(h, h, n - h, n - h), second);
    }

    /** X = U⁻¹X, for the pivots from {@code top} on. */
    private void solveUpper(Residues upper, int top, Residues x) {
        int n = x.rows;
        if (n <= LEAF) {
            for (int i = n - 1; i >= 0; i--) {
                int below = n - i - 1;
                x.block(i, 0, 1, x.columns)
                        .subtractProduct(
                                upper.block(top + i, top + i + 1, 1, below), x.block(i + 1, 0, below, x.columns));
                x.scale(i, 0, pivotInverses[top + i]);
            }
            return;
        }
        int h = half(n);
        Residues first = x.block(0, 0, h, x.columns);
        Residues second = x.block(h, 0, n - h, x.columns);
        solveUpper(upper, top + h, second);
        first.subtractProduct(upper.block(top, top + h, h, n - h), second);
        solveUpper(upper, top, first);
    }

    /**
     * Takes columns whose rows are in the {@linkplain #rowOrder pivots' order}. Their first r rows become their coordinates
     * in the pivot columns. Any further rows become zero if those span them.
     */
    public void solve(Residues b) {
        Residues x = b.block(0, 0, rank, b.columns);
        double cost = (double) rank * rank * b.columns;
        Meter.run("solve", 2 * cost, meter -> {
            solveLower(a.block(0, 0, rank, rank), x);
            b.block(rank, 0, b.rows - rank, b.columns).subtractProduct(a.block(rank, 0, b.rows - rank, rank), x);
            meter.add(cost);
            solveUpper(upperInPivotColumns(), 0, x);
            return x;
        });
    }

    private Residues upperInPivotColumns() {
        if (rank == 0 || pivotColumns[rank - 1] == rank - 1) {
            return a;
        }
        Residues upper = a.zeros(rank, rank);
        for (int i = 0; i < rank; i++) {
            for (int k = i; k < rank; k++) {
                upper.set(i, k, a.get(i, pivotColumns[k]));
            }
        }
        return upper;
    }

    public int rank() {
        return rank;
    }

    public int[] rowOrder() {
        return rowOrder.clone();
    }

    public int[] pivotColumns() {
        return Arrays.copyOf(pivotColumns, rank);
    }

    /** How many pivots, from the first on, lie on A's diagonal. That many leading minors are not zero, and the next is. */
    public int diagonalPivots() {
        int count = 0;
        while (count < rank && rowOrder[count] == count && pivotColumns[count] == count) {
            count++;
        }
        return count;
    }

    public long lower(int row, int column) {
        return row == column ? 1 : row > column ? a.get(row, column) : 0;
    }

    public long upper(int row, int column) {
        return row > column ? 0 : a.get(row, column);
    }

    /** The minor in the first pivots' rows and columns, in the pivots' order. */
    public long minor(int order) {
        return IntStream.range(0, order)
                .mapToLong(k -> a.get(k, pivotColumns[k]))
                .reduce(1, a::times);
    }

    /** Whether the order of the rows is an odd permutation. */
    public boolean isOdd() {
        return odd;
    }

    public long determinant() {
        return rank < a.rows ? 0 : odd ? a.prime - minor(rank) : minor(rank);
    }
}
