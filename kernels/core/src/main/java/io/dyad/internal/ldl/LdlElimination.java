package io.dyad.internal.ldl;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.run.Progress;
import io.dyad.spi.Primitives;

/**
 * LDLᵀ with rook pivoting and 1×1 and 2×2 blocks (sytrf_rook; Ashcraft, Grimes and Lewis 1998). Each pivot d gives the
 * square ±vvᵀ with v = l·√|d|. What remains is the leading part of a lower triangle, whose last row and column move
 * into each pivot's place. Only the rows that are searched are brought up to date, and a block of squares reaches the
 * rest as one product.
 */
public final class LdlElimination {
    /** Bunch and Parlett's ratio, which balances the growth of the two kinds of pivot. */
    private static final double DIAGONAL_ENOUGH = (1 + Math.sqrt(17)) / 8;

    private static final int DELAY = 32;

    /** Receives each square, before its pivots leave. */
    @FunctionalInterface
    public interface Squares {
        /**
         * Takes the first {@code length} entries of v from an array, and the indexes that they stand for.
         *
         * @param first one index of its pivot block
         * @param second the other, or the same again
         */
        void add(int sign, int first, int second, int length, int[] indexes, double[] v, int at);
    }

    private final Compute compute;
    private final Dense lower;
    private final int[] indexes;
    private final int spared;
    private final Squares squares;

    /** The squares that {@link #lower} has yet to lose, one to a row, and the same times their signs. */
    private final Dense delayed;

    private final Dense signed;
    private double[] row;
    private double[] previousRow;
    private Primitives primitives;
    private int size;
    private int count;

    private LdlElimination(Compute compute, Dense lower, int[] indexes, int spared, Squares squares) {
        this.compute = compute;
        this.lower = lower;
        this.indexes = indexes;
        this.spared = spared;
        this.squares = squares;
        size = lower.rows;
        delayed = Dense.zeros(Math.min(size, DELAY + 1), size);
        signed = Dense.zeros(delayed.rows, size);
        row = new double[size];
        previousRow = new double[size];
        primitives = compute.primitivesFor(delayed);
    }

    /**
     * Overwrites a row-major matrix, of which it reads the lower triangle, and the indexes that its rows stand for.
     *
     * @param spared how many of the first rows never hold a pivot
     */
    public static void run(Compute compute, Dense lower, int[] indexes, int spared, Squares squares) {
        LdlElimination state = new LdlElimination(compute, lower, indexes, spared, squares);
        while (state.size > spared) {
            Progress.checkInterrupt();
            state.takePivot();
            if (state.count >= DELAY) {
                state.applyDelayed();
            }
        }
    }

    private void takePivot() {
        for (int i = size - 1, previous = -1; ; ) {
            updateRow(i);
            double diagonal = row[i];
            row[i] = 0;
            int partner = spared + primitives.indexOfLargest(size - spared, row, spared);
            double offDiagonal = Math.abs(row[partner]);
            row[i] = diagonal;
            if (!(Math.abs(diagonal) < DIAGONAL_ENOUGH * offDiagonal)) {
                addSquare(diagonal, i, i, 0, 1);
                remove(i);
                return;
            }
            if (previous >= 0 && offDiagonal <= Math.abs(previousRow[i])) {
                takeBlock(previous, i);
                return;
            }
            double[] free = previousRow;
            previousRow = row;
            row = free;
            previous = i;
            i = partner;
        }
    }

    private void updateRow(int i) {
        System.arraycopy(lower.data, lower.index(i, 0), row, 0, i + 1);
        double[] data = lower.data;
        for (int j = i + 1, at = lower.index(j, i); j < size; j++, at += lower.rowStep) {
            row[j] = data[at];
        }
        primitives.subtractCombination(
                size,
                count,
                signed.data,
                signed.index(0, i),
                signed.rowStep,
                delayed.data,
                delayed.offset,
                delayed.rowStep,
                row,
                0);
    }

    /** A rotation makes the 2×2 block diagonal, which gives two squares of opposite sign. */
    private void takeBlock(int i, int j) {
        double ratio = (row[j] - previousRow[i]) / (2 * previousRow[j]);
        double tangent = Math.copySign(1, ratio) / (Math.abs(ratio) + Math.sqrt(1 + ratio * ratio));
        double cosine = 1 / Math.sqrt(1 + tangent * tangent);
        double sine = tangent * cosine;
        addSquare(previousRow[i] - tangent * previousRow[j], i, j, cosine, -sine);
        addSquare(row[j] + tangent * previousRow[j], i, j, sine, cosine);
        remove(Math.max(i, j));
        remove(Math.min(i, j));
    }

    private void addSquare(double pivot, int i, int j, double previousWeight, double weight) {
        if (pivot == 0) {
            return;
        }
        int sign = pivot > 0 ? 1 : -1;
        double root = sign * Math.sqrt(Math.abs(pivot));
        double[] first = i == j ? row : previousRow;
        double[] second = row;
        double[] form = delayed.data;
        int at = delayed.index(count, 0);
        for (int k = 0; k < size; k++) {
            form[at + k] = (previousWeight * first[k] + weight * second[k]) / root + 0.0;
        }
        System.arraycopy(form, at, signed.data, at, size);
        if (sign < 0) {
            primitives.scale(size, -1, signed.data, at);
        }
        count++;
        squares.add(sign, indexes[i], indexes[j], size, indexes, form, at);
    }

    private void remove(int i) {
        int last = --size;
        if (i == last) {
            return;
        }
        double[] data = lower.data;
        int from = lower.index(last, 0);
        System.arraycopy(data, from, data, lower.index(i, 0), i);
        lower.set(i, i, data[from + last]);
        for (int j = i + 1, at = lower.index(j, i); j < last; j++, at += lower.rowStep) {
            data[at] = data[from + j];
        }
        for (int t = 0; t < count; t++) {
            delayed.set(t, i, delayed.get(t, last));
            signed.set(t, i, signed.get(t, last));
        }
        indexes[i] = indexes[last];
    }

    private void applyDelayed() {
        compute.subtractLower(
                signed.block(0, 0, count, size).transposed(),
                delayed.block(0, 0, count, size),
                lower.block(0, 0, size, size));
        count = 0;
        primitives = compute.primitivesFor(delayed);
    }
}
