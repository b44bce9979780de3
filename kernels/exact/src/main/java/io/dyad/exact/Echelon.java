package io.dyad.exact;

import io.dyad.exact.internal.integer.Fractions;
import io.dyad.exact.internal.lifting.Primes;
import io.dyad.exact.internal.modular.SmallModulus;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/** The reduced echelon form of [A | B], with pivots in A alone, by the method that suits A. Immutable. */
abstract class Echelon {
    /** From about this order on, Bareiss's elimination is the slower. */
    private static final int MODULAR_ORDER = 14;

    /** The same for jobs that need a minor of every order. */
    private static final int TABLE_ORDER = 24;

    /** Lifting is quadratic in the entries' length, so Bareiss's wins again when they have this many bits times n². */
    private static final double LIFTED_BITS = 100;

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
        if (ResidueEchelon.suits(a)) {
            return new ResidueEchelon(a, b);
        }
        IntegerRows integers = liftable(a);
        return integers == null ? new BareissEchelon(a, b) : new LiftedEchelon(a, integers, b, primesFor(a));
    }

    static BigFraction determinant(ExactMatrix a) {
        if (ResidueEchelon.suits(a)) {
            return BigFraction.of(ResidueEchelon.factor(a).determinant());
        }
        IntegerRows integers = liftable(a);
        return integers == null
                ? Elimination.echelon(a, a.columns()).determinant()
                : LiftedEchelon.determinant(integers, primesFor(a));
    }

    /** A's rows as integers, if it is rational and work modulo primes pays. */
    static @Nullable IntegerRows liftable(ExactMatrix a) {
        int order = Math.min(a.rows(), a.columns());
        if (!a.field().isRational() || order < MODULAR_ORDER) {
            return null;
        }
        IntegerRows integers = IntegerRows.of(a);
        return integers.matrix.meanBits() < LIFTED_BITS * order * order ? integers : null;
    }

    /** A's rows as integers, if it is rational and a {@link MinorTable} pays. */
    static @Nullable IntegerRows tabulable(ExactMatrix a) {
        return Math.min(a.rows(), a.columns()) < TABLE_ORDER ? null : liftable(a);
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
