package io.dyad.bench;

import io.dyad.Batch;
import io.dyad.Dyad;
import io.dyad.Matrix;
import io.dyad.Solutions;
import io.dyad.Tolerance;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;

/** The calls that are built on the kernels, each held against the bare kernel on a regular matrix of its size. */
final class Calls {
    static final Set<String> JOBS = Set.of(
            "careful", "inertia", "singular", "rref", "triangle", "kahan", "gapless", "ranks", "lowranks", "mixed");

    private Calls() {}

    static Contender create(Dyad dyad, Case c, boolean bare) {
        return switch (c.job()) {
            case "ranks", "lowranks" -> bare ? DyadContenders.batch(dyad, c, Tolerance.DEFAULT) : ranks(dyad, c);
            case "mixed" -> mixed(dyad, c, bare);
            default -> bare || c.job().equals("careful") ? solves(dyad, c, bare) : single(dyad, c);
        };
    }

    private static Contender solves(Dyad dyad, Case c, boolean bare) {
        List<Matrix> a = members(Batch.rowMajor(c.count(), c.n(), c.n(), Inputs.matrices(c)));
        double[] sides = Inputs.sides(c);
        List<Matrix> b = members(Batch.rowMajor(c.count(), c.n(), sides.length / c.count() / c.n(), sides));
        return Contender.each(c, k -> bare ? dyad.lu(a.get(k)).solve(b.get(k)) : dyad.solve(a.get(k), b.get(k)));
    }

    private static List<Matrix> members(Batch batch) {
        return IntStream.range(0, batch.count()).mapToObj(batch::get).toList();
    }

    private static Contender single(Dyad dyad, Case c) {
        int n = c.n();
        Matrix random = Matrix.rowMajor(n, n, Inputs.matrices(c));
        return switch (c.job()) {
            case "inertia" -> {
                Matrix a = Matrix.of(random.plus(random.transpose()).toArray());
                yield () -> dyad.quadraticForm(a).inertia();
            }
            case "singular" -> {
                Matrix a = product(dyad, n, c.other(), 4);
                Matrix b = dyad.multiply(a, Matrix.column(Inputs.sides(c)));
                yield () -> expect(Solutions.MANY, dyad.solve(a, b).solutions());
            }
            case "rref" -> {
                Matrix a = product(dyad, n, c.other(), 4);
                yield () -> dyad.rankFactorization(a).rref();
            }
            case "triangle" -> hidden(dyad, n, (i, j) -> i == j ? 1 : j > i ? -1 : 0);
            case "kahan" ->
                hidden(dyad, n, (i, j) -> j < i ? 0 : Math.pow(Math.sin(1.5), i) * (i == j ? 1 : -Math.cos(1.5)));
            // A tolerance among a random matrix's singular values leaves no way but to count them.
            default ->
                () -> expect(
                        true,
                        dyad.rankFactorization(random, Tolerance.relative(0.01)).ambiguous());
        };
    }

    private static Contender hidden(Dyad dyad, int n, DoubleBinaryOperator entry) {
        double[] data = new double[n * n];
        Arrays.setAll(data, k -> entry.applyAsDouble(Math.floorDiv(k, n), k % n));
        Matrix a = Matrix.rowMajor(n, n, data);
        return () -> expect(n - 1, dyad.rankFactorization(a).rank());
    }

    static Matrix product(Dyad dyad, int n, int rank, int seed) {
        return dyad.multiply(
                Matrix.rowMajor(n, rank, Inputs.random(seed, n * rank)),
                Matrix.rowMajor(rank, n, Inputs.random(seed + 1L, n * rank)));
    }

    /** Deficient members are rounded products, of each rank from 1 to n − 1 in turn. */
    private static Contender ranks(Dyad dyad, Case c) {
        int n = c.n();
        double[] data = Inputs.matrices(c);
        boolean deficient = c.job().equals("lowranks");
        for (int k = 0; deficient && k < c.count(); k++) {
            System.arraycopy(product(dyad, n, 1 + k % (n - 1), 2 * k).toRowMajor(), 0, data, k * n * n, n * n);
        }
        Batch a = Batch.rowMajor(c.count(), n, n, data);
        return () -> expect(deficient ? 1 : n, dyad.rankBatch(a).rank(0));
    }

    /** As many members of each order from 2 to n, shuffled, against one batch for each order. */
    private static Contender mixed(Dyad dyad, Case c, boolean bare) {
        int each = c.count() / (c.n() - 1);
        List<Batch> a = IntStream.rangeClosed(2, c.n())
                .mapToObj(n -> Batch.rowMajor(each, n, n, Inputs.random(n, each * n * n)))
                .toList();
        List<Batch> b = IntStream.rangeClosed(2, c.n())
                .mapToObj(n -> Batch.rowMajor(each, n, 1, Inputs.random(-n, each * n)))
                .toList();
        if (bare) {
            return () -> IntStream.range(0, a.size())
                    .mapToObj(k -> dyad.solveBatch(a.get(k), b.get(k)))
                    .toList();
        }
        int[] order = new SplittableRandom(6)
                .ints(0, c.count())
                .distinct()
                .limit(c.count())
                .toArray();
        List<Matrix> matrices = ownCopies(a, order);
        List<Matrix> sides = ownCopies(b, order);
        return () -> dyad.solveBatch(matrices, sides);
    }

    /** Each member in an array of its own, as a caller with a list has them. */
    private static List<Matrix> ownCopies(List<Batch> batches, int[] order) {
        return Arrays.stream(order)
                .mapToObj(k -> batches.get(k % batches.size()).get(k / batches.size()))
                .map(member -> Matrix.rowMajor(member.rows(), member.columns(), member.toRowMajor()))
                .toList();
    }

    private static Object expect(Object expected, Object found) {
        if (!expected.equals(found)) {
            throw new IllegalStateException("the call gave " + found + " in place of " + expected);
        }
        return found;
    }
}
