package io.dyad.internal.fit;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import org.jspecify.annotations.Nullable;

/** AᵀWA (syrk), in half the work of a product, a band of rows at a time. */
final class Gram {
    /** The rows of a band, which stay in the caches while they are used. */
    static final int BAND = 256;

    /** Gives a matrix's rows from {@code top} on, for as long as it takes to ask for the next. */
    interface Bands {
        Dense at(int top, int rows);
    }

    private Gram() {}

    /** With no weights, all are 1. */
    static Dense of(Compute compute, Dense a, double @Nullable [] weights) {
        return of(compute, a.rows, a.columns, (top, rows) -> a.block(top, 0, rows, a.columns), weights);
    }

    static Dense of(Compute compute, int m, int n, Bands bands, double @Nullable [] weights) {
        Dense negated = Dense.zeros(n, n);
        Dense room = Dense.zeros(n, Math.min(BAND, m));
        for (int top = 0; top < m && n > 0; top += BAND) {
            Dense band = bands.at(top, Math.min(BAND, m - top));
            Dense columns = band.transposed();
            if (weights != null || !columns.isRowMajor()) {
                columns = room.block(0, 0, n, band.rows);
                compute.copy(band.transposed(), columns);
            }
            for (int j = 0; weights != null && j < n; j++) {
                for (int i = 0, at = columns.index(j, 0); i < band.rows; i++) {
                    room.data[at + i] *= weights[top + i];
                }
            }
            compute.subtractLower(columns, band, negated);
        }
        for (int i = 0; i < n; i++) {
            for (int j = 0; j <= i; j++) {
                double entry = 0 - negated.get(i, j);
                negated.set(i, j, entry);
                negated.set(j, i, entry);
            }
        }
        return negated;
    }
}
