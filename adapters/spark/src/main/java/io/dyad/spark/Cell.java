package io.dyad.spark;

import io.dyad.Matrix;

/**
 * One row's matrix, or why it has none.
 *
 * @param problem the status of a row that cannot be worked on, or empty
 */
record Cell(Matrix matrix, String problem) {
    static final Cell MISSING = new Cell(Matrix.identity(0), "missing");
    static final Cell RAGGED = new Cell(Matrix.identity(0), "ragged");
    static final Cell TOO_LARGE = new Cell(Matrix.identity(0), "too-large");

    /** A sparse value may stand for more than the heap holds, with the copies that a job makes. */
    private static final long MOST_ENTRIES =
            Math.min(Matrix.MAX_ENTRIES, Runtime.getRuntime().maxMemory() / (3 * Double.BYTES));

    Cell(Matrix matrix) {
        this(matrix, "");
    }

    static boolean fits(long rows, long columns) {
        return rows * columns <= MOST_ENTRIES;
    }
}
