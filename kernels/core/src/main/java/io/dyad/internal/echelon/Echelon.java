package io.dyad.internal.echelon;

import io.dyad.Pivoting;
import io.dyad.internal.cpu.RowSwaps;
import io.dyad.internal.cpu.Triangle;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.lu.InverseIteration;
import io.dyad.internal.lu.LuFactors;
import io.dyad.internal.rank.CoordinateNoise;
import io.dyad.internal.rank.Coordinates;
import io.dyad.internal.rank.RankFactors;
import io.dyad.internal.run.Progress;
import java.util.Arrays;

/**
 * The reduced row echelon form, as every column's coordinates in the leftmost independent ones. It comes from the r
 * rows of the right factor, so it has exactly r pivots and takes no noise for one.
 */
public final class Echelon {
    /** Allows for the rounding of the factors, on top of what the reduction itself called noise. */
    private static final double NOISE_SLACK = 4;

    private Echelon() {}

    public static Coordinates of(RankFactors factors) {
        Compute compute = factors.compute;
        int r = factors.rank;
        int n = factors.columns();
        int[] order = RowSwaps.identity(n);
        if (r == n || r == 0) {
            return new Coordinates(order, Dense.zeros(r, n - r));
        }
        double noise = NOISE_SLACK * factors.evidence.noise(factors.rows(), n);
        Dense exchanged = LeadingBasis.coordinates(factors, noise);
        if (exchanged != null) {
            return Coordinates.ofScaled(order, exchanged, factors.scaling::column);
        }
        int[] place = RowSwaps.inverse(factors.columnOrder);
        Dense right = Dense.of(r, n, (k, j) -> LuFactors.upper(factors.lu, k, place[j]));
        // Dense data nearly always has its pivots in the first r columns, which one fast LU confirms.
        LuFactors basis = factorBasis(compute, right, order);
        if (!(InverseIteration.of(compute, basis.lu, r).value() > noise)) {
            order = RowSwaps.orderStartingWith(leftmostBasis(factors, right, noise), n);
            basis = factorBasis(compute, right, order);
        }
        int[] chosen = order;
        Dense coordinates = CoordinateNoise.erase(
                compute,
                coordinates(basis, right, order),
                (i, k) -> LuFactors.lower(factors.lu, i, k),
                (k, t) -> right.get(k, chosen[t]));
        return Coordinates.ofScaled(order, coordinates, factors.scaling::column);
    }

    private static LuFactors factorBasis(Compute compute, Dense right, int[] order) {
        return LuFactors.of(
                compute,
                right.select(RowSwaps.identity(right.rows), Arrays.copyOf(order, right.rows)),
                Pivoting.PARTIAL);
    }

    /** Where the rank has no clear gap the first pass may find too few columns; then less counts as noise. */
    private static int[] leftmostBasis(RankFactors factors, Dense right, double noise) {
        int r = right.rows;
        int[] basis = new int[r];
        double[] column = new double[r];
        for (double level = noise; level > noise * 0x1p-80; level /= 16) {
            IncrementalBasis kept = new IncrementalBasis(factors.compute, r);
            for (int j = 0; j < right.columns; j++) {
                Progress.checkInterrupt();
                factors.compute.copy(right.block(0, j, r, 1), Dense.wrap(r, 1, column));
                if (kept.offer(column, level) >= 0) {
                    basis[kept.rank() - 1] = j;
                }
                if (kept.rank() == r) {
                    return basis;
                }
            }
        }
        return Arrays.stream(factors.basisColumns()).sorted().toArray();
    }

    /** Between the two substitutions, drops the part of each column that only later pivots could express. */
    private static Dense coordinates(LuFactors basis, Dense right, int[] order) {
        int r = right.rows;
        int[] rows = basis.rowOrder();
        Dense others = right.select(rows, Arrays.copyOfRange(order, r, right.columns));
        basis.compute.solve(Triangle.LOWER, basis.lu, others);
        for (int k = 0; k < r; k++) {
            for (int j = 0; j < others.columns && order[r + j] < order[k]; j++) {
                others.set(k, j, 0);
            }
        }
        basis.compute.solve(Triangle.UPPER, basis.lu, others);
        return others;
    }
}
