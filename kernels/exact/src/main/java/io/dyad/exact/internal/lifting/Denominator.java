package io.dyad.exact.internal.lifting;

import io.dyad.exact.internal.integer.Euclid;
import io.dyad.exact.internal.integer.IntegerMatrix;
import io.dyad.exact.internal.integer.IntegerProduct;
import io.dyad.exact.internal.modular.SmallModulus;
import io.dyad.exact.internal.work.Meter;
import io.dyad.exact.internal.work.Tile;
import io.dyad.internal.dense.Dense;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;

/**
 * A guess at the common denominator of a system's solutions, from a few random combinations of their entries. Nothing
 * rests on it but time: {@link Lifting} proves the solutions, or fails to end.
 *
 * @param value the guess
 * @param steps how many digits it took, which is more than a numerator has
 */
record Denominator(BigInteger value, int steps) {
    /** A prime factor is missed if it cancels in all of so many combinations. */
    private static final int COMBINATIONS = 8;

    private static final int WEIGHTS = 16;

    /** The bits by which a fraction must be shorter than the modulus to be believed. */
    private static final int SLACK = 40;

    private static final double GROWTH = 1.3;

    /** About how many digits the solutions' numerators and denominators have together, if nothing cancels. */
    static int expectedSteps(Basis basis, IntegerMatrix b) {
        return Digits.length(2 * basis.minorBits.get() + b.bits + 2 * SLACK, basis.prime);
    }

    static double expectedCost(Basis basis, IntegerMatrix b) {
        return expectedSteps(basis, b) * stepCost(basis, b);
    }

    /** Few columns leave the tile waiting for memory. */
    private static double stepCost(Basis basis, IntegerMatrix b) {
        return Lifting.stepCost(basis) * (4 + Math.min(b.columns, COMBINATIONS));
    }

    /** Each further attempt draws other weights, looks further and asks for more. */
    static Denominator guess(Basis basis, IntegerMatrix b, int attempt, int leastSteps, Meter meter) {
        Random random = new Random(attempt);
        IntegerMatrix probe = b.columns <= COMBINATIONS
                ? b
                : IntegerProduct.of(
                        b, IntegerMatrix.ofWords(b.columns, COMBINATIONS, (i, j) -> random.nextInt(WEIGHTS)));
        Dense weights = Dense.of(COMBINATIONS, basis.rank, (i, j) -> random.nextInt(WEIGHTS));
        Lifting lifting = new Lifting(basis, probe, BigInteger.ONE);
        List<Dense> digits = new ArrayList<>();
        int slack = SLACK << Math.min(attempt, 20);
        int expected = expectedSteps(basis, b);
        int steps = Math.max(leastSteps, Digits.length(2.0 * slack, basis.prime));
        while (true) {
            while (digits.size() < steps) {
                Dense combined = Dense.zeros(COMBINATIONS, probe.columns);
                Tile.subtractProduct(weights, lifting.step(), combined);
                digits.add(combined);
                meter.add(stepCost(basis, b));
            }
            Optional<BigInteger> found = reconstruct(digits, basis.prime, slack);
            if (found.isPresent()) {
                return new Denominator(found.get(), steps);
            }
            int next = (int) (steps * GROWTH) + 1;
            steps = steps < expected && next * Math.sqrt(GROWTH) > expected ? expected : next;
        }
    }

    /** The denominator so far is carried to the next number, which then has little or none of its own. */
    private static Optional<BigInteger> reconstruct(List<Dense> digits, SmallModulus prime, int slack) {
        BigInteger modulus = BigInteger.valueOf(prime.value).pow(digits.size());
        Radix radix = new Radix(prime);
        BigInteger common = BigInteger.ONE;
        for (int k = 0; k < COMBINATIONS * digits.get(0).columns; k++) {
            int at = k;
            BigInteger number = radix.value(t -> (long) digits.get(t).data[at], digits.size());
            BigInteger residue = number.multiply(common).mod(modulus);
            Optional<BigInteger> more = Euclid.denominator(residue.min(modulus.subtract(residue)), modulus, slack);
            if (more.isEmpty()) {
                return more;
            }
            common = common.multiply(more.get());
        }
        return Optional.of(common);
    }
}
