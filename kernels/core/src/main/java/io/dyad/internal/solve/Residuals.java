package io.dyad.internal.solve;

import io.dyad.internal.cpu.RoundingError;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.run.Progress;
import io.dyad.spi.Primitives;
import java.util.Arrays;

/** B − AX in more than working precision, rounded once at the end. X comes transposed, one side to a row. */
final class Residuals {
    /** Entries of A that stay in the level-2 cache while every side passes over them. */
    private static final int BAND = 1 << 14;

    /** What a term costs, in operations at the speed of the tile. */
    private static final double TERM_COST = 25;

    private static final int PARTS = 8;

    private Residuals() {}

    /** Overwrites R with R − AX, to about ε² times the terms. */
    static void subtractDoubled(Compute compute, Dense a, Dense sides, Dense r) {
        double cost = TERM_COST * a.rows * a.columns * sides.rows;
        int band = Math.max(PARTS, BAND / Math.max(1, a.columns));
        compute.host.forRanges(a.rows, band, cost, (scratch, from, to) -> {
            Dense rows = a.block(from, 0, to - from, a.columns);
            subtractBand(
                    scratch.primitives(),
                    rows.isRowMajor() ? rows : compute.copy(rows),
                    sides,
                    r.block(from, 0, to - from, r.columns));
        });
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

    /** Overwrites the column r with r − A(head + tail), to about ε³ times the terms. It is seldom needed, and slow. */
    static void subtractTripled(Dense a, double[] head, double[] tail, Dense r) {
        double[] sum = new double[3];
        for (int i = 0; i < a.rows; i++) {
            Progress.checkInterrupt();
            Arrays.fill(sum, 0);
            sum[0] = r.get(i, 0);
            for (int j = 0; j < a.columns; j++) {
                if (a.get(i, j) != 0) {
                    addProduct(sum, -a.get(i, j), head[j]);
                    addProduct(sum, -a.get(i, j), tail[j]);
                }
            }
            r.set(i, 0, (sum[0] + sum[1]) + sum[2]);
        }
    }

    private static void addProduct(double[] sum, double a, double b) {
        add(sum, a * b);
        add(sum, RoundingError.ofProduct(a, b, a * b));
    }

    /** Each part takes what the one before it lost. */
    private static void add(double[] sum, double term) {
        for (int part = 0; part < sum.length; part++) {
            double next = sum[part] + term;
            term = RoundingError.ofSum(sum[part], term, next);
            sum[part] = next;
        }
    }
}
