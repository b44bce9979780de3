package io.dyad;

/** A Cholesky factorization was asked of a symmetric matrix that is not positive definite, or not beyond its rounding. */
public final class NotPositiveDefiniteException extends ArithmeticException {
    private static final long serialVersionUID = 1;

    private final int step;

    /** Takes the step, counted from 0, and what is wrong with its pivot, such as "is not positive". */
    public NotPositiveDefiniteException(int step, String fault) {
        super("the matrix is not positive definite: the pivot of step " + step + " (counted from 0) " + fault
                + "; Dyad.quadraticForm takes any symmetric matrix, and gives its inertia");
        this.step = step;
    }

    /** The step that failed, counted from 0. */
    public int step() {
        return step;
    }
}
