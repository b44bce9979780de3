package io.dyad.exact;

import java.util.List;
import org.apache.commons.numbers.fraction.BigFraction;

/** A Jordan form was asked of a matrix whose eigenvalues are not all rational. */
public final class IrrationalEigenvalueException extends ArithmeticException {
    private static final long serialVersionUID = 1;

    private final BigFraction[] factor;

    IrrationalEigenvalueException(Polynomial factor) {
        super("some eigenvalues are not rational: they are the roots of " + factor);
        this.factor = factor.coefficients().toArray(BigFraction[]::new);
    }

    /** What remains of the minimal polynomial without its rational roots. */
    public Polynomial factor() {
        return Polynomial.of(Field.RATIONALS, List.of(factor));
    }
}
