package io.dyad.tornado.internal;

import static io.dyad.tornado.internal.Groups.flag;

import uk.ac.manchester.tornado.api.KernelContext;
import uk.ac.manchester.tornado.api.math.TornadoMath;
import uk.ac.manchester.tornado.api.types.arrays.DoubleArray;
import uk.ac.manchester.tornado.api.types.arrays.IntArray;

/** The block steps of LU and of solves. */
public final class BlockedKernels {
    private BlockedKernels() {}

    public static void swapRows(KernelContext context, DoubleArray x, IntArray p, IntArray turn) {
        int due = Tickets.admit(context, p, turn);
        int group = Tickets.group(context, p, due);
        int count = due * p.get(0);
        int width = Groups.divisor(due * p.get(1));
        int at = due * p.get(2);
        int pivots = due * p.get(3);
        int n = due * p.get(4);
        int direction = due * p.get(5);
        int thread = group * 64 + context.localIdx;
        int member = thread / width;
        int column = at + member * n * width + thread % width;
        for (int s = 0; s < flag(member < count) * n; s++) {
            int k = direction > 0 ? s : n - 1 - s;
            Groups.exchange(x, column + k * width, column + width * (int) x.get(pivots + member * n + k));
        }
    }

    /** A thread's column is in its registers, and turns by one place at each step, as a row does in {@link SmallKernels}. */
    public static void solveTriangle(KernelContext context, DoubleArray x, IntArray p, IntArray turn) {
        int due = Tickets.admit(context, p, turn);
        int group = Tickets.group(context, p, due);
        int order = due * p.get(0);
        int columns = due * p.get(1);
        int tSize = due * p.get(3);
        int tRowStep = due * p.get(4);
        int tColumnStep = due * p.get(5);
        int unit = due * p.get(6);
        int xSize = due * p.get(8);
        int xStride = due * p.get(9);
        int depth = due * p.get(10);
        int pivots = due * p.get(11);
        int steps = due * p.get(12);
        int top = due * p.get(13);
        int earlier = due * p.get(14);
        double[] block = context.allocateDoubleLocalArray(32 * 33);
        int[] swaps = context.allocateIntLocalArray(128);
        int[] origins = context.allocateIntLocalArray(128);
        int t = context.localIdx;
        int perMember = Groups.divisor((earlier + columns + 127) / 128);
        int member = group / perMember;
        int j = group % perMember * 128 + t - earlier;
        int corner = due * p.get(2) + member * tSize;
        int column = due * p.get(7) + member * xSize + j - flag(j < 0) * (order + depth);
        int rows = flag(j < columns) * order;

        // Where the swaps' rows come from: first the triangle's own, and then those that they displace, which were its
        // own.
        swaps[t] = t;
        if (t < flag(steps > 0) * order) {
            swaps[t] = (int) x.get(pivots + member * steps + top + t) - top;
        }
        context.localBarrier();
        int origin = t + flag(t >= 32) * (swaps[t % 32] - t);
        for (int k = flag(t < 64) * order - 1; k >= 0; k--) origin = Groups.relabel(origin, k, swaps[k]);
        origins[t] = origin;
        context.localBarrier();
        double[] r = new double[32];
        for (int i = 0; i < 32; i++) {
            r[i] = 0;
            if (i < rows) {
                r[i] = x.get(column + origins[i] * xStride);
            }
        }
        for (int k = 0; k < rows; k++) {
            if (swaps[k] >= order) {
                x.set(column + swaps[k] * xStride, x.get(column + origins[32 + k] * xStride));
            }
        }

        // Each column of the factors lies in a line of the block. Those of the triangle start at the diagonal.
        int byRows = flag(tColumnStep == 1) + flag(tColumnStep == -1);
        for (int first = -depth; first <= 0; first += 32) {
            for (int q = t / 32; q < 32; q += 4) {
                int i = byRows * q + (1 - byRows) * (t % 32);
                int k = byRows * (t % 32) + (1 - byRows) * q;
                int place = i - flag(first == 0) * k;
                block[k * 33 + (place & 31)] = 0;
                if (flag(i < order) * flag(place >= 0) * flag(j - t + 128 > 0) > 0) {
                    block[k * 33 + place] = x.get(corner + i * tRowStep + (first + k) * tColumnStep);
                }
            }
            context.localBarrier();
            for (int k = 0; k < flag(first < 0) * flag(j >= 0) * flag(j < columns) * 32; k++) {
                double solved = x.get(column + (first + k) * xStride);
                for (int i = 0; i < 32; i++) r[i] -= block[k * 33 + i] * solved;
            }
            context.localBarrier();
        }
        for (int k = 0; k < rows; k++) {
            double solved = r[0] / (unit == 1 ? 1 : block[k * 33]);
            x.set(column + k * xStride, solved);
            for (int i = 1; i < 32; i++) r[i - 1] = r[i] - (j < 0 ? 0 : block[k * 33 + i] * solved);
        }
    }

    /** A thread holds four rows by four columns, 16 apart, so that neighbours read and write neighbouring columns. */
    public static void updateTile(KernelContext context, DoubleArray x, IntArray p, IntArray turn) {
        int due = Tickets.admit(context, p, turn);
        int group = Tickets.group(context, p, due);
        int rows = due * p.get(0);
        int columns = due * p.get(1);
        int depth = due * p.get(2);
        int aSize = due * p.get(4);
        int aRowStep = due * p.get(5);
        int aColumnStep = due * p.get(6);
        int xSize = due * p.get(9);
        int xStride = due * p.get(10);
        double[] left = context.allocateDoubleLocalArray(64 * 17);
        double[] right = context.allocateDoubleLocalArray(16 * 64);
        int t = context.localIdx;
        int across = Groups.divisor((columns + 63) / 64);
        int perMember = Groups.divisor((rows + 63) / 64 * across);
        int member = group / perMember;
        int down = t / 16;
        int along = t % 16;
        int i = group % perMember / across * 64 + down;
        int j = group % across * 64 + along;
        int a = due * p.get(3) + member * aSize;
        int b = due * p.get(7) + member * xSize;
        int c = due * p.get(8) + member * xSize + i * xStride + j;
        int inside = j < columns ? 16 : 0;
        double s00 = 0, s01 = 0, s02 = 0, s03 = 0;
        double s10 = 0, s11 = 0, s12 = 0, s13 = 0;
        double s20 = 0, s21 = 0, s22 = 0, s23 = 0;
        double s30 = 0, s31 = 0, s32 = 0, s33 = 0;
        for (int first = 0; first < depth; first += 16) {
            for (int q = 0; q < 64; q += 16) {
                left[(down + q) * 17 + along] = 0;
                right[down * 64 + along + q] = 0;
                if (flag(i + q < rows) * flag(first + along < depth) > 0) {
                    left[(down + q) * 17 + along] = x.get(a + (i + q) * aRowStep + (first + along) * aColumnStep);
                }
                if (flag(j + q < columns) * flag(first + down < depth) > 0) {
                    right[down * 64 + along + q] = x.get(b + (first + down) * xStride + j + q);
                }
            }
            context.localBarrier();
            int terms = TornadoMath.min(inside, depth - first);
            for (int k = 0; k < terms; k++) {
                double r0 = right[k * 64 + along];
                double r1 = right[k * 64 + along + 16];
                double r2 = right[k * 64 + along + 32];
                double r3 = right[k * 64 + along + 48];
                double l0 = left[down * 17 + k];
                s00 += l0 * r0;
                s01 += l0 * r1;
                s02 += l0 * r2;
                s03 += l0 * r3;
                double l1 = left[(down + 16) * 17 + k];
                s10 += l1 * r0;
                s11 += l1 * r1;
                s12 += l1 * r2;
                s13 += l1 * r3;
                double l2 = left[(down + 32) * 17 + k];
                s20 += l2 * r0;
                s21 += l2 * r1;
                s22 += l2 * r2;
                s23 += l2 * r3;
                double l3 = left[(down + 48) * 17 + k];
                s30 += l3 * r0;
                s31 += l3 * r1;
                s32 += l3 * r2;
                s33 += l3 * r3;
            }
            context.localBarrier();
        }
        subtractRow(x, c, i < rows ? columns - j : 0, s00, s01, s02, s03);
        subtractRow(x, c + 16 * xStride, i + 16 < rows ? columns - j : 0, s10, s11, s12, s13);
        subtractRow(x, c + 32 * xStride, i + 32 < rows ? columns - j : 0, s20, s21, s22, s23);
        subtractRow(x, c + 48 * xStride, i + 48 < rows ? columns - j : 0, s30, s31, s32, s33);
    }

    private static void subtractRow(DoubleArray x, int at, int room, double s0, double s1, double s2, double s3) {
        if (room > 0) {
            x.set(at, x.get(at) - s0);
        }
        if (room > 16) {
            x.set(at + 16, x.get(at + 16) - s1);
        }
        if (room > 32) {
            x.set(at + 32, x.get(at + 32) - s2);
        }
        if (room > 48) {
            x.set(at + 48, x.get(at + 48) - s3);
        }
    }
}
