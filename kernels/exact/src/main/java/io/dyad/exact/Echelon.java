package io.dyad.exact;

import io.dyad.exact.internal.integer.Fractions;
import io.dyad.exact.internal.lifting.Primes;
import io.dyad.exact.internal.modular.SmallModulus;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.fraction.BigFraction;

/** The reduced echelon form of [A | B], with pivots in A alone, by the method that suits A. Immutable. */
abstract class Echelon {
    final ExactMatrix a;

    Echelon(ExactMatrix a) {
        this.a = a;
    }

    static Echelon of(ExactMatrix a) {
        return of(a, noSides(a));
    }

    static ExactMatrix noSides(ExactMatrix a) {
        return ExactMatrix.of(a.field(), a.rows(), 0, (i, j) -> BigFraction.ZERO);
    }

    static Echelon of(ExactMatrix a, ExactMatrix b) {
        if (Crossovers.suitsResidues(a)) {
            return new ResidueEchelon(a, b);
        }
        IntegerRows integers = Crossovers.forLifting(a, b);
        return integers == null ? new BareissEchelon(a, b) : new LiftedEchelon(a, integers, b, primesFor(a));
    }

    static BigFraction determinant(ExactMatrix a) {
        if (Crossovers.suitsResidues(a)) {
            return BigFraction.of(ResidueEchelon.factor(a).determinant());
        }
        IntegerRows integers = Crossovers.forLifting(a, noSides(a));
        return integers == null
                ? Elimination.echelon(a, a.columns()).determinant()
                : LiftedEchelon.determinant(integers, primesFor(a));
    }

    static Iterable<SmallModulus> primesFor(ExactMatrix a) {
        return Primes.forOrder(Math.min(a.rows(), a.columns()));
    }

    abstract int rank();

    /** The leftmost independent columns. */
    abstract int[] pivotColumns();

    /** A's other columns in terms of the pivot columns. */
    abstract ExactMatrix freeCoordinates();

    /** Whether a column of B is a combination of A's. */
    abstract boolean isSpanned(int side);

    /** B in terms of the pivot columns, if they span it. */
    abstract ExactMatrix sideCoordinates();

    /** The pivots as {@link Exact#lu} picks them. */
    abstract PivotRows pivotRows();

    final int[] freeColumns() {
        int[] pivots = pivotColumns();
        return IntStream.range(0, a.columns())
                .filter(j -> Arrays.binarySearch(pivots, j) < 0)
                .toArray();
    }

    /** The rows of A's reduced echelon form that are not zero. */
    final ExactMatrix reducedRows() {
        int[] pivots = pivotColumns();
        ExactMatrix free = freeCoordinates();
        return ExactMatrix.of(a.field(), rank(), a.columns(), (k, j) -> {
            int pivot = Arrays.binarySearch(pivots, j);
            return pivot < 0 ? free.get(k, j - ~pivot) : pivot == k ? BigFraction.ONE : BigFraction.ZERO;
        });
    }

    /** A basis of A's null space: for each free column a vector that is 1 there. */
    final ExactMatrix nullSpace() {
        int[] pivots = pivotColumns();
        ExactMatrix free = freeCoordinates();
        return ExactMatrix.of(a.field(), a.columns(), free.columns(), (i, j) -> {
            int pivot = Arrays.binarySearch(pivots, i);
            return pivot >= 0
                    ? Fractions.negate(free.get(pivot, j))
                    : i - ~pivot == j ? BigFraction.ONE : BigFraction.ZERO;
        });
    }

    /** The solution of AX = B whose free unknowns are zero. */
    final ExactMatrix solution() {
        int[] pivots = pivotColumns();
        ExactMatrix bound = sideCoordinates();
        return pivots.length == a.columns()
                ? bound
                : ExactMatrix.of(a.field(), a.columns(), bound.columns(), (i, j) -> {
                    int pivot = Arrays.binarySearch(pivots, i);
                    return pivot < 0 ? BigFraction.ZERO : bound.get(pivot, j);
                });
    }

    /** The pivots' rows in order, and the minor in those rows and the pivot columns. */
    record PivotRows(List<Integer> rows, BigFraction minor) {
        PivotRows(int[] rowOrder, int rank, BigFraction minor) {
            this(Arrays.stream(rowOrder, 0, rank).boxed().toList(), minor);
        }
    }
}
