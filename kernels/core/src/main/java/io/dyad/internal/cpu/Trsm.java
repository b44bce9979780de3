// Also compiled for floats, by FloatTwins.
package io.dyad.internal.cpu;

import static io.dyad.internal.run.Scratch.ALIGNED;

import io.dyad.internal.run.Progress;
import io.dyad.internal.run.Scratch;
import io.dyad.internal.run.View;
import io.dyad.spi.Blocking;
import io.dyad.spi.Primitives;
import java.util.Arrays;

/** Triangular solves with many right sides, in place (trsm), at the speed of a matrix product. */
public final class Trsm {
    /** With fewer right sides than this, a pass over the triangle for each is faster than tiles. */
    private static final int TILED_SIDES = 3;

    /** Up to this size, right sides are worth a copy that fills their last vector. */
    private static final int PADDED_SIDES = 64;

    private static final int PADDED_ROWS = 4096;

    /** Up to this order, a triangle is solved whole: packing for the tile would cost more than it saves. */
    private static final int UNTILED_ORDER = 16;

    /** The most columns of a block step in a band. Its blocks reach so far outside the band, and waste their work there. */
    static final int BAND_BLOCK = 32;

    private Trsm() {}

    /**
     * How many right sides make one task. A narrow last task is solved in another way, so this follows neither the thread count
     * nor the caches, which would change the bits.
     */
    public static int sidesPerTask(Blocking blocking) {
        return blocking.lanes() >= 8 ? blocking.depth() : (blocking.depth() + 1) / 2;
    }

    /** Overwrites X with T⁻¹X, where T is a triangle of the square, packed factors. */
    public static void solve(Scratch scratch, Triangle triangle, View lu, View x) {
        solve(scratch, triangle, lu, x.rows(), x);
    }

    /** The same for one that has only {@code reach} diagonals beside the main one. */
    public static void solve(Scratch scratch, Triangle triangle, View lu, int reach, View x) {
        Primitives primitives = scratch.primitives();
        int n = x.rows();
        if (x.columns() >= TILED_SIDES) {
            int padded = Gemm.roundUp(x.columns(), scratch.blocking.lanes());
            if (padded > x.columns() && padded <= PADDED_SIDES && n <= PADDED_ROWS) {
                solvePadded(scratch, triangle, lu, reach, x, padded);
            } else {
                solveTiled(scratch, triangle, lu, reach, x);
            }
        } else if (x.columns() == 1 && x.rowStep() == 1) {
            Trsv.solve(primitives, triangle, lu, reach, 0, n, x.data(), x.at(0, 0));
        } else {
            double[] columns = scratch.columns(n * x.columns());
            primitives.transpose(n, x.columns(), x.data(), x.at(0, 0), x.rowStep(), columns, ALIGNED, n);
            // The sides share each band of the triangle while it is in the cache.
            for (int done = 0; done < n; done += Trsv.BAND) {
                for (int j = 0; j < x.columns(); j++) {
                    Trsv.solve(
                            primitives,
                            triangle,
                            lu,
                            reach,
                            done,
                            Math.min(n, done + Trsv.BAND),
                            columns,
                            ALIGNED + j * n);
                }
            }
            primitives.transpose(x.columns(), n, columns, ALIGNED, n, x.data(), x.at(0, 0), x.rowStep());
        }
    }

    private static void solvePadded(Scratch scratch, Triangle triangle, View lu, int reach, View x, int padded) {
        int mark = scratch.views.mark();
        double[] room = scratch.columns(x.rows() * padded);
        Arrays.fill(room, ALIGNED, ALIGNED + x.rows() * padded, 0);
        View wide = scratch.views.of(x.rows(), padded, room, ALIGNED, padded);
        View copy = wide.columns(0, x.columns());
        x.copyTo(scratch.primitives(), copy);
        solveTiled(scratch, triangle, lu, reach, wide);
        copy.copyTo(scratch.primitives(), x);
        scratch.views.release(mark);
    }

    /** As {@link #solve}, but a column's bits do not depend on how many columns are solved with it. */
    static void solveTiled(Scratch scratch, Triangle triangle, View lu, int reach, View x) {
        int n = x.rows();
        if (n <= UNTILED_ORDER) {
            solveBand(scratch.primitives(), triangle, triangle.transposed, lu, x);
            return;
        }
        int mark = scratch.views.mark();
        int depth = reach >= n - 1 ? scratch.blocking.depth() : Math.min(BAND_BLOCK, scratch.blocking.depth());
        for (int done = 0; done < n; done += depth) {
            int size = Math.min(depth, n - done);
            int rows = size + Math.min(reach, n - done - size);
            int top = triangle.forward ? done : n - done - rows;
            int first = triangle.forward ? done : n - done - size;
            View t = triangle.transposed ? lu.transposed() : lu;
            eliminate(scratch, triangle, t.block(top, first, rows, size), x.rows(top, top + rows));
            scratch.views.release(mark);
            if (done >= scratch.blocking.depth()) {
                Progress.checkInterrupt();
            }
        }
    }

    /**
     * One block step, of a solve or of LU: X₁ = T₁⁻¹X₁, and then X₂ −= T₂X₁. The square triangle T₁ is the top of {@code t} in
     * forward substitution and its bottom otherwise, T₂ is the rest, and X is split likewise.
     */
    static void eliminate(Scratch scratch, Triangle triangle, View t, View x) {
        int mark = scratch.views.mark();
        int size = t.columns();
        int others = t.rows() - size;
        int first = triangle.forward ? 0 : others;
        int second = triangle.forward ? size : 0;
        int chunk = PackedGemm.mostColumns(scratch.blocking, size);
        for (int j = 0; j < x.columns(); j += chunk) {
            int width = Math.min(chunk, x.columns() - j);
            View t1 = t.rows(first, first + size);
            solveAndPack(
                    scratch,
                    triangle,
                    t1.isRowMajor() ? t1 : PackedGemm.packLeft(scratch, t1),
                    x.block(first, j, size, width));
            PackedGemm.subtract(scratch, size, 0, x.block(second, j, others, width), t.rows(second, second + others));
            scratch.views.release(mark);
        }
    }

    /** Solves a tile's rows at a time, and packs them for the products that follow while they are in the cache. */
    static void solveAndPack(Scratch scratch, Triangle triangle, View t, View x) {
        int mark = scratch.views.mark();
        int size = t.rows();
        int tileRows = scratch.blocking.tileRows();
        // The short band goes first, where it needs no tile.
        for (int done = 0, rows = (size - 1) % tileRows + 1; done < size; done += rows, rows = tileRows) {
            int top = triangle.forward ? done : size - done - rows;
            int solved = triangle.forward ? 0 : size - done;
            View band = x.rows(top, top + rows);
            if (done > 0) {
                PackedGemm.subtract(scratch, size, solved, band, t.block(top, solved, rows, done));
            }
            solveBand(scratch.primitives(), triangle, false, t.block(top, top, rows, rows), band);
            Subnormals.avoid(scratch, band);
            PackedGemm.pack(scratch, size, top, band);
            scratch.views.release(mark);
        }
    }

    private static void solveBand(Primitives primitives, Triangle triangle, boolean transposed, View t, View x) {
        int direction = triangle.forward ? 1 : -1;
        int first = triangle.forward ? 0 : x.rows() - 1;
        primitives.substituteRows(
                x.rows(),
                x.columns(),
                t.data(),
                t.at(first, first),
                direction * (transposed ? 1 : t.rowStep()),
                direction * (transposed ? t.rowStep() : 1),
                triangle.unit,
                x.data(),
                x.at(first, 0),
                direction * x.rowStep());
    }
}
