package io.dyad.exact;

import java.util.stream.IntStream;
import org.apache.commons.numbers.fraction.BigFraction;

/**
 * A = left·right with as many dyads as the true rank, and all that follows. A basis is the columns of a matrix. What costs
 * more than the rank is made when it is asked for.
 */
public final class ExactRankFactorization {
    private final ExactMatrix a;
    private final Echelon echelon;

    ExactRankFactorization(ExactMatrix a) {
        this.a = a;
        echelon = Echelon.of(a);
    }

    /** The rank r. */
    public int rank() {
        return echelon.rank();
    }

    /** The dyads' columns, m×r: the pivot columns of A, which are a basis of its column space. */
    public ExactMatrix left() {
        return a.select(IntStream.range(0, a.rows()).toArray(), pivotColumns());
    }

    /** The dyads' rows, r×n: the non-zero rows of the echelon form, which span the row space. */
    public ExactMatrix right() {
        return echelon.reducedRows();
    }

    /** The reduced row echelon form: m×n. */
    public ExactMatrix rref() {
        ExactMatrix right = right();
        return ExactMatrix.of(
                a.field(), a.rows(), a.columns(), (i, j) -> i < rank() ? right.get(i, j) : BigFraction.ZERO);
    }

    /** The leftmost independent columns. Their unknowns are the bound ones. */
    public int[] pivotColumns() {
        return echelon.pivotColumns();
    }

    /** The other columns. Their unknowns are the free ones. */
    public int[] freeColumns() {
        return echelon.freeColumns();
    }

    /** A basis of the x with Ax = 0: for each free unknown a column, which is 1 there and 0 at the other free ones. */
    public ExactMatrix nullSpace() {
        return echelon.nullSpace();
    }

    /** The {@link #nullSpace} of a rational matrix in whole numbers: each column has no common factor, and is positive at its free unknown. */
    public ExactMatrix integerNullSpace() {
        a.field().requireRational("a null space in whole numbers");
        return ExactMatrix.of(
                a.field(), IntegerRows.of(nullSpace().transpose()).matrix.transposed());
    }

    /** A basis of the y with yᵀA = 0. */
    public ExactMatrix leftNullSpace() {
        return new ExactRankFactorization(left().transpose()).nullSpace();
    }

    /** The Moore–Penrose inverse of a rational matrix: n×m. */
    public ExactMatrix pseudoInverse() {
        a.field().requireRational("the pseudo-inverse");
        return pseudoInverseTimes(left().transpose());
    }

    /** A⁺B = right⁺·left⁺·B, given leftᵀB. Without rounding, normal equations are safe. */
    ExactMatrix pseudoInverseTimes(ExactMatrix projected) {
        ExactMatrix left = left();
        ExactMatrix right = right();
        ExactMatrix onBasis =
                Exact.solve(left.transpose().times(left), projected).x();
        return right.transpose()
                .times(Exact.solve(right.times(right.transpose()), onBasis).x());
    }

    /** A regular r×r block of A, and A's coordinates in it. */
    public ExactBasisMinor basisMinor() {
        Echelon.PivotRows pivots = echelon.pivotRows();
        return new ExactBasisMinor(
                this, a, pivots.rows().stream().mapToInt(Integer::intValue).toArray(), pivots.minor());
    }
}
