package io.dyad.internal.cpu;

import io.dyad.spi.Primitives;

/** Row exchanges, and the permutations that they add up to. */
public final class Swaps {
    private Swaps() {}

    /** Applies the swaps {@code from} up to {@code to} to {@code width} columns, whose row 0 starts at {@code at}. */
    public static void apply(
            Primitives primitives, int[] pivots, int from, int to, int width, double[] a, int at, int stride) {
        for (int k = from; k < to && width > 0; k++) {
            if (pivots[k] != k) {
                primitives.swap(width, a, at + k * stride, at + pivots[k] * stride);
            }
        }
    }

    /** Undoes the first {@code count} swaps. */
    public static void undo(Primitives primitives, int[] pivots, int count, int width, double[] a, int at, int stride) {
        for (int k = count - 1; k >= 0; k--) {
            apply(primitives, pivots, k, k + 1, width, a, at, stride);
        }
    }

    /** The indexes in their own order, which is also the list of swaps that moves nothing. */
    public static int[] identity(int length) {
        int[] order = new int[length];
        for (int i = 0; i < length; i++) {
            order[i] = i;
        }
        return order;
    }

    /** Which original index each of {@code length} places holds after the swaps. */
    public static int[] order(int length, int[] swaps) {
        int[] order = identity(length);
        permute(order, swaps, 0, swaps.length);
        return order;
    }

    public static void permute(int[] order, int[] swaps, int at, int count) {
        for (int k = 0; k < count; k++) {
            int held = order[k];
            order[k] = order[swaps[at + k]];
            order[swaps[at + k]] = held;
        }
    }

    /** The sign of the permutation that {@code count} swaps make. */
    public static int sign(int[] swaps, int at, int count) {
        int sign = 1;
        for (int k = 0; k < count; k++) {
            sign = swaps[at + k] == k ? sign : -sign;
        }
        return sign;
    }

    public static void exchange(double[] a, int first, int second) {
        double held = a[first];
        a[first] = a[second];
        a[second] = held;
    }
}
