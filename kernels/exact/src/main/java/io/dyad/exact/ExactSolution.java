package io.dyad.exact;

import io.dyad.Solutions;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.numbers.fraction.BigFraction;

/** Every solution of AX = B: {@link #x} plus any combination of {@link #nullSpace}. Immutable. */
public final class ExactSolution {
    private final Elimination elimination;
    private final Field field;
    private final int unknowns;
    private final int sides;

    ExactSolution(ExactMatrix a, ExactMatrix b) {
        a.requireSides(b);
        field = a.field();
        unknowns = a.columns();
        sides = b.columns();
        elimination = Elimination.echelon(ExactMatrix.beside(field, a.rows(), List.of(a, b)), unknowns);
    }

    /** How many solutions there are; none if any right side has none. */
    public Solutions solutions() {
        return count(IntStream.range(unknowns, unknowns + sides).allMatch(elimination::isSpanned));
    }

    /** How many solutions one column of B has. */
    public Solutions solutions(int side) {
        return count(elimination.isSpanned(unknowns + Objects.checkIndex(side, sides)));
    }

    private Solutions count(boolean consistent) {
        return !consistent ? Solutions.NONE : rank() == unknowns ? Solutions.ONE : Solutions.MANY;
    }

    /** A's rank. */
    public int rank() {
        return elimination.rank;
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
        ExactMatrix bound = elimination.coordinates(unknowns, unknowns + sides);
        return ExactMatrix.of(
                field,
                unknowns,
                sides,
                (i, j) -> elimination.pivotOf(i) < 0 ? BigFraction.ZERO : bound.get(elimination.pivotOf(i), j));
    }

    /** The unknowns that may take any value. */
    public int[] freeUnknowns() {
        return elimination.freeColumns(unknowns);
    }

    /** A basis of A's null space: for each free unknown a column, which is 1 there and 0 at the other free ones. */
    public ExactMatrix nullSpace() {
        return elimination.nullSpace(unknowns);
    }
}
