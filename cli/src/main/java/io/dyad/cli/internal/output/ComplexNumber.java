package io.dyad.cli.internal.output;

import io.dyad.complex.Complex;

/** A complex number among the others that output takes. Where only a size matters, it counts as its modulus. */
public final class ComplexNumber extends Number {
    private static final long serialVersionUID = 1;

    final double re;
    final double im;

    public ComplexNumber(Complex value) {
        re = value.re();
        im = value.im();
    }

    /** Such as 1-2.5i, with so many digits in each part. A part that is only noise beside the other is left out. */
    public String toString(int digits) {
        String real = Plain.number(re, digits);
        String imaginary = Plain.number(Math.abs(im), digits).replaceFirst("^1$", "") + "i";
        return hasBothParts()
                ? real + (im < 0 ? "-" : "+") + imaginary
                : Math.abs(im) > Math.abs(re) ? (im < 0 ? "-" : "") + imaginary : real;
    }

    boolean hasBothParts() {
        return Math.min(Math.abs(re), Math.abs(im)) > Plain.NOISE * Math.max(Math.abs(re), Math.abs(im));
    }

    @Override
    public double doubleValue() {
        return Math.hypot(re, im);
    }

    @Override
    public float floatValue() {
        return (float) doubleValue();
    }

    @Override
    public long longValue() {
        return (long) doubleValue();
    }

    @Override
    public int intValue() {
        return (int) doubleValue();
    }
}
