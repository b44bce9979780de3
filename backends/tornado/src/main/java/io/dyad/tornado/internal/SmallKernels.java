package io.dyad.tornado.internal;

import static io.dyad.tornado.internal.Groups.flag;

import uk.ac.manchester.tornado.api.KernelContext;
import uk.ac.manchester.tornado.api.math.TornadoMath;
import uk.ac.manchester.tornado.api.types.arrays.DoubleArray;
import uk.ac.manchester.tornado.api.types.arrays.IntArray;

/**
 * Systems of order up to {@code size}, with a row in each thread's registers. Rows never move: a swap changes their positions.
 * Registers cannot be indexed, so each step turns the row by one place, and the pivot's column is always r[0]. Global memory is
 * read and written once, by consecutive threads, through a tile of {@code slice} columns. A loop that must index a row parks it there, a slice at a time.
 */
public final class SmallKernels {
    private SmallKernels() {}

    /**
     * The backend passes its one buffer for all four arrays of doubles. One method serves a user's task too, because TornadoVM
     * inlines none of this size. Of arguments that are one array only the last may be written, or TornadoVM hangs.
     *
     * @param outside 1 in a user's task, whose failed members get NaN and whose statuses go to {@code verdicts}, or else 0
     */
    public static void solveSmall(
            KernelContext context,
            DoubleArray matrices,
            DoubleArray rightSides,
            DoubleArray rules,
            DoubleArray x,
            IntArray p,
            IntArray turn,
            IntArray verdicts,
            int threads,
            int size,
            int slice,
            int outside) {
        int due = Tickets.admit(context, p, turn);
        int group = Tickets.group(context, p, due);
        int count = due * p.get(0);
        int n = due * p.get(1);
        int a = due * p.get(2);
        int aByRows = due * p.get(3);
        int pivots = due * p.get(4);
        int statuses = due * p.get(5);
        int rule = due * p.get(6);
        int b = due * p.get(7);
        int bByRows = due * p.get(8);
        int answers = due * p.get(9);
        int sides = due * p.get(10);
        int factor = due * p.get(11);
        int keep = due * p.get(12);
        int judged = due * p.get(13);
        // An odd pitch keeps a column's entries in different banks.
        int pitch = slice + 1;
        double[] tile = context.allocateDoubleLocalArray(threads * pitch);
        double[] shared = context.allocateDoubleLocalArray(threads);
        double[] solved = context.allocateDoubleLocalArray(threads);
        int[] place = context.allocateIntLocalArray(threads);
        int t = context.localIdx;
        int row = t % size;
        int top = t - row;
        int own = t * pitch;
        int firstMember = group * (threads / size);
        int member = firstMember + t / size;
        int live = flag(member < count) * flag(row < n);
        // Once it is factored, a row ends at the last register.
        int lead = size - n;

        // Relaxed math takes the NaN after the rule for finite, as it would a failed member's. Then nothing is solved.
        double nan = 0;
        int sound = 1;
        if (outside > 0) {
            nan = rules.get(Groups.RULE);
            sound = (1 - Groups.finite(nan)) * flag(context.localGroupSizeX == threads);
        }

        // Times zero, an entry that is not finite gives NaN, which the sum carries on.
        double largest = 0;
        double poison = 0;
        double[] r = new double[size];
        for (int s = 0; s < size; s += slice) {
            for (int q = 0; q < slice; q++) {
                int line = aByRows * ((t + threads * q) / slice) + (1 - aByRows) * t;
                int j = aByRows * (t % slice) + (1 - aByRows) * q;
                int owner = firstMember + line / size;
                int i = line % size;
                int column = s + j - (1 - factor) * lead;
                tile[line * pitch + j] = 0;
                if (flag(owner < count) * flag(i < n) * flag(column >= 0) * flag(column < n) > 0) {
                    tile[line * pitch + j] = matrices.get(
                            a + owner * n * n + aByRows * (i * n + column) + (1 - aByRows) * (column * n + i));
                }
            }
            context.localBarrier();
            for (int first = 0; first < size; first += slice) {
                if (first == s) {
                    for (int j = 0; j < slice; j++) r[first + j] = tile[own + j];
                }
            }
            for (int j = 0; j < slice; j++) {
                largest = TornadoMath.max(largest, TornadoMath.abs(tile[own + j]));
                poison += tile[own + j] * 0.0;
            }
            context.localBarrier();
        }

        shared[t] = largest + poison;
        solved[t] = 0;
        if (t < Groups.RULE * factor * judged) {
            solved[t] = rules.get(rule + t);
        }
        place[t] = row;
        if (live * (1 - factor) > 0) {
            place[t] = (int) x.get(pivots + member * n + row);
        }
        context.localBarrier();
        // The row of the right side that belongs to this thread's row.
        int origin = row;
        for (int k = n - 1; k >= 0; k--) {
            largest = TornadoMath.max(largest, shared[top + k]);
            poison += shared[top + k] * 0.0;
            origin = Groups.relabel(origin, k, place[top + k]);
        }
        int status = (1 - Groups.finite(poison)) * Groups.NON_FINITE;
        if ((1 - factor) * judged * live > 0) {
            status = (int) x.get(statuses + member);
        }
        int aboveFloor = status;
        double tolerance = solved[Groups.ABSOLUTE] + solved[Groups.RELATIVE] * largest;
        double least = solved[Groups.FLOOR] * largest;
        double harmful = solved[Groups.HARMFUL] * largest;
        double most = solved[Groups.MOST_MAGNIFIED];
        double terms = most * solved[Groups.FLOOR];
        context.localBarrier();

        int position = row;
        int swap = row;
        // The largest magnitude in U's column with this thread's number.
        double columnSize = 0;
        for (int k = 0; k < n * factor * sound; k++) {
            double magnitude = Groups.claim(r[0]);
            int chosen = Groups.vote(context, live * flag(position >= k) > 0 ? magnitude : -1, position, size, threads);
            if (position == chosen) {
                for (int j = 0; j < size; j++) shared[top + j] = r[j];
                // The zeros spare the finished columns.
                for (int j = size - k; j < size; j++) shared[top + j] = 0;
            }
            context.localBarrier();
            position = Groups.relabel(position, k, chosen);
            swap += flag(row == k) * (chosen - swap);
            double pivot = shared[top];
            status = Groups.judgePivot(status, pivot, tolerance);
            aboveFloor = Groups.judgePivot(aboveFloor, pivot, least);
            columnSize = TornadoMath.max(
                    columnSize, flag(row >= k) * TornadoMath.abs(shared[top + flag(row >= k) * (row - k)]));
            double finished = r[0] / (flag(position > k) * (1 - flag(pivot == 0)) > 0 ? pivot : 1);
            double multiplier = position > k ? finished : 0;
            for (int j = 1; j < size; j++) r[j - 1] = r[j] - multiplier * shared[top + j];
            r[size - 1] = finished;
        }

        // The stages of FirstLook. Its probe is one more side, if the pivots leave any of the group open.
        int diagonal = lead + position;
        int staged = live * flag(most > 0);
        int open = staged * flag(status == Groups.SINGULAR) * flag(aboveFloor == Groups.OK);
        int doubt = staged * flag(columnSize > harmful);
        status *= 1 - open;
        context.localBarrier();
        shared[top + (lead + row) % size] = open / (open > 0 ? columnSize : 1);
        place[t] = open;
        context.localBarrier();
        int probes = 0;
        for (int k = 0; k < threads; k += size) probes = TornadoMath.max(probes, place[k]);
        double bound = most * shared[top + diagonal % size];
        double ownTerms = 0;
        for (int c = 0; c < size * probes; c++) {
            for (int first = 0; first < size; first += slice) {
                if (first == c) {
                    for (int j = 0; j < slice; j++) tile[own + j] = r[first + j];
                }
            }
            ownTerms += flag(c >= diagonal) * TornadoMath.abs(tile[own + c % slice]) * shared[top + c];
        }
        solved[top + diagonal % size] = ownTerms;
        context.localBarrier();
        terms += ownTerms;
        for (int c = 0; c < size * probes; c++) {
            for (int first = 0; first < size; first += slice) {
                if (first == c) {
                    for (int j = 0; j < slice; j++) tile[own + j] = r[first + j];
                }
            }
            terms += flag(c < diagonal) * TornadoMath.abs(tile[own + c % slice]) * solved[top + c];
        }
        context.localBarrier();

        int answer = answers + (member * n + position) * sides;
        double sidePoison = 0;
        double answerPoison = 0;
        for (int side = -probes; side < sides; side++) {
            int solves = live * flag(side >= 0);
            double added = side < 0 ? terms : 0;
            double y = 0;
            if (solves > 0) {
                y = rightSides.get(b
                        + member * n * sides
                        + bByRows * (origin * sides + side)
                        + (1 - bByRows) * (side * n + origin));
            }
            sidePoison += y * 0.0;
            context.localBarrier();
            context.globalBarrier();
            for (int c = 0; c < size; c++) {
                for (int first = 0; first < size; first += slice) {
                    if (first == c) {
                        for (int j = 0; j < slice; j++) tile[own + j] = r[first + j];
                    }
                }
                if (diagonal == c) {
                    y = Groups.away(y, added);
                    shared[top + c] = y;
                }
                context.localBarrier();
                if (flag(c >= lead) * flag(diagonal > c) > 0) {
                    y -= tile[own + c % slice] * shared[top + c];
                }
            }
            added = side < 0 ? TornadoMath.abs(y) : 0;
            y = side < 0 ? 0 : y;
            for (int c = size - 1; c >= 0; c--) {
                for (int first = 0; first < size; first += slice) {
                    if (first == c + 1 - slice) {
                        for (int j = 0; j < slice; j++) tile[own + j] = r[first + j];
                    }
                }
                if (diagonal == c) {
                    y = Groups.away(y, added) / tile[own + c % slice];
                    solved[top + c] = y;
                }
                context.localBarrier();
                if (diagonal < c) {
                    y -= tile[own + c % slice] * solved[top + c];
                }
            }
            doubt += flag(side < 0) * open * (1 - Groups.isUnder(y, bound));
            if (solves > 0) {
                answerPoison += y * 0.0;
                x.set(answer + side, y);
            }
        }

        context.localBarrier();
        shared[t] = sidePoison;
        solved[t] = answerPoison;
        place[t] = doubt;
        context.localBarrier();
        context.globalBarrier();
        int judges = live * judged * TornadoMath.max(outside, flag(position == 0));
        for (int k = 0; k < judges * n; k++) {
            sidePoison += shared[top + k];
            answerPoison += solved[top + k];
            doubt += place[top + k];
        }
        status += flag(status == Groups.OK) * flag(doubt > 0) * Groups.SINGULAR;
        int failed = 1 - sound * flag(status == Groups.OK) * Groups.finite(answerPoison);
        if (outside > 0) {
            for (int side = 0; side < live * failed * sides; side++) x.set(answer + side, nan);
            if (live * flag(row == 0) > 0) {
                int singular = flag(status == Groups.SINGULAR) * Groups.finite(sidePoison);
                verdicts.set(member, sound * (1 + failed * (Groups.NON_FINITE - singular)));
            }
        } else if (judges * flag(sides > 0) * failed > 0) {
            x.set(answer, Groups.mark(status, Groups.finite(sidePoison)));
        }
        if (judges * keep > 0) {
            x.set(statuses + member, status);
        }

        if (live * keep > 0) {
            x.set(pivots + member * n + row, swap);
        }
        context.localBarrier();
        place[t] = position;
        for (int s = 0; s < size * keep; s += slice) {
            for (int first = 0; first < size; first += slice) {
                if (first == s) {
                    for (int j = 0; j < slice; j++) tile[own + j] = r[first + j];
                }
            }
            context.localBarrier();
            for (int q = 0; q < slice; q++) {
                int line = (t + threads * q) / slice;
                int owner = firstMember + line / size;
                int column = s + t % slice - lead;
                if (flag(owner < count) * flag(place[line] < n) * flag(column >= 0) > 0) {
                    x.set(a + (owner * n + place[line]) * n + column, tile[line * pitch + t % slice]);
                }
            }
            context.localBarrier();
        }
    }
}
