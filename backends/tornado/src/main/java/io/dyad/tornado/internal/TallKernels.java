package io.dyad.tornado.internal;

import static io.dyad.tornado.internal.Groups.flag;

import uk.ac.manchester.tornado.api.KernelContext;
import uk.ac.manchester.tornado.api.math.TornadoMath;
import uk.ac.manchester.tornado.api.types.arrays.DoubleArray;
import uk.ac.manchester.tornado.api.types.arrays.IntArray;

/**
 * One step on a strip of up to 8 columns that is too tall for one group. Groups cannot wait for each other, so each leaves its
 * candidate for the next pivot in a slot, with that row's entries, and the next launch chooses among them. A last slot has the
 * row that the pivot's will change places with. Two sets of slots take turns.
 */
public final class TallKernels {
    private static final int SLOT = 10;

    private TallKernels() {}

    public static void factorColumn(KernelContext context, DoubleArray x, IntArray p, IntArray turn) {
        int due = Tickets.admit(context, p, turn);
        int inGrid = Tickets.group(context, p, due);
        int m = due * p.get(0);
        int n = due * p.get(1);
        int a = due * p.get(2);
        int pivots = due * p.get(3);
        int steps = due * p.get(4);
        int first = due * p.get(5);
        int width = due * p.get(6);
        int k = due * p.get(7);
        int slots = due * p.get(8);
        double[] tile = context.allocateDoubleLocalArray(256 * 9);
        double[] shared = context.allocateDoubleLocalArray(8);
        int t = context.localIdx;
        int height = m - first;
        int groups = Groups.divisor((height + 255) / 256);
        int member = due * inGrid / groups;
        int group = inGrid % groups;
        int corner = a + member * m * n + first * (n + 1);
        int base = group * 256;
        int read = slots + (2 * member + (k & 1)) * (groups + 1) * SLOT;
        int written = slots + (2 * member + 1 - (k & 1)) * (groups + 1) * SLOT;
        int eliminates = due * flag(k >= 0);

        double largest = -1;
        int candidate = 0;
        for (int g = t; g < eliminates * groups; g += 256) {
            double claim = x.get(read + g * SLOT);
            candidate = claim > largest ? g : candidate;
            largest = TornadoMath.max(largest, claim);
        }
        int winner = read + Groups.vote(context, largest, candidate, 256, 256) * SLOT;
        int chosen = -1;
        if (eliminates > 0) {
            chosen = (int) x.get(winner + 1);
        }
        if (t < eliminates * width) {
            shared[t] = x.get(winner + 2 + t);
        }
        if (eliminates * flag(base + t == k) > 0) {
            x.set(pivots + member * steps + first + k, first + chosen);
        }
        int lines = flag(t % 8 < width) * TornadoMath.min(256, height - base);
        for (int line = t / 8; line < lines; line += 32) {
            int i = base + line;
            int from = corner + i * n;
            from += flag(i == chosen) * (read + groups * SLOT + 2 - from);
            from += flag(i == k) * (winner + 2 - from);
            tile[line * 9 + t % 8] = x.get(from + t % 8);
        }
        context.localBarrier();

        int below = flag(base + t > k) * flag(base + t < height);
        if (below * eliminates > 0) {
            double pivot = shared[k];
            tile[t * 9 + k] /= pivot == 0 ? 1 : pivot;
        }
        for (int j = k + 1; j < below * eliminates * width; j++) {
            tile[t * 9 + j] -= tile[t * 9 + k] * shared[j];
        }
        double magnitude = -1;
        if (below * flag(k + 1 < width) > 0) {
            magnitude = Groups.claim(tile[t * 9 + k + 1]);
        }
        int next = Groups.vote(context, magnitude, t, 256, 256);

        for (int line = t / 8; line < eliminates * lines; line += 32) {
            x.set(corner + (base + line) * n + t % 8, tile[line * 9 + t % 8]);
        }
        if (due * flag(t == next) > 0) {
            x.set(written + group * SLOT, magnitude);
            x.set(written + group * SLOT + 1, base + t);
        }
        if (t < width) {
            x.set(written + group * SLOT + 2 + t, tile[next * 9 + t]);
        }
        if (base + t < width) {
            x.set(written + groups * SLOT + 2 + t, tile[(k + 1) * 9 + t]);
        }
    }
}
