package io.dyad.exact.internal.lifting;

import io.dyad.exact.internal.integer.IntegerMatrix;
import io.dyad.exact.internal.modular.ModularLu;
import io.dyad.exact.internal.modular.SmallModulus;
import io.dyad.exact.internal.modular.SmallResidues;
import io.dyad.exact.internal.work.Meter;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The numbers that Bareiss's elimination leaves in a matrix when its pivots lie on the diagonal, from LUs modulo many
 * primes. Entry (i, j) is the minor of the leading k×k block with row i and column j, where k is the lesser of the two. It
 * is put together when it is asked for, from as many primes as Hadamard's bound calls for at that k.
 */
public final class MinorTable {
    private final IntegerMatrix a;
    private final boolean whole;
    private final List<SmallModulus> used = new ArrayList<>();

    /** For each step and each prime that it needs: the pivot, then the rest of its row, then the rest of its column. */
    private final List<List<int[]>> steps;

    private final Map<Integer, Remainders> byCount = new HashMap<>();

    private MinorTable(IntegerMatrix a, int order, boolean whole) {
        this.a = a;
        this.whole = whole;
        steps = Stream.<List<int[]>>generate(ArrayList::new).limit(order).toList();
    }

    /** The table of the first {@code order} steps, for whose leading minors it is known that none is zero. */
    public static MinorTable of(IntegerMatrix a, int order, Iterable<SmallModulus> primes) {
        return new MinorTable(a, order, true).fill(primes);
    }

    /** The leading minors, up to the first that is zero modulo the first prime. */
    public static List<BigInteger> leading(IntegerMatrix a, Iterable<SmallModulus> primes) {
        int[] regular = IntStream.range(0, diagonalPivots(a, primes)).toArray();
        MinorTable table = new MinorTable(a.select(regular, regular), regular.length, false).fill(primes);
        return Arrays.stream(regular).mapToObj(k -> table.get(k, k)).toList();
    }

    /** So many leading minors at least are not zero. */
    public static int diagonalPivots(IntegerMatrix a, Iterable<SmallModulus> primes) {
        return ModularLu.of(SmallResidues.of(a, primes.iterator().next())).diagonalPivots();
    }

    /** An order of the rows, close to theirs, that leaves no leading minor zero. The columns must be independent. */
    public static int[] regularOrder(IntegerMatrix a, Iterable<SmallModulus> primes) {
        for (SmallModulus prime : primes) {
            ModularLu lu = ModularLu.of(SmallResidues.of(a, prime));
            if (lu.rank() == a.columns) {
                return lu.rowOrder();
            }
        }
        throw Primes.exhausted();
    }

    private MinorTable fill(Iterable<SmallModulus> primes) {
        if (steps.isEmpty()) {
            return this;
        }
        // One bit more, for the sign.
        double[] bits = Arrays.stream(Hadamard.borderedBits(a), 0, steps.size())
                .map(bound -> bound + 1)
                .toArray();
        double most = Arrays.stream(bits).max().orElseThrow();
        Digits digits = Digits.of(a, primes.iterator().next());
        double perBit = (double) a.rows * a.columns * steps.size() / Digits.bitsOf(digits.base);
        return Meter.run("minors", most * perBit, meter -> {
            double known = 0;
            for (SmallModulus prime : primes) {
                ModularLu lu = ModularLu.of(digits.modulo(prime));
                if (lu.diagonalPivots() >= steps.size()) {
                    keep(lu, prime, bits, known);
                    known += Digits.bitsOf(prime);
                    if (known >= most) {
                        return this;
                    }
                    meter.add(Digits.bitsOf(prime) * perBit);
                }
            }
            throw Primes.exhausted();
        });
    }

    private void keep(ModularLu lu, SmallModulus prime, double[] bits, double known) {
        used.add(prime);
        long minor = 1;
        for (int k = 0; k < steps.size(); k++) {
            long previous = minor;
            minor = minor * lu.upper(k, k) % prime.value;
            if (known < bits[k]) {
                int width = whole ? a.columns - k : 1;
                int[] residues = new int[whole ? width + a.rows - k - 1 : 1];
                for (int at = 0; at < residues.length; at++) {
                    long product =
                            at < width ? previous * lu.upper(k, k + at) : minor * lu.lower(k + 1 + at - width, k);
                    residues[at] = (int) prime.reduce((double) product);
                }
                steps.get(k).add(residues);
            }
        }
    }

    /** An entry in the row or the column of one of the steps. */
    public BigInteger get(int row, int column) {
        List<int[]> step = steps.get(Math.min(row, column));
        int at = row <= column ? column - row : a.columns - column + row - column - 1;
        return byCount.computeIfAbsent(step.size(), count -> new Remainders(used.subList(0, count)))
                .value(t -> step.get(t)[at]);
    }
}
