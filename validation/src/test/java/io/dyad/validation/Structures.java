package io.dyad.validation;

import io.dyad.Matrix;
import java.util.Random;

/** Matrices as they arise in practice, with the rounding that their assembly brings. */
final class Structures {
    private Structures() {}

    static double spread(Random random, double lowest, double highest) {
        return Math.pow(10, lowest + (highest - lowest) * random.nextDouble());
    }

    /** The conductances of a connected network with no ground: a tree, and as many more branches as asked for. */
    static double[][] network(Random random, int n, int loops, double decades) {
        double[][] a = new double[n][n];
        for (int branch = 1; branch < n + loops; branch++) {
            int from = branch < n ? branch : random.nextInt(n);
            int to = branch < n ? random.nextInt(branch) : (from + 1 + random.nextInt(n - 1)) % n;
            join(a, from, to, spread(random, -decades, 0));
        }
        return a;
    }

    /** Springs in a row, with no support. */
    static double[][] springs(Random random, int n) {
        double[][] a = new double[n][n];
        for (int i = 1; i < n; i++) {
            join(a, i - 1, i, spread(random, 3, 6));
        }
        return a;
    }

    private static void join(double[][] a, int from, int to, double strength) {
        a[from][from] += strength;
        a[to][to] += strength;
        a[from][to] -= strength;
        a[to][from] -= strength;
    }

    /** Pᵀ − I for a chain that can get from any state to any other, with rates of about the given size from each. */
    static double[][] markov(Random random, double[] rates) {
        int n = rates.length;
        double[][] a = new double[n][n];
        for (int from = 0; from < n; from++) {
            double stay = 1;
            for (int to = 0; to < n; to++) {
                if (to != from && (to == (from + 1) % n || random.nextBoolean())) {
                    a[to][from] = rates[from] * (0.2 + random.nextDouble());
                    stay -= a[to][from];
                }
            }
            a[from][from] = stay - 1;
        }
        return a;
    }

    /** Rows (1, t, t², …). */
    static Matrix powers(double[] points, int columns) {
        return Matrices.of(points.length, columns, (i, j) -> Math.pow(points[i], j));
    }

    static double[] years(Random random, int count) {
        return random.ints(1950, 2030).distinct().limit(count).asDoubleStream().toArray();
    }

    /** The stiffness of a joint held by bars at the given angles. A bar along an axis leaves noise across it. */
    static Matrix joint(Random random, double... angles) {
        double[][] k = new double[2][2];
        for (double angle : angles) {
            double[] along = {Math.cos(angle), Math.sin(angle)};
            double stiffness = spread(random, 6, 7);
            for (int i = 0; i < 4; i++) {
                k[i / 2][i % 2] += stiffness * (along[i / 2] * along[i % 2]);
            }
        }
        return Matrix.of(k);
    }

    /** The eight equations of the projective map that takes four points to four others, and their right side. */
    static Matrix homography(double[][] from, double[][] to) {
        double[][] rows = new double[8][];
        for (int k = 0; k < 4; k++) {
            double x = from[k][0];
            double y = from[k][1];
            double u = to[k][0];
            double v = to[k][1];
            rows[2 * k] = new double[] {x, y, 1, 0, 0, 0, -u * x, -u * y, u};
            rows[2 * k + 1] = new double[] {0, 0, 0, x, y, 1, -v * x, -v * y, v};
        }
        return Matrix.of(rows);
    }

    /** The sums of products of centred or raw observations, one to a row. */
    static Matrix gram(Matrix observations) {
        return Oracle.times(observations.transpose(), observations);
    }
}
