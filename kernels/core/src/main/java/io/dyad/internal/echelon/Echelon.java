package io.dyad.internal.echelon;

import static io.dyad.internal.rank.RankFactors.PIECE;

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
        // Dense data nearly always has its pivots in the first r columns, which one fast LU confirms.
        Dense pivots = right(factors, place, order, 0, r);
        LuFactors basis = LuFactors.of(compute, pivots, Pivoting.PARTIAL);
        if (!(InverseIteration.of(compute, basis.lu, r).value() > noise)) {
            order = RowSwaps.orderStartingWith(leftmostBasis(factors, place, noise), n);
            pivots = right(factors, place, order, 0, r);
            basis = LuFactors.of(compute, pivots, Pivoting.PARTIAL);
        }
        Dense coordinates = new CoordinateNoise(compute, r, (i, k) -> LuFactors.lower(factors.lu, i, k), pivots::get)
                .erase(coordinates(factors, place, basis, order));
        return Coordinates.ofScaled(order, coordinates, factors.scaling::column);
    }

    /** The right factor's columns that lie from one place of an order up to another. */
    private static Dense right(RankFactors factors, int[] place, int[] order, int from, int to) {
        return factors.upperColumns(
                Arrays.stream(order, from, to).map(j -> place[j]).toArray());
    }

    /** Where the rank has no clear gap the first pass may find too few columns; then less counts as noise. */
    private static int[] leftmostBasis(RankFactors factors, int[] place, double noise) {
        int r = factors.rank;
        int[] basis = new int[r];
        double[] column = new double[r];
        for (double level = noise; level > noise * 0x1p-80; level /= 16) {
            IncrementalBasis kept = new IncrementalBasis(factors.compute, r);
            for (int from = 0; from < place.length; from += PIECE) {
                Dense right =
                        factors.upperColumns(Arrays.copyOfRange(place, from, Math.min(place.length, from + PIECE)));
                for (int j = 0; j < right.columns; j++) {
                    Progress.checkInterrupt();
                    factors.compute.copy(right.column(j), Dense.wrap(r, 1, column));
                    if (kept.offer(column, level) >= 0) {
                        basis[kept.rank() - 1] = from + j;
                    }
                    if (kept.rank() == r) {
                        return basis;
                    }
                }
            }
        }
        return Arrays.stream(factors.basisColumns()).sorted().toArray();
    }

    /** Between the two substitutions, drops the part of each column that only later pivots could express. */
    private static Dense coordinates(RankFactors factors, int[] place, LuFactors basis, int[] order) {
        int r = factors.rank;
        int[] rows = basis.rowOrder();
        Dense others = Dense.zeros(r, order.length - r);
        for (int from = 0; from < others.columns; from += PIECE) {
            Dense right = right(factors, place, order, r + from, Math.min(order.length, r + from + PIECE));
            for (int k = 0; k < r; k++) {
                System.arraycopy(
                        right.data, right.index(rows[k], 0), others.data, others.index(k, from), right.columns);
            }
        }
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
