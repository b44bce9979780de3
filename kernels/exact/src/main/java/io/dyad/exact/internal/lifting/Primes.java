package io.dyad.exact.internal.lifting;

import io.dyad.exact.internal.modular.SmallModulus;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Primes in a fixed order, so that a job takes the same path on every run. */
public final class Primes {
    /** A larger prime would gain less than a tenth in the length of a digit. */
    private static final int LARGEST = 1 << 23;

    private Primes() {}

    /** The odd primes, falling from the largest that lifting can use with so many pivots. */
    public static Iterable<SmallModulus> forOrder(int order) {
        // A residual's cell also holds a carry and a digit of the right side.
        int start = (Math.min(LARGEST, SmallModulus.largestFor(order + 2)) - 1) | 1;
        return among(() -> IntStream.iterate(start, candidate -> candidate > 2, candidate -> candidate - 2));
    }

    /** The primes among some odd numbers over 2. */
    public static Iterable<SmallModulus> among(Supplier<IntStream> candidates) {
        return () -> candidates
                .get()
                .filter(Primes::isPrime)
                .mapToObj(SmallModulus::new)
                .iterator();
    }

    private static boolean isPrime(int odd) {
        int divisor = 3;
        while (divisor * divisor <= odd && odd % divisor != 0) {
            divisor += 2;
        }
        return divisor * divisor > odd;
    }

    static ArithmeticException exhausted() {
        return new ArithmeticException("the matrix's minors have more digits than all the primes that fit its order");
    }
}
