package io.dyad.exact.internal.lifting;

import io.dyad.exact.internal.modular.SmallModulus;
import io.dyad.exact.internal.work.Meter;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToLongFunction;

/** Puts digits in base p together by halves, so that long numbers are made by few long products. */
final class Radix {
    private final int base;

    /** p², p⁴, p⁸ and so on. */
    private final List<BigInteger> powers = new ArrayList<>();

    Radix(SmallModulus base) {
        this.base = base.value;
        powers.add(BigInteger.valueOf(base.value).pow(2));
    }

    /** The digits, the lowest first, may be larger than p while two of them still make a long. */
    BigInteger value(IntToLongFunction digit, int count) {
        Meter.checkInterrupt();
        return value(digit, 0, count);
    }

    private BigInteger value(IntToLongFunction digit, int from, int count) {
        if (count <= 2) {
            return BigInteger.valueOf(digit.applyAsLong(from) + (count == 2 ? base * digit.applyAsLong(from + 1) : 0));
        }
        int lower = Integer.highestOneBit(count - 1);
        int level = Integer.numberOfTrailingZeros(lower) - 1;
        while (powers.size() <= level) {
            powers.add(powers.get(powers.size() - 1).pow(2));
        }
        return value(digit, from + lower, count - lower)
                .multiply(powers.get(level))
                .add(value(digit, from, lower));
    }
}
