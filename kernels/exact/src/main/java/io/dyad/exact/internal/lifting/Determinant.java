package io.dyad.exact.internal.lifting;

import io.dyad.exact.internal.integer.Euclid;
import io.dyad.exact.internal.integer.IntegerMatrix;
import io.dyad.exact.internal.modular.ModularLu;
import io.dyad.exact.internal.modular.Residues;
import io.dyad.exact.internal.modular.SmallModulus;
import io.dyad.exact.internal.work.Meter;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * The determinant of an integer matrix, after Abbott, Bronstein and Mulders. By Cramer's rule the denominator of any
 * solution divides it, and that of a random system is nearly all of it. The rest comes by Chinese remaindering, up to
 * Hadamard's bound.
 */
public final class Determinant {
    private static final int SIDE_RANGE = 1 << 16;

    private Determinant() {}

    public static BigInteger of(IntegerMatrix a, Iterable<SmallModulus> primes) {
        for (SmallModulus prime : primes) {
            Basis basis = new Basis(a, prime);
            if (basis.rank == a.rows) {
                return regular(basis, primes);
            }
            if (Coordinates.of(basis, a.selectColumns(new int[] {basis.freeColumns[0]}))
                    .isSpanned(0)) {
                return BigInteger.ZERO;
            }
        }
        throw Primes.exhausted();
    }

    private static BigInteger regular(Basis basis, Iterable<SmallModulus> primes) {
        BigInteger divisor = divisor(basis);
        // One bit for the sign, and one because the divisor's length is rounded up.
        double bits = basis.minorBits.get() - divisor.bitLength() + 2;
        double perBit = Math.pow(basis.rank, 3) / Digits.bitsOf(basis.prime);
        BigInteger cofactor = Meter.run("determinant", bits * perBit, meter -> {
            List<SmallModulus> used = new ArrayList<>();
            List<Long> residues = new ArrayList<>();
            double known = 0;
            for (SmallModulus prime : primes) {
                long part = divisor.mod(BigInteger.valueOf(prime.value)).longValue();
                if (part != 0) {
                    used.add(prime);
                    residues.add(reorderedResidue(basis, prime) * Residues.inverse(part, prime.value) % prime.value);
                    known += Digits.bitsOf(prime);
                    if (known >= bits) {
                        return new Remainders(used).value(residues::get);
                    }
                    meter.add(Digits.bitsOf(prime) * perBit);
                }
            }
            throw Primes.exhausted();
        });
        return (basis.lu.isOdd() ? cofactor.negate() : cofactor).multiply(divisor);
    }

    /** The determinant with the rows in the basis's order. */
    private static long reorderedResidue(Basis basis, SmallModulus prime) {
        return prime.value == basis.prime.value
                ? basis.lu.minor(basis.rank)
                : ModularLu.of(basis.digits.get().modulo(prime)).determinant();
    }

    private static BigInteger divisor(Basis basis) {
        Random random = new Random(0);
        Coordinates x =
                Coordinates.of(basis, IntegerMatrix.ofWords(basis.rank, 1, (i, j) -> random.nextInt(SIDE_RANGE)));
        return x.denominator(0).divide(Arrays.stream(x.numerators(0)).reduce(x.denominator(0), Euclid::gcd));
    }
}
