package io.dyad.internal.dense;

/**
 * A product kept as mantissa·2^exponent, so that it cannot overflow on the way.
 *
 * @param mantissa zero, NaN, or of a magnitude from 1 up to 2
 */
public record ScaledProduct(double mantissa, long exponent) {
    /** The sign times the product of n entries that lie {@code step} apart. */
    public static ScaledProduct of(int sign, int n, double[] values, int at, int step) {
        double mantissa = sign;
        long exponent = 0;
        for (int k = 0; k < n; k++) {
            double value = values[at + k * step];
            if (value == 0) {
                return new ScaledProduct(0, 0);
            }
            int own = Scaling.exponent(value);
            mantissa *= Math.scalb(value, -own);
            int carry = Math.getExponent(mantissa);
            mantissa = Math.scalb(mantissa, -carry);
            exponent += own + carry;
        }
        return new ScaledProduct(mantissa, exponent);
    }

    public ScaledProduct squared() {
        return of(1, 2, new double[] {mantissa}, 0, 0).timesTwoTo(2 * exponent);
    }

    public ScaledProduct timesTwoTo(long power) {
        return new ScaledProduct(mantissa, exponent + power);
    }
}
