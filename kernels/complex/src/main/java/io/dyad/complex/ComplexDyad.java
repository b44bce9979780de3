package io.dyad.complex;

import io.dyad.Dyad;
import io.dyad.RankOptions;
import io.dyad.Tolerance;
import io.dyad.complex.internal.ComplexFactors;
import java.util.Objects;

/**
 * A {@link Dyad}'s calls for complex matrices, on its backend and threads and under its rules. It holds nothing to close, and is thread-safe.
 *
 * <p>All but {@link #lu} and {@link #determinant} run the real call on the embedded matrix, in which each a + bi is the block [a −b; b a]. That has the same singular
 * values, each twice, so verdicts and tolerances carry over, at twice the work and memory. The default tolerance is that of twice the order.
 */
public final class ComplexDyad {
    private final Dyad dyad;

    private ComplexDyad(Dyad dyad) {
        this.dyad = dyad;
    }

    /** Works for as long as that {@code Dyad} is open. */
    public static ComplexDyad of(Dyad dyad) {
        return new ComplexDyad(Objects.requireNonNull(dyad, "dyad"));
    }

    /** PA = LU with partial pivoting by |re| + |im|, for any shape. It runs on the CPU under every backend. */
    public ComplexLu lu(ComplexMatrix a) {
        return new ComplexLu(new ComplexFactors(dyad, a.entries, false));
    }

    /** The determinant of a square matrix, from an LU of it equilibrated, so that no range of entries spoils it. */
    public ComplexDeterminant determinant(ComplexMatrix a) {
        requireSquare("a determinant", a.rows(), a.columns());
        return new ComplexDeterminant(new ComplexFactors(dyad, a.entries, true));
    }

    /** Every solution of AX = B, for any shape and rank, as from {@link Dyad#solve}. */
    public ComplexSolution solve(ComplexMatrix a, ComplexMatrix b) {
        return solve(a, b, Tolerance.DEFAULT);
    }

    /** The same, except that a tolerance other than the default decides the rank of A as given. */
    public ComplexSolution solve(ComplexMatrix a, ComplexMatrix b, Tolerance tolerance) {
        requireSystem(a, b);
        return new ComplexSolution(dyad.solve(a.entries.embedded(), b.entries.planar(), tolerance));
    }

    /** For each column b of B, the shortest x that minimizes ‖Ax − b‖₂, as from {@link Dyad#leastSquares}. */
    public ComplexLeastSquares leastSquares(ComplexMatrix a, ComplexMatrix b) {
        return leastSquares(a, b, Tolerance.DEFAULT);
    }

    /** The same, except that a tolerance other than the default decides the rank of A as given. */
    public ComplexLeastSquares leastSquares(ComplexMatrix a, ComplexMatrix b, Tolerance tolerance) {
        requireSystem(a, b);
        return new ComplexLeastSquares(dyad.leastSquares(a.entries.embedded(), b.entries.planar(), tolerance));
    }

    /** How many singular values A has above the default tolerance, and its null spaces. */
    public ComplexRank rank(ComplexMatrix a) {
        return rank(a, Tolerance.DEFAULT, false);
    }

    /** The same at a tolerance, and if {@code equilibrate} with rows and columns {@linkplain RankOptions#withEquilibration brought to like sizes} first. */
    public ComplexRank rank(ComplexMatrix a, Tolerance tolerance, boolean equilibrate) {
        return new ComplexRank(dyad.rankFactorization(
                a.entries.requireFinite("the matrix").embedded(),
                RankOptions.DEFAULT.withTolerance(tolerance).withEquilibration(equilibrate)));
    }

    /** Solves many n×n systems, with the checks of a real batch. B has a member for each of A, or one for all. A member that fails gets a status. */
    public ComplexBatchSolution solveBatch(ComplexBatch a, ComplexBatch b) {
        return solveBatch(a, b, Tolerance.DEFAULT);
    }

    /** The same, with members singular at a pivot of the embedded matrix at or under the tolerance. */
    public ComplexBatchSolution solveBatch(ComplexBatch a, ComplexBatch b, Tolerance tolerance) {
        requireSquare("a batch solve", a.rows(), a.columns());
        requireSideRows(a.rows(), b.rows());
        if (b.count() != 1 && b.count() != a.count()) {
            throw new IllegalArgumentException(
                    "there are " + a.count() + " matrices but " + b.count() + " right sides");
        }
        return new ComplexBatchSolution(dyad, a, b, tolerance);
    }

    private static void requireSystem(ComplexMatrix a, ComplexMatrix b) {
        requireSideRows(a.rows(), b.rows());
        a.entries.requireFinite("the matrix");
        b.entries.requireFinite("the right side");
    }

    static void requireSideRows(int equations, int sideRows) {
        if (sideRows != equations) {
            throw new IllegalArgumentException(
                    "the matrix has " + equations + " rows but the right side has " + sideRows);
        }
    }

    static void requireSquare(String job, int rows, int columns) {
        if (rows != columns) {
            throw new IllegalArgumentException(job + " needs a square matrix, but this one is " + rows + "x" + columns);
        }
    }
}
