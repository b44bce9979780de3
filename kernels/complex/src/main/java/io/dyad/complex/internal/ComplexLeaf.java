package io.dyad.complex.internal;

import io.dyad.complex.Complex;
import io.dyad.internal.cpu.Gemm;
import io.dyad.internal.cpu.RowSwaps;
import io.dyad.internal.dense.Dense;
import io.dyad.spi.Primitives;
import java.util.Arrays;

/**
 * The LU of a few columns (zgetf2), left-looking, on a transposed copy where each part of a column is contiguous. The multipliers are kept
 * embedded, so that an update is two real combinations of them.
 */
final class ComplexLeaf {
    static final int COLUMNS = 8;

    /** A pivot within this many binary orders of one has a reciprocal that loses nothing. */
    private static final int SAFE = 500;

    private final int pitch;

    /** Each has two rows for a column: the entries as (re, im), and the multipliers as (re, −im) and as (im, re). */
    private final double[] entries;

    private final double[] upperHalves;
    private final double[] lowerHalves;
    private final double[] weights = new double[2 * COLUMNS];

    ComplexLeaf(int height, int columns) {
        pitch = Gemm.pitch(height);
        entries = new double[2 * Math.min(COLUMNS, columns) * pitch];
        upperHalves = new double[entries.length];
        lowerHalves = new double[entries.length];
    }

    /**
     * Factors a planar block in place, and writes its multipliers embedded, with zeros on and above the diagonal blocks.
     *
     * @param pivots gets each step's row, counted from the block's first
     */
    void factor(Primitives primitives, Dense a, Dense embedded, int[] pivots) {
        int height = a.rows / 2;
        int width = a.columns;
        for (int part = 0; part < 2; part++) {
            primitives.transpose(
                    height, width, a.data, a.index(part, 0), 2 * a.rowStep, entries, part * pitch, 2 * pitch);
        }
        for (int j = 0; j < width; j++) {
            update(primitives, j, height);
            pivots[j] = search(2 * j * pitch, j, height);
            for (int row = 0; row < 2 * width; row++) {
                RowSwaps.exchange(entries, row * pitch + j, row * pitch + pivots[j]);
            }
            for (int row = 0; row < 2 * j; row++) {
                RowSwaps.exchange(upperHalves, row * pitch + j, row * pitch + pivots[j]);
                RowSwaps.exchange(lowerHalves, row * pitch + j, row * pitch + pivots[j]);
            }
            divide(2 * j * pitch, j, height);
        }
        for (int part = 0; part < 2; part++) {
            primitives.transpose(
                    width, height, entries, part * pitch, 2 * pitch, a.data, a.index(part, 0), 2 * a.rowStep);
            double[] halves = part == 0 ? upperHalves : lowerHalves;
            primitives.transpose(
                    2 * width, height, halves, 0, pitch, embedded.data, embedded.index(part, 0), 2 * embedded.rowStep);
        }
    }

    /** Solves for column j's part of U, and subtracts its multiples from the rest. */
    private void update(Primitives primitives, int j, int height) {
        int re = 2 * j * pitch;
        int im = re + pitch;
        for (int i = 0; i < j; i++) {
            for (int t = 0; t < 2 * i; t++) {
                entries[re + i] = primitives.multiplyAdd(-weights[t], upperHalves[t * pitch + i], entries[re + i]);
                entries[im + i] = primitives.multiplyAdd(-weights[t], lowerHalves[t * pitch + i], entries[im + i]);
            }
            weights[2 * i] = entries[re + i];
            weights[2 * i + 1] = entries[im + i];
        }
        primitives.subtractCombination(height - j, 2 * j, weights, 0, 1, upperHalves, j, pitch, entries, re + j);
        primitives.subtractCombination(height - j, 2 * j, weights, 0, 1, lowerHalves, j, pitch, entries, im + j);
    }

    /** The first row with the largest |re| + |im|, as in LAPACK. NaN counts as larger still. */
    private int search(int re, int from, int height) {
        long largest = -1;
        int row = from;
        for (int i = from; i < height; i++) {
            long size = Double.doubleToRawLongBits(Math.abs(entries[re + i]) + Math.abs(entries[re + pitch + i]))
                    & Long.MAX_VALUE;
            if (size > largest) {
                largest = size;
                row = i;
            }
        }
        return row;
    }

    /** Turns the column under row j into multipliers. A zero pivot stands for a column of zeros. */
    private void divide(int re, int j, int height) {
        int im = re + pitch;
        Complex pivot = new Complex(entries[re + j], entries[im + j]);
        double size = Math.max(Math.abs(pivot.re()), Math.abs(pivot.im()));
        Complex factor = new Complex(1, 0);
        if (Math.abs(Math.getExponent(size)) <= SAFE) {
            factor = factor.dividedBy(pivot);
        } else if (size != 0) {
            for (int i = j + 1; i < height; i++) {
                Complex multiplier = new Complex(entries[re + i], entries[im + i]).dividedBy(pivot);
                entries[re + i] = multiplier.re();
                entries[im + i] = multiplier.im();
            }
        }
        double a = factor.re();
        double b = factor.im();
        for (int i = j + 1; i < height; i++) {
            double x = entries[re + i];
            double y = entries[im + i];
            entries[re + i] = a * x - b * y;
            entries[im + i] = a * y + b * x;
        }
        System.arraycopy(entries, re, upperHalves, re, height);
        System.arraycopy(entries, im, lowerHalves, re, height);
        System.arraycopy(entries, re, lowerHalves, im, height);
        for (int at = im; at < im + height; at++) {
            upperHalves[at] = -entries[at];
        }
        for (int row = re; row <= im; row += pitch) {
            Arrays.fill(upperHalves, row, row + j + 1, 0);
            Arrays.fill(lowerHalves, row, row + j + 1, 0);
        }
    }
}
