package io.dyad.exact.internal.integer;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.apache.commons.numbers.fraction.BigFraction;
import org.junit.jupiter.api.Test;

class FractionsTest {
    private final Random random = new Random(1);

    private BigInteger signed(int bits) {
        BigInteger value = new BigInteger(bits, random);
        return random.nextBoolean() ? value : value.negate();
    }

    @Test
    void gcdIsTheJdksAtEveryLength() {
        for (int trial = 0; trial < 1500; trial++) {
            int most = trial % 100 == 0 ? 9000 : 300;
            BigInteger common = signed(random.nextInt(most));
            BigInteger a = signed(random.nextInt(most)).multiply(common);
            BigInteger b = trial % 7 == 0
                    ? a.add(common)
                    : signed(random.nextInt(most)).multiply(common);
            assertThat(Euclid.gcd(a, b)).isEqualTo(a.gcd(b));
        }
    }

    @Test
    void aDenominatorIsFoundOnceTheModulusIsLongEnough() {
        for (int bits : new int[] {1, 20, 61, 64, 500, 6000}) {
            BigFraction value = BigFraction.of(
                    signed(bits).setBit(bits),
                    BigInteger.ONE
                            .shiftLeft(1)
                            .multiply(new BigInteger(bits, random))
                            .multiply(BigInteger.valueOf(7))
                            .add(BigInteger.ONE));
            IntFunction<Optional<BigInteger>> found = length -> {
                BigInteger modulus = BigInteger.valueOf(7).pow((int) (length * Math.log(2) / Math.log(7)));
                return Euclid.denominator(
                        value.getNumerator()
                                .multiply(value.getDenominator().modInverse(modulus))
                                .mod(modulus),
                        modulus,
                        40);
            };
            assertThat(found.apply(2 * bits + 55)).contains(value.getDenominator());
            assertThat(found.apply(2 * bits + 20)).isEmpty();
        }
    }

    @Test
    void fractionsOverOneDenominatorAreInLowestTerms() {
        for (int trial = 0; trial < 200; trial++) {
            BigInteger factor = new BigInteger(random.nextInt(200), random).add(BigInteger.ONE);
            BigInteger denominator = new BigInteger(random.nextInt(200), random)
                    .add(BigInteger.ONE)
                    .multiply(factor);
            List<BigInteger> multiples = List.of(BigInteger.ZERO, BigInteger.ONE, BigInteger.TWO, factor, denominator);
            BigInteger[] numerators = Stream.generate(
                            () -> signed(random.nextInt(400)).multiply(multiples.get(random.nextInt(5))))
                    .limit(random.nextInt(5))
                    .toArray(BigInteger[]::new);
            BigFraction[] fractions = Fractions.over(denominator, numerators);
            for (int k = 0; k < numerators.length; k++) {
                BigFraction expected = BigFraction.of(numerators[k], denominator);
                assertThat(fractions[k].getNumerator())
                        .isExactlyInstanceOf(BigInteger.class)
                        .isEqualTo(expected.getNumerator());
                assertThat(fractions[k].getDenominator())
                        .isExactlyInstanceOf(BigInteger.class)
                        .isEqualTo(expected.getDenominator());
                assertThat(Fractions.of(numerators[k].negate(), denominator.negate()))
                        .hasToString(expected.toString());
            }
        }
    }
}
