package io.dyad.exact;

import java.util.List;
import java.util.stream.IntStream;

/** The echelon form by fraction-free elimination, for small matrices, huge entries and huge moduli. */
final class BareissEchelon extends Echelon {
    private final Elimination elimination;
    private final int sides;

    BareissEchelon(ExactMatrix a, ExactMatrix b) {
        super(a);
        sides = b.columns();
        elimination = Elimination.echelon(
                sides == 0 ? a : ExactMatrix.beside(a.field(), a.rows(), List.of(a, b)), a.columns());
    }

    @Override
    int rank() {
        return elimination.rank;
    }

    @Override
    int[] pivotColumns() {
        return elimination.pivotColumns();
    }

    @Override
    ExactMatrix freeCoordinates() {
        return elimination.coordinates(freeColumns());
    }

    @Override
    boolean isSpanned(int side) {
        return elimination.isSpanned(a.columns() + side);
    }

    @Override
    ExactMatrix sideCoordinates() {
        return elimination.coordinates(
                IntStream.range(a.columns(), a.columns() + sides).toArray());
    }

    @Override
    PivotRows pivotRows() {
        return new PivotRows(elimination.rowOrder, rank(), elimination.minor(rank()));
    }
}
