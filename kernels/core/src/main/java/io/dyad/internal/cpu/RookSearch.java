package io.dyad.internal.cpu;

/**
 * Rook pivoting (Neal and Poole 1992): from {@link #step} on, search rows and columns in turn until an entry is largest
 * in both.
 */
abstract class RookSearch {
    int step;
    int pivotRow;
    int pivotColumn;

    /** Returns row i's largest magnitude, and leaves its first place in {@link #pivotColumn}. */
    abstract double searchRow(int i);

    /** The same for column j and {@link #pivotRow}. */
    abstract double searchColumn(int j);

    /** Returns the magnitude at which the search ends. */
    final double searchRook() {
        double largest = searchRow(step);
        int row = step;
        int column = pivotColumn;
        while (largest > 0) {
            double inColumn = searchColumn(column);
            if (!(inColumn > largest)) {
                break;
            }
            row = pivotRow;
            double inRow = searchRow(row);
            largest = inColumn;
            if (!(inRow > largest)) {
                break;
            }
            largest = inRow;
            column = pivotColumn;
        }
        pivotRow = row;
        pivotColumn = column;
        return largest;
    }
}
