package io.dyad.exact.internal.lifting;

import io.dyad.exact.internal.integer.IntegerMatrix;
import io.dyad.exact.internal.modular.ModularLu;
import io.dyad.exact.internal.modular.SmallModulus;
import io.dyad.exact.internal.modular.SmallResidues;
import io.dyad.exact.internal.work.Lazy;
import io.dyad.internal.dense.Dense;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The pivots that a matrix has modulo one prime. Their block is regular in the rationals too, but an unlucky prime finds
 * too few of them, or finds them too far right.
 */
final class Basis {
    final SmallModulus prime;
    final int rank;
    final int[] pivotColumns;
    final int[] freeColumns;

    /** The pivots' rows, then the others. */
    final int[] rowOrder;

    final ModularLu lu;

    /** The pivot columns, with their rows in that order. */
    final Lazy<Digits> digits;

    /** Minus the inverse of the pivots' block, modulo the prime. */
    final Lazy<Dense> negatedInverse;

    /** The length of the pivots' minor, or more. */
    final Lazy<Double> minorBits;

    Basis(IntegerMatrix a, SmallModulus prime) {
        this.prime = prime;
        lu = ModularLu.of(SmallResidues.of(a, prime));
        rank = lu.rank();
        pivotColumns = lu.pivotColumns();
        freeColumns = IntStream.range(0, a.columns)
                .filter(j -> Arrays.binarySearch(pivotColumns, j) < 0)
                .toArray();
        rowOrder = lu.rowOrder();
        digits = new Lazy<>(() -> Digits.of(a.select(rowOrder, pivotColumns), prime));
        minorBits = new Lazy<>(() -> Hadamard.bits(a.select(Arrays.copyOf(rowOrder, rank), pivotColumns)));
        negatedInverse = new Lazy<>(() -> {
            Dense inverse = Dense.identity(rank).negate();
            lu.solve(new SmallResidues(inverse, prime));
            return inverse;
        });
    }
}
