package io.dyad.internal.refine;

import io.dyad.internal.cpu.RoundingError;

/** A sum in three parts, each of which takes what the one before it lost. */
final class TripledSum {
    private double high;
    private double middle;
    private double low;

    TripledSum(double start) {
        high = start;
    }

    /** Subtracts a·(head + tail), where the tail is no larger than the head's rounding. */
    void subtract(double a, double head, double tail) {
        double product = -a * head;
        double next = high + product;
        addSmall(RoundingError.ofSum(high, product, next));
        high = next;
        addSmall(RoundingError.ofProduct(-a, head, product));
        addSmall(-a * tail);
        low += RoundingError.ofProduct(-a, tail, -a * tail);
    }

    private void addSmall(double term) {
        double next = middle + term;
        low += RoundingError.ofSum(middle, term, next);
        middle = next;
    }

    double rounded() {
        return (high + middle) + low;
    }
}
