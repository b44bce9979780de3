package io.dyad.kept.internal;

import io.dyad.Dyad;
import io.dyad.Status;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A matrix as it was when it was set, for any number of solves. As in the hosts, a number that is not finite throws nothing,
 * and spreads to what depends on it. Arrays are row-major, and may be longer than they need. Thread-safe.
 */
public abstract sealed class KeptMatrix permits KeptLu, KeptFit {
    public final int rows;
    public final int columns;

    KeptMatrix(int rows, int columns) {
        this.rows = rows;
        this.columns = columns;
    }

    /** Copies rows of one length. */
    public static KeptMatrix of(Dyad dyad, double[][] matrix) {
        int rows = matrix.length;
        int columns = rows == 0 ? 0 : matrix[0].length;
        double[] a = joined(matrix, columns);
        return rows == columns
                ? new KeptLu(dyad, dyad.workspace(), rows, columns, a, a.clone(), new int[rows])
                : new KeptFit(dyad, rows, columns, a);
    }

    private static double[] joined(double[][] rows, int columns) {
        double[] joined = new double[Math.multiplyExact(rows.length, columns)];
        for (int i = 0; i < rows.length; i++) {
            System.arraycopy(rows[i], 0, joined, i * columns, columns);
        }
        return joined;
    }

    /** {@code SINGULAR} if the rank is not full, or is in doubt. */
    public abstract Status status();

    /** For a finite B, which may be X. X means nothing unless it returns {@code OK}. */
    abstract Status solveFinite(int sides, double[] b, double[] x);

    /** Writes the solutions or best fits to X, which may be B, and NaN where there is none. False if the matrix is singular. */
    public final boolean solve(int sides, double[] b, double[] x) {
        boolean[] spoilt = null;
        for (int k = 0; k < rows * sides; k++) {
            if (!Double.isFinite(b[k])) {
                if (spoilt == null) {
                    spoilt = new boolean[sides];
                    b = b.clone();
                }
                spoilt[k % sides] = true;
                b[k] = 0;
            }
        }
        Status status = solveFinite(sides, b, x);
        for (int k = 0; (status != Status.OK || spoilt != null) && k < columns * sides; k++) {
            x[k] = status == Status.OK && spoilt != null && !spoilt[k % sides] ? x[k] : Double.NaN;
        }
        return status != Status.SINGULAR;
    }

    /** A new vector, or null if the matrix is singular. */
    public final double @Nullable [] solve(double[] b) {
        double[] x = new double[columns];
        return solve(1, b, x) ? x : null;
    }

    /** New rows, or null if the matrix is singular. */
    public final double @Nullable [][] solve(double[][] b) {
        int sides = rows == 0 ? 0 : b[0].length;
        double[] given = joined(b, sides);
        double[] x = columns <= rows ? given : new double[Math.multiplyExact(columns, sides)];
        if (!solve(sides, given, x)) {
            return null;
        }
        double[][] solution = new double[columns][];
        Arrays.setAll(solution, j -> Arrays.copyOfRange(x, j * sides, (j + 1) * sides));
        return solution;
    }
}
