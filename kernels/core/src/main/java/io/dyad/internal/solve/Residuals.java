package io.dyad.internal.solve;

import io.dyad.internal.cpu.RoundingError;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.spi.Primitives;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** B − AX in more than working precision, rounded once at the end. X comes transposed, one side to a row. */
final class Residuals {
    /** Entries of A that stay in the level-2 cache while every side passes over them. */
    private static final int BAND = 1 << 14;

    /** What a term costs, in operations at the speed of the tile. */
    private static final double TERM_COST = 25;

    private static final int PARTS = 8;

    private Residuals() {}

    /** B − Y − AX as a new matrix: in tripled precision for the sides that need it, and in doubled for the others. */
    static Dense of(Compute compute, Dense b, @Nullable Split y, Dense a, Split x, IntPredicate tripled) {
        Dense r = y == null
                ? compute.copy(b)
                : Dense.of(b.rows, b.columns, (i, k) -> b.get(i, k) - y.head().get(k, i));
        if (!IntStream.range(0, b.columns).allMatch(tripled)) {
            subtractDoubled(compute, a, x.head(), r);
            if (x.hasTail()) {
                compute.subtractProduct(a, x.tail().transposed(), r);
            }
        }
        for (int k = 0; k < b.columns; k++) {
            if (tripled.test(k)) {
                setTripled(compute, b, y, a, x, k, r);
            } else if (y != null) {
                for (int i = 0; i < b.rows; i++) {
                    double head = y.head().get(k, i);
                    double lost = RoundingError.ofSum(b.get(i, k), -head, b.get(i, k) - head);
                    r.set(i, k, r.get(i, k) + (lost - y.tail().get(k, i)));
                }
            }
        }
        return r;
    }

    /** Overwrites R with R − AX, to about ε² times the terms. */
    static void subtractDoubled(Compute compute, Dense a, Dense sides, Dense r) {
        forBands(
                compute,
                a,
                TERM_COST * sides.rows,
                (primitives, rows, top) ->
                        subtractBand(primitives, rows, sides, r.block(top, 0, rows.rows, r.columns)));
    }

    private static void subtractBand(Primitives primitives, Dense a, Dense sides, Dense r) {
        double[] parts = new double[2 * PARTS];
        for (int side = 0; side < sides.rows; side++) {
            for (int i = 0; i < a.rows; i++) {
                Arrays.fill(parts, 0);
                primitives.addProductsDoubled(
                        a.columns, a.data, a.index(i, 0), sides.data, sides.index(side, 0), parts);
                double sum = r.get(i, side);
                double lost = 0;
                for (int part = 0; part < Math.min(PARTS, a.columns); part++) {
                    double next = sum - parts[part];
                    lost += RoundingError.ofSum(sum, -parts[part], next) - parts[PARTS + part];
                    sum = next;
                }
                r.set(i, side, sum + lost);
            }
        }
    }

    /** Sets column k of R, to about ε³ times the terms. It is seldom needed, and slow. */
    private static void setTripled(Compute compute, Dense b, @Nullable Split y, Dense a, Split x, int k, Dense r) {
        forBands(compute, a, 10 * TERM_COST, (primitives, rows, top) -> {
            for (int i = 0; i < rows.rows; i++) {
                TripledSum sum = new TripledSum(b.get(top + i, k));
                if (y != null) {
                    sum.subtract(1, y.head().get(k, top + i), y.tail().get(k, top + i));
                }
                for (int j = 0; j < a.columns; j++) {
                    if (rows.get(i, j) != 0) {
                        sum.subtract(
                                rows.get(i, j), x.head().get(k, j), x.tail().get(k, j));
                    }
                }
                r.set(top + i, k, sum.rounded());
            }
        });
    }

    /** Shares out bands of A's rows, each row-major. */
    private static void forBands(Compute compute, Dense a, double costPerEntry, BandTask task) {
        int band = Math.max(PARTS, BAND / Math.max(1, a.columns));
        compute.host.forRanges(a.rows, band, costPerEntry * a.rows * a.columns, (scratch, from, to) -> {
            Dense rows = a.block(from, 0, to - from, a.columns);
            task.run(scratch.primitives(), rows.isRowMajor() ? rows : compute.copy(rows), from);
        });
    }

    private interface BandTask {
        void run(Primitives primitives, Dense rows, int top);
    }
}
