package io.dyad.internal.cpu;

import static io.dyad.internal.run.Scratch.ALIGNED;

import io.dyad.internal.run.Progress;
import io.dyad.internal.run.Scratch;
import io.dyad.spi.Primitives;

/** Triangular solves in place: at matrix-product speed for many right sides, in one pass over the triangle for one. */
public final class Substitution {
    /** With fewer right sides than this, a pass over the triangle for each is faster than tiles. */
    private static final int TILED_SIDES = 3;

    /** Rows of the triangle that the one-vector solve reads side by side. */
    private static final int BAND = 8;

    private Substitution() {}

    /** Overwrites the n×sides matrix X with T⁻¹X. */
    public static void solve(
            Scratch scratch,
            Triangle triangle,
            int n,
            double[] t,
            int tAt,
            int tStride,
            int sides,
            double[] x,
            int xAt,
            int xStride) {
        if (sides >= TILED_SIDES) {
            solveTiled(scratch, triangle, n, t, tAt, tStride, sides, x, xAt, xStride);
        } else if (sides == 1 && xStride == 1) {
            solveVector(scratch.primitives(), triangle, n, 0, n, t, tAt, tStride, x, xAt);
        } else {
            double[] column = scratch.columns(n);
            for (int j = 0; j < sides; j++) {
                scratch.primitives().transpose(n, 1, x, xAt + j, xStride, column, ALIGNED, n);
                solveVector(scratch.primitives(), triangle, n, 0, n, t, tAt, tStride, column, ALIGNED);
                scratch.primitives().transpose(1, n, column, ALIGNED, n, x, xAt + j, xStride);
            }
        }
    }

    /** As {@link #solve}, but a column's bits do not depend on how many columns are solved with it. */
    public static void solveTiled(
            Scratch scratch,
            Triangle triangle,
            int n,
            double[] t,
            int tAt,
            int tStride,
            int sides,
            double[] x,
            int xAt,
            int xStride) {
        int depth = scratch.blocking.depth();
        for (int done = 0; done < n; done += depth) {
            int size = Math.min(depth, n - done);
            int first = triangle.forward ? done : n - done - size;
            eliminate(
                    scratch,
                    triangle,
                    size,
                    n - done - size,
                    t,
                    tAt + first * (tStride + 1),
                    tStride,
                    sides,
                    x,
                    xAt + first * xStride,
                    xStride);
            if (done > 0) {
                Progress.checkInterrupt();
            }
        }
    }

    /**
     * One block step, of a solve or of LU: solves {@code size} rows of X with the diagonal block at {@code tAt}, and
     * subtracts them from the {@code others} rows that substitution reaches later. The solve happens in the packed
     * block that the product then uses, so nothing is packed twice.
     */
    static void eliminate(
            Scratch scratch,
            Triangle triangle,
            int size,
            int others,
            double[] t,
            int tAt,
            int tStride,
            int columns,
            double[] x,
            int xAt,
            int xStride) {
        int rowStep = triangle.transposed ? 1 : tStride;
        int columnStep = triangle.transposed ? tStride : 1;
        int toOthers = triangle.forward ? size : -others;
        int chunk = scratch.blocking.packedColumns();
        for (int j = 0; j < columns; j += chunk) {
            int width = Math.min(chunk, columns - j);
            Product.pack(scratch, size, width, x, xAt + j, xStride, 1);
            if (triangle.transposed) {
                scratch.primitives().transpose(size, size, t, tAt, tStride, scratch.fixed(), scratch.turnedAt, size);
                solvePacked(scratch, triangle, size, scratch.fixed(), scratch.turnedAt, size, width);
            } else {
                solvePacked(scratch, triangle, size, t, tAt, tStride, width);
            }
            Product.unpack(scratch, size, width, x, xAt + j, xStride);
            Product.subtractPacked(
                    scratch,
                    others,
                    width,
                    size,
                    t,
                    tAt + toOthers * rowStep,
                    rowStep,
                    columnStep,
                    x,
                    xAt + toOthers * xStride + j,
                    xStride);
        }
    }

    private static void solvePacked(
            Scratch scratch, Triangle triangle, int size, double[] t, int tAt, int tStride, int columns) {
        Primitives primitives = scratch.primitives();
        double[] packed = scratch.fixed();
        int tileRows = scratch.blocking.tileRows();
        int strip = scratch.blocking.tileColumns();
        int padded = Product.roundUp(columns, scratch.blocking.lanes());
        int direction = triangle.forward ? 1 : -1;
        for (int done = 0; done < size; done += tileRows) {
            int rows = Math.min(tileRows, size - done);
            int top = triangle.forward ? done : size - done - rows;
            int solved = triangle.forward ? 0 : size - done;
            int first = triangle.forward ? top : top + rows - 1;
            for (int j = 0; j < padded; j += strip) {
                int width = Math.min(strip, padded - j);
                int x = scratch.packedAt + j * size;
                if (done > 0) {
                    primitives.subtractTile(
                            rows,
                            width,
                            done,
                            t,
                            tAt + top * tStride + solved,
                            tStride,
                            packed,
                            x + solved * strip,
                            strip,
                            packed,
                            x + top * strip,
                            strip);
                }
                primitives.substituteTile(
                        rows,
                        width,
                        t,
                        tAt + first * (tStride + 1),
                        direction * tStride,
                        direction,
                        triangle.unit,
                        packed,
                        x + first * strip,
                        direction * strip);
            }
        }
    }

    /** Takes the substitution steps {@code from} up to {@code to}, of n in all, on one vector. */
    public static void solveVector(
            Primitives primitives,
            Triangle triangle,
            int n,
            int from,
            int to,
            double[] t,
            int tAt,
            int tStride,
            double[] x,
            int xAt) {
        for (int done = from; done < to; done += BAND) {
            int rows = Math.min(BAND, to - done);
            int top = triangle.forward ? done : n - done - rows;
            int band = tAt + top * tStride;
            if (!triangle.transposed) {
                int solved = triangle.forward ? 0 : n - done;
                primitives.subtractDots(done, rows, t, band + solved, tStride, x, xAt + solved, x, xAt + top);
            }
            solveBand(primitives, triangle, rows, t, band + top, tStride, x, xAt + top);
            if (triangle.transposed) {
                int later = triangle.forward ? top + rows : 0;
                primitives.subtractCombination(
                        n - done - rows, rows, x, xAt + top, 1, t, band + later, tStride, x, xAt + later);
            }
        }
    }

    private static void solveBand(
            Primitives primitives, Triangle triangle, int rows, double[] t, int tAt, int tStride, double[] x, int xAt) {
        int direction = triangle.forward ? 1 : -1;
        int rowStep = direction * (triangle.transposed ? 1 : tStride);
        int columnStep = direction * (triangle.transposed ? tStride : 1);
        int corner = triangle.forward ? tAt : tAt + (rows - 1) * (tStride + 1);
        int first = triangle.forward ? xAt : xAt + rows - 1;
        for (int i = 0; i < rows; i++) {
            int row = corner + i * rowStep;
            double value = x[first + i * direction];
            for (int k = 0; k < i; k++) {
                value = primitives.multiplyAdd(-t[row + k * columnStep], x[first + k * direction], value);
            }
            x[first + i * direction] = triangle.unit ? value : value / t[row + i * columnStep];
        }
    }
}
