package io.dyad;

import io.dyad.internal.dense.Dense;
import io.dyad.internal.echelon.Echelon;
import io.dyad.internal.fit.PseudoInverse;
import io.dyad.internal.rank.Coordinates;
import io.dyad.internal.rank.RankFactors;
import org.jspecify.annotations.Nullable;

/**
 * An m×n matrix as a sum of r dyads, A = left·right up to {@link #largestDropped}, and all that follows from that.
 * Every answer agrees on the rank. Immutable and thread-safe; matrices are formed only when asked for. A basis is the
 * columns of a matrix.
 */
public final class RankFactorization {
    private final RankFactors factors;
    private volatile @Nullable Coordinates echelon;

    RankFactorization(RankFactors factors) {
        this.factors = factors;
    }

    /** The name of the backend that made this. */
    public String backend() {
        return factors.compute.backend;
    }

    /** r: how many singular values are above the tolerance, unless a cap was reached first. */
    public int rank() {
        return factors.rank;
    }

    /** The tolerance that was used, as a magnitude. */
    public double tolerance() {
        return factors.unscaled(factors.evidence.tolerance());
    }

    /** Estimates the basis minor's smallest singular value, which is at most A's r-th. Infinite at rank 0. */
    public double smallestKept() {
        return factors.unscaled(factors.evidence.smallestKept());
    }

    /** The Frobenius norm of A − left·right, apart from rounding, which is at least A's next singular value. */
    public double largestDropped() {
        return factors.unscaled(factors.evidence.largestDropped());
    }

    /**
     * Whether there is no clear gap, so that a slightly different tolerance might give another rank: {@link
     * #smallestKept} is under ten times the larger of {@link #tolerance} and {@link #largestDropped}. At rank 0, whether
     * more than the tolerance was dropped.
     */
    public boolean ambiguous() {
        return factors.evidence.ambiguous();
    }

    /** The magnitudes of the r pivots, in their order. They roughly follow the singular values. */
    public double[] pivotMagnitudes() {
        return factors.pivotMagnitudes();
    }

    /** The dyads' columns: m×r. */
    public Matrix left() {
        return result("the left factor", factors.left());
    }

    /** The dyads' rows: r×n. */
    public Matrix right() {
        return result("the right factor", factors.right());
    }

    /** A basis of the x with Ax = 0: n×(n − r). It is well conditioned, though not orthogonal. */
    public Matrix nullSpace() {
        return result("the null space", factors.columnCoordinates().nullSpace());
    }

    /** A basis of the y with yᵀA = 0: m×(m − r). */
    public Matrix leftNullSpace() {
        return result("the left null space", factors.rowCoordinates().nullSpace());
    }

    /** A basis of the column space: the basis minor's r columns of A, to rounding. */
    public Matrix columnSpace() {
        return result("the column space", factors.columnSpace());
    }

    /** A basis of the row space, n×r: the basis minor's r rows of A, to rounding. */
    public Matrix rowSpace() {
        return result("the row space", factors.rowSpace());
    }

    /** The reduced row echelon form: m×n, with exactly r pivots. */
    public Matrix rref() {
        return result("the echelon form", echelon().matrix(factors.rows()));
    }

    /** The leftmost independent columns, which hold the echelon form's pivots. Their unknowns are the bound ones. */
    public int[] pivotColumns() {
        return echelon().basis();
    }

    /** The other columns. Their unknowns are the free ones. */
    public int[] freeColumns() {
        return echelon().free();
    }

    /** A well-conditioned r×r block of A, and A's coordinates in it. */
    public BasisMinor basisMinor() {
        return new BasisMinor(factors);
    }

    /**
     * The Moore–Penrose inverse of left·right: n×m. It is not refined, so it loses digits to the condition of A, and {@link
     * Dyad#leastSquares} is the better way to a fit.
     */
    public Matrix pseudoInverse() {
        return result("the pseudo-inverse", PseudoInverse.of(factors));
    }

    private Coordinates echelon() {
        Coordinates known = echelon;
        if (known == null) {
            known = Echelon.of(factors);
            echelon = known;
        }
        return known;
    }

    private Matrix result(String what, Dense dense) {
        return new Matrix(factors.compute.requireInRange(what, dense));
    }
}
