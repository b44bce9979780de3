package io.dyad.exact;

import io.dyad.Solutions;
import java.util.Objects;
import java.util.stream.IntStream;

/** Every solution of AX = B: {@link #x} plus any combination of {@link #nullSpace}. Immutable. */
public final class ExactSolution {
    private final Echelon echelon;
    private final int unknowns;
    private final int sides;

    ExactSolution(ExactMatrix a, ExactMatrix b) {
        a.requireSides(b);
        unknowns = a.columns();
        sides = b.columns();
        echelon = Echelon.of(a, b);
    }

    /** How many solutions there are; none if any right side has none. */
    public Solutions solutions() {
        return count(IntStream.range(0, sides).allMatch(echelon::isSpanned));
    }

    /** How many solutions one column of B has. */
    public Solutions solutions(int side) {
        return count(echelon.isSpanned(Objects.checkIndex(side, sides)));
    }

    private Solutions count(boolean consistent) {
        return !consistent ? Solutions.NONE : rank() == unknowns ? Solutions.ONE : Solutions.MANY;
    }

    /** A's rank. */
    public int rank() {
        return echelon.rank();
    }

    /**
     * A solution for each column of B, with its free unknowns at zero.
     *
     * @throws IllegalStateException if some column has none
     */
    public ExactMatrix x() {
        if (solutions() == Solutions.NONE) {
            throw new IllegalStateException("the system has no solution");
        }
        return echelon.solution();
    }

    /** The unknowns that may take any value. */
    public int[] freeUnknowns() {
        return echelon.freeColumns();
    }

    /** A basis of A's null space: for each free unknown a column, which is 1 there and 0 at the other free ones. */
    public ExactMatrix nullSpace() {
        return echelon.nullSpace();
    }
}
