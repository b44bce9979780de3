package io.dyad.exact.internal.integer;

import io.dyad.exact.internal.work.Meter;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Optional;

/**
 * Euclid's algorithm in Lehmer's way: the leading bits of two numbers give many steps, which are then applied to the
 * whole numbers at once. {@link BigInteger#gcd} takes a pass over them for each bit.
 */
public final class Euclid {
    /** The leading bits that fit a long. */
    private static final int WORD = 62;

    /** From this length on, the leading part is itself a long number. */
    private static final int RECURSIVE_BITS = 2048;

    /** Keeps the remainders of the leading part above what the dropped bits can add to them. */
    private static final int MARGIN = 2;

    /** The two latest remainders, each followed by the cofactors that are being tracked. */
    private BigInteger[] larger;

    private BigInteger[] smaller;
    private final int longestQuotient;

    private Euclid(BigInteger[] larger, BigInteger[] smaller, int longestQuotient) {
        this.larger = larger;
        this.smaller = smaller;
        this.longestQuotient = longestQuotient;
    }

    public static BigInteger gcd(BigInteger a, BigInteger b) {
        BigInteger small = a.abs().min(b.abs());
        BigInteger large = a.abs().max(b.abs());
        if (small.bitLength() > WORD) {
            Euclid euclid = new Euclid(new BigInteger[] {large}, new BigInteger[] {small}, Integer.MAX_VALUE);
            euclid.descend(WORD);
            small = euclid.larger[0].mod(euclid.smaller[0]);
            large = euclid.smaller[0];
        }
        if (small.signum() == 0) {
            return large;
        }
        long rest = large.bitLength() > WORD ? large.mod(small).longValue() : large.longValue();
        return BigInteger.valueOf(wordGcd(small.longValue(), rest));
    }

    private static long wordGcd(long a, long b) {
        return b == 0 ? a : wordGcd(b, a % b);
    }

    public static BigInteger lcm(BigInteger a, BigInteger b) {
        return a.equals(b) || b.equals(BigInteger.ONE) ? a : a.multiply(b.divide(gcd(a, b)));
    }

    /**
     * The denominator of the first fraction that is congruent to a residue and is shorter than the modulus by about
     * {@code slack} bits. Such a fraction shows as a long quotient, which chance all but never gives.
     */
    public static Optional<BigInteger> denominator(BigInteger residue, BigInteger modulus, int slack) {
        Euclid euclid = new Euclid(
                new BigInteger[] {modulus, BigInteger.ZERO}, new BigInteger[] {residue, BigInteger.ONE}, slack);
        euclid.descend(0);
        return euclid.isAtLongQuotient() ? Optional.of(euclid.smaller[1].abs()) : Optional.empty();
    }

    private boolean isAtLongQuotient() {
        return larger[0].bitLength() - smaller[0].bitLength() > longestQuotient;
    }

    /** Takes the steps that leave a remainder of more than {@code floor} bits, up to the first long quotient. */
    private void descend(int floor) {
        boolean moved = true;
        while (moved && smaller[0].bitLength() > floor && !isAtLongQuotient()) {
            Meter.checkInterrupt();
            moved = leap(floor) || step(floor);
        }
    }

    private boolean step(int floor) {
        BigInteger[] division = larger[0].divideAndRemainder(smaller[0]);
        if (division[1].bitLength() <= floor) {
            return false;
        }
        BigInteger[] next = new BigInteger[larger.length];
        Arrays.setAll(next, k -> k == 0 ? division[1] : larger[k].subtract(division[0].multiply(smaller[k])));
        larger = smaller;
        smaller = next;
        return true;
    }

    /** The steps that the upper half of some leading bits allows; false if there is none. */
    private boolean leap(int floor) {
        int length = larger[0].bitLength();
        int leading = Math.min(2 * (length - floor), length < RECURSIVE_BITS ? Math.min(length, WORD) : length / 2);
        BigInteger a = larger[0].shiftRight(length - leading);
        BigInteger b = smaller[0].shiftRight(length - leading);
        int half = leading / 2 + MARGIN;
        BigInteger[] steps = leading <= WORD ? wordSteps(a.longValue(), b.longValue(), half) : longSteps(a, b, half);
        if (steps[1].signum() == 0) {
            return false;
        }
        BigInteger[] first = combination(steps[0], steps[1]);
        BigInteger[] second = combination(steps[2], steps[3]);
        // The dropped bits may put two close remainders in the other order.
        boolean ordered = first[0].compareTo(second[0]) >= 0;
        larger = ordered ? first : second;
        smaller = ordered ? second : first;
        return true;
    }

    private BigInteger[] combination(BigInteger ofLarger, BigInteger ofSmaller) {
        BigInteger[] result = new BigInteger[larger.length];
        Arrays.setAll(result, k -> larger[k].multiply(ofLarger).add(smaller[k].multiply(ofSmaller)));
        return result;
    }

    /** The steps as a 2×2 matrix, by rows. */
    private BigInteger[] longSteps(BigInteger a, BigInteger b, int floor) {
        Euclid part = new Euclid(
                new BigInteger[] {a, BigInteger.ONE, BigInteger.ZERO},
                new BigInteger[] {b, BigInteger.ZERO, BigInteger.ONE},
                longestQuotient);
        part.descend(floor);
        return new BigInteger[] {part.larger[1], part.larger[2], part.smaller[1], part.smaller[2]};
    }

    private static BigInteger[] wordSteps(long a, long b, int floor) {
        long u = 1;
        long v = 0;
        long nextU = 0;
        long nextV = 1;
        while (b >> floor != 0 && (a % b) >> floor != 0) {
            long quotient = a / b;
            long rest = a - quotient * b;
            long restU = u - quotient * nextU;
            long restV = v - quotient * nextV;
            a = b;
            u = nextU;
            v = nextV;
            b = rest;
            nextU = restU;
            nextV = restV;
        }
        return new BigInteger[] {
            BigInteger.valueOf(u), BigInteger.valueOf(v), BigInteger.valueOf(nextU), BigInteger.valueOf(nextV)
        };
    }
}
