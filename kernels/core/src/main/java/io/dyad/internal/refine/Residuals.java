package io.dyad.internal.refine;

import io.dyad.internal.cpu.ErrorFreeSums;
import io.dyad.internal.cpu.Gemm;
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

    /** The rows whose sums stay in the level-1 cache while the columns pass. */
    private static final int ROWS_AT_ONCE = 1 << 9;

    /** The side of a square tile of {@link #BAND} entries. */
    private static final int TRANSPOSED_TILE = 1 << 7;

    private Residuals() {}

    /** B − Y − AX as a new matrix: in tripled precision for the sides that need it, and in doubled for the others. */
    public static Dense of(
            Compute compute, Dense b, @Nullable DoubleDouble y, Dense a, DoubleDouble x, IntPredicate tripled) {
        Dense r = y == null ? compute.copy(b) : Dense.zeros(b.rows, b.columns);
        BitSet finer = new BitSet();
        for (int k = 0; k < b.columns; k++) {
            finer.set(k, tripled.test(k));
            for (int i = 0; y != null && i < b.rows; i++) {
                r.set(i, k, b.get(i, k) - y.head().get(k, i));
            }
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
                addWhatYLost(b, y, k, r);
            }
        }
        return r;
    }

    /** Column k of R began as b − head, rounded. Adds that rounding, and subtracts the tail. */
    private static void addWhatYLost(Dense b, DoubleDouble y, int k, Dense r) {
        for (int i = 0; i < b.rows; i++) {
            double head = y.head().get(k, i);
            double lost = RoundingError.ofSum(b.get(i, k), -head, b.get(i, k) - head);
            r.set(i, k, r.get(i, k) + (lost - y.tail().get(k, i)));
        }
    }

    /** Overwrites R with R − AX, to about ε² times the terms. */
    public static void subtractDoubled(Compute compute, Dense a, Dense sides, Dense r) {
        if (a.isRowMajor() && a.rows <= band(a) && sides.rows == 1) {
            subtractRows(compute.primitivesFor(a), a, sides, r);
            return;
        }
        int band = a.isRowMajor() ? band(a) : a.structure.isBand() ? TRANSPOSED_TILE : columnBand(a);
        compute.host.forRanges(a.rows, band, TERM_COST * a.rows * a.columns * sides.rows, (scratch, from, to) -> {
            Dense rows = a.strip(from, to);
            Dense x = sides.block(0, a.start(from), sides.rows, rows.columns);
            Dense target = r.block(from, 0, to - from, r.columns);
            if (a.isRowMajor()) {
                subtractRows(scratch.primitives(), rows, x, target);
            } else {
                subtractColumns(ErrorFreeSums.of(scratch.primitives()), rows, x, target);
            }
        });
    }

    private static int band(Dense a) {
        return Math.max(PARTS, BAND / Math.max(1, a.columns));
    }

    /** Short rows go several bands to a task, which share their working memory. */
    private static int columnBand(Dense a) {
        return ROWS_AT_ONCE * Math.max(1, ROWS_AT_ONCE / Math.max(1, a.columns));
    }

    private static void subtractRows(Primitives primitives, Dense a, Dense sides, Dense r) {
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
        double sum = b;
        double lost = 0;
        for (int part = 0; part < Math.min(PARTS, length); part++) {
            double next = sum - parts[part];
            lost += RoundingError.ofSum(sum, -parts[part], next) - parts[PARTS + part];
            sum = next;
        }
        return sum + lost;
    }

    /** The same bits for a column-major A, whose rows take each term side by side. */
    private static void subtractColumns(ErrorFreeSums sums, Dense a, Dense sides, Dense r) {
        int pitch = Gemm.pitch(Math.min(ROWS_AT_ONCE, a.rows));
        double[] part = new double[2 * pitch];
        double[] whole = new double[2 * pitch];
        for (int top = 0; top < a.rows; top += ROWS_AT_ONCE) {
            int rows = Math.min(ROWS_AT_ONCE, a.rows - top);
            for (int side = 0; side < sides.rows; side++) {
                Progress.checkInterrupt();
                for (int i = 0; i < rows; i++) {
                    whole[i] = r.get(top + i, side);
                }
                Arrays.fill(whole, pitch, 2 * pitch, 0);
                for (int first = 0; first < Math.min(PARTS, a.columns); first++) {
                    for (int j = first; j < a.columns; j += PARTS) {
                        sums.addDoubled(0, rows, a.data, a.index(top, j), sides.get(side, j), part, pitch);
                    }
                    sums.moveDoubled(0, rows, part, whole, pitch);
                }
                for (int i = 0; i < rows; i++) {
                    r.set(top + i, side, whole[i] + whole[pitch + i]);
                }
            }
        }
    }

    /** Sets column k of R, to about ε³ times the terms. */
    private static void setTripled(
            Compute compute, Dense b, @Nullable DoubleDouble y, Dense a, DoubleDouble x, int k, Dense r) {
        int band = a.isRowMajor() || a.structure.isBand() ? TRANSPOSED_TILE : ROWS_AT_ONCE;
        compute.host.forRanges(a.rows, band, 3 * TERM_COST * a.rows * a.columns, (scratch, top, end) -> {
            ErrorFreeSums loops = ErrorFreeSums.of(scratch.primitives());
            int rows = end - top;
            int pitch = Gemm.pitch(rows);
            double[] sums = new double[3 * pitch];
            Arrays.setAll(sums, i -> i < rows ? b.get(top + i, k) : 0);
            if (y != null) {
                loops.addTripled(0, rows, y.head().data, y.head().index(k, top), -1, 0, sums, pitch);
                loops.addTripled(0, rows, y.tail().data, y.tail().index(k, top), -1, 0, sums, pitch);
            }
            subtractTripled(scratch.primitives(), a.strip(top, end), x, k, a.start(top), sums);
            for (int i = 0; i < rows; i++) {
                r.set(top + i, k, (sums[i] + sums[pitch + i]) + sums[2 * pitch + i]);
            }
        });
    }

    /** Takes side k's unknowns from {@code start} on. A row-major A is transposed a tile at a time. */
    private static void subtractTripled(
            Primitives primitives, Dense a, DoubleDouble x, int k, int start, double[] sums) {
        ErrorFreeSums loops = ErrorFreeSums.of(primitives);
        Dense room = a.isRowMajor() ? Dense.zeros(Math.min(TRANSPOSED_TILE, a.columns), a.rows) : null;
        for (int left = 0; left < a.columns; left += TRANSPOSED_TILE) {
            Progress.checkInterrupt();
            Dense columns = a.block(0, left, a.rows, Math.min(TRANSPOSED_TILE, a.columns - left))
                    .transposed();
            if (room != null) {
                columns.copyTo(primitives, room.block(0, 0, columns.rows, a.rows));
            }
            Dense lines = room != null ? room : columns;
            for (int j = 0, unknown = start + left; j < columns.rows; j++, unknown++) {
                double head = -x.head().get(k, unknown);
                double tail = -x.tail().get(k, unknown);
                loops.addTripled(0, a.rows, lines.data, lines.index(j, 0), head, tail, sums, sums.length / 3);
            }
        }
    }
}
