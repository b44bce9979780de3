package io.dyad.complex;

/** re + im·i. Two are equal if their parts are, as {@link Double#equals} sees them. */
public record Complex(double re, double im) {
    /** The modulus, without overflow or underflow on the way. */
    public double abs() {
        return Math.hypot(re, im);
    }

    /** The conjugate. */
    public Complex conjugate() {
        return new Complex(re, 0 - im);
    }

    /** The product. */
    public Complex times(Complex other) {
        return new Complex(re * other.re - im * other.im, re * other.im + im * other.re);
    }

    /** The quotient, by Smith's method (1962). Both are first scaled by powers of two, so that nothing on the way leaves the range. */
    public Complex dividedBy(Complex other) {
        Complex top = timesTwoTo(-exponent());
        Complex bottom = other.timesTwoTo(-other.exponent());
        boolean steep = Math.abs(bottom.im) > Math.abs(bottom.re);
        double ratio = steep ? bottom.re / bottom.im : bottom.im / bottom.re;
        double divisor = steep ? bottom.im + bottom.re * ratio : bottom.re + bottom.im * ratio;
        return new Complex(
                        (steep ? top.re * ratio + top.im : top.re + top.im * ratio) / divisor,
                        (steep ? top.im * ratio - top.re : top.im - top.re * ratio) / divisor)
                .timesTwoTo(exponent() - other.exponent());
    }

    private int exponent() {
        return Math.getExponent(Math.max(Math.abs(re), Math.abs(im)));
    }

    private Complex timesTwoTo(int power) {
        return new Complex(Math.scalb(re, power), Math.scalb(im, power));
    }

    /** Such as {@code 1.0-2.5j}, which NumPy and MATLAB read too. */
    @Override
    public String toString() {
        return re + (Math.copySign(1, im) < 0 ? "-" : "+") + Math.abs(im) + "j";
    }
}
