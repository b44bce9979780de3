package io.dyad.exact;

import java.math.BigInteger;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.fraction.BigFraction;

/** A matrix with each row multiplied by the least positive integer that clears its denominators. */
final class IntegerRows {
    final BigInteger[][] rows;
    final BigInteger[] scales;

    private IntegerRows(int count) {
        rows = new BigInteger[count][];
        scales = new BigInteger[count];
    }

    static IntegerRows of(ExactMatrix a) {
        IntegerRows result = new IntegerRows(a.rows());
        for (int i = 0; i < a.rows(); i++) {
            Elimination.checkInterrupt();
            int row = i;
            List<BigFraction> values =
                    IntStream.range(0, a.columns()).mapToObj(j -> a.get(row, j)).toList();
            BigInteger scale = commonDenominator(values.stream());
            result.scales[i] = scale;
            result.rows[i] = values.stream()
                    .map(value -> value.getNumerator().multiply(scale.divide(value.getDenominator())))
                    .toArray(BigInteger[]::new);
        }
        return result;
    }

    static BigInteger commonDenominator(Stream<BigFraction> values) {
        return values.map(BigFraction::getDenominator)
                .reduce(BigInteger.ONE, (multiple, next) -> multiple.multiply(next.divide(multiple.gcd(next))));
    }
}
