package io.dyad;

import io.dyad.internal.dense.ScaledProduct;
import io.dyad.internal.scale.ScaledDeterminant;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/** A determinant, with a sign and a logarithm even when its value is out of a double's range. Thread-safe. */
public final class Determinant {
    private final ScaledProduct product;

    /** Null once it has given its bound, so that the factors can go. */
    private @Nullable DoubleSupplier bound;

    private double forwardError;

    Determinant(ScaledProduct product, DoubleSupplier bound) {
        this.product = product;
        this.bound = bound;
    }

    Determinant(ScaledDeterminant equilibrated) {
        this(equilibrated.value(), equilibrated.error());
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

    /**
     * Bounds |d − d*| / |d*|, where d* is the exact determinant of the data as given. It is infinite when not even the sign is known,
     * as for any singular matrix. The first call takes several times as long as the factorization, and the factors are kept until then.
     */
    public synchronized double forwardError() {
        if (bound != null) {
            forwardError = bound.getAsDouble();
            bound = null;
        }
        return forwardError;
    }

    @Override
    public String toString() {
        return sign() == 0 || Math.abs(product.exponent()) < 1000
                ? Double.toString(value())
                : product.mantissa() + " * 2^" + product.exponent();
    }
}
