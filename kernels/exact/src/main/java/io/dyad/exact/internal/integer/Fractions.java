package io.dyad.exact.internal.integer;

import io.dyad.exact.internal.work.Meter;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.commons.numbers.fraction.BigFraction;

/** Fractions in lowest terms with positive denominators, made without {@link BigInteger#gcd}. */
public final class Fractions {
    /** Up to this length, {@link BigFraction}'s own reduction costs little. */
    private static final int SHORT_BITS = 32;

    private Fractions() {}

    public static BigFraction of(BigInteger numerator, BigInteger denominator) {
        if (denominator.equals(BigInteger.ONE)) {
            return BigFraction.of(numerator);
        }
        BigInteger common = Euclid.gcd(numerator, denominator);
        BigInteger divisor = denominator.signum() < 0 ? common.negate() : common;
        return coprime(numerator.divide(divisor), denominator.divide(divisor));
    }

    public static BigFraction negate(BigFraction value) {
        return coprime(value.getNumerator().negate(), value.getDenominator());
    }

    public static BigFraction sum(BigFraction a, BigFraction b) {
        return a.getDenominator().equals(b.getDenominator())
                ? of(a.getNumerator().add(b.getNumerator()), a.getDenominator())
                : of(
                        a.getNumerator()
                                .multiply(b.getDenominator())
                                .add(b.getNumerator().multiply(a.getDenominator())),
                        a.getDenominator().multiply(b.getDenominator()));
    }

    public static BigFraction product(BigFraction a, BigFraction b) {
        return of(
                a.getNumerator().multiply(b.getNumerator()), a.getDenominator().multiply(b.getDenominator()));
    }

    /** Many fractions over one positive denominator. One long gcd, with their product, finds all that can cancel. */
    public static BigFraction[] over(BigInteger denominator, BigInteger[] numerators) {
        BigInteger shared = Euclid.gcd(denominator, productModulo(denominator, numerators));
        Map<BigInteger, BigInteger> reduced = new HashMap<>();
        BigFraction[] fractions = new BigFraction[numerators.length];
        for (int k = 0; k < fractions.length; k++) {
            Meter.checkInterrupt();
            BigInteger common = Euclid.gcd(shared, numerators[k]);
            fractions[k] = coprime(
                    common.equals(BigInteger.ONE) ? numerators[k] : numerators[k].divide(common),
                    reduced.computeIfAbsent(common, denominator::divide));
        }
        return fractions;
    }

    /** A number congruent to ± the product of the non-zero factors. Barrett's reduction multiplies, which is quicker. */
    private static BigInteger productModulo(BigInteger modulus, BigInteger[] factors) {
        int low = modulus.bitLength() - 1;
        int span =
                4 + Arrays.stream(factors).mapToInt(BigInteger::bitLength).max().orElse(0);
        BigInteger reciprocal = BigInteger.ONE.shiftLeft(low + span).divide(modulus);
        BigInteger product = BigInteger.ONE;
        for (BigInteger factor : factors) {
            Meter.checkInterrupt();
            if (factor.signum() != 0) {
                product = product.multiply(factor.abs());
                BigInteger quotient =
                        product.shiftRight(low).multiply(reciprocal).shiftRight(span);
                product = product.subtract(quotient.multiply(modulus));
            }
        }
        return product;
    }

    /**
     * {@link BigFraction} has no way to take a pair as reduced, and its gcd would cost more than the solution that the
     * pair comes from. So it is given stand-ins, which cancel to the pair at once. The outcome is checked, in case another
     * version of the library reduces in another way.
     */
    @SuppressWarnings("ReferenceEquality")
    private static BigFraction coprime(BigInteger numerator, BigInteger denominator) {
        if (denominator.equals(BigInteger.ONE) || numerator.signum() == 0) {
            return BigFraction.of(numerator);
        }
        if (denominator.bitLength() > SHORT_BITS) {
            BigFraction fraction = BigFraction.of(new StandIn(numerator), new StandIn(denominator));
            if (fraction.getNumerator() == numerator && fraction.getDenominator() == denominator) {
                return fraction;
            }
        }
        return BigFraction.of(numerator, denominator);
    }

    private static final class StandIn extends BigInteger {
        private static final long serialVersionUID = 1;

        private final BigInteger value;

        StandIn(BigInteger value) {
            super(new byte[] {1});
            this.value = value;
        }

        @Override
        public BigInteger gcd(BigInteger other) {
            return TWO;
        }

        @Override
        public BigInteger divide(BigInteger divisor) {
            return value;
        }
    }
}
