package io.dyad;

/** A solution or an inverse was asked of a matrix that is singular, exactly or to working precision. */
public final class SingularMatrixException extends ArithmeticException {
    private static final long serialVersionUID = 1;

    /** Takes a message that gives the evidence. */
    public SingularMatrixException(String message) {
        super(message);
    }
}
