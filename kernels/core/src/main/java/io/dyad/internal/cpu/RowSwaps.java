// Also compiled for floats, by FloatTwins.
package io.dyad.internal.cpu;

import io.dyad.internal.run.View;
import io.dyad.spi.Primitives;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Row exchanges (laswp), and the permutations that they add up to. */
public final class RowSwaps {
    private RowSwaps() {}

    /** Applies the swaps {@code from} up to {@code to} to the rows of A. */
    public static void apply(Primitives primitives, int[] pivots, int from, int to, View a) {
        double[] data = a.data();
        for (int k = from; k < to && a.columns() > 0; k++) {
            if (a.columns() == 1) {
                exchange(data, a.at(k, 0), a.at(pivots[k], 0));
            } else if (pivots[k] != k) {
                primitives.swap(a.columns(), data, a.at(k, 0), a.at(pivots[k], 0));
            }
        }
    }

    /** Undoes them. */
    public static void undo(Primitives primitives, int[] pivots, int from, int to, View a) {
        for (int k = to - 1; k >= from; k--) {
            apply(primitives, pivots, k, k + 1, a);
        }
    }

    public static void exchange(double[] a, int first, int second) {
        double held = a[first];
        a[first] = a[second];
        a[second] = held;
    }

    // <doubles only>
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
            exchange(order, k, swaps[at + k]);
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

    public static void exchange(int[] order, int first, int second) {
        int held = order[first];
        order[first] = order[second];
        order[second] = held;
    }

    /** The inverse permutation: each index's place in an order. */
    public static int[] inverse(int[] order) {
        int[] places = new int[order.length];
        for (int k = 0; k < order.length; k++) {
            places[order[k]] = k;
        }
        return places;
    }

    /** An order that starts with a basis and goes on with the other indexes, rising. */
    public static int[] orderStartingWith(int[] basis, int length) {
        BitSet chosen = new BitSet(length);
        Arrays.stream(basis).forEach(chosen::set);
        return IntStream.concat(Arrays.stream(basis), IntStream.range(0, length).filter(j -> !chosen.get(j)))
                .toArray();
    }
    // </doubles only>
}
