// Also compiled for floats, by FloatTwins.
package io.dyad.internal.cpu;

import io.dyad.internal.run.View;
import io.dyad.spi.Primitives;

/** A triangular solve with one right side (trsv), in one pass over the triangle. */
public final class Trsv {
    /** Rows of the triangle that are read side by side. */
    static final int BAND = 8;

    private Trsv() {}

    /** Takes the substitution steps {@code from} up to {@code to}, with a triangle of the square, packed factors. */
    public static void solve(Primitives primitives, Triangle triangle, View lu, int from, int to, double[] x, int xAt) {
        solve(primitives, triangle, lu, lu.rows(), from, to, x, xAt);
    }

    /** The same for one that has only {@code reach} diagonals beside the main one. It reads up to {@link #BAND} more. */
    static void solve(
            Primitives primitives, Triangle triangle, View lu, int reach, int from, int to, double[] x, int xAt) {
        int n = lu.rows();
        double[] t = lu.data();
        for (int done = from; done < to; done += BAND) {
            int rows = Math.min(BAND, to - done);
            int top = triangle.forward ? done : n - done - rows;
            int terms = Math.min(reach, triangle.transposed ? n - done - rows : done);
            int beside = triangle.forward == triangle.transposed ? top + rows : top - terms;
            if (!triangle.transposed && terms > 0) {
                primitives.subtractDots(
                        terms, rows, t, lu.at(top, beside), lu.rowStep(), x, xAt + beside, x, xAt + top);
            }
            solveBand(primitives, triangle, t, lu.at(top, top), lu.rowStep(), rows, x, xAt + top);
            if (triangle.transposed && terms > 0) {
                primitives.subtractCombination(
                        terms, rows, x, xAt + top, 1, t, lu.at(top, beside), lu.rowStep(), x, xAt + beside);
            }
        }
    }

    /** A whole triangle of up to {@link #BAND} rows. */
    static void solveBand(
            Primitives primitives, Triangle triangle, double[] t, int at, int stride, int rows, double[] x, int xAt) {
        int direction = triangle.forward ? 1 : -1;
        int rowStep = direction * (triangle.transposed ? 1 : stride);
        int columnStep = direction * (triangle.transposed ? stride : 1);
        int start = triangle.forward ? 0 : rows - 1;
        int corner = at + start * (stride + 1);
        int first = xAt + start;
        for (int i = 0; i < rows; i++) {
            int row = corner + i * rowStep;
            double value = x[first + i * direction];
            for (int k = 0; k < i; k++) {
                value = primitives.multiplyAdd(-t[row + k * columnStep], x[first + k * direction], value);
            }
            x[first + i * direction] = triangle.unit ? value : value / t[row + i * columnStep];
        }
    }
}
