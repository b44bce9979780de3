package io.dyad;

import io.dyad.internal.rank.RankFactors;
import io.dyad.internal.rank.SymmetricSquares;
import java.util.Arrays;

/** A symmetric matrix's form as a signed sum of r squares: xᵀAx = Σ signs[k]·(row k of forms · x)². Immutable. */
public final class QuadraticForm {
    private final String backend;
    private final boolean ambiguous;
    private final Matrix forms;
    private final int[] signs;

    QuadraticForm(RankFactors factors, SymmetricSquares squares) {
        backend = factors.compute.backend;
        ambiguous = factors.evidence.ambiguous();
        forms = new Matrix(squares.forms());
        signs = squares.signs();
    }

    /** The name of the backend that made this. */
    public String backend() {
        return backend;
    }

    /** The signs of the eigenvalues, and with them the definiteness. */
    public Inertia inertia() {
        int positive = (int) Arrays.stream(signs).filter(sign -> sign > 0).count();
        return new Inertia(positive, signs.length - positive, forms.columns() - signs.length);
    }

    /** Whether the rank, and so the count of zeros, has no clear gap, as in {@link RankFactorization#ambiguous}. */
    public boolean ambiguous() {
        return ambiguous;
    }

    /** The linear forms that are squared, one to a row: r×n. */
    public Matrix forms() {
        return forms;
    }

    /** Each square's sign, 1 or −1. */
    public int[] signs() {
        return signs.clone();
    }
}
