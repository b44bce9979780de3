package io.dyad.internal.fit;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.dense.Scaling;
import io.dyad.spi.Primitives;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A fit's own copy of its matrix, so that what is asked for later does not depend on the caller's array. It lies along its
 * longer side, where every pass is a few long loops. Its rows are never scaled apart, since that would weigh them.
 *
 * @param scaled the matrix under the scaling
 * @param largest its largest magnitude
 * @param weights the rows', each from 1 up to 4; null where all are 1
 * @param gram AᵀWA under the scaling, for an equilibrated matrix that is not wide
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record Design(
        Scaling scaling,
        Dense scaled,
        double largest,
        double @Nullable [] weights,
        @Nullable Dense gram) {
    /** Under a scaling that leaves all rows alike. */
    static Design under(Compute compute, Dense a, Scaling scaling, double @Nullable [] weights) {
        Dense copy = a.rows < a.columns
                ? compute.copy(a)
                : compute.copy(a.transposed()).transposed();
        scale(compute, scaling, copy);
        return new Design(scaling, copy, Norms.largest(compute.primitivesFor(a), copy), weights, null);
    }

    /** Refuses entries that are not finite. One trip from memory serves the copy, the columns' sizes and the Gram matrix. */
    static Design equilibrated(Compute compute, Dense a, double @Nullable [] weights) {
        int n = a.columns;
        if (a.rows < n || n == 0) {
            compute.requireFinite("the matrix", a);
            return under(compute, a, Scaling.ofColumns(a), weights);
        }
        Dense copy = Dense.zeros(n, a.rows).transposed();
        double[] largest = new double[n];
        Gram.Bands copying = (top, rows) -> {
            Dense band = copy.block(top, 0, rows, n);
            Primitives primitives = compute.primitivesFor(band);
            a.block(top, 0, rows, n).copyTo(primitives, band);
            for (int j = 0; j < n; j++) {
                largest[j] = Math.max(largest[j], primitives.largest(rows, band.data, band.index(0, j)));
            }
            return band;
        };
        Dense gram = Gram.of(compute, a.rows, n, copying, weights);
        if (!Arrays.stream(largest).allMatch(Double::isFinite)) {
            compute.requireFinite("the matrix", a);
        }
        Scaling scaling = Scaling.ofColumns(largest);
        scale(compute, scaling, copy);
        if (!Scaling.areInRange(largest)) {
            gram = Gram.of(compute, copy, weights);
        } else if (!scaling.isIdentity()) {
            scaling.applyInPlace(gram);
            scaling.ofUnknowns(Scaling.NONE).applyInPlace(gram);
        }
        Arrays.setAll(largest, j -> Math.scalb(largest[j], scaling.column(j)));
        return new Design(scaling, copy, Arrays.stream(largest).max().orElse(0), weights, gram);
    }

    private static void scale(Compute compute, Scaling scaling, Dense copy) {
        if (copy.isRowMajor()) {
            scaling.applyInPlace(copy);
            return;
        }
        Primitives primitives = compute.primitivesFor(copy);
        for (int j = 0; j < copy.columns; j++) {
            // A power beyond the range of a double goes in two steps.
            for (int left = scaling.common() + scaling.column(j), step; left != 0; left -= step) {
                step = Math.max(Double.MIN_EXPONENT, Math.min(Double.MAX_EXPONENT, left));
                primitives.scale(copy.rows, Math.scalb(1.0, step), copy.data, copy.index(0, j));
            }
        }
    }

    /** The same with another matrix in this one's place. */
    Design with(Dense other) {
        return new Design(scaling, other, largest, weights, null);
    }
}
