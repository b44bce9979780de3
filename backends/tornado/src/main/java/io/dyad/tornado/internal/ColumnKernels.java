package io.dyad.tornado.internal;

import static io.dyad.tornado.internal.Groups.flag;

import uk.ac.manchester.tornado.api.KernelContext;
import uk.ac.manchester.tornado.api.math.TornadoMath;
import uk.ac.manchester.tornado.api.types.arrays.DoubleArray;
import uk.ac.manchester.tornado.api.types.arrays.IntArray;

/**
 * A solve with one side, which is in local memory. A step takes 16 rows: 16 threads to a row sum its known terms, and then one
 * thread solves the corner.
 */
public final class ColumnKernels {
    private ColumnKernels() {}

    public static void solveColumn(KernelContext context, DoubleArray x, IntArray p, IntArray turn, int size) {
        int due = Tickets.admit(context, p, turn);
        int group = Tickets.group(context, p, due);
        int order = due * p.get(0);
        int sides = Groups.divisor(due * p.get(1));
        int n = due * p.get(3);
        int transposed = due * p.get(4);
        int bByRows = due * p.get(7);
        int swapped = due * p.get(9);
        double[] y = context.allocateDoubleLocalArray(size);
        int[] swaps = context.allocateIntLocalArray(size);
        double[] sums = context.allocateDoubleLocalArray(16 * 17);
        double[] corner = context.allocateDoubleLocalArray(16 * 17);
        int t = context.localIdx;
        int member = group / sides;
        int side = group % sides;
        int factors = due * p.get(2) + member * n * n;
        int answer = due * p.get(5) + member * n * sides + side;
        int b = due * p.get(6) + member * n * sides + side * (bByRows + (1 - bByRows) * n);
        int pivots = due * p.get(8) + member * n;
        int row = transposed * (t % 16) + (1 - transposed) * (t / 16);
        int lane = transposed * (t / 16) + (1 - transposed) * (t % 16);
        for (int i = t; i < order; i += 256) {
            y[i] = x.get(b + i * (bByRows * sides + 1 - bByRows));
            swaps[i] = i;
            if (swapped > 0) {
                swaps[i] = (int) x.get(pivots + i);
            }
        }
        context.localBarrier();
        for (int k = 0; k < flag(t == 0) * (1 - transposed) * order; k++) {
            double held = y[k];
            y[k] = y[swaps[k]];
            y[swaps[k]] = held;
        }
        context.localBarrier();

        // Seen from its other end, an upper triangle is a lower one.
        int blocks = Groups.divisor((order + 15) / 16);
        int last = due * p.get(11) * blocks;
        for (int block = due * p.get(10) * blocks; block < last; block++) {
            int pass = block / blocks;
            int top = block % blocks * 16;
            int step = 1 - 2 * pass;
            int end = pass * (order - 1);
            int rows = TornadoMath.min(16, order - top);
            int along = step * (transposed * n + 1 - transposed);
            int line = factors + end * (n + 1) + step * (top + row) * (transposed + (1 - transposed) * n);
            double sum = 0;
            for (int k = lane; k < flag(row < rows) * top; k += 16) sum += x.get(line + k * along) * y[end + step * k];
            sums[row * 17 + lane] = sum;
            if (flag(row < rows) * flag(lane <= row) > 0) {
                corner[row * 17 + lane] = x.get(line + (top + lane) * along);
            }
            context.localBarrier();
            for (int k = 0; k < flag(t < rows) * 16; k++) y[end + step * (top + t)] -= sums[t * 17 + k];
            context.localBarrier();
            for (int i = 0; i < flag(t == 0) * rows; i++) {
                double value = y[end + step * (top + i)];
                for (int k = 0; k < i; k++) value -= corner[i * 17 + k] * y[end + step * (top + k)];
                y[end + step * (top + i)] = value / (pass == transposed ? 1 : corner[i * 17 + i]);
            }
            context.localBarrier();
        }

        for (int k = flag(t == 0) * transposed * order - 1; k >= 0; k--) {
            double held = y[k];
            y[k] = y[swaps[k]];
            y[swaps[k]] = held;
        }
        context.localBarrier();
        for (int i = t; i < order; i += 256) x.set(answer + i * sides, y[i]);
    }
}
