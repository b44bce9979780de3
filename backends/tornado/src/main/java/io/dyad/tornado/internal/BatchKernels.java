package io.dyad.tornado.internal;

import static io.dyad.tornado.internal.Groups.flag;

import io.dyad.device.internal.Kernel;
import uk.ac.manchester.tornado.api.KernelContext;
import uk.ac.manchester.tornado.api.math.TornadoMath;
import uk.ac.manchester.tornado.api.types.arrays.DoubleArray;
import uk.ac.manchester.tornado.api.types.arrays.IntArray;

/** The layout and the statuses of members that are too large for {@link SmallKernels}. */
public final class BatchKernels {
    private BatchKernels() {}

    private static int parts(int size) {
        return (size + Kernel.PART - 1) / Kernel.PART;
    }

    /** A member's measure, from those of its parts. */
    private static double gather(DoubleArray x, int measures, int member, int size) {
        double largest = 0;
        double poison = 0;
        for (int k = member * parts(size); k < (member + 1) * parts(size); k++) {
            largest = TornadoMath.max(largest, x.get(measures + k));
            poison += x.get(measures + k) * 0.0;
        }
        return largest + poison;
    }

    /** How many of a pass's steps come before one of the judge's. */
    private static int within(int step, int passStart, int steps) {
        return TornadoMath.max(0, TornadoMath.min(step - passStart, steps));
    }

    /** In place, a group exchanges a tile with its mirror image. */
    public static void transpose(KernelContext context, DoubleArray x, IntArray p, IntArray turn) {
        int due = Tickets.admit(context, p, turn);
        int group = Tickets.group(context, p, due);
        int rows = due * p.get(0);
        int columns = due * p.get(1);
        double[] tile = context.allocateDoubleLocalArray(16 * 17);
        double[] mirror = context.allocateDoubleLocalArray(16 * 17);
        int down = context.localIdx / 16;
        int along = context.localIdx % 16;
        int across = Groups.divisor((columns + 15) / 16);
        int perMember = Groups.divisor((rows + 15) / 16 * across);
        int member = group / perMember;
        int top = group % perMember / across * 16;
        int edge = group % across * 16;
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
        int group = Tickets.group(context, p, due);
        int size = due * p.get(0);
        int a = due * p.get(1);
        int results = due * p.get(2);
        double[] partial = context.allocateDoubleLocalArray(64);
        int t = context.localIdx;
        int parts = Groups.divisor(parts(size));
        int member = group / parts;
        int first = group % parts * Kernel.PART;
        double largest = 0;
        double poison = 0;
        for (int k = first + t; k < TornadoMath.min(size, first + Kernel.PART); k += 64) {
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
            x.set(results + group, largest + poison);
        }
    }

    /** The stages of {@code FirstLook}. The probe has no steps unless the pivots leave the member open. */
    public static void judge(KernelContext context, DoubleArray x, IntArray p, IntArray turn) {
        int due = Tickets.admit(context, p, turn);
        int group = Tickets.group(context, p, due);
        int n = due * p.get(0);
        int member = due * group;
        int lu = due * p.get(1) + member * n * n;
        int statuses = due * p.get(2);
        int rule = due * p.get(3);
        int scales = due * p.get(4) + member * 4 * n;
        int from = due * p.get(6);
        int to = due * p.get(7);
        int owns = scales + n;
        int terms = owns + n;
        int sums = terms + n;
        int[] doubts = context.allocateIntLocalArray(64);
        int t = context.localIdx;
        double largest = gather(x, due * p.get(5), member, n * n);
        double most = x.get(rule + Groups.MOST_MAGNIFIED);
        double tolerance = x.get(rule + Groups.ABSOLUTE) + x.get(rule + Groups.RELATIVE) * largest;
        double floor = x.get(rule + Groups.FLOOR);
        double harmful = x.get(rule + Groups.HARMFUL) * largest;
        int staged = flag(most > 0);
        int status = (1 - Groups.finite(largest)) * Groups.NON_FINITE;
        int aboveFloor = status;
        for (int k = 0; k < n * flag(t == 0); k++) {
            double pivot = x.get(lu + k * (n + 1));
            status = Groups.judgePivot(status, pivot, tolerance);
            aboveFloor = Groups.judgePivot(aboveFloor, pivot, floor * largest);
        }
        int open = staged * flag(status == Groups.SINGULAR) * flag(aboveFloor == Groups.OK);
        status *= 1 - open;
        doubts[t] = open;
        int doubt = 0;
        if (t < flag(from > 0)) {
            doubt = (int) x.get(statuses + member);
        }
        for (int j = within(from, 0, n) + t; j < within(to, 0, n) * staged; j += 64) {
            double size = 0;
            for (int k = 0; k <= j; k++) size = TornadoMath.max(size, TornadoMath.abs(x.get(lu + k * n + j)));
            doubt += flag(size > harmful);
            x.set(scales + j, 1 / size);
        }
        context.localBarrier();
        context.globalBarrier();
        int steps = doubts[0] * n;
        for (int i = within(from, n, steps) + t; i < within(to, n, steps); i += 64) {
            double own = 0;
            for (int j = i; j < n; j++) own += TornadoMath.abs(x.get(lu + i * n + j)) * x.get(scales + j);
            x.set(owns + i, own);
        }
        context.localBarrier();
        context.globalBarrier();
        for (int i = within(from, 2 * n, steps) + t; i < within(to, 2 * n, steps); i += 64) {
            double sum = most * floor + x.get(owns + i);
            for (int k = 0; k < i; k++) sum += TornadoMath.abs(x.get(lu + i * n + k)) * x.get(owns + k);
            x.set(terms + i, sum);
            x.set(sums + i, 0);
        }
        context.globalBarrier();
        for (int k = within(from, 3 * n, steps); k < within(to, 3 * n, steps); k++) {
            double y = Groups.away(x.get(sums + k), x.get(terms + k));
            for (int i = k + 1 + t; i < n; i += 64) x.set(sums + i, x.get(sums + i) - x.get(lu + i * n + k) * y);
            context.globalBarrier();
        }
        for (int i = t; i < flag(from < 4 * n) * flag(to >= 4 * n) * steps; i += 64) {
            x.set(terms + i, x.get(terms + i) + TornadoMath.abs(x.get(sums + i)));
            x.set(sums + i, 0);
        }
        context.globalBarrier();
        for (int k = n - 1 - within(from, 4 * n, steps); k >= n - within(to, 4 * n, steps); k--) {
            double z = Groups.away(x.get(sums + k), x.get(terms + k)) / x.get(lu + k * (n + 1));
            doubt += 1 - Groups.isUnder(z, most * x.get(scales + k));
            for (int i = t; i < k; i += 64) x.set(sums + i, x.get(sums + i) - x.get(lu + i * n + k) * z);
            context.globalBarrier();
        }
        doubts[t] = doubt;
        context.localBarrier();
        if (t < due) {
            for (int k = 1; k < 64; k++) doubt += doubts[k];
            x.set(statuses + member, status + flag(status == Groups.OK) * flag(doubt > 0) * Groups.SINGULAR);
        }
    }

    /** Substitution skips no term, so an entry of X that is not finite spoils the first in its column. */
    public static void settle(KernelContext context, DoubleArray x, IntArray p, IntArray turn) {
        int due = Tickets.admit(context, p, turn);
        int group = Tickets.group(context, p, due);
        int n = due * p.get(0);
        int sides = due * p.get(1);
        int statuses = due * p.get(3);
        int measures = due * p.get(4);
        double[] partial = context.allocateDoubleLocalArray(64);
        int t = context.localIdx;
        int member = group;
        int answer = due * p.get(2) + member * n * sides;
        double poison = 0;
        for (int j = t; j < sides; j += 64) poison += x.get(answer + j) * 0.0;
        partial[t] = poison;
        context.localBarrier();
        context.globalBarrier();
        if (t < due) {
            for (int k = 1; k < 64; k++) poison += partial[k];
            int status = (int) x.get(statuses + member);
            if (flag(status == Groups.OK) * Groups.finite(poison) == 0) {
                x.set(answer, Groups.mark(status, Groups.finite(gather(x, measures, member, n * sides))));
            }
        }
    }
}
