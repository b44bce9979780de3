package io.dyad.internal.band;

import io.dyad.internal.cpu.BandLu;
import io.dyad.internal.cpu.RowSwaps;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.ScaledProduct;
import io.dyad.internal.lu.DeterminantBound;
import io.dyad.internal.run.Progress;
import io.dyad.internal.run.Scratch;
import io.dyad.spi.Primitives;

/** The LU of a band with p subdiagonals and q superdiagonals, in about 2np(p + q) operations; or that of its transpose if q < p. */
final class PivotedBand implements BandFactors {
    private final Compute compute;
    private final boolean ofTranspose;
    private final int n;
    private final int below;

    /** Its rows overlap, so only what lies near the band is its own. */
    private final Dense lu;

    private final int[] pivots;

    /** The superdiagonals of U. */
    private final int reach;

    PivotedBand(Compute compute, Dense a) {
        this.compute = compute;
        ofTranspose = a.structure.above() < a.structure.below();
        Dense band = ofTranspose ? a.transposed() : a;
        n = a.rows;
        below = band.structure.below();
        int stride = BandLu.stride(n, below, band.structure.above());
        lu = new Dense(new double[(n - 1) * stride + n], 0, n, n, stride, 1);
        for (int i = 0; i < n; i++) {
            for (int j = band.start(i), end = band.end(i); j < end; j++) {
                lu.set(i, j, band.get(i, j));
            }
        }
        pivots = new int[n];
        Progress progress = compute.host.progress("factor", n);
        Scratch scratch = compute.host.borrow();
        reach = BandLu.factor(scratch, lu.view(scratch), below, band.structure.above(), pivots, progress);
        compute.host.handBack(scratch);
        progress.finish();
    }

    @Override
    public void solveInPlace(Dense b, boolean transposed) {
        compute.bySides(
                b,
                2.0 * n * (below + reach),
                (scratch, x) ->
                        BandLu.solve(scratch, lu.view(scratch), below, reach, pivots, transposed != ofTranspose, x));
    }

    @Override
    public double largestMade() {
        Primitives primitives = compute.host.primitives(8.0 * n * reach);
        double largest = 0;
        for (int k = 0; k < n; k++) {
            largest = Math.max(largest, primitives.largest(Math.min(n - k, reach + 1), lu.data, lu.index(k, k)));
        }
        return largest;
    }

    @Override
    public ScaledProduct determinant() {
        return ScaledProduct.of(RowSwaps.sign(pivots, 0, n), n, lu.data, 0, lu.rowStep + 1);
    }

    /** From the factors in full, where each panel's L has had the later swaps too. */
    @Override
    public double determinantError() {
        Primitives primitives = compute.host.primitives(0);
        int width = BandLu.panelWidth(primitives.blocking());
        Dense full = Dense.of(n, n, (i, j) -> j - i <= reach && i < (j / width + 1) * width + below ? lu.get(i, j) : 0);
        for (int left = width; left < n; left += width) {
            RowSwaps.apply(
                    primitives,
                    pivots,
                    left,
                    Math.min(n, left + width),
                    full.block(0, 0, n, left).view());
        }
        return DeterminantBound.of(compute, full).determinantError();
    }
}
