package io.dyad.exact;

import io.dyad.Inertia;
import io.dyad.ZeroPivotException;
import io.dyad.exact.internal.integer.Fractions;
import io.dyad.exact.internal.integer.IntegerMatrix;
import io.dyad.exact.internal.lifting.MinorTable;
import io.dyad.exact.internal.modular.ModularLu;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.fraction.BigFraction;

/** What follows from pivots on the diagonal: an LU without pivoting, the leading minors, and inertia. */
final class DiagonalPivots {
    private DiagonalPivots() {}

    static ExactLu lu(ExactMatrix a) {
        int order = Math.min(a.rows(), a.columns());
        if (Crossovers.suitsResidues(a)) {
            ModularLu lu = ResidueEchelon.factor(a);
            if (lu.diagonalPivots() == order) {
                return ResidueEchelon.lu(a, lu);
            }
        }
        IntegerRows integers = Crossovers.forTable(a);
        if (integers != null && MinorTable.diagonalPivots(integers.matrix, Echelon.primesFor(a)) == order) {
            MinorTable table = MinorTable.of(integers.matrix, order, Echelon.primesFor(a));
            return new ExactLu(Elimination.finished(
                    IntegerMatrix.of(a.rows(), a.columns(), table::get), integers.scales, upTo(a.rows()), upTo(order)));
        }
        Elimination elimination = Elimination.diagonal(a);
        if (elimination.rank < order) {
            throw new ZeroPivotException(elimination.rank);
        }
        return new ExactLu(elimination);
    }

    /** Past the first zero each is a determinant of its own, which is made when the stream reaches it. */
    static Stream<BigFraction> leadingMinors(ExactMatrix a) {
        List<BigFraction> regular = regularMinors(a);
        return IntStream.rangeClosed(1, Math.min(a.rows(), a.columns()))
                .mapToObj(k ->
                        k <= regular.size() ? regular.get(k - 1) : Echelon.determinant(a.select(upTo(k), upTo(k))));
    }

    /** The first leading minors, of which none is zero. With an unlucky prime the list ends early. */
    private static List<BigFraction> regularMinors(ExactMatrix a) {
        if (Crossovers.suitsResidues(a)) {
            ModularLu lu = ResidueEchelon.factor(a);
            return IntStream.rangeClosed(1, lu.diagonalPivots())
                    .mapToObj(k -> BigFraction.of(lu.minor(k)))
                    .toList();
        }
        IntegerRows integers = Crossovers.forTable(a);
        if (integers == null) {
            Elimination elimination = Elimination.diagonal(a);
            return IntStream.rangeClosed(1, elimination.rank)
                    .mapToObj(elimination::minor)
                    .takeWhile(minor -> minor.signum() != 0)
                    .toList();
        }
        List<BigFraction> minors = new ArrayList<>();
        BigInteger scale = BigInteger.ONE;
        for (BigInteger minor : MinorTable.leading(integers.matrix, Echelon.primesFor(a))) {
            scale = scale.multiply(integers.scales[minors.size()]);
            minors.add(Fractions.of(minor, scale));
        }
        return minors;
    }

    /**
     * Jacobi's rule: a symmetric matrix has a negative eigenvalue for each change of sign along its leading minors, if
     * none is zero. The block in the pivot columns and the same rows has all of its inertia but the zeros, and a random
     * congruence keeps that.
     */
    static Inertia inertia(ExactMatrix a) {
        if (Crossovers.forTable(a) == null) {
            return Elimination.inertia(a);
        }
        int[] pivots = Echelon.of(a).pivotColumns();
        int rank = pivots.length;
        ExactMatrix block = a.select(pivots, pivots);
        List<BigFraction> minors = regularMinors(block);
        Random random = new Random(0);
        for (int attempt = 1; minors.size() < rank; attempt++) {
            int range = attempt * rank;
            ExactMatrix t = ExactMatrix.of(
                    a.field(), IntegerMatrix.ofWords(rank, rank, (i, j) -> random.nextInt(-range, range)));
            // An unlucky first prime may divide every minor of full order, so these are taken one by one if need be.
            minors = leadingMinors(t.transpose().times(block).times(t))
                    .takeWhile(minor -> minor.signum() != 0)
                    .toList();
        }
        int negative = 0;
        for (int k = 0; k < rank; k++) {
            negative +=
                    minors.get(k).signum() == (k == 0 ? 1 : minors.get(k - 1).signum()) ? 0 : 1;
        }
        return new Inertia(rank - negative, negative, a.rows() - rank);
    }

    private static int[] upTo(int n) {
        return IntStream.range(0, n).toArray();
    }
}
