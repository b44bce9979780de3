package io.dyad.exact.internal.lifting;

import io.dyad.exact.internal.integer.IntegerMatrix;
import io.dyad.exact.internal.modular.SmallModulus;
import io.dyad.exact.internal.work.Lazy;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * An integer matrix's rank and leftmost independent columns. Pivots found modulo a prime are independent. They are the
 * right ones if each other column is a combination of those to its left, which lifting proves or refutes; if it refutes
 * it, the next prime is tried. Only as much is proved as is asked for. Immutable.
 */
public final class ProvedBasis {
    private final IntegerMatrix a;
    private final int rank;
    private final Lazy<Proof> proof;

    public ProvedBasis(IntegerMatrix a, Iterable<SmallModulus> primes) {
        this.a = a;
        Basis first = new Basis(a, primes.iterator().next());
        boolean full = first.rank == Math.min(a.rows, a.columns);
        if (full || a.columns > a.rows) {
            // The transpose of a wide matrix has fewer columns to account for.
            int known = full ? first.rank : new ProvedBasis(a.transposed(), primes).rank;
            proof = new Lazy<>(() -> prove(first, primes, known));
            rank = known;
        } else {
            proof = new Lazy<>(() -> prove(first, primes, -1));
            rank = proof.get().basis.rank;
        }
    }

    /** With a known rank, the columns past the last pivot need no proof. */
    private Proof prove(Basis first, Iterable<SmallModulus> primes, int knownRank) {
        for (SmallModulus prime : primes) {
            Basis basis = prime.value == first.prime.value ? first : new Basis(a, prime);
            if (basis.rank >= knownRank) {
                int end = knownRank < 0
                        ? a.columns
                        : Arrays.stream(basis.pivotColumns).max().orElse(0);
                int[] doubtful =
                        Arrays.stream(basis.freeColumns).filter(j -> j < end).toArray();
                Coordinates coordinates = Coordinates.of(basis, a.selectColumns(doubtful));
                if (IntStream.range(0, doubtful.length)
                        .allMatch(k -> needsOnlyTheFirst(doubtful[k] - k, coordinates, k))) {
                    return new Proof(basis, coordinates);
                }
            }
        }
        throw Primes.exhausted();
    }

    private static boolean needsOnlyTheFirst(int pivots, Coordinates coordinates, int column) {
        return coordinates.isSpanned(column)
                && Arrays.stream(coordinates.numerators(column)).skip(pivots).allMatch(value -> value.signum() == 0);
    }

    public int rank() {
        return rank;
    }

    public int[] pivotColumns() {
        return proof.get().basis.pivotColumns.clone();
    }

    /** The columns that hold no pivot, in terms of those that do. */
    public Coordinates freeCoordinates() {
        Coordinates known = proof.get().firstFreeColumns;
        int[] free = proof.get().basis.freeColumns;
        return known.followedBy(coordinates(a.selectColumns(Arrays.copyOfRange(free, known.columns(), free.length))));
    }

    public Coordinates coordinates(IntegerMatrix columns) {
        return Coordinates.of(proof.get().basis, columns);
    }

    private record Proof(Basis basis, Coordinates firstFreeColumns) {}
}
