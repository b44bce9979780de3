package io.dyad.validation;

import io.dyad.Batch;
import io.dyad.Matrix;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Batch members as time loops have them. */
final class Members {
    private Members() {}

    static Batch batch(int count, IntFunction<Matrix> member) {
        Matrix[] members = IntStream.range(0, count).mapToObj(member).toArray(Matrix[]::new);
        double[] data = Arrays.stream(members)
                .flatMapToDouble(each -> Arrays.stream(each.toRowMajor()))
                .toArray();
        return Batch.rowMajor(count, members[0].rows(), members[0].columns(), data);
    }

    /** I − J for first-order reactions with rates from 10⁻⁴ to 10³, and one fast one with its reverse. */
    static Matrix reactions(Random random, int n, double fast, double reverse) {
        double[][] a = Matrix.identity(n).toArray();
        for (int k = 0; k < 2 * n; k++) {
            react(a, k % n, (k + 1 + random.nextInt(n - 1)) % n, Structures.spread(random, -4, 3));
        }
        int from = random.nextInt(n);
        int to = (from + 1 + random.nextInt(n - 1)) % n;
        react(a, from, to, fast);
        react(a, to, from, reverse);
        return Matrix.of(a);
    }

    private static void react(double[][] a, int from, int to, double rate) {
        if (from != to) {
            a[from][from] += rate;
            a[to][from] -= rate;
        }
    }

    static Matrix stiff(Random random, int n) {
        return reactions(random, n, 5e10, 0);
    }

    /** The fast reaction goes both ways, so that ten digits cancel in any units. */
    static Matrix equilibrium(Random random, int n) {
        return reactions(random, n, 5e9, 2e9);
    }

    /** Rows and columns each span so many decades, by powers of two, which keep a singular matrix exactly so. */
    static Matrix inUnits(Random random, Matrix a, double decades) {
        Units units = new Units(random, decades);
        double[][] scales = {units.draw(a.rows()), units.draw(a.rows())};
        Arrays.stream(scales).forEach(line -> Arrays.setAll(line, k -> Math.scalb(1.0, Math.getExponent(line[k]))));
        return Units.scaled(scales[0], a, scales[1]);
    }

    /** Of every kind in turn: clean, stiff, refined, singular, in doubt, solved by a second look, and not finite. */
    static Batch ofEveryKind(Random random, int count, int n) {
        return batch(count, k -> switch (k % 9) {
            case 1, 7 -> stiff(random, n);
            case 2 -> equilibrium(random, n);
            case 3 -> Matrices.of(n, n, (i, j) -> j == 1 ? 0 : random.nextDouble());
            case 4 -> Matrices.of(n, n, (i, j) -> (1 + random.nextDouble()) * (i == 1 ? Math.sin(Math.PI) : 1));
            case 5 -> Matrices.of(n, n, (i, j) -> i == j ? 1 : i == j + 1 && j == 0 ? 1e200 : 0);
            case 6 -> Matrices.of(n, n, (i, j) -> i + j == 1 ? Double.NaN : 1);
            default -> Matrices.random(random, n, n);
        });
    }
}
