package io.dyad.spi;

import io.dyad.Pivoting;

/**
 * An elimination PAQ = LU + [0 0; 0 S] in place, of one matrix or several of one shape. After r steps the first r rows
 * and columns hold the packed factors, and the rest holds S.
 *
 * <ul>
 *   <li>{@code ROOK} starts from the first remaining row and takes the first entry of largest magnitude in it, then in
 *       that entry's column, then in that entry's row, and so on while the magnitude strictly grows. If it ends at or
 *       under the threshold, the step is taken as under {@code COMPLETE}.
 *   <li>{@code COMPLETE} takes the first entry of largest magnitude in all that remains, reading row by row. It stops
 *       if that is at or under the threshold.
 *   <li>{@code NONE} takes the diagonal, and stops only at a zero pivot with a non-zero entry under it.
 * </ul>
 *
 * @param rows the rows of a member
 * @param columns the columns of a member
 * @param data the members, row-major, {@code rows * stride} apart
 * @param offset where the first member starts
 * @param stride the distance between rows
 * @param pivoting any but {@code PARTIAL}
 * @param thresholds one a member
 * @param maxSteps the most steps to take, at most min(rows, columns)
 * @param rowSwaps receives the row swaps; those of a member start at {@code member * maxSteps}
 * @param columnSwaps receives the column swaps likewise
 * @param steps receives each member's r
 */
@SuppressWarnings("ArrayRecordComponent") // Engines fill these arrays in place.
public record Reduction(
        int rows,
        int columns,
        double[] data,
        int offset,
        int stride,
        Pivoting pivoting,
        double[] thresholds,
        int maxSteps,
        int[] rowSwaps,
        int[] columnSwaps,
        int[] steps) {}
