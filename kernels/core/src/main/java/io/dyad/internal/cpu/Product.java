package io.dyad.internal.cpu;

import static io.dyad.internal.run.Scratch.TURNED_TILES;

import io.dyad.internal.run.Scratch;
import io.dyad.spi.Blocking;
import io.dyad.spi.Primitives;
import java.util.Arrays;

/**
 * C −= A·B, in register tiles.
 *
 * <p>C is row-major, so vectors run along its rows. B is packed into strips one tile wide, which stay in the level-2
 * cache. A is only ever broadcast, one entry at a time, so it is read where it lies: a tile's rows of it stay in the
 * level-1 cache while the strips pass. A and B may have either step equal to one.
 */
public final class Product {
    private Product() {}

    public static void subtract(
            Scratch scratch,
            int m,
            int n,
            int k,
            double[] a,
            int aAt,
            int aRowStep,
            int aColumnStep,
            double[] b,
            int bAt,
            int bRowStep,
            int bColumnStep,
            double[] c,
            int cAt,
            int cStride) {
        Blocking blocking = scratch.blocking;
        for (int j = 0; j < n; j += blocking.packedColumns()) {
            int width = Math.min(blocking.packedColumns(), n - j);
            for (int t = 0; t < k; t += blocking.depth()) {
                int depth = Math.min(blocking.depth(), k - t);
                pack(scratch, depth, width, b, bAt + t * bRowStep + j * bColumnStep, bRowStep, bColumnStep);
                subtractPacked(
                        scratch, m, width, depth, a, aAt + t * aColumnStep, aRowStep, aColumnStep, c, cAt + j, cStride);
            }
        }
    }

    /** Packs a depth×n block into strips, filling the last vector of each row with zeros. */
    static void pack(Scratch scratch, int depth, int n, double[] b, int at, int rowStep, int columnStep) {
        Primitives primitives = scratch.primitives();
        double[] packed = scratch.fixed();
        int strip = scratch.blocking.tileColumns();
        for (int j = 0; j < n; j += strip) {
            int width = Math.min(strip, n - j);
            int to = scratch.packedAt + j * depth;
            if (columnStep == 1) {
                primitives.copy(depth, width, b, at + j, rowStep, packed, to, strip);
            } else {
                primitives.transpose(width, depth, b, at + j * columnStep, columnStep, packed, to, strip);
            }
            int padded = roundUp(width, scratch.blocking.lanes());
            for (int t = 0; padded > width && t < depth; t++) {
                Arrays.fill(packed, to + t * strip + width, to + t * strip + padded, 0);
            }
        }
    }

    static void unpack(Scratch scratch, int depth, int n, double[] b, int at, int stride) {
        int strip = scratch.blocking.tileColumns();
        for (int j = 0; j < n; j += strip) {
            scratch.primitives()
                    .copy(
                            depth,
                            Math.min(strip, n - j),
                            scratch.fixed(),
                            scratch.packedAt + j * depth,
                            strip,
                            b,
                            at + j,
                            stride);
        }
    }

    /** C −= A·B, where B is the block that was packed last. */
    static void subtractPacked(
            Scratch scratch,
            int m,
            int n,
            int depth,
            double[] a,
            int aAt,
            int aRowStep,
            int aColumnStep,
            double[] c,
            int cAt,
            int cStride) {
        if (aColumnStep == 1) {
            subtractRows(scratch, m, n, depth, a, aAt, aRowStep, c, cAt, cStride);
            return;
        }
        double[] turned = scratch.fixed();
        int band = TURNED_TILES * scratch.blocking.tileRows();
        for (int i = 0; i < m; i += band) {
            int rows = Math.min(band, m - i);
            scratch.primitives().transpose(depth, rows, a, aAt + i, aColumnStep, turned, scratch.turnedAt, depth);
            subtractRows(scratch, rows, n, depth, turned, scratch.turnedAt, depth, c, cAt + i * cStride, cStride);
        }
    }

    private static void subtractRows(
            Scratch scratch,
            int m,
            int n,
            int depth,
            double[] a,
            int aAt,
            int aStride,
            double[] c,
            int cAt,
            int cStride) {
        Primitives primitives = scratch.primitives();
        double[] packed = scratch.fixed();
        int tileRows = scratch.blocking.tileRows();
        int strip = scratch.blocking.tileColumns();
        int lanes = scratch.blocking.lanes();
        int whole = n - n % lanes;
        int edgeOfB = scratch.packedAt + (whole - whole % strip) * depth + whole % strip;
        for (int i = 0; i < m; i += tileRows) {
            int rows = Math.min(tileRows, m - i);
            int left = aAt + i * aStride;
            int target = cAt + i * cStride;
            for (int j = 0; j < whole; j += strip) {
                primitives.subtractTile(
                        rows,
                        Math.min(strip, whole - j),
                        depth,
                        a,
                        left,
                        aStride,
                        packed,
                        scratch.packedAt + j * depth,
                        strip,
                        c,
                        target + j,
                        cStride);
            }
            if (whole < n) {
                // Masked stores are not compiled to single instructions on every JDK, so the edge goes through a copy.
                primitives.copy(rows, n - whole, c, target + whole, cStride, packed, scratch.edgeAt, lanes);
                primitives.subtractTile(
                        rows, lanes, depth, a, left, aStride, packed, edgeOfB, strip, packed, scratch.edgeAt, lanes);
                primitives.copy(rows, n - whole, packed, scratch.edgeAt, lanes, c, target + whole, cStride);
            }
        }
    }

    static int roundUp(int value, int unit) {
        return (value + unit - 1) / unit * unit;
    }
}
