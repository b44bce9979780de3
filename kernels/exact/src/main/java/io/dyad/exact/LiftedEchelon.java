package io.dyad.exact;

import io.dyad.exact.internal.integer.Fractions;
import io.dyad.exact.internal.integer.IntegerProduct;
import io.dyad.exact.internal.lifting.Coordinates;
import io.dyad.exact.internal.lifting.Determinant;
import io.dyad.exact.internal.lifting.ProvedBasis;
import io.dyad.exact.internal.modular.SmallModulus;
import io.dyad.exact.internal.work.Lazy;
import io.dyad.exact.internal.work.Meter;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.numbers.fraction.BigFraction;

/** The echelon form in the rationals, found modulo a prime and proved by lifting. Only the rank is made at once. */
final class LiftedEchelon extends Echelon {
    /** What an entry costs to bring to lowest terms, as so many products of its length. */
    private static final int PRODUCTS_PER_ENTRY = 4;

    private final ProvedBasis basis;
    private final Lazy<ExactMatrix> free;
    private final Lazy<IntegerRows> integerSides;
    private final Lazy<Coordinates> sides;

    LiftedEchelon(ExactMatrix a, IntegerRows integers, ExactMatrix b, Iterable<SmallModulus> primes) {
        super(a);
        basis = new ProvedBasis(integers.matrix, primes);
        free = new Lazy<>(() -> inLowestTerms(basis.freeCoordinates(), j -> BigInteger.ONE));
        // B's rows are scaled as A's are. Its own denominators are cleared by columns, which leaves A as short as it
        // is.
        integerSides = new Lazy<>(() -> IntegerRows.of(integers.scaleRowsOf(b).transpose()));
        sides = new Lazy<>(() -> basis.coordinates(integerSides.get().matrix.transposed()));
    }

    static BigFraction determinant(IntegerRows integers, Iterable<SmallModulus> primes) {
        return Fractions.of(
                Determinant.of(integers.matrix, primes),
                Arrays.stream(integers.scales).reduce(BigInteger.ONE, BigInteger::multiply));
    }

    private ExactMatrix inLowestTerms(Coordinates x, IntFunction<BigInteger> scale) {
        BigFraction[][] columns = new BigFraction[x.columns()][];
        double words = columns.length == 0 ? 0 : x.denominator(0).bitLength() / (double) Long.SIZE;
        double perColumn = PRODUCTS_PER_ENTRY * rank() * IntegerProduct.termCost(words, words);
        return Meter.run("cancel", perColumn * columns.length, meter -> {
            for (int j = 0; j < columns.length; j++) {
                columns[j] = Fractions.over(x.denominator(j).multiply(scale.apply(j)), x.numerators(j));
                meter.add(perColumn);
            }
            return ExactMatrix.of(a.field(), rank(), columns.length, (k, j) -> columns[j][k]);
        });
    }

    @Override
    int rank() {
        return basis.rank();
    }

    @Override
    int[] pivotColumns() {
        return basis.pivotColumns();
    }

    @Override
    ExactMatrix freeCoordinates() {
        return free.get();
    }

    @Override
    boolean isSpanned(int side) {
        return rank() == a.rows() || sides.get().isSpanned(side);
    }

    @Override
    ExactMatrix sideCoordinates() {
        return inLowestTerms(sides.get(), j -> integerSides.get().scales[j]);
    }

    @Override
    PivotRows pivotRows() {
        ExactMatrix left = a.select(IntStream.range(0, a.rows()).toArray(), pivotColumns());
        Elimination elimination = PivotSearch.eliminate(left);
        return new PivotRows(elimination.rowOrder, rank(), elimination.minor(rank()));
    }
}
