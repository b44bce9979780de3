package io.dyad.tornado.internal;

import uk.ac.manchester.tornado.api.KernelContext;
import uk.ac.manchester.tornado.api.math.TornadoMath;
import uk.ac.manchester.tornado.api.types.arrays.DoubleArray;

/**
 * What the kernels share. {@link io.dyad.device.internal.Kernel} describes each kernel and its arguments.
 *
 * <p>TornadoVM compiles this Java for the device, where it may use only arithmetic, its arrays and its context. Integers
 * arrive in an array, because a scalar argument is compiled in as a constant, as a kernel's size is. No array of a
 * thread or a group is passed to a method: version 5.2.0 then indexes it in bytes. It also garbles break, && and ||, so conditions are
 * {@linkplain #flag flags} that multiply, and it takes NaN ≤ x for true.
 */
final class Groups {
    static final int OK = 0;
    static final int SINGULAR = 1;
    static final int NON_FINITE = 2;

    /** The places in a rule. */
    static final int RELATIVE = 0;

    static final int ABSOLUTE = 1;
    static final int FLOOR = 2;
    static final int HARMFUL = 3;
    static final int MOST_MAGNIFIED = 4;
    static final int RULE = 5;

    private Groups() {}

    static int flag(boolean condition) {
        return condition ? 1 : 0;
    }

    /** Times zero, an entry that is not finite gives NaN. */
    static int finite(double value) {
        return flag(value * 0.0 == 0);
    }

    /** A size that may be divided by, even in a launch that was not {@linkplain Tickets#admit admitted}. */
    static int divisor(int size) {
        return TornadoMath.max(1, size);
    }

    static void exchange(DoubleArray x, int first, int second) {
        double held = x.get(first);
        double other = x.get(second);
        x.set(first, other);
        x.set(second, held);
    }

    /** Positive if one candidate beats another: the larger wins, and of equals the first. */
    static int wins(double value, int place, double otherValue, int otherPlace) {
        return (value > otherValue ? 1 : 0) + (value < otherValue ? 0 : 1) * (place < otherPlace ? 1 : 0);
    }

    /**
     * Each of {@code count} neighbouring threads names a candidate, and all learn the place of the best. Quartering must bring
     * the count to 8 or less. A barrier must come before the next vote.
     */
    static int vote(KernelContext context, double magnitude, int own, int count, int threads) {
        double[] best = context.allocateDoubleLocalArray(threads);
        int[] place = context.allocateIntLocalArray(threads);
        int t = context.localIdx;
        int top = t - t % count;
        best[t] = magnitude;
        place[t] = own;
        context.localBarrier();
        int left = count;
        for (; left > 8; left /= 4) {
            int last = t - top < left / 4 ? top + left : 0;
            for (int other = t + left / 4; other < last; other += left / 4) {
                if (wins(best[other], place[other], best[t], place[t]) > 0) {
                    best[t] = best[other];
                    place[t] = place[other];
                }
            }
            context.localBarrier();
        }
        int winner = top;
        for (int k = top + 1; k < top + left; k++) {
            winner = wins(best[k], place[k], best[winner], place[winner]) > 0 ? k : winner;
        }
        return place[winner];
    }

    /** An entry's claim to be the pivot. NaN counts as zero, so that some row always wins. */
    static double claim(double entry) {
        return TornadoMath.max(TornadoMath.abs(entry), 0.0);
    }

    /** Where a row is after step k has exchanged its own with the chosen one. */
    static int relabel(int position, int k, int chosen) {
        return position + (flag(position == chosen) - flag(position == k)) * (k - chosen);
    }

    /** A member's status after one more pivot, as {@link io.dyad.spi.PivotRule} has it. */
    static int judgePivot(int status, double pivot, double tolerance) {
        int small = flag(TornadoMath.abs(pivot) < tolerance) + flag(TornadoMath.abs(pivot) == tolerance);
        return status + flag(status == OK) * (small * SINGULAR + (1 - small) * (1 - finite(pivot)) * NON_FINITE);
    }

    /** Moves a sum away from zero by some terms, so that they do not cancel in the probe of {@code FactorProbe}. */
    static double away(double sum, double terms) {
        return sum + (1 - 2 * flag(sum < 0)) * terms;
    }

    /** Whether a magnitude is under a bound, which NaN is not. */
    static int isUnder(double value, double bound) {
        return finite(value) * flag(TornadoMath.abs(value) < bound);
    }

    /** What replaces the first entry of a failed member's answer. It overflows, since TornadoVM cannot spell infinity. */
    static double mark(int status, int finiteSides) {
        return (4 * flag(status == SINGULAR) * finiteSides - 2) * Double.MAX_VALUE;
    }

    /** One thread's share of a search: the first largest magnitude among every 256th entry. {@code from} if none. */
    static int firstLargest(DoubleArray x, int at, int step, int from, int to) {
        double largest = -1;
        int index = from;
        for (int i = from; i < to; i += 256) {
            double magnitude = TornadoMath.abs(x.get(at + i * step));
            index = magnitude > largest ? i : index;
            largest = TornadoMath.max(largest, magnitude);
        }
        return index;
    }
}
