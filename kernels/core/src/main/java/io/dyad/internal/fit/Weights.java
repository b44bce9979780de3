package io.dyad.internal.fit;

import io.dyad.internal.cpu.RoundingError;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.refine.DoubleDouble;
import org.jspecify.annotations.Nullable;

/** Products and quotients with a {@link Design}'s weights, which stay apart from its entries. Null stands for weights of 1. */
final class Weights {
    private Weights() {}

    /** Overwrites S with WS. */
    static Dense multiply(double @Nullable [] weights, Dense s) {
        for (int side = 0; weights != null && side < s.columns; side++) {
            for (int i = 0; i < s.rows; i++) {
                s.set(i, side, weights[i] * s.get(i, side));
            }
        }
        return s;
    }

    /** Each row of S times the weights, exactly. */
    static DoubleDouble product(double @Nullable [] weights, Dense s) {
        if (weights == null) {
            return new DoubleDouble(s, Dense.zeros(s.rows, s.columns), false);
        }
        Dense head = Dense.of(s.rows, s.columns, (side, i) -> weights[i] * s.get(side, i));
        Dense tail = Dense.of(
                s.rows, s.columns, (side, i) -> RoundingError.ofProduct(weights[i], s.get(side, i), head.get(side, i)));
        return new DoubleDouble(head, tail, true);
    }

    /**
     * W⁻¹s in tripled precision.
     *
     * @param rest the third part, as columns; null if it is zero
     */
    record Quotient(DoubleDouble doubled, @Nullable Dense rest) {
        void subtractRest(Dense f) {
            for (int side = 0; rest != null && side < f.columns; side++) {
                for (int i = 0; i < f.rows; i++) {
                    f.set(i, side, f.get(i, side) - rest.get(i, side));
                }
            }
        }
    }

    /** By long division. */
    static Quotient quotient(DoubleDouble s, double @Nullable [] weights) {
        if (weights == null) {
            return new Quotient(s, null);
        }
        int sides = s.head().rows;
        Dense head = Dense.zeros(sides, weights.length);
        Dense tail = Dense.zeros(sides, weights.length);
        Dense rest = Dense.zeros(weights.length, sides);
        for (int side = 0; side < sides; side++) {
            for (int i = 0; i < weights.length; i++) {
                double first = s.head().get(side, i) / weights[i];
                double left = remainder(s.head().get(side, i), weights[i], first);
                double sum = left + s.tail().get(side, i);
                double second = sum / weights[i];
                head.set(side, i, first);
                tail.set(side, i, second);
                double lost = RoundingError.ofSum(left, s.tail().get(side, i), sum);
                rest.set(i, side, (remainder(sum, weights[i], second) + lost) / weights[i]);
            }
        }
        return new Quotient(new DoubleDouble(head, tail, true), rest);
    }

    /** That of a rounded division, which is a double itself. */
    private static double remainder(double dividend, double divisor, double quotient) {
        double product = divisor * quotient;
        return (dividend - product) - RoundingError.ofProduct(divisor, quotient, product);
    }
}
