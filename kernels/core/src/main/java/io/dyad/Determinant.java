package io.dyad;

import io.dyad.internal.dense.ScaledProduct;

/** A determinant, whose sign and logarithm are right even when its value is out of a double's range. */
public final class Determinant {
    private final ScaledProduct product;

    Determinant(ScaledProduct product) {
        this.product = product;
    }

    /** One of −1, 0 and 1. */
    public int sign() {
        return (int) Math.signum(product.mantissa());
    }

    /** The natural logarithm of the magnitude; −∞ for zero. */
    public double logAbs() {
        double magnitude = Math.abs(value());
        return magnitude >= Double.MIN_NORMAL && magnitude <= Double.MAX_VALUE
                ? Math.log(magnitude)
                : Math.log(Math.abs(product.mantissa())) + product.exponent() * Math.log(2);
    }

    /** The value, which becomes infinite or zero when it is out of range. */
    public double value() {
        return Math.scalb(product.mantissa(), (int) Math.max(-9999, Math.min(9999, product.exponent())));
    }

    @Override
    public String toString() {
        return sign() == 0 || Math.abs(product.exponent()) < 1000
                ? Double.toString(value())
                : product.mantissa() + " * 2^" + product.exponent();
    }
}
