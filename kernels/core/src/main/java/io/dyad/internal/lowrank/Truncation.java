package io.dyad.internal.lowrank;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.run.Progress;
import io.dyad.spi.Primitives;
import java.util.SplittableRandom;

/**
 * Nearly the fewest dyads that leave a whole matrix a given Frobenius norm. Subspace iteration finds orthonormal columns Q near its leading
 * singular vectors, and Q·(QᵀA) is taken off it, a block at a time (Martinsson and Voronin 2016). The last block is cut down in the same way, a dyad at a time.
 */
final class Truncation {
    /** Deep enough for the tile's speed. */
    private static final int BLOCK = 32;

    /** After q steps the error is within about the (2q + 1)-th root of a random projection's excess (Halko, Martinsson and Tropp 2011). */
    private static final int POWER_STEPS = 2;

    private static final long SEED = 0x5EED;

    private final Compute compute;
    private final SplittableRandom random = new SplittableRandom(SEED);

    private Truncation(Compute compute) {
        this.compute = compute;
    }

    /** Works on a copy, which is scaled if its entries are extreme. */
    static Dyads of(Compute compute, Dense a, double tolerance, int maxRank) {
        Scaling scaling = Scaling.intoRange(Norms.largest(compute.primitivesFor(a), a));
        Dense copy = compute.copy(a);
        scaling.applyInPlace(copy);
        Dyads found = new Truncation(compute)
                .reduce(
                        copy,
                        Math.scalb(tolerance, scaling.common()),
                        maxRank,
                        Math.min(a.rows, a.columns) > 2 * BLOCK ? BLOCK : 1);
        return new Dyads(
                found.left(), scaling.inverse().applyTo(found.right()), Math.scalb(found.dropped(), -scaling.common()));
    }

    /** Overwrites A with what is left of it. */
    private Dyads reduce(Dense a, double tolerance, int maxRank, int block) {
        Primitives primitives = compute.primitivesFor(a);
        int most = Math.min(a.rows, a.columns);
        Dense columns = Dense.zeros(Math.min(block, most), a.rows);
        Dense rows = Dense.zeros(columns.rows, a.columns);
        int rank = 0;
        double left = Norms.frobenius(primitives, a);
        for (boolean last = false; !last && left > tolerance && rank < Math.min(most, maxRank); ) {
            Progress.checkInterrupt();
            Dense q = leadingColumns(a, Math.min(block, most - rank), block == 1 ? 2 * POWER_STEPS : POWER_STEPS);
            Dense b = compute.multiply(q, a);
            compute.subtractProduct(q.transposed(), b, a);
            left = Norms.frobenius(primitives, a);
            last = block > 1 && (left <= tolerance || rank + q.rows > maxRank);
            if (last) {
                Dyads fewer = reduce(b, legOf(tolerance, left), maxRank - rank, 1);
                q = compute.multiply(fewer.left().transposed(), q);
                b = fewer.right();
                left = Math.hypot(left, fewer.dropped());
            }
            columns = appended(columns, rank, q, most);
            rows = appended(rows, rank, b, most);
            rank += q.rows;
        }
        return new Dyads(columns.block(0, 0, rank, a.rows).transposed(), rows.block(0, 0, rank, a.columns), left);
    }

    /** √(whole² − part²), or 0 if the part is larger. */
    static double legOf(double whole, double part) {
        return part < whole ? whole * Math.sqrt((1 - part / whole) * (1 + part / whole)) : 0;
    }

    private Dense appended(Dense all, int used, Dense more, int most) {
        Dense larger = compute.withRoomFor(all, used + more.rows, most);
        compute.copy(more, larger.block(used, 0, more.rows, more.columns));
        return larger;
    }

    /** As orthonormal rows. */
    private Dense leadingColumns(Dense a, int count, int steps) {
        Dense start = Dense.of(count, a.columns, (k, j) -> random.nextDouble() - 0.5);
        Dense q = orthonormal(compute.multiply(start, a.transposed()));
        for (int step = 0; step < steps; step++) {
            q = orthonormal(compute.multiply(orthonormal(compute.multiply(q, a)), a.transposed()));
        }
        return q;
    }

    /** Overwrites rows by Gram–Schmidt, twice over. One that loses half its length the second time was only rounding, and becomes zero (Kahan and Parlett). */
    private Dense orthonormal(Dense rows) {
        Primitives primitives = compute.primitivesFor(rows);
        double[] row = new double[rows.columns];
        Dense column = Dense.wrap(row.length, 1, row);
        for (int k = 0; k < rows.rows; k++) {
            Dense earlier = rows.block(0, 0, k, row.length);
            System.arraycopy(rows.data, rows.index(k, 0), row, 0, row.length);
            double length = 0;
            for (int pass = 0; pass < 2; pass++) {
                compute.subtractProduct(earlier.transposed(), compute.multiply(earlier, column), column);
                length = Norms.normalize(primitives, row);
            }
            primitives.scale(row.length, length > 0.5 ? 1 : 0, row, 0);
            System.arraycopy(row, 0, rows.data, rows.index(k, 0), row.length);
        }
        return rows;
    }
}
