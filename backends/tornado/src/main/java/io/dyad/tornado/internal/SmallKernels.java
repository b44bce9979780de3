package io.dyad.tornado.internal;

import uk.ac.manchester.tornado.api.KernelContext;
import uk.ac.manchester.tornado.api.math.TornadoMath;
import uk.ac.manchester.tornado.api.types.arrays.DoubleArray;
import uk.ac.manchester.tornado.api.types.arrays.IntArray;

/** Small systems in local memory. Global memory is read and written once, by consecutive threads. */
public final class SmallKernels {
    private SmallKernels() {}

    public static void solveSmall(KernelContext context, DoubleArray x, IntArray p, IntArray turn) {
        int due = Tickets.admit(context, p, turn);
        int count = due * p.get(0);
        int n = Groups.divisor(due * p.get(1));
        int perGroup = due * p.get(2);
        int a = due * p.get(3);
        int pivots = due * p.get(4);
        int summary = due * p.get(5);
        int b = due * p.get(6);
        int sides = due * p.get(7);
        int factor = due * p.get(8);
        int keep = due * p.get(9);

        double[] tile = context.allocateDoubleLocalArray(3264);
        double[] column = context.allocateDoubleLocalArray(128);
        int[] swaps = context.allocateIntLocalArray(128);
        int t = context.localIdx;
        int firstMember = context.groupIdx * perGroup;
        int rows = TornadoMath.min(perGroup, count - firstMember) * n;
        // An odd pitch keeps a column's entries in different banks.
        int pitch = n | 1;
        int row = t % n;
        int top = t - row;
        int own = t * pitch;
        // The number of columns that this thread works on: none, if it has no row.
        int width = t < rows ? n : 0;
        int leader = row == 0 ? width : 0;

        for (int k = t; k < rows * n; k += 128) {
            tile[k / n * pitch + k % n] = x.get(a + firstMember * n * n + k);
        }
        if (width * (1 - factor) > 0) {
            swaps[t] = (int) x.get(pivots + firstMember * n + t);
        }
        context.localBarrier();

        // Times zero, an entry that is not finite gives NaN, which the sum carries on.
        double largest = 0;
        double poison = 0;
        for (int j = 0; j < width * factor; j++) {
            largest = TornadoMath.max(largest, TornadoMath.abs(tile[own + j]));
            poison += tile[own + j] * 0.0;
        }
        column[t] = largest + poison;
        context.localBarrier();
        for (int i = 0; i < leader * factor; i++) {
            largest = TornadoMath.max(largest, column[t + i]);
            poison += column[t + i] * 0.0;
        }
        int ownSummary = summary + (firstMember + t / n) * (n + 1);
        if (leader * factor > 0) {
            x.set(ownSummary, largest + poison);
        }

        for (int k = 0; k < n * factor; k++) {
            int best = k;
            for (int i = k + 1; i < leader; i++) {
                best = TornadoMath.abs(tile[(top + i) * pitch + k]) > TornadoMath.abs(tile[(top + best) * pitch + k])
                        ? i
                        : best;
            }
            if (leader > 0) {
                swaps[top + k] = best;
            }
            context.localBarrier();
            if (width > 0) {
                int other = (top + swaps[top + k]) * pitch + row;
                double held = tile[other];
                tile[other] = tile[(top + k) * pitch + row];
                tile[(top + k) * pitch + row] = held;
            }
            context.localBarrier();
            if (TornadoMath.min(row, width) > k) {
                double pivot = tile[(top + k) * pitch + k];
                double multiplier = tile[own + k] / (pivot == 0 ? 1 : pivot);
                tile[own + k] = multiplier;
                for (int j = k + 1; j < n; j++) {
                    tile[own + j] -= multiplier * tile[(top + k) * pitch + j];
                }
            }
            context.localBarrier();
        }

        if (width * factor > 0) {
            x.set(ownSummary + 1 + row, tile[own + row]);
        }
        if (width * keep > 0) {
            x.set(pivots + firstMember * n + t, swaps[t]);
        }
        for (int k = t; k < rows * n * keep; k += 128) {
            x.set(a + firstMember * n * n + k, tile[k / n * pitch + k % n]);
        }

        for (int side = 0; side < sides; side++) {
            int entry = b + (firstMember * n + t) * sides + side;
            context.localBarrier();
            if (width > 0) {
                column[t] = x.get(entry);
            }
            context.localBarrier();
            for (int k = 0; k < leader; k++) {
                double held = column[top + k];
                column[top + k] = column[top + swaps[top + k]];
                column[top + swaps[top + k]] = held;
            }
            for (int k = 0; k < n; k++) {
                context.localBarrier();
                if (TornadoMath.min(row, width) > k) {
                    column[t] -= tile[own + k] * column[top + k];
                }
            }
            for (int k = n - 1; k > 0; k--) {
                context.localBarrier();
                if (row < TornadoMath.min(k, width)) {
                    column[t] -= tile[own + k] * (column[top + k] / tile[(top + k) * pitch + k]);
                }
            }
            if (width > 0) {
                x.set(entry, column[t] / tile[own + row]);
            }
        }
    }
}
