package io.dyad.exact;

import io.dyad.exact.internal.integer.IntegerMatrix;
import io.dyad.exact.internal.modular.ModularLu;
import io.dyad.exact.internal.modular.Residues;
import io.dyad.exact.internal.work.Lazy;
import java.util.stream.IntStream;
import org.apache.commons.numbers.fraction.BigFraction;

/** The echelon form in GF(p), for a prime that fits a long. */
final class ResidueEchelon extends Echelon {
    private final ModularLu lu;
    private final Lazy<Residues> sides;

    ResidueEchelon(ExactMatrix a, ExactMatrix b) {
        super(a);
        lu = factor(a);
        sides = new Lazy<>(() -> solve(IntegerRows.of(b).matrix));
    }

    static ModularLu factor(ExactMatrix a) {
        return ModularLu.of(
                Residues.of(IntegerRows.of(a).matrix, a.field().characteristic().longValueExact()));
    }

    static ExactLu lu(ExactMatrix a, ModularLu lu) {
        int order = Math.min(a.rows(), a.columns());
        return new ExactLu(
                lu.rowOrder(),
                () -> ExactMatrix.of(a.field(), IntegerMatrix.ofWords(a.rows(), order, lu::lower)),
                () -> ExactMatrix.of(a.field(), IntegerMatrix.ofWords(order, a.columns(), lu::upper)));
    }

    private Residues solve(IntegerMatrix columns) {
        Residues x = Residues.of(
                columns.selectRows(lu.rowOrder()), a.field().characteristic().longValueExact());
        if (x.columns > 0) {
            lu.solve(x);
        }
        return x;
    }

    private ExactMatrix coordinates(Residues solved) {
        return ExactMatrix.of(a.field(), IntegerMatrix.ofWords(rank(), solved.columns, solved::get));
    }

    @Override
    int rank() {
        return lu.rank();
    }

    @Override
    int[] pivotColumns() {
        return lu.pivotColumns();
    }

    @Override
    ExactMatrix freeCoordinates() {
        return coordinates(solve(IntegerRows.of(a).matrix.selectColumns(freeColumns())));
    }

    @Override
    boolean isSpanned(int side) {
        return IntStream.range(rank(), a.rows()).allMatch(i -> sides.get().get(i, side) == 0);
    }

    @Override
    ExactMatrix sideCoordinates() {
        return coordinates(sides.get());
    }

    @Override
    PivotRows pivotRows() {
        return new PivotRows(lu.rowOrder(), rank(), BigFraction.of(lu.minor(rank())));
    }
}
