package io.dyad.exact;

import io.dyad.exact.internal.integer.Fractions;
import java.math.BigInteger;
import java.util.function.UnaryOperator;
import org.apache.commons.numbers.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/** The numbers to compute in. An element of GF(p) is a {@link BigFraction} that is an integer from 0 to p − 1. */
public final class Field {
    /** The rational numbers. */
    public static final Field RATIONALS = new Field(BigInteger.ZERO);

    private static final int MAX_MODULUS_BITS = 4096;

    /** Zero for the rationals. */
    private final BigInteger characteristic;

    private Field(BigInteger characteristic) {
        this.characteristic = characteristic;
    }

    /** The integers modulo a prime of at most 4096 bits. */
    public static Field modulo(BigInteger prime) {
        if (prime.bitLength() > MAX_MODULUS_BITS) {
            throw new IllegalArgumentException(
                    "the modulus has " + prime.bitLength() + " bits, past the limit of " + MAX_MODULUS_BITS);
        }
        if (prime.signum() <= 0 || !prime.isProbablePrime(100)) {
            throw new IllegalArgumentException("the modulus " + prime + " is not prime");
        }
        return new Field(prime);
    }

    /** The prime, or zero for the rationals. */
    public BigInteger characteristic() {
        return characteristic;
    }

    boolean isRational() {
        return characteristic.signum() == 0;
    }

    boolean contains(BigFraction value) {
        return isRational()
                || value.getDenominator().equals(BigInteger.ONE)
                || value.getDenominator().mod(characteristic).signum() != 0;
    }

    /** The element that a fraction stands for, with a positive denominator. */
    BigFraction element(BigFraction value) {
        if (isRational()) {
            return value.getDenominator().signum() > 0
                    ? value
                    : Fractions.of(value.getNumerator(), value.getDenominator());
        }
        if (value.getDenominator().equals(BigInteger.ONE)) {
            return BigFraction.of(value.getNumerator().mod(characteristic));
        }
        return BigFraction.of(divider(value.getDenominator()).apply(value.getNumerator()));
    }

    /** The quotient of two integers as an element. */
    BigFraction quotient(BigInteger numerator, BigInteger denominator) {
        return element(Fractions.of(numerator, denominator));
    }

    /** Division by one integer. Among the rationals the caller knows that it leaves no remainder. */
    UnaryOperator<BigInteger> divider(BigInteger divisor) {
        if (isRational()) {
            return value -> value.divide(divisor);
        }
        BigInteger inverse = divisor.modInverse(characteristic);
        return value -> value.multiply(inverse).mod(characteristic);
    }

    void requireRational(String job) {
        if (!isRational()) {
            throw new IllegalArgumentException(job + " needs the rationals, not " + this);
        }
    }

    void requireSame(Field other) {
        if (!equals(other)) {
            throw new IllegalArgumentException("the fields differ: " + this + " and " + other);
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Field field && characteristic.equals(field.characteristic);
    }

    @Override
    public int hashCode() {
        return characteristic.hashCode();
    }

    @Override
    public String toString() {
        return isRational() ? "the rationals" : "GF(" + characteristic + ")";
    }
}
