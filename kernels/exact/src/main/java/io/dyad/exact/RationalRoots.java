package io.dyad.exact;

import io.dyad.exact.internal.work.Meter;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.numbers.fraction.BigFraction;

/**
 * The rational roots of a monic polynomial, with no factoring of integers. A change of variable makes them the integer
 * roots of a monic integer polynomial. Those are found modulo a small prime by trial, and lifted by Newton's iteration
 * until the modulus exceeds any root's size.
 */
final class RationalRoots {
    /** Primes to try before paying for a gcd. All fail only if a root repeats, or by bad luck. */
    private static final int QUICK_TRIES = 6;

    private RationalRoots() {}

    /** Each root once, rising. */
    static List<BigFraction> of(Polynomial monic) {
        return search(monic, QUICK_TRIES)
                .orElseGet(
                        () -> search(SquareFree.part(monic), Integer.MAX_VALUE).orElseThrow());
    }

    private static Optional<List<BigFraction>> search(Polynomial monic, int tries) {
        int degree = monic.degree();
        BigInteger scale = IntegerRows.commonDenominator(monic.coefficients().stream());
        List<BigInteger> f = IntStream.rangeClosed(0, degree)
                .mapToObj(k ->
                        monic.coefficient(k).multiply(scale.pow(degree - k)).getNumerator())
                .toList();
        List<BigInteger> slope = IntStream.rangeClosed(1, degree)
                .mapToObj(k -> f.get(k).multiply(BigInteger.valueOf(k)))
                .toList();
        // Fujiwara's bound on the roots, in bits, with room for the sign.
        int bits = 3
                + IntStream.range(0, degree)
                        .map(k -> f.get(k).bitLength() / (degree - k) + 1)
                        .max()
                        .orElse(0);
        BigInteger prime = BigInteger.valueOf((long) degree * degree);
        for (int attempt = 0; attempt < tries; attempt++) {
            BigInteger modulus = prime.nextProbablePrime();
            prime = modulus;
            List<BigInteger> residues =
                    f.stream().map(value -> value.mod(modulus)).toList();
            List<BigInteger> roots = IntStream.range(0, modulus.intValueExact())
                    .mapToObj(BigInteger::valueOf)
                    .filter(x -> value(residues, x, modulus).signum() == 0)
                    .toList();
            if (roots.stream().allMatch(x -> value(slope, x, modulus).signum() != 0)) {
                return Optional.of(roots.stream()
                        .map(x -> lift(f, slope, x, modulus, bits))
                        .sorted()
                        .map(x -> BigFraction.of(x, scale))
                        .filter(root -> monic.divide(linear(root)).remainder().degree() < 0)
                        .toList());
            }
        }
        return Optional.empty();
    }

    /** The polynomial x − root. */
    static Polynomial linear(BigFraction root) {
        return Polynomial.of(Field.RATIONALS, List.of(root.negate(), BigFraction.ONE));
    }

    private static BigInteger lift(
            List<BigInteger> f, List<BigInteger> slope, BigInteger root, BigInteger modulus, int bits) {
        while (modulus.bitLength() <= bits) {
            modulus = modulus.pow(2);
            root = root.subtract(value(f, root, modulus)
                            .multiply(value(slope, root, modulus).modInverse(modulus)))
                    .mod(modulus);
        }
        return root.shiftLeft(1).compareTo(modulus) > 0 ? root.subtract(modulus) : root;
    }

    private static BigInteger value(List<BigInteger> f, BigInteger x, BigInteger modulus) {
        Meter.checkInterrupt();
        BigInteger sum = BigInteger.ZERO;
        for (int k = f.size() - 1; k >= 0; k--) {
            sum = sum.multiply(x).add(f.get(k)).mod(modulus);
        }
        return sum;
    }
}
