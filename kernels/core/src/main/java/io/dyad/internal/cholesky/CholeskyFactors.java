package io.dyad.internal.cholesky;

import io.dyad.internal.cpu.BlockedCholesky;
import io.dyad.internal.cpu.Safeguards;
import io.dyad.internal.cpu.Trsm;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Magnitudes;
import io.dyad.internal.dense.ScaledProduct;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.lu.ConditionEstimate;
import io.dyad.internal.lu.DeterminantBound;
import io.dyad.internal.lu.LuFactors;
import io.dyad.internal.lu.NormEstimate;
import io.dyad.internal.run.Progress;
import io.dyad.internal.run.View;
import io.dyad.spi.Primitives;
import java.util.Arrays;

/** A = UᵀU, on the host, and what follows from it directly. Nothing follows unless it {@link #isWhole}. */
public final class CholeskyFactors {
    /** The rows of an inverse that are mirrored at once. */
    private static final int MIRRORED_ROWS = 32;

    public final Compute compute;

    /** What lies under its diagonal means nothing. */
    public final Dense upper;

    /** The order, or the first step whose pivot is not positive. */
    public final int steps;

    /** That of A. */
    public final double[] diagonal;

    /** Factors a row-major upper triangle in place. */
    public CholeskyFactors(Compute compute, Dense upper) {
        this.compute = compute;
        this.upper = upper;
        diagonal = upper.diagonal();
        steps = BlockedCholesky.factor(
                compute.host, upper.rows, upper.data, upper.offset, upper.rowStep, Safeguards.NONE);
    }

    /** Factors a copy of one half of a symmetric matrix. */
    public static CholeskyFactors of(Compute compute, Dense a) {
        Dense lines = a.byLines();
        Dense upper = Dense.zeros(a.rows, a.rows);
        for (int i = 0; i < a.rows; i++) {
            System.arraycopy(a.data, lines.index(i, i), upper.data, upper.index(i, i), a.rows - i);
        }
        return new CholeskyFactors(compute, upper);
    }

    public boolean isWhole() {
        return steps == upper.rows;
    }

    /** The step whose pivot has kept the least of its diagonal entry, if that is under a share; or else −1. No unit changes it. */
    public int mostCancelled(double share) {
        int step = -1;
        for (int k = 0; k < steps; k++) {
            double kept = upper.get(k, k) / diagonal[k] * upper.get(k, k);
            if (kept < share) {
                share = kept;
                step = k;
            }
        }
        return step;
    }

    /** The solution as a new matrix. */
    public Dense solve(Dense b) {
        Dense x = compute.copy(b);
        solveInPlace(x);
        return x;
    }

    /** Overwrites a row-major B with the solution. */
    public void solveInPlace(Dense b) {
        compute.bySides(
                b, 2.0 * b.rows * b.rows, (scratch, x) -> BlockedCholesky.solve(scratch, upper.view(scratch), x));
    }

    /** Turns the factors of DAD into those of A. */
    public void undo(Scaling scaling) {
        scaling.ofForms().applyInPlace(upper);
        Arrays.setAll(diagonal, k -> Math.scalb(diagonal[k], -2 * scaling.column(k)));
    }

    /** Takes the size of A. */
    public double rcond(Magnitudes size) {
        return ConditionEstimate.reciprocal(
                compute.primitivesFor(upper), upper.rows, size, (x, transposed) -> solveInPlace(x));
    }

    /** Estimates the size of A from its factors, so that a caller who never asks pays no pass over it. */
    public Magnitudes size() {
        int n = upper.rows;
        Primitives primitives = compute.primitivesFor(upper);
        double largest = primitives.largest(n, diagonal, 0);
        double unit = 1 / Math.sqrt(largest);
        double norm = NormEstimate.of(primitives, n, unit, (x, transposed) -> {
            Dense product = Dense.zeros(n, x.columns);
            for (int k = 0; k < n; k++) {
                Dense row = upper.block(k, k, 1, n - k);
                compute.subtractProduct(
                        row.transposed(),
                        compute.multiply(row, x.block(k, 0, n - k, x.columns)),
                        product.block(k, 0, n - k, x.columns));
            }
            compute.copy(product.negate(), x);
        });
        return new Magnitudes(largest, norm * unit);
    }

    /** A⁻¹ (potri). Its lower half from column k on needs only U's trailing block from k, and the rest is its mirror. */
    public Dense inverse() {
        int n = upper.rows;
        Dense x = Dense.identity(n);
        Progress progress = compute.host.progress("inverse", n);
        int chunk = Trsm.sidesPerTask(compute.host.primitives(0).blocking());
        compute.host.forRanges(n, chunk, 2.0 * n * n * n / 3, (scratch, from, to) -> {
            View columns = x.view(scratch).block(from, from, n - from, to - from);
            BlockedCholesky.solve(scratch, upper.view(scratch).trailing(from), columns);
            progress.add(to - from);
        });
        for (int top = 0; top < n; top += MIRRORED_ROWS) {
            int end = Math.min(n, top + MIRRORED_ROWS);
            compute.copy(x.block(top, 0, end - top, top).transposed(), x.block(0, top, top, end - top));
            for (int i = top; i < end; i++) {
                for (int j = top; j < i; j++) {
                    x.set(j, i, x.get(i, j));
                }
            }
        }
        progress.finish();
        return x;
    }

    /** U with zeros under its diagonal, as a new matrix. */
    public Dense root() {
        return Dense.of(upper.rows, upper.rows, (k, j) -> LuFactors.upper(upper, k, j));
    }

    public ScaledProduct determinant() {
        return ScaledProduct.of(1, upper.rows, upper.data, upper.offset, upper.rowStep + 1)
                .squared();
    }

    /** UᵀU is an LU, whose terms have taken four more roundings: of the root, of two reciprocals, and in a product. */
    public double determinantError() {
        Scaling units = Scaling.ofColumns(root());
        Dense lu = Dense.of(upper.rows, upper.rows, (i, j) -> {
            double pivot = units.scaled(upper, Math.min(i, j), Math.min(i, j));
            return j < i ? units.scaled(upper, j, i) / pivot : units.scaled(upper, i, j) * pivot;
        });
        DeterminantBound bound = DeterminantBound.of(compute, lu);
        // Each order counts for ε, which is two roundings.
        return new DeterminantBound(bound.order() + 2, bound.trace(), bound.radius()).determinantError();
    }
}
