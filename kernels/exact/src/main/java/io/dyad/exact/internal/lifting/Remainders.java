package io.dyad.exact.internal.lifting;

import io.dyad.exact.internal.modular.Residues;
import io.dyad.exact.internal.modular.SmallModulus;
import io.dyad.exact.internal.work.Meter;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/** Chinese remaindering, over a tree of the primes' products. */
final class Remainders {
    private final int[] primes;

    /** For each prime, the inverse of the others' product. */
    private final long[] weights;

    private final Node root;

    Remainders(List<SmallModulus> moduli) {
        primes = moduli.stream().mapToInt(prime -> prime.value).toArray();
        weights = Arrays.stream(primes).mapToLong(this::weight).toArray();
        root = node(0, primes.length);
    }

    private long weight(int prime) {
        Meter.checkInterrupt();
        long others = 1;
        for (int other : primes) {
            others = other == prime ? others : others * other % prime;
        }
        return Residues.inverse(others, prime);
    }

    private Node node(int from, int to) {
        if (to - from <= 2) {
            return new Node(
                    from, to, BigInteger.valueOf(primes[from] * (to - from == 2 ? primes[from + 1] : 1L)), List.of());
        }
        int middle = from + (to - from + 2) / 4 * 2;
        Node left = node(from, middle);
        Node right = node(middle, to);
        return new Node(from, to, left.product.multiply(right.product), List.of(left, right));
    }

    /** The integer of least magnitude that has the residues, which are given by their prime's place. */
    BigInteger value(IntToLongFunction residue) {
        Meter.checkInterrupt();
        if (IntStream.range(0, primes.length).allMatch(k -> residue.applyAsLong(k) == 0)) {
            return BigInteger.ZERO;
        }
        BigInteger value = sum(root, residue).mod(root.product);
        return value.shiftLeft(1).compareTo(root.product) > 0 ? value.subtract(root.product) : value;
    }

    private BigInteger sum(Node node, IntToLongFunction residue) {
        if (node.halves.isEmpty()) {
            int k = node.from;
            long first = residue.applyAsLong(k) * weights[k] % primes[k];
            return BigInteger.valueOf(
                    node.to == k + 1
                            ? first
                            : first * primes[k + 1]
                                    + residue.applyAsLong(k + 1) * weights[k + 1] % primes[k + 1] * primes[k]);
        }
        Node left = node.halves.get(0);
        Node right = node.halves.get(1);
        return sum(left, residue)
                .multiply(right.product)
                .add(sum(right, residue).multiply(left.product));
    }

    private record Node(int from, int to, BigInteger product, List<Node> halves) {}
}
