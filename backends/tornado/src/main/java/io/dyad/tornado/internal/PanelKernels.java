package io.dyad.tornado.internal;

import static io.dyad.tornado.internal.Groups.flag;

import uk.ac.manchester.tornado.api.KernelContext;
import uk.ac.manchester.tornado.api.math.TornadoMath;
import uk.ac.manchester.tornado.api.types.arrays.DoubleArray;
import uk.ac.manchester.tornado.api.types.arrays.IntArray;

/**
 * A panel of up to {@code threads · rows} rows and 32 columns, in the registers of one group, with rows that turn and are
 * relabelled as in {@link SmallKernels}. Where the registers cannot hold it all, it goes {@code span} columns at a time.
 */
public final class PanelKernels {
    private PanelKernels() {}

    public static void factorPanel(
            KernelContext context, DoubleArray x, IntArray p, IntArray turn, int threads, int rows, int span) {
        int due = Tickets.admit(context, p, turn);
        int group = Tickets.group(context, p, due);
        int m = due * p.get(0);
        int n = due * p.get(1);
        int steps = due * p.get(4);
        int left = due * p.get(5);
        int right = due * p.get(6);
        int earlier = due * p.get(7);
        int held = rows * span;
        // 1 if there are later columns, which need the pivot rows.
        int split = (63 - span) / 32;
        int kept = 1 + split * (span - 1);
        double[] tile = context.allocateDoubleLocalArray(threads * 9);
        double[] shared = context.allocateDoubleLocalArray(span);
        double[] lower = context.allocateDoubleLocalArray(kept * kept);
        double[] upper = context.allocateDoubleLocalArray(kept * (33 - span));
        int[] swaps = context.allocateIntLocalArray(span);
        int[] place = context.allocateIntLocalArray(threads);
        int t = context.localIdx;
        int a = due * p.get(2) + group * m * n;
        int pivots = due * p.get(3) + group * steps;
        double[] r = new double[held];
        int[] position = new int[rows];

        for (int first = left; first < right; first += span) {
            int height = m - first;
            int width = TornadoMath.min(span, right - first);
            int later = split * (right - first - width);
            int corner = a + first * (n + 1);
            for (int s = 0; s < held; s += 8) {
                for (int line = t / 8; line < threads; line += threads / 8) {
                    int i = s / span * threads + line;
                    int column = s % span + t % 8;
                    tile[line * 9 + t % 8] = 0;
                    if (flag(i < height) * flag(column < width) > 0) {
                        tile[line * 9 + t % 8] = x.get(corner + i * n + column);
                    }
                }
                context.localBarrier();
                for (int j = 0; j < held - 8; j++) r[j] = r[j + 8];
                for (int j = 0; j < 8; j++) r[held - 8 + j] = tile[t * 9 + j];
                context.localBarrier();
            }

            for (int q = 0; q < rows; q++) position[q] = q * threads + t;
            for (int k = 0; k < width; k++) {
                double largest = -1;
                int candidate = 0;
                for (int q = 0; q < rows; q++) {
                    double claim = Groups.claim(r[q * span]);
                    double magnitude = flag(position[q] >= k) * flag(position[q] < height) > 0 ? claim : -1;
                    candidate += flag(Groups.wins(magnitude, position[q], largest, candidate) > 0)
                            * (position[q] - candidate);
                    largest = TornadoMath.max(largest, magnitude);
                }
                int chosen = Groups.vote(context, largest, candidate, threads, threads);
                for (int q = 0; q < rows; q++) {
                    if (position[q] == chosen) {
                        for (int j = 0; j < span; j++) shared[j] = r[q * span + j];
                        for (int j = span - k; j < span; j++) shared[j] = 0;
                        for (int j = 0; j < kept; j++) lower[k % kept * kept + j] = r[q * span + j];
                        swaps[k] = chosen;
                        x.set(pivots + first + k, first + chosen);
                    }
                }
                context.localBarrier();
                double pivot = shared[0];
                for (int q = 0; q < rows; q++) {
                    position[q] = Groups.relabel(position[q], k, chosen);
                    double finished = r[q * span] / (flag(position[q] > k) * (1 - flag(pivot == 0)) > 0 ? pivot : 1);
                    double multiplier = position[q] > k ? finished : 0;
                    for (int j = 1; j < span; j++) r[q * span + j - 1] = r[q * span + j] - multiplier * shared[j];
                    r[q * span + span - 1] = finished;
                }
            }

            for (int j = left - first - earlier + t; j < left - first; j += threads) {
                for (int k = 0; k < width; k++) Groups.exchange(x, corner + k * n + j, corner + swaps[k] * n + j);
            }
            // The panel's other columns get the swaps too, and the later ones their rows of U, a thread to a column.
            int beside = left + t - first;
            int swapped = flag(left + t < right) * (flag(beside < 0) + flag(beside >= width)) * width;
            for (int k = 0; k < swapped; k++) {
                Groups.exchange(x, corner + k * n + beside, corner + swaps[k] * n + beside);
            }
            for (int k = 0; k < flag(TornadoMath.min(beside, later) > 0) * swapped; k++) {
                double value = x.get(corner + k * n + beside);
                for (int i = 0; i < k; i++) {
                    value -= lower[k * kept + span - k + i] * upper[i * later + beside - width];
                }
                upper[k * later + beside - width] = value;
                x.set(corner + k * n + beside, value);
            }
            context.localBarrier();
            context.globalBarrier();

            // Each slice of multipliers updates the later columns on its way out.
            for (int s = 0; s < held; s += 8) {
                for (int j = 0; j < 8; j++) tile[t * 9 + j] = r[j];
                for (int j = 0; j < held - 8; j++) r[j] = r[j + 8];
                int own = 0;
                for (int q = 0; q < rows; q++) own += flag(q == s / span) * position[q];
                place[t] = own;
                context.localBarrier();
                for (int line = t / 8; line < threads; line += threads / 8) {
                    int i = place[line];
                    int column = s % span + t % 8 - (span - width);
                    if (flag(i < height) * flag(column >= 0) > 0) {
                        x.set(corner + i * n + column, tile[line * 9 + t % 8]);
                    }
                    for (int j = t % 8; j < flag(i >= width) * flag(i < height) * later; j += 8) {
                        double value = x.get(corner + i * n + width + j);
                        for (int k = 0; k < 8; k++) {
                            value -= tile[line * 9 + k] * upper[(s % span + k) * later + j];
                        }
                        x.set(corner + i * n + width + j, value);
                    }
                }
                context.localBarrier();
                context.globalBarrier();
            }
        }
    }
}
