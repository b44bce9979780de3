package io.dyad.internal.run;

import io.dyad.spi.Primitives;

/**
 * The loops of a solve's first passes over its matrix. They are like {@link Primitives}, but only Dyad's own backends
 * override them.
 */
public interface Passes {
    /** How many partial sums a line has, so that their bits are the same at every vector width. */
    int PARTS = 8;

    /** Adding this and taking it away again rounds a number to a multiple of 2⁻⁶³. */
    double FLUSH = 0x1.8p-11;

    Passes PLAIN = new Passes() {};

    static Passes of(Primitives primitives) {
        return primitives instanceof Passes passes ? passes : PLAIN;
    }

    /**
     * Takes the magnitudes of the entries {@code from} up to {@code to} of the line at {@code at}, and returns the largest
     * that is a number. Entry j raises {@code largest[j]}, and is added to {@code sums[j]} and to {@code parts[j % 8]}.
     */
    default double survey(int from, int to, double[] x, int at, double[] largest, double[] sums, double[] parts) {
        double most = 0;
        for (int j = from; j < to; j++) {
            double magnitude = Math.abs(x[at + j]);
            if (magnitude > most) {
                most = magnitude;
            }
            if (magnitude > largest[j]) {
                largest[j] = magnitude;
            }
            sums[j] += magnitude;
            parts[j & (PARTS - 1)] += magnitude;
        }
        return most;
    }

    /** {@linkplain #narrow(double) Rounds} factor·x to floats. */
    default void narrow(int length, double factor, double[] x, int at, float[] to, int toAt) {
        for (int j = 0; j < length; j++) {
            to[toAt + j] = narrow(factor * x[at + j]);
        }
    }

    /** A float that is a multiple of 2⁻⁶³, so that no product of two is subnormal. */
    static float narrow(double x) {
        return (float) ((x + FLUSH) - FLUSH);
    }
}
