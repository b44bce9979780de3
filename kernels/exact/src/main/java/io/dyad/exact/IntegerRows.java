package io.dyad.exact;

import io.dyad.exact.internal.integer.Euclid;
import io.dyad.exact.internal.integer.Fractions;
import io.dyad.exact.internal.integer.IntegerMatrix;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.fraction.BigFraction;

/** A matrix with each row multiplied by the least positive integer that clears its denominators. */
final class IntegerRows {
    final IntegerMatrix matrix;
    final BigInteger[] scales;

    private IntegerRows(IntegerMatrix matrix, BigInteger[] scales) {
        this.matrix = matrix;
        this.scales = scales;
    }

    static IntegerRows of(ExactMatrix a) {
        BigInteger[] scales = new BigInteger[a.rows()];
        IntegerMatrix integers = a.integers();
        if (integers != null) {
            Arrays.fill(scales, BigInteger.ONE);
            return new IntegerRows(integers, scales);
        }
        Arrays.setAll(
                scales, i -> commonDenominator(IntStream.range(0, a.columns()).mapToObj(j -> a.get(i, j))));
        return new IntegerRows(
                IntegerMatrix.of(a.rows(), a.columns(), (i, j) -> cleared(a.get(i, j), scales[i])), scales);
    }

    private static BigInteger cleared(BigFraction value, BigInteger scale) {
        return value.getDenominator().equals(scale)
                ? value.getNumerator()
                : value.getNumerator().multiply(scale.divide(value.getDenominator()));
    }

    static BigInteger commonDenominator(Stream<BigFraction> values) {
        return values.map(BigFraction::getDenominator).distinct().reduce(BigInteger.ONE, Euclid::lcm);
    }

    boolean isUnscaled() {
        return Arrays.stream(scales).allMatch(BigInteger.ONE::equals);
    }

    /** Another matrix with its rows multiplied as these were. */
    ExactMatrix scaleRowsOf(ExactMatrix b) {
        return isUnscaled()
                ? b
                : ExactMatrix.of(
                        b.field(),
                        b.rows(),
                        b.columns(),
                        (i, j) -> Fractions.of(
                                b.get(i, j).getNumerator().multiply(scales[i]),
                                b.get(i, j).getDenominator()));
    }
}
