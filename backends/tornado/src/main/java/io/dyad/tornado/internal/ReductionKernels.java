package io.dyad.tornado.internal;

import uk.ac.manchester.tornado.api.KernelContext;
import uk.ac.manchester.tornado.api.math.TornadoMath;
import uk.ac.manchester.tornado.api.types.arrays.DoubleArray;
import uk.ac.manchester.tornado.api.types.arrays.IntArray;

/** Rank reduction. The update leaves each row's largest entry behind, so a search reads only columns. */
public final class ReductionKernels {
    private static final int NO_PIVOTING = 0;
    private static final int COMPLETE = 2;

    private static final int STOPPED = 0;
    private static final int FOUND = 1;
    private static final int IN_COLUMN = 2;
    private static final int IN_ALL = 3;

    private ReductionKernels() {}

    public static void choosePivot(KernelContext context, DoubleArray x, IntArray p, IntArray turn) {
        int due = Tickets.admit(context, p, turn);
        int group = Tickets.group(context, p, due);
        int m = due * p.get(0);
        int n = due * p.get(1);
        int swaps = due * p.get(5);
        int maxSteps = due * p.get(6);
        int k = due * p.get(7);
        int rule = due * p.get(8);
        double[] best = context.allocateDoubleLocalArray(256);
        int[] place = context.allocateIntLocalArray(256);
        // The phase, the row and the column. One thread decides, and all follow to the same barriers.
        int[] choice = context.allocateIntLocalArray(3);
        int t = context.localIdx;
        int member = group;
        int a = due * p.get(2) + member * m * n;
        int rowBest = due * p.get(3) + member * m * 2;
        int state = due * p.get(4) + member * 2;
        if (t == 0) {
            choice[0] = ((int) x.get(state) < k ? STOPPED : 1) * (rule == COMPLETE ? IN_ALL : IN_COLUMN);
            choice[1] = k;
            choice[2] = rule == NO_PIVOTING ? k : (int) x.get(rowBest + 2 * k + 1);
        }
        context.localBarrier();
        while (choice[0] > FOUND) {
            int inAll = choice[0] - IN_COLUMN;
            int at = inAll * rowBest + (1 - inAll) * (a + choice[2]);
            int step = inAll * 2 + (1 - inAll) * n;
            int own = Groups.firstLargest(x, at, step, k + t, m);
            place[t] = TornadoMath.min(own, m - 1);
            best[t] = own < m ? TornadoMath.abs(x.get(at + place[t] * step)) : -1;
            for (int span = context.localGroupSizeX / 16; span > 0; span /= 16) {
                context.localBarrier();
                int last = t < span ? 16 * span : 0;
                for (int other = t + span; other < last; other += span) {
                    if (Groups.wins(best[other], place[other], best[t], place[t]) > 0) {
                        best[t] = best[other];
                        place[t] = place[other];
                    }
                }
            }
            context.localBarrier();
            if (t == 0) {
                double found = best[0];
                double largest = x.get(rowBest + 2 * choice[1]);
                double threshold = x.get(state + 1);
                if (rule == NO_PIVOTING) {
                    choice[0] = FOUND - (x.get(a + k * n + k) == 0 ? 1 : 0) * (found > 0 ? 1 : 0);
                } else if (inAll == 1) {
                    choice[0] = found > threshold ? FOUND : STOPPED;
                    choice[1] = place[0];
                    choice[2] = (int) x.get(rowBest + 2 * place[0] + 1);
                } else {
                    int moved = found > largest ? 1 : 0;
                    choice[1] += moved * (place[0] - choice[1]);
                    if (moved * (x.get(rowBest + 2 * choice[1]) > found ? 1 : 0) > 0) {
                        choice[2] = (int) x.get(rowBest + 2 * choice[1] + 1);
                    } else {
                        choice[0] = TornadoMath.max(found, largest) > threshold ? FOUND : IN_ALL;
                    }
                }
            }
            context.localBarrier();
        }
        context.globalBarrier();
        for (int j = t; j < n * choice[0]; j += 256) {
            Groups.exchange(x, a + k * n + j, a + choice[1] * n + j);
        }
        context.globalBarrier();
        for (int i = t; i < m * choice[0]; i += 256) {
            Groups.exchange(x, a + i * n + k, a + i * n + choice[2]);
        }
        if (t < choice[0]) {
            x.set(state, k + 1);
            x.set(swaps + 2 * (member * maxSteps + k), choice[1]);
            x.set(swaps + 2 * (member * maxSteps + k) + 1, choice[2]);
        }
    }

    public static void eliminate(KernelContext context, DoubleArray x, IntArray p, IntArray turn) {
        int due = Tickets.admit(context, p, turn);
        int group = Tickets.group(context, p, due);
        int count = Groups.divisor(due * p.get(0));
        int m = Groups.divisor(due * p.get(1));
        int n = due * p.get(2);
        int a = due * p.get(3);
        int rowBest = due * p.get(4);
        int state = due * p.get(5);
        int k = due * p.get(6);
        double[] best = context.allocateDoubleLocalArray(256);
        int[] place = context.allocateIntLocalArray(256);
        int t = context.localIdx;
        int line = group * 16 + t / 16;
        int member = TornadoMath.min(line / m, count - 1);
        int own = a + line * n;
        int top = a + (member * m + k) * n;
        int end = n
                * (line < count * m ? 1 : 0)
                * (TornadoMath.min(line % m, (int) x.get(state + 2 * member)) > k ? 1 : 0);
        int updating = k < 0 ? 0 : end;
        double multiplier = 0;
        if (updating > 0) {
            double pivot = x.get(top + k);
            multiplier = x.get(own + k) / (pivot == 0 ? 1 : pivot);
        }
        best[t] = -1;
        place[t] = TornadoMath.min(k + 1, n - 1);
        for (int j = k + 1 + t % 16; j < end; j += 16) {
            double value = x.get(own + j);
            if (k >= 0) {
                value -= multiplier * x.get(top + j);
                x.set(own + j, value);
            }
            if (TornadoMath.abs(value) > best[t]) {
                best[t] = TornadoMath.abs(value);
                place[t] = j;
            }
        }
        context.localBarrier();
        context.globalBarrier();
        if (t % 16 < TornadoMath.min(end, 1)) {
            for (int other = t + 1; other < t + 16; other++) {
                if (Groups.wins(best[other], place[other], best[t], place[t]) > 0) {
                    best[t] = best[other];
                    place[t] = place[other];
                }
            }
            x.set(rowBest + 2 * line, best[t]);
            x.set(rowBest + 2 * line + 1, place[t]);
            if (k >= 0) {
                x.set(own + k, multiplier);
            }
        }
    }
}
