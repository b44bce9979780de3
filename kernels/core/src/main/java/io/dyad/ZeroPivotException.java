package io.dyad;

/** Under {@link Pivoting#NONE} a zero pivot has a non-zero entry under it, so no LU factorization exists. */
public final class ZeroPivotException extends ArithmeticException {
    private static final long serialVersionUID = 1;

    private final int step;

    /** Takes the step, counted from 0. */
    public ZeroPivotException(int step) {
        super("no LU exists without pivoting: the pivot of step " + step
                + " (counted from 0) is zero, and an entry under it is not");
        this.step = step;
    }

    /** The step that failed, counted from 0. */
    public int step() {
        return step;
    }
}
