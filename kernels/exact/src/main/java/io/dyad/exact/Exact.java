package io.dyad.exact;

import io.dyad.Inertia;
import io.dyad.Pivoting;
import io.dyad.ProgressListener;
import io.dyad.SingularMatrixException;
import io.dyad.ZeroPivotException;
import io.dyad.exact.internal.work.Meter;
import java.math.BigInteger;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.apache.commons.numbers.fraction.BigFraction;

/**
 * Elimination with no rounding and no tolerance, in the matrix's own {@link Field}.
 *
 * <p>Misuse throws {@link IllegalArgumentException}. Work on an interrupted thread throws {@link CancellationException}
 * and leaves the flag set. Numbers grow with the order, so the cost rises faster than n³.
 */
public final class Exact {
    private Exact() {}

    /** PA = LU with partial pivoting, for any shape. In GF(p) the pivot is the first non-zero entry. */
    public static ExactLu lu(ExactMatrix a) {
        return lu(a, Pivoting.PARTIAL);
    }

    /**
     * PA = LU with partial pivoting or none. The other kinds guard against rounding, and are refused.
     *
     * @throws ZeroPivotException if no factorization exists under {@link Pivoting#NONE}
     */
    public static ExactLu lu(ExactMatrix a, Pivoting pivoting) {
        if (pivoting == Pivoting.PARTIAL) {
            return Crossovers.suitsResidues(a)
                    ? ResidueEchelon.lu(a, ResidueEchelon.factor(a))
                    : new ExactLu(PivotSearch.eliminate(a));
        }
        if (pivoting != Pivoting.NONE) {
            throw new IllegalArgumentException(
                    "exact elimination takes partial pivoting or none: the others only guard against rounding");
        }
        return DiagonalPivots.lu(a);
    }

    /** A as a sum of as many dyads as its rank. */
    public static ExactRankFactorization rankFactorization(ExactMatrix a) {
        return new ExactRankFactorization(a);
    }

    /** Every solution of AX = B, for any shape and rank. */
    public static ExactSolution solve(ExactMatrix a, ExactMatrix b) {
        return new ExactSolution(a, b);
    }

    /** For each column b of B, the shortest x that minimizes ‖Ax − b‖₂, for a rational matrix of any shape and rank. */
    public static ExactLeastSquares leastSquares(ExactMatrix a, ExactMatrix b) {
        return new ExactLeastSquares(a, b);
    }

    /** The Moore–Penrose inverse of a rational matrix: n×m. */
    public static ExactMatrix pseudoInverse(ExactMatrix a) {
        return rankFactorization(a).pseudoInverse();
    }

    /** The determinant; that of a 0×0 matrix is 1. */
    public static BigFraction determinant(ExactMatrix a) {
        a.requireSquare("a determinant");
        return Echelon.determinant(a);
    }

    /**
     * A⁻¹.
     *
     * @throws SingularMatrixException if there is none
     */
    public static ExactMatrix inverse(ExactMatrix a) {
        a.requireSquare("an inverse");
        ExactSolution solution = solve(a, ExactMatrix.identity(a.field(), a.rows()));
        if (solution.rank() < a.rows()) {
            throw new SingularMatrixException(
                    "the matrix is singular: its rank is " + solution.rank() + ", not " + a.rows());
        }
        return solution.x();
    }

    /** The determinants of the leading 1×1, 2×2, … blocks. */
    public static List<BigFraction> leadingMinors(ExactMatrix a) {
        return DiagonalPivots.leadingMinors(a).toList();
    }

    /** The signs of a symmetric rational matrix's eigenvalues. */
    public static Inertia inertia(ExactMatrix a) {
        a.field().requireRational("inertia");
        a.requireSquare("symmetry");
        int at = a.minus(a.transpose()).firstNonZero();
        if (at >= 0) {
            throw new IllegalArgumentException("the matrix is not symmetric: entry (" + at / a.rows() + ", "
                    + at % a.rows() + ") differs from (" + at % a.rows() + ", " + at / a.rows() + ") (counted from 0)");
        }
        return DiagonalPivots.inertia(a);
    }

    /** Whether all roots of a non-zero rational polynomial lie in the open left half-plane. */
    public static boolean isHurwitzStable(Polynomial polynomial) {
        polynomial.field().requireRational("stability");
        int n = polynomial.degree();
        if (n < 0) {
            throw new IllegalArgumentException("the polynomial is zero, so every number is a root");
        }
        Polynomial monic = polynomial.monic();
        ExactMatrix hurwitz = ExactMatrix.of(Field.RATIONALS, n, n, (i, j) -> monic.coefficient(n - (2 * i - j + 1)));
        return DiagonalPivots.leadingMinors(hurwitz).allMatch(minor -> minor.signum() > 0);
    }

    /** The monic polynomial of least degree that A satisfies. */
    public static Polynomial minimalPolynomial(ExactMatrix a) {
        return new GuidedReduction(a, "a minimal polynomial").minimalPolynomial();
    }

    /** The matrix p(A). A polynomial of high degree is first reduced by A's minimal polynomial. */
    public static ExactMatrix evaluate(Polynomial polynomial, ExactMatrix a) {
        a.requireSquare("a polynomial");
        a.field().requireSame(polynomial.field());
        Polynomial reduced = polynomial.degree() > a.rows()
                ? polynomial.divide(minimalPolynomial(a)).remainder()
                : polynomial;
        return reduced.apply(a, ExactMatrix.identity(a.field(), a.rows()));
    }

    /**
     * Aᵏ, where a negative k takes the inverse. For a large k the squaring is done on polynomials, modulo the minimal one.
     *
     * @throws SingularMatrixException if k is negative and A has no inverse
     */
    public static ExactMatrix power(ExactMatrix a, long k) {
        a.requireSquare("a power");
        ExactMatrix base = k < 0 ? inverse(a) : a;
        BigInteger exponent = BigInteger.valueOf(k).abs();
        Polynomial minimal = exponent.compareTo(BigInteger.valueOf(a.rows())) > 0 ? minimalPolynomial(base) : null;
        Polynomial power = Polynomial.of(a.field(), 1);
        for (int bit = exponent.bitLength() - 1; bit >= 0; bit--) {
            power = power.times(power)
                    .times(exponent.testBit(bit) ? Polynomial.of(a.field(), 0, 1) : Polynomial.of(a.field(), 1));
            power = minimal == null ? power : power.divide(minimal).remainder();
        }
        return evaluate(power, base);
    }

    /** Dyads of a projector P = P², for which right·left is the identity. */
    public static ExactRankFactorization biorthogonalDyads(ExactMatrix projector) {
        projector.requireSquare("a projector");
        if (!projector.times(projector).equals(projector)) {
            throw new IllegalArgumentException("the matrix is not a projector: its square is another matrix");
        }
        return new ExactRankFactorization(projector);
    }

    /** The projector onto an eigenvalue's invariant subspace, along those of the others; zero if it is none of A's. */
    public static ExactMatrix spectralProjector(ExactMatrix a, BigFraction eigenvalue) {
        Polynomial linear = Polynomial.of(a.field(), List.of(eigenvalue.negate(), BigFraction.ONE));
        return new GuidedReduction(a, "a spectral projector").projector(linear);
    }

    /**
     * The Jordan form of a rational matrix, with its transform.
     *
     * @throws IrrationalEigenvalueException if some eigenvalue is not rational; {@link #algebraicJordanForm} takes such a matrix
     */
    public static JordanForm jordanForm(ExactMatrix a) {
        return new JordanChains(a).rationalForm();
    }

    /** A Jordan form of any rational matrix. Eigenvalues that are not rational stand in it as companion matrices. */
    public static AlgebraicJordanForm algebraicJordanForm(ExactMatrix a) {
        return new JordanChains(a).algebraicForm();
    }

    /**
     * Runs work that calls this module on the current thread, and has its long jobs reported to a listener. Results make
     * their costly parts when they are asked for, so ask for them within the work.
     */
    public static <T> T withProgress(ProgressListener listener, Supplier<T> work) {
        return Meter.listening(listener, work);
    }
}
