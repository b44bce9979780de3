package io.dyad.exact;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.numbers.fraction.BigFraction;

/** The repeated factors of a monic rational polynomial. */
final class SquareFree {
    private SquareFree() {}

    /** The polynomial that has each root once. */
    static Polynomial part(Polynomial monic) {
        return monic.divide(repeats(monic)).quotient();
    }

    /** For each multiplicity that occurs, the polynomial of the roots that have it. */
    static Map<Polynomial, Integer> factors(Polynomial monic) {
        Map<Polynomial, Integer> factors = new LinkedHashMap<>();
        Polynomial rest = repeats(monic);
        Polynomial atLeast = monic.divide(rest).quotient();
        for (int multiplicity = 1; atLeast.degree() > 0; multiplicity++) {
            Polynomial more = part(rest);
            if (more.degree() < atLeast.degree()) {
                factors.put(atLeast.divide(more).quotient(), multiplicity);
            }
            rest = rest.divide(more).quotient();
            atLeast = more;
        }
        return factors;
    }

    /**
     * The gcd with the derivative, which is the last row of their Sylvester matrix's reduced echelon form. Euclid's
     * algorithm would pass through far longer fractions.
     */
    private static Polynomial repeats(Polynomial monic) {
        int degree = monic.degree();
        int order = Math.max(0, 2 * degree - 1);
        Polynomial slope = monic.derivative();
        Echelon echelon = Echelon.of(ExactMatrix.of(
                monic.field(),
                order,
                order,
                (i, j) -> i < degree - 1 ? monic.coefficient(degree + i - j) : slope.coefficient(i - j)));
        int common = order - echelon.rank();
        ExactMatrix free = echelon.freeCoordinates();
        return Polynomial.of(
                monic.field(),
                IntStream.rangeClosed(0, common)
                        .mapToObj(power ->
                                power < common ? free.get(echelon.rank() - 1, common - 1 - power) : BigFraction.ONE)
                        .toList());
    }
}
