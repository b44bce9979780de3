package io.dyad.internal.batch;

import io.dyad.spi.Primitives;
import java.util.Arrays;

/**
 * The powers of two that equilibrate the rows of a square matrix, with no allocation. Partial pivoting does not see the columns'
 * units, but the rows' largest entries do: one fast reaction has a large column, and would make two rows look large. So the columns
 * may be taken first. Both ways leave entries of up to about 1, and the one with the larger determinant wins.
 */
final class RowEquilibration {
    private final int n;
    private final double[] columnScales;
    private final double[] afterRows;
    private final double[] afterColumns;

    RowEquilibration(int n) {
        this.n = n;
        columnScales = new double[n];
        afterRows = new double[n];
        afterColumns = new double[n];
    }

    /** Writes a scale for each row of a row-major matrix. */
    void find(Primitives primitives, double[] a, int at, double[] scales, int scalesAt) {
        Arrays.fill(columnScales, 0);
        Arrays.fill(afterRows, 0);
        for (int i = 0; i < n; i++) {
            scales[scalesAt + i] = inverse(primitives.addMagnitudes(n, a, at + i * n, columnScales, 0));
        }
        for (int j = 0; j < n; j++) {
            columnScales[j] = inverse(columnScales[j]);
        }
        for (int i = 0; i < n; i++) {
            double scale = scales[scalesAt + i];
            double sum = 0;
            for (int j = 0; j < n; j++) {
                double magnitude = Math.abs(a[at + i * n + j]);
                afterRows[j] += magnitude * scale;
                sum += magnitude * columnScales[j];
            }
            afterColumns[i] = inverse(sum);
        }
        long lead = 0;
        for (int k = 0; k < n; k++) {
            lead += Math.getExponent(columnScales[k]) + Math.getExponent(afterColumns[k]);
            lead -= Math.getExponent(scales[scalesAt + k]) - Math.getExponent(afterRows[k]);
        }
        if (lead > 0) {
            System.arraycopy(afterColumns, 0, scales, scalesAt, n);
        }
    }

    /** The normal power of two that brings a magnitude nearest to [1, 2). */
    private static double inverse(double magnitude) {
        int exponent = Math.max(Double.MIN_EXPONENT, -Math.getExponent(magnitude));
        return Double.longBitsToDouble((long) (exponent + Double.MAX_EXPONENT) << 52);
    }
}
