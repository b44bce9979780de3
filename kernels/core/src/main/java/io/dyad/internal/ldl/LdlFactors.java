package io.dyad.internal.ldl;

import io.dyad.internal.cpu.RowSwaps;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.lu.InverseIteration;
import io.dyad.spi.Primitives;
import java.util.Arrays;

/** LDLᵀ of a symmetrically scaled matrix, kept as Σ ±vvᵀ. The signs are its inertia (Sylvester). */
public final class LdlFactors {
    private final Compute compute;
    private final Scaling scaling;
    private final Dense forms;
    private final int[] signs;

    /** The indexes of each form's pivot block. Later forms are zero there, but for the other one of a 2×2 block. */
    private final int[] firsts;

    private final int[] seconds;
    private int count;

    /**
     * Pivots on the given indexes alone. If they are the basis columns of a rank reduction, they meet the same rows in a nonsingular
     * block, so there are as many squares as the rank, hidden deficiency included.
     *
     * @param scaled the matrix under the scaling
     */
    public LdlFactors(Compute compute, Scaling scaling, Dense scaled, int[] pivots) {
        this.compute = compute;
        this.scaling = scaling;
        int n = scaled.rows;
        forms = Dense.zeros(pivots.length, n);
        signs = new int[pivots.length];
        firsts = new int[pivots.length];
        seconds = new int[pivots.length];
        // The elimination starts from the end.
        int[] order = RowSwaps.orderStartingWith(Arrays.stream(pivots).sorted().toArray(), n);
        int[] indexes = new int[n];
        Arrays.setAll(indexes, k -> order[n - 1 - k]);
        Dense lower = Dense.zeros(n, n);
        Dense lines = scaled.byLines();
        for (int i = 0; i < n; i++) {
            lines.gatherRow(indexes[i], indexes, 0, i + 1, lower, i);
        }
        LdlElimination.run(compute, lower, indexes, n - pivots.length, this::add);
    }

    private void add(int sign, int first, int second, int length, int[] indexes, double[] v, int at) {
        for (int k = 0, row = forms.index(count, 0); k < length; k++) {
            forms.data[row + indexes[k]] = v[at + k];
        }
        firsts[count] = first;
        seconds[count] = second;
        signs[count++] = sign;
    }

    /** One v to a row, in the units of the matrix as given. */
    public Dense forms() {
        return scaling.ofForms().applyTo(forms.block(0, 0, count, forms.columns));
    }

    public int[] signs() {
        return Arrays.copyOf(signs, count);
    }

    /** The least magnitude of a pivot of the scaled matrix; zero if there are fewer squares than its order. */
    public double smallestPivot() {
        double smallest = count < forms.columns ? 0 : Double.POSITIVE_INFINITY;
        for (int k = 0; k < count; k++) {
            smallest = Math.min(smallest, pivot(k));
        }
        return smallest;
    }

    /** Estimates the scaled matrix's smallest singular value from above. No pivot is zero. */
    public double smallestValue() {
        Primitives primitives = compute.primitivesFor(forms);
        return InverseIteration.untilSettled(primitives, count, (x, number) -> {
            solve(primitives, x);
            return InverseIteration.shrink(primitives, x);
        });
    }

    /** Solves the scaled system, which must be nonsingular, into a new matrix. */
    public Dense solve(Dense b) {
        Dense x = Dense.zeros(b.rows, b.columns);
        double[] column = new double[b.rows];
        for (int side = 0; side < b.columns; side++) {
            compute.copy(b.column(side), Dense.wrap(b.rows, 1, column));
            solve(compute.primitivesFor(forms), column);
            compute.copy(Dense.wrap(b.rows, 1, column), x.column(side));
        }
        return x;
    }

    /** Overwrites x with (FᵀSF)⁻¹x. The two forms of a 2×2 block are orthogonal on it, so they too can go one at a time. */
    private void solve(Primitives primitives, double[] x) {
        int n = count;
        double[] y = new double[n];
        for (int k = 0; k < n; k++) {
            y[k] = (first(k) * x[firsts[k]] + second(k) * x[seconds[k]]) / pivot(k);
            primitives.subtractCombination(n, 1, y, k, 1, forms.data, forms.index(k, 0), 0, x, 0);
            y[k] *= signs[k];
        }
        Arrays.fill(x, 0);
        for (int k = n - 1; k >= 0; k--) {
            primitives.subtractDots(n, 1, forms.data, forms.index(k, 0), 0, x, 0, y, k);
            x[firsts[k]] += first(k) * (y[k] / pivot(k));
            x[seconds[k]] += second(k) * (y[k] / pivot(k));
        }
    }

    private double first(int k) {
        return forms.get(k, firsts[k]);
    }

    private double second(int k) {
        return firsts[k] == seconds[k] ? 0 : forms.get(k, seconds[k]);
    }

    private double pivot(int k) {
        return first(k) * first(k) + second(k) * second(k);
    }
}
