package io.dyad.tornado.internal;

import static io.dyad.tornado.internal.Groups.flag;

import uk.ac.manchester.tornado.api.KernelContext;
import uk.ac.manchester.tornado.api.math.TornadoMath;
import uk.ac.manchester.tornado.api.types.arrays.DoubleArray;
import uk.ac.manchester.tornado.api.types.arrays.IntArray;

/** The layout and the statuses of members that are too large for {@link SmallKernels}. */
public final class BatchKernels {
    private BatchKernels() {}

    /** In place, a group exchanges a tile with its mirror image. */
    public static void transpose(KernelContext context, DoubleArray x, IntArray p, IntArray turn) {
        int due = Tickets.admit(context, p, turn);
        int rows = due * p.get(0);
        int columns = due * p.get(1);
        double[] tile = context.allocateDoubleLocalArray(16 * 17);
        double[] mirror = context.allocateDoubleLocalArray(16 * 17);
        int down = context.localIdx / 16;
        int along = context.localIdx % 16;
        int across = Groups.divisor((columns + 15) / 16);
        int perMember = Groups.divisor((rows + 15) / 16 * across);
        int member = context.groupIdx / perMember;
        int top = context.groupIdx % perMember / across * 16;
        int edge = context.groupIdx % across * 16;
        int from = due * p.get(2) + member * rows * columns;
        int to = due * p.get(3) + member * rows * columns;
        int moves = 1 - flag(from == to) * flag(top > edge);
        int mirrors = flag(from == to) * flag(top < edge);
        int readable = flag(top + along < rows) * flag(edge + down < columns);
        int writable = flag(top + down < rows) * flag(edge + along < columns);
        if (moves * readable > 0) {
            tile[along * 17 + down] = x.get(from + (edge + down) * rows + top + along);
        }
        if (mirrors * writable > 0) {
            mirror[along * 17 + down] = x.get(from + (top + down) * rows + edge + along);
        }
        context.localBarrier();
        context.globalBarrier();
        if (moves * writable > 0) {
            x.set(to + (top + down) * columns + edge + along, tile[down * 17 + along]);
        }
        if (mirrors * readable > 0) {
            x.set(to + (edge + down) * columns + top + along, mirror[down * 17 + along]);
        }
    }

    /** Times zero, an entry that is not finite gives NaN, which the sum carries on. */
    public static void measure(KernelContext context, DoubleArray x, IntArray p, IntArray turn) {
        int due = Tickets.admit(context, p, turn);
        int size = due * p.get(0);
        int a = due * p.get(1);
        int results = due * p.get(2);
        double[] partial = context.allocateDoubleLocalArray(64);
        int t = context.localIdx;
        int member = context.groupIdx;
        double largest = 0;
        double poison = 0;
        for (int k = t; k < size; k += 64) {
            double value = x.get(a + member * size + k);
            largest = TornadoMath.max(largest, TornadoMath.abs(value));
            poison += value * 0.0;
        }
        partial[t] = largest + poison;
        context.localBarrier();
        if (t < due) {
            for (int k = 1; k < 64; k++) {
                largest = TornadoMath.max(largest, partial[k]);
                poison += partial[k] * 0.0;
            }
            x.set(results + member, largest + poison);
        }
    }

    public static void judge(KernelContext context, DoubleArray x, IntArray p, IntArray turn) {
        int due = Tickets.admit(context, p, turn);
        int count = due * p.get(0);
        int n = due * p.get(1);
        int a = due * p.get(2);
        int statuses = due * p.get(3);
        int rule = due * p.get(4);
        int member = context.globalIdx;
        if (member < count) {
            double largest = x.get(statuses + member);
            double tolerance = x.get(rule + 1) + x.get(rule) * largest;
            int status = (1 - Groups.finite(largest)) * Groups.NON_FINITE;
            for (int k = 0; k < n; k++) {
                status = Groups.judgePivot(status, x.get(a + member * n * n + k * (n + 1)), tolerance);
            }
            x.set(statuses + member, status);
        }
    }

    public static void settle(KernelContext context, DoubleArray x, IntArray p, IntArray turn) {
        int due = Tickets.admit(context, p, turn);
        int count = due * p.get(0);
        int size = due * p.get(1);
        int answers = due * p.get(2);
        int statuses = due * p.get(3);
        int measures = due * p.get(4);
        int member = context.globalIdx;
        if (member < count) {
            int status = (int) x.get(statuses + member);
            if (flag(status == Groups.OK) * Groups.finite(x.get(measures + count + member)) == 0) {
                x.set(answers + member * size, Groups.mark(status, Groups.finite(x.get(measures + member))));
            }
        }
    }
}
