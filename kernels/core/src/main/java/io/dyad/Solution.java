package io.dyad;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.rank.Coordinates;
import io.dyad.internal.solve.Answer;
import java.util.Objects;
import java.util.Optional;

/** Every solution of AX = B: {@link #x} plus any combination of {@link #nullSpace}. Immutable. */
public final class Solution {
    private final Compute compute;
    private final Answer answer;

    Solution(Compute compute, Answer answer) {
        this.compute = compute;
        this.answer = answer;
    }

    /** The name of the backend that made this. */
    public String backend() {
        return compute.backend;
    }

    /**
     * How A was factored: {@code "mixed lu"} (in single precision, and refined to the same digits), {@code "lu"}, {@code
     * "rook"}, {@code "rank reduction"}, {@code "cholesky"} (in either precision), {@code "band"} or {@code "triangular"}. Later releases may add names.
     */
    public String method() {
        return answer.method().label();
    }

    /** How many solutions there are; none if any right side has none. */
    public Solutions solutions() {
        return count(answer.consistent().cardinality() == answer.x().columns);
    }

    /** How many solutions one column of B has. */
    public Solutions solutions(int side) {
        return count(answer.consistent().get(Objects.checkIndex(side, answer.x().columns)));
    }

    private Solutions count(boolean consistent) {
        return !consistent ? Solutions.NONE : answer.unknowns() == null ? Solutions.ONE : Solutions.MANY;
    }

    /** A solution for each column of B, with its free unknowns at zero. A column that has none is NaN. */
    public Matrix x() {
        return new Matrix(answer.x());
    }

    /** A's rank: after equilibrating its rows and columns, unless a tolerance was given. */
    public int rank() {
        return answer.rank();
    }

    /**
     * Whether the rank or the number of solutions is in doubt: there is no clear gap at the tolerance, or the answer rests
     * on something that may be rounding noise as well as data in a small unit.
     */
    public boolean ambiguous() {
        return answer.doubt() != null;
    }

    /** Why it is {@link #ambiguous}, in words for people. */
    public Optional<String> doubt() {
        return Optional.ofNullable(answer.doubt());
    }

    /** The unknowns that may take any value. They are the echelon form's, unless those would cost accuracy. */
    public int[] freeUnknowns() {
        Coordinates unknowns = answer.unknowns();
        return unknowns == null ? new int[0] : unknowns.free();
    }

    /** A basis of A's null space: for each free unknown a column, which is 1 there and 0 at the other free ones. */
    public Matrix nullSpace() {
        Coordinates unknowns = answer.unknowns();
        return new Matrix(
                unknowns == null
                        ? Dense.zeros(answer.x().rows, 0)
                        : compute.requireInRange("the null space", unknowns.nullSpace()));
    }

    /**
     * Estimates the reciprocal condition number of what was solved: the equilibrated matrix, or after a rank reduction its
     * basis minor.
     */
    public double rcond() {
        return answer.rcond();
    }

    /**
     * The largest ‖b − Ax‖∞ / (‖A‖∞‖x‖∞ + ‖b‖∞) among the right sides: the relative change to the data that would make
     * x exact. For a side with no solution, x is the one that satisfies the independent equations.
     */
    public double backwardError() {
        return answer.backwardError();
    }

    /**
     * Bounds the largest ‖x − x*‖∞ / ‖x*‖∞ among the right sides, where x* solves the independent equations exactly as
     * they are given. It is infinite when unknown: refinement did not converge, or there is not just one solution. Errors in
     * the data themselves can change x* by their share divided by {@link #rcond}.
     */
    public double forwardError() {
        return answer.forwardError();
    }
}
