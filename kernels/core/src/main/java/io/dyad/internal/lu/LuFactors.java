package io.dyad.internal.lu;

import io.dyad.Pivoting;
import io.dyad.Status;
import io.dyad.ZeroPivotException;
import io.dyad.internal.cpu.Growth;
import io.dyad.internal.cpu.RowSwaps;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Magnitudes;
import io.dyad.internal.dense.ScaledProduct;
import io.dyad.spi.PivotRule;
import io.dyad.spi.Primitives;
import io.dyad.spi.Reduction;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;

/** PAQ = LU in packed form, and what follows from it directly. */
public final class LuFactors {
    public final Compute compute;
    public final Dense lu;
    final Magnitudes magnitudes;
    private final int[] rowSwaps;

    /** Empty when no column moves. */
    private final int[] columnSwaps;

    private LuFactors(Compute compute, Dense lu, Magnitudes magnitudes, int[] rowSwaps, int[] columnSwaps) {
        this.compute = compute;
        this.lu = lu;
        this.magnitudes = magnitudes;
        this.rowSwaps = rowSwaps;
        this.columnSwaps = columnSwaps;
    }

    /** Factors a copy of A. The caller looks at {@link #overflowed}. */
    public static LuFactors of(Compute compute, Dense a, Pivoting pivoting) {
        Dense lu = Dense.zeros(a.rows, a.columns);
        Magnitudes magnitudes = Magnitudes.copy(compute, "the matrix", a, lu);
        int steps = Math.min(a.rows, a.columns);
        int[] rowSwaps = RowSwaps.identity(steps);
        int[] columnSwaps = pivoting == Pivoting.PARTIAL ? new int[0] : rowSwaps.clone();
        if (steps > 0 && pivoting == Pivoting.PARTIAL) {
            compute.engine.factor(a.rows, a.columns, lu.data, lu.offset, lu.rowStep, rowSwaps, true);
        } else if (steps > 0) {
            Reduction job = compute.reduce(pivoting, lu, new double[1], steps);
            int taken = job.steps()[0];
            if (pivoting == Pivoting.NONE && taken < steps) {
                throw new ZeroPivotException(taken);
            }
            System.arraycopy(job.rowSwaps(), 0, rowSwaps, 0, taken);
            System.arraycopy(job.columnSwaps(), 0, columnSwaps, 0, taken);
        }
        return new LuFactors(compute, lu, magnitudes, rowSwaps, columnSwaps);
    }

    /** Square factors that were made elsewhere, of a matrix whose rows are in their order already. */
    public static LuFactors ofPacked(Compute compute, Dense lu, Magnitudes magnitudes) {
        return new LuFactors(compute, lu, magnitudes, RowSwaps.identity(lu.rows), new int[0]);
    }

    /** Whether a pivot is zero, or only rounding noise in any units. The cheapest tests come first. */
    public boolean isSingular(DoubleSupplier rcond) {
        return firstZeroPivot() >= 0
                || (hasCancelledPivot()
                        && rcond.getAsDouble() < Dense.EPSILON / 2
                        && sensitivity().isSingular());
    }

    public boolean overflowed() {
        return columnSwaps.length > 0
                ? compute.firstNonFinite(lu) >= 0
                : overflowed(compute.host.primitives(0), lu.rows, lu.columns, lu.data, lu.offset, lu.rowStep);
    }

    /** Under partial pivoting an overflow spreads down its column, so it reaches the diagonal or U's last row. */
    public static boolean overflowed(Primitives primitives, int rows, int columns, double[] lu, int at, int stride) {
        int steps = Math.min(rows, columns);
        boolean finite = steps == 0
                || steps == columns
                || Double.isFinite(primitives.largest(columns, lu, at + (steps - 1) * stride));
        for (int k = 0; k < steps; k++) {
            finite &= Math.abs(lu[at + k * stride + k]) <= Double.MAX_VALUE;
        }
        return !finite;
    }

    /** The first step whose pivot is zero, or −1. */
    public static int firstZeroPivot(int steps, double[] lu, int at, int stride) {
        for (int k = 0; k < steps; k++) {
            if (lu[at + k * stride + k] == 0) {
                return k;
            }
        }
        return -1;
    }

    public int firstZeroPivot() {
        return firstZeroPivot(rowSwaps.length, lu.data, lu.offset, lu.rowStep);
    }

    /** Whether some pivot lost most of its digits to cancellation. Scaling alone does not bring that about. */
    public boolean hasCancelledPivot() {
        return IntStream.range(0, rowSwaps.length)
                .anyMatch(k -> Math.abs(lu.get(k, k)) <= Dense.SQRT_EPSILON * magnitudes.largest()
                        && isCancelled(lu, k, Dense.SQRT_EPSILON));
    }

    /** Whether pivot k of packed factors is at most a share of the terms that were subtracted to make it. */
    public static boolean isCancelled(Dense lu, int k, double share) {
        double terms = 0;
        for (int t = 0; t < k; t++) {
            terms += Math.abs(lu.get(k, t) * lu.get(t, k));
        }
        return Math.abs(lu.get(k, k)) <= share * terms;
    }

    public int[] rowOrder() {
        return RowSwaps.order(lu.rows, rowSwaps);
    }

    public int[] columnOrder() {
        return RowSwaps.order(lu.columns, columnSwaps);
    }

    /** Entry (i, k) of the L in packed factors. */
    public static double lower(Dense lu, int i, int k) {
        return k < i ? lu.get(i, k) : k == i ? 1 : 0;
    }

    /** Entry (k, j) of the U in packed factors. */
    public static double upper(Dense lu, int k, int j) {
        return j >= k ? lu.get(k, j) : 0;
    }

    public ScaledProduct determinant() {
        int sign = RowSwaps.sign(rowSwaps, 0, rowSwaps.length) * RowSwaps.sign(columnSwaps, 0, columnSwaps.length);
        return ScaledProduct.of(sign, lu.rows, lu.data, lu.offset, lu.rowStep + 1);
    }

    /** The largest magnitude in U over the largest in A. */
    public double growth() {
        double largest = Growth.largestInU(
                compute.primitivesFor(lu), 0, rowSwaps.length, lu.columns, lu.data, lu.offset, lu.rowStep);
        return magnitudes.largest() == 0 ? 1 : largest / magnitudes.largest();
    }

    /** What a batch would make of these square factors. */
    public Status judge(PivotRule rule) {
        return rule.judge(magnitudes.largest(), lu.rows, lu.data, lu.offset, lu.rowStep + 1);
    }

    public DeterminantBound sensitivity() {
        return DeterminantBound.of(compute, lu);
    }

    /** The solution as a new matrix. No pivot is zero. */
    public Dense solve(Dense b) {
        Dense x = compute.copy(b);
        solveInPlace(x, false);
        return x;
    }

    /** The same with the rounding of the largest entry for each zero pivot, as in inverse iteration. */
    public Dense solveNearby(Dense b) {
        if (firstZeroPivot() < 0) {
            return solve(b);
        }
        Dense lifted = compute.copy(lu);
        for (int k = 0; k < lu.rows; k++) {
            lifted.set(k, k, lu.get(k, k) == 0 ? Dense.EPSILON * magnitudes.largest() : lu.get(k, k));
        }
        return new LuFactors(compute, lifted, magnitudes, rowSwaps, columnSwaps).solve(b);
    }

    /** Overwrites a row-major B with the solution, on the engine. No pivot is zero. */
    public void solveInPlace(Dense b, boolean transposed) {
        if (b.isEmpty()) {
            return;
        }
        Primitives primitives = compute.host.primitives(0);
        if (transposed && columnSwaps.length > 0) {
            RowSwaps.apply(primitives, columnSwaps, 0, columnSwaps.length, b.view());
        }
        compute.engine.solve(
                lu.rows,
                lu.data,
                lu.offset,
                lu.rowStep,
                rowSwaps,
                true,
                transposed,
                b.columns,
                b.data,
                b.offset,
                b.rowStep);
        if (!transposed && columnSwaps.length > 0) {
            RowSwaps.undo(primitives, columnSwaps, 0, columnSwaps.length, b.view());
        }
    }

    /** Solves XA = I, which keeps the residual I − XA small, as LAPACK does. No pivot is zero. */
    public Dense inverse() {
        int n = lu.rows;
        if (n > 0 && columnSwaps.length == 0 && compute.isOnCpu()) {
            Dense x = Dense.zeros(n, compute.cpu.inverseColumns(n));
            compute.cpu.invertTransposed(lu.view(), rowSwaps, x.view());
            return x.block(0, 0, n, n).transposed();
        }
        Dense x = Dense.identity(n);
        solveInPlace(x, true);
        return x.transposed();
    }
}
