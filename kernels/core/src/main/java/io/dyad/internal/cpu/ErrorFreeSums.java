package io.dyad.internal.cpu;

import io.dyad.spi.Primitives;

/**
 * Many sums side by side, each kept in two or three parts, of which a later one takes what the one before it lost to rounding
 * (Ogita, Rump and Oishi 2005). Sum i has its parts at {@code sums[i]}, {@code sums[i + pitch]} and so on. These loops are like
 * {@link Primitives}, but only Dyad's own backends override them.
 */
public interface ErrorFreeSums {
    /** a·b − product, where product is a·b rounded. */
    double productError(double a, double b, double product);

    static ErrorFreeSums of(Primitives primitives) {
        if (primitives instanceof ErrorFreeSums own) {
            return own;
        }
        // (1 + 2⁻³⁰)(1 − 2⁻³⁰) rounds to 1, unless it is fused with the sum.
        boolean fused = primitives.multiplyAdd(1 + 0x1p-30, 1 - 0x1p-30, -1) != 0;
        return fused ? (a, b, product) -> Math.fma(a, b, -product) : RoundingError::ofProduct;
    }

    /** Adds {@code a[at + i]·x} to the doubled sums {@code from} up to {@code to}, as {@link Primitives#addProductsDoubled} adds a term. */
    default void addDoubled(int from, int to, double[] a, int at, double x, double[] sums, int pitch) {
        for (int i = from; i < to; i++) {
            double product = a[at + i] * x;
            double next = sums[i] + product;
            sums[pitch + i] += RoundingError.ofSum(sums[i], product, next) + productError(a[at + i], x, product);
            sums[i] = next;
        }
    }

    /** Subtracts doubled sums from others, and leaves them zero. */
    default void moveDoubled(int from, int to, double[] parts, double[] sums, int pitch) {
        for (int i = from; i < to; i++) {
            double next = sums[i] - parts[i];
            sums[pitch + i] += RoundingError.ofSum(sums[i], -parts[i], next) - parts[pitch + i];
            sums[i] = next;
            parts[i] = 0;
            parts[pitch + i] = 0;
        }
    }

    /** Adds {@code a[at + i]·(head + tail)} to tripled sums. The tail is no larger than the head's rounding. */
    default void addTripled(int from, int to, double[] a, int at, double head, double tail, double[] sums, int pitch) {
        for (int i = from; i < to; i++) {
            double entry = a[at + i];
            double product = entry * head;
            double next = sums[i] + product;
            addToMiddle(RoundingError.ofSum(sums[i], product, next), sums, pitch + i, pitch);
            sums[i] = next;
            addToMiddle(productError(entry, head, product), sums, pitch + i, pitch);
            addToMiddle(entry * tail, sums, pitch + i, pitch);
            sums[2 * pitch + i] += productError(entry, tail, entry * tail);
        }
    }

    private static void addToMiddle(double term, double[] sums, int middle, int pitch) {
        double next = sums[middle] + term;
        sums[middle + pitch] += RoundingError.ofSum(sums[middle], term, next);
        sums[middle] = next;
    }
}
