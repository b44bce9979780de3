package io.dyad.validation;

import io.dyad.Matrix;
import io.dyad.Solutions;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/**
 * Matrices that are triangular, or block triangular, in some order. Their large entries multiply along chains, so that their
 * smallest singular values are far under the rounding, though no small change to each entry makes them singular.
 */
final class Chains {
    private Chains() {}

    /** With a side of ones or of small integers. In the control an equation takes another's place, with its side or with the next integer. */
    static KnownSystem system(Random random, Matrix chain, boolean control) {
        int n = chain.rows();
        int most = random.nextBoolean() ? 1 : 9;
        Matrix b = Matrices.of(n, 1, (i, j) -> 1 + random.nextInt(most));
        if (!control) {
            return KnownSystem.regular(chain, b);
        }
        int[] pair = shuffled(random, n);
        int[] rows = Matrices.all(n);
        rows[pair[0]] = pair[1];
        int miss = random.nextInt(2);
        return new KnownSystem(
                Matrices.select(chain, rows, Matrices.all(n)),
                Matrices.of(n, 1, (i, j) -> b.get(rows[i], 0) + (i == pair[0] ? miss : 0)),
                n - 1,
                miss == 0 ? Solutions.MANY : Solutions.NONE);
    }

    /** Each stage takes up to 10⁹ times the one before, and a little of some earlier ones. */
    static Matrix amplifiers(Random random) {
        int n = 4 + random.nextInt(7);
        return Matrices.of(
                n,
                n,
                (i, j) -> j >= i
                        ? (j == i ? 1 : 0)
                        : j == i - 1 ? Math.rint(Structures.spread(random, 5, 9)) : random.nextInt(3) == 2 ? 1 : 0);
    }

    /** The activities of nuclides, whose rates of decay span 20 decades, and some of which branch. */
    static Matrix decay(Random random) {
        int n = 4 + random.nextInt(11);
        double[] rates = new double[n];
        Arrays.setAll(rates, i -> Structures.spread(random, -10, 10));
        Arrays.sort(rates, 0, n / 2);
        return Matrices.of(
                n,
                n,
                (i, j) -> j == i
                        ? 1 + rates[i]
                        : j == i - 1 || (j < i && random.nextInt(4) == 0)
                                ? -rates[j] * Structures.spread(random, 0, 4)
                                : 0);
    }

    /** I − Q, where an assembly takes Q(i, j) of each of its parts, which are listed in any order. */
    static Matrix billOfMaterials(Random random) {
        int n = 6 + random.nextInt(15);
        Matrix levels = Matrices.of(
                n,
                n,
                (i, j) -> j == i
                        ? 1
                        : j == i - 1 || (j < i && random.nextInt(4) == 0)
                                ? -Math.rint(Structures.spread(random, 0, 5))
                                : 0);
        int[] order = shuffled(random, n);
        return Matrices.select(levels, order, order);
    }

    /** Diagonally dominant blocks of up to three rows, each driven hard by those before it, with the rows shuffled. */
    static Matrix blockTriangle(Random random) {
        int size = 1 + random.nextInt(3);
        int n = size * (3 + random.nextInt(3));
        double drive = Structures.spread(random, 5, 10);
        Matrix blocks = Matrices.of(n, n, (i, j) -> {
            int behind = i / size - j / size;
            return behind < 0 ? 0 : (i == j ? 3 : 2 * random.nextDouble() - 1) * (behind == 1 ? drive : 1);
        });
        return Matrices.select(blocks, shuffled(random, n), Matrices.all(n));
    }

    /** The steps of x(k) = p·x(k − 1) + q·x(k − 2). */
    static Matrix recurrence(int steps, int p, int q) {
        return Matrices.of(steps, steps, (i, j) -> j == i ? 1 : j == i - 1 ? -p : j == i - 2 ? -q : 0);
    }

    static int[] shuffled(Random random, int n) {
        List<Integer> order =
                Arrays.asList(Arrays.stream(Matrices.all(n)).boxed().toArray(Integer[]::new));
        Collections.shuffle(order, random);
        return order.stream().mapToInt(Integer::intValue).toArray();
    }
}
