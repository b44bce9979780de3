package io.dyad.complex;

import io.dyad.complex.internal.ComplexFactors;
import org.jspecify.annotations.Nullable;

/** A determinant, with a phase and a logarithm even when its value is out of a double's range. Thread-safe. */
public final class ComplexDeterminant {
    private final ComplexFactors.Product product;

    /** Null once they have given their bound. */
    private @Nullable ComplexFactors factors;

    private double forwardError;

    ComplexDeterminant(ComplexFactors factors) {
        this.factors = factors;
        product = factors.determinant();
    }

    /** d/|d|, or zero for zero. */
    public Complex phase() {
        return product.phase();
    }

    /** The natural logarithm of the modulus; −∞ for zero. */
    public double logAbs() {
        double modulus = value().abs();
        return modulus >= Double.MIN_NORMAL && modulus <= Double.MAX_VALUE
                ? Math.log(modulus)
                : Math.log(product.mantissa().abs()) + product.exponent() * Math.log(2);
    }

    /** The value, whose parts become infinite or zero when they are out of range. */
    public Complex value() {
        int exponent = (int) Math.max(-9999, Math.min(9999, product.exponent()));
        return new Complex(
                Math.scalb(product.mantissa().re(), exponent),
                Math.scalb(product.mantissa().im(), exponent));
    }

    /**
     * Bounds |d − d*| / |d*|, where d* is the exact determinant of the data as given. It is infinite for any singular matrix. The first call
     * takes several times as long as the factorization, and the factors are kept until then.
     */
    public synchronized double forwardError() {
        if (factors != null) {
            forwardError = factors.embedded().determinantError();
            factors = null;
        }
        return forwardError;
    }

    @Override
    public String toString() {
        return Math.abs(product.exponent()) < 1000 || product.mantissa().abs() == 0
                ? value().toString()
                : "(" + product.mantissa() + ") * 2^" + product.exponent();
    }
}
