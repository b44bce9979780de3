package io.dyad.bench;

import io.dyad.Batch;
import io.dyad.BatchSolver;
import io.dyad.Dyad;
import io.dyad.Tolerance;
import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;

/** Batches as simulations have them, with a member for each cell of a grid. */
final class Cells {
    /** Each job's title. */
    static final Map<String, String> JOBS = Map.of(
            "stiff", "stiff",
            "cellunits", "6 decades of units",
            "equilibria", "a fast equilibrium",
            "steps", "stiff, 1 factor and 4 solves");

    private Cells() {}

    /** Row after row. */
    static double[] matrices(Case c) {
        int n = c.n();
        SplittableRandom random = new SplittableRandom(1);
        double[] a = new double[c.count() * n * n];
        for (int at = 0; at < a.length; at += n * n) {
            if (c.job().equals("cellunits")) {
                inUnits(random, n, a, at);
            } else {
                reactions(random, n, c.job().equals("equilibria") ? 2e10 : 0, a, at);
            }
        }
        return a;
    }

    private static void inUnits(SplittableRandom random, int n, double[] a, int at) {
        double[] units = random.doubles(2L * n, -3, 3).map(u -> Math.pow(10, u)).toArray();
        for (int k = 0; k < n * n; k++) {
            a[at + k] = random.nextDouble(-1, 1) * units[k / n] * units[n + k % n];
        }
    }

    /** I − hJ with h = 1. Each species has two reactions with rates from 10⁻⁴ to 10³, and one has a rate of 5·10¹⁰ too. */
    private static void reactions(SplittableRandom random, int n, double reverse, double[] a, int at) {
        for (int from = 0; from < n; from++) {
            a[at + from * (n + 1)] += 1;
            for (int k = 0; k < 2; k++) {
                react(n, a, at, from, other(random, n, from), Math.pow(10, random.nextDouble(-4, 3)));
            }
        }
        int from = random.nextInt(n);
        int to = other(random, n, from);
        react(n, a, at, from, to, 5e10);
        react(n, a, at, to, from, reverse);
    }

    private static int other(SplittableRandom random, int n, int species) {
        return (species + 1 + random.nextInt(Math.max(1, n - 1))) % n;
    }

    private static void react(int n, double[] a, int at, int from, int to, double rate) {
        a[at + from * n + from] += rate;
        a[at + to * n + from] -= rate;
    }

    /** One step of a time loop, in which all cells are factored before any is solved with. */
    static Contender step(Dyad dyad, Case c, Tolerance tolerance) {
        BatchSolver solver = dyad.batchSolver(c.count(), c.n(), tolerance);
        Batch a = Batch.rowMajor(c.count(), c.n(), c.n(), matrices(c));
        Batch all = Batch.rowMajor(c.solves() * c.count(), c.n(), 1, Inputs.sides(c));
        Batch[] sides = new Batch[c.solves()];
        Arrays.setAll(sides, k -> all.members(k * c.count(), (k + 1) * c.count()));
        double[] x = new double[c.count() * c.n()];
        return () -> {
            int failed = solver.factor(a);
            for (Batch b : sides) {
                failed += solver.solve(b, x);
            }
            if (failed > 0) {
                throw new IllegalStateException("a cell failed");
            }
            return x;
        };
    }
}
