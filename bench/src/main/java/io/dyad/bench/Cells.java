package io.dyad.bench;

import io.dyad.Batch;
import io.dyad.BatchSolver;
import io.dyad.Dyad;
import io.dyad.Tolerance;
import java.nio.DoubleBuffer;
import java.util.Map;
import java.util.SplittableRandom;

/** Batches as simulations have them, with a member for each cell of a grid. */
final class Cells {
    /** The cells whose factors, at order 20, stay in a small level-2 cache. */
    private static final int WINDOW = 80;

    /** Each job's title. */
    static final Map<String, String> JOBS = Map.of(
            "stiff",
            "stiff",
            "cellunits",
            "6 decades of units",
            "equilibria",
            "a fast equilibrium",
            "steps",
            "stiff, 1 factor and 4 solves",
            "windows",
            "the same, " + WINDOW + " cells at a time");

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

    /** One step of a time loop, in which all cells, or all of a window, are factored before any is solved with. */
    static Contender step(Dyad dyad, Case c, Tolerance tolerance) {
        int count = c.count();
        int window = c.job().equals("windows") ? WINDOW : count;
        BatchSolver solver = dyad.batchSolver(window, c.n(), tolerance);
        Batch a = Batch.rowMajor(count, c.n(), c.n(), matrices(c));
        Batch b = Batch.rowMajor(c.solves() * count, c.n(), 1, Inputs.sides(c));
        DoubleBuffer x = DoubleBuffer.allocate(count * c.n());
        return () -> {
            int failed = 0;
            for (int from = 0; from < count; from += window) {
                int to = Math.min(count, from + window);
                failed += solver.factor(a.members(from, to));
                for (int first = 0; first < b.count(); first += count) {
                    failed += solver.solve(b.members(first + from, first + to), x.position(from * c.n()));
                }
            }
            if (failed > 0) {
                throw new IllegalStateException("a cell failed");
            }
            return x;
        };
    }
}
