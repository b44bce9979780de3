package io.dyad.complex;

import io.dyad.RankFactorization;
import io.dyad.complex.internal.NullSpace;
import io.dyad.complex.internal.Verdicts;

/** A complex matrix's rank, the evidence for it, and its null spaces. Immutable. A basis is the columns of a matrix, and is not orthogonal. */
public final class ComplexRank {
    private final RankFactorization real;

    ComplexRank(RankFactorization real) {
        this.real = real;
    }

    /** The name of the backend that made this. */
    public String backend() {
        return real.backend();
    }

    /** A's rank: how many of its singular values are above the tolerance. */
    public int rank() {
        return Verdicts.rank(real.rank());
    }

    /** Whether there is no clear gap, as in {@link RankFactorization#ambiguous}, or the embedded matrix's rank is odd. */
    public boolean ambiguous() {
        return real.ambiguous() || real.rank() % 2 == 1;
    }

    /** The tolerance that was used, as a magnitude. */
    public double tolerance() {
        return real.tolerance();
    }

    /** Estimates a bound from below on the last singular value that counts. Infinite at rank 0. */
    public double smallestKept() {
        return rank() == 0 ? Double.POSITIVE_INFINITY : real.smallestKept();
    }

    /** The Frobenius norm of what the reduction has left, which is at least the next singular value unless the embedded rank is odd. */
    public double largestDropped() {
        return real.largestDropped() / Math.sqrt(2);
    }

    /** A basis of the x with Ax = 0: n×(n − r). */
    public ComplexMatrix nullSpace() {
        return new ComplexMatrix(NullSpace.of(real.nullSpace()).vectors());
    }

    /** A basis of the y with yᴴA = 0: m×(m − r). */
    public ComplexMatrix leftNullSpace() {
        return new ComplexMatrix(NullSpace.of(real.leftNullSpace()).vectors());
    }
}
