package io.dyad.cli.internal.algebra;

import java.math.BigDecimal;
import java.math.MathContext;

/** A complex number in decimals. Each result is rounded to the digits that are given. */
record Complex(BigDecimal real, BigDecimal imaginary) {
    static final Complex ZERO = of(BigDecimal.ZERO);

    static Complex of(BigDecimal real) {
        return new Complex(real, BigDecimal.ZERO);
    }

    Complex plus(Complex other, MathContext digits) {
        return new Complex(real.add(other.real, digits), imaginary.add(other.imaginary, digits));
    }

    Complex minus(Complex other, MathContext digits) {
        return new Complex(real.subtract(other.real, digits), imaginary.subtract(other.imaginary, digits));
    }

    Complex times(Complex other, MathContext digits) {
        return new Complex(
                real.multiply(other.real).subtract(imaginary.multiply(other.imaginary), digits),
                real.multiply(other.imaginary).add(imaginary.multiply(other.real), digits));
    }

    /** The reciprocal, or zero for zero. */
    Complex inverse(MathContext digits) {
        BigDecimal square = square(digits);
        return square.signum() == 0
                ? this
                : new Complex(real.divide(square, digits), imaginary.negate().divide(square, digits));
    }

    BigDecimal magnitude() {
        return square(MathContext.DECIMAL32).sqrt(MathContext.DECIMAL32);
    }

    private BigDecimal square(MathContext digits) {
        return real.pow(2).add(imaginary.pow(2), digits);
    }
}
