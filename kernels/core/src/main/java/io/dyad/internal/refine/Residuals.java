package io.dyad.internal.refine;

import io.dyad.internal.cpu.RoundingError;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.run.Progress;
import io.dyad.spi.Primitives;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * B − AX in doubled or tripled precision, by error-free transformations (Ogita, Rump and Oishi 2005), rounded once at
 * the end. X comes transposed, one side to a row.
 */
public final class Residuals {
    /** Entries of A that stay in the level-2 cache while every side passes over them. */
    private static final int BAND = 1 << 14;

    /** What a term costs, in operations at the speed of the tile. */
    private static final double TERM_COST = 25;

    private static final int PARTS = 8;

    /** The side of a square tile of {@link #BAND} entries. */
    private static final int TRANSPOSED_TILE = 1 << 7;

    private Residuals() {}

    /** B − Y − AX as a new matrix: in tripled precision for the sides that need it, and in doubled for the others. */
    public static Dense of(
            Compute compute, Dense b, @Nullable DoubleDouble y, Dense a, DoubleDouble x, IntPredicate tripled) {
        Dense r = y == null
                ? compute.copy(b)
                : Dense.of(b.rows, b.columns, (i, k) -> b.get(i, k) - y.head().get(k, i));
        BitSet finer = new BitSet();
        for (int k = 0; k < b.columns; k++) {
            finer.set(k, tripled.test(k));
        }
        if (finer.cardinality() < b.columns) {
            subtractDoubled(compute, a, x.head(), r);
            if (x.hasTail()) {
                compute.subtractProduct(a, x.tail().transposed(), r);
            }
        }
        for (int k = 0; k < b.columns; k++) {
            if (finer.get(k)) {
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
    public static void subtractDoubled(Compute compute, Dense a, Dense sides, Dense r) {
        if (a.isRowMajor() && a.rows <= band(a) && sides.rows == 1) {
            subtractBand(compute.primitivesFor(a), a, sides, r);
            return;
        }
        int band = a.isRowMajor() ? band(a) : TRANSPOSED_TILE;
        compute.host.forRanges(a.rows, band, TERM_COST * a.rows * a.columns * sides.rows, (scratch, from, to) -> {
            Dense rows = a.strip(from, to);
            Dense x = sides.block(0, a.start(from), sides.rows, rows.columns);
            Dense target = r.block(from, 0, to - from, r.columns);
            if (a.isRowMajor()) {
                subtractBand(scratch.primitives(), rows, x, target);
            } else {
                subtractTransposed(scratch.primitives(), rows, x, target);
            }
        });
    }

    private static int band(Dense a) {
        return Math.max(PARTS, BAND / Math.max(1, a.columns));
    }

    private static void subtractBand(Primitives primitives, Dense a, Dense sides, Dense r) {
        double[] parts = newParts();
        for (int side = 0; side < sides.rows; side++) {
            for (int i = 0; i < a.rows; i++) {
                int x = sides.index(side, 0);
                r.set(
                        i,
                        side,
                        ofRow(primitives, r.get(i, side), a.columns, a.data, a.index(i, 0), sides.data, x, parts));
            }
        }
    }

    /** The working memory of {@link #ofRow}. */
    public static double[] newParts() {
        return new double[2 * PARTS];
    }

    /** b − a·x in doubled precision, rounded once. */
    public static double ofRow(
            Primitives primitives, double b, int length, double[] a, int aAt, double[] x, int xAt, double[] parts) {
        Arrays.fill(parts, 0);
        primitives.addProductsDoubled(length, a, aAt, x, xAt, parts);
        return less(b, parts, length);
    }

    /** The same bits for a column-major A, which is transposed a tile at a time while the sums wait. */
    private static void subtractTransposed(Primitives primitives, Dense a, Dense sides, Dense r) {
        double[][][] parts = new double[sides.rows][a.rows][2 * PARTS];
        Dense tile = Dense.zeros(a.rows, Math.min(TRANSPOSED_TILE, a.columns));
        for (int j = 0; j < a.columns; j += TRANSPOSED_TILE) {
            Progress.checkInterrupt();
            int width = Math.min(TRANSPOSED_TILE, a.columns - j);
            a.block(0, j, a.rows, width).copyTo(primitives, tile.block(0, 0, a.rows, width));
            for (int side = 0; side < sides.rows; side++) {
                for (int i = 0; i < a.rows; i++) {
                    primitives.addProductsDoubled(
                            width, tile.data, tile.index(i, 0), sides.data, sides.index(side, j), parts[side][i]);
                }
            }
        }
        for (int side = 0; side < sides.rows; side++) {
            for (int i = 0; i < a.rows; i++) {
                r.set(i, side, less(r.get(i, side), parts[side][i], a.columns));
            }
        }
    }

    /** A value less the sum of so many terms, rounded once. */
    private static double less(double value, double[] parts, int terms) {
        double sum = value;
        double lost = 0;
        for (int part = 0; part < Math.min(PARTS, terms); part++) {
            double next = sum - parts[part];
            lost += RoundingError.ofSum(sum, -parts[part], next) - parts[PARTS + part];
            sum = next;
        }
        return sum + lost;
    }

    /** Sets column k of R, to about ε³ times the terms. It is seldom needed, and slow. */
    private static void setTripled(
            Compute compute, Dense b, @Nullable DoubleDouble y, Dense a, DoubleDouble x, int k, Dense r) {
        compute.host.forRanges(a.rows, band(a), 10 * TERM_COST * a.rows * a.columns, (scratch, top, end) -> {
            Dense rows = compute.byRows(a.strip(top, end));
            int start = a.start(top);
            for (int i = 0; i < rows.rows; i++) {
                TripledSum sum = new TripledSum(b.get(top + i, k));
                if (y != null) {
                    sum.subtract(1, y.head().get(k, top + i), y.tail().get(k, top + i));
                }
                for (int j = 0; j < rows.columns; j++) {
                    if (rows.get(i, j) != 0) {
                        sum.subtract(
                                rows.get(i, j),
                                x.head().get(k, start + j),
                                x.tail().get(k, start + j));
                    }
                }
                r.set(top + i, k, sum.rounded());
            }
        });
    }
}
