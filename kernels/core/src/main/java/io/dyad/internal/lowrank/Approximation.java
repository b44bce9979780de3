package io.dyad.internal.lowrank;

import io.dyad.internal.cpu.Gemm;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.rank.RankRequest;
import java.util.Arrays;

/**
 * Few dyads that leave a matrix a small Frobenius norm. A cross approximation proposes them. Where the whole matrix is at hand, it decides, and what fails takes {@link Truncation}.
 *
 * @param error that norm, or its estimate
 * @param tolerance as a magnitude
 */
public record Approximation(Dyads dyads, double error, double tolerance, boolean reachedLimit) {
    /** A function's k dyads take at most 4(m + n)(k + 4) entries. */
    private static final int CROSSES_PER_DYAD = 4;

    /** With so few rows or columns, all entries are within that. */
    private static final int READ_WHOLE = CROSSES_PER_DYAD * CROSSES_PER_DYAD;

    /** Beyond one step in so many, a whole matrix's products are faster than the steps' passes over the dyads. */
    private static final int LOW_SHARE = 8;

    /** Leaves room for the rounding of left·right. */
    private static final double SAFETY = 0.99;

    /** The block of a matrix whose error is taken at once, and stays in the level-2 cache. */
    private static final int TILE_ROWS = 96;

    private static final int TILE_COLUMNS = 256;

    /** The default limit for a function: 100 dyads, or as many as 2²⁵ doubles hold if that is more. */
    public static int defaultLimit(int rows, int columns) {
        return (int) Math.max(100, (1L << 25) / Math.max(1, (long) rows + columns));
    }

    public static Approximation ofFunction(Compute compute, int m, int n, Dense.Entries function, RankRequest request) {
        Dense.Entries a = finite(function);
        if (Math.min(m, n) <= READ_WHOLE) {
            return ofMatrix(compute, Dense.of(m, n, a), request);
        }
        int mostSteps = Math.min(Math.min(m, n), stepsFor(request.maxRank()));
        CrossApproximation cross = new CrossApproximation(compute, m, n, a, request, mostSteps);
        double left = cross.error();
        // The two errors are nearly orthogonal. Under the rounding, as much again may go.
        double allowed = Math.max(
                SAFETY * Truncation.legOf(cross.tolerance(), left),
                left <= cross.target() && left > cross.tolerance() ? left : 0);
        // Where the steps have read much, more dyads are kept for it.
        int paidFor = (int) Math.ceil(cross.crossesRead() / CROSSES_PER_DYAD) - CROSSES_PER_DYAD;
        Dyads dyads = cross.truncated(allowed, paidFor, request.maxRank());
        double error = Math.hypot(left, dyads.dropped());
        return new Approximation(
                dyads, error, cross.tolerance(), error > cross.target() && dyads.rank() == request.maxRank());
    }

    /** Crosses take up to half as many dyads again as the best would. */
    private static int stepsFor(int maxRank) {
        return (int) Math.min(Integer.MAX_VALUE, maxRank * 3L / 2 + 2);
    }

    private static Dense.Entries finite(Dense.Entries function) {
        return (i, j) -> {
            double entry = function.at(i, j);
            if (!Double.isFinite(entry)) {
                throw Compute.notFinite("the matrix", entry, i, j);
            }
            return entry;
        };
    }

    public static Approximation ofMatrix(Compute compute, Dense a, RankRequest request) {
        int most = Math.min(a.rows, a.columns);
        if (most > READ_WHOLE) {
            int mostSteps = Math.min(most / LOW_SHARE, stepsFor(request.maxRank()));
            CrossApproximation cross =
                    new CrossApproximation(compute, a.rows, a.columns, finite(a::get), request, mostSteps);
            // The dyads' norm may be over A's by as much as they leave.
            double tolerance = cross.tolerance() - request.relative() * cross.error();
            if (cross.error() <= CrossApproximation.MARGIN * tolerance) {
                Dyads dyads = cross.truncated(SAFETY * tolerance - cross.error(), 0, request.maxRank());
                double error = errorOf(compute, a, dyads);
                if (error <= tolerance && Truncation.legOf(error, dyads.dropped()) <= tolerance / 2) {
                    return new Approximation(dyads, error, tolerance, false);
                }
            }
        }
        return ofWhole(compute, a, request);
    }

    private static Approximation ofWhole(Compute compute, Dense a, RankRequest request) {
        compute.requireFinite("the matrix", a);
        Scaling scaling = Scaling.intoRange(Norms.largest(compute.primitivesFor(a), a));
        double norm = Norms.spectral(compute.primitivesFor(a), scaling.applyTo(a));
        double tolerance = Math.scalb(request.tolerance(norm, scaling), -scaling.common());
        Dyads dyads = Truncation.of(compute, a, SAFETY * tolerance, request.maxRank());
        double error = errorOf(compute, a, dyads);
        if (error > tolerance && dyads.dropped() <= tolerance && tolerance > 0) {
            // The tolerance is near the rounding of the product, which must get most of it.
            dyads = Truncation.of(compute, a, tolerance / 4, request.maxRank());
            error = errorOf(compute, a, dyads);
        }
        if (!(error <= tolerance) && request.maxRank() >= Math.min(a.rows, a.columns)) {
            Dense copy = compute.copy(a);
            dyads = a.rows <= a.columns
                    ? new Dyads(Dense.identity(a.rows), copy, 0)
                    : new Dyads(copy, Dense.identity(a.columns), 0);
            error = 0;
        }
        compute.requireInRange("the right factor", dyads.right());
        return new Approximation(dyads, error, tolerance, error > tolerance);
    }

    /** ‖A − left·right‖_F, a tile at a time. It is NaN if an entry is. */
    private static double errorOf(Compute compute, Dense a, Dyads dyads) {
        Dense lines = a.byLines();
        Dense left = a.isRowMajor() ? dyads.left() : dyads.right().transposed();
        Dense right = a.isRowMajor() ? dyads.right() : dyads.left().transposed();
        int width = Math.min(lines.columns, TILE_COLUMNS);
        double[] norms = new double[(lines.rows + TILE_ROWS - 1) / TILE_ROWS];
        double flops = (2.0 * dyads.rank() + 16) * a.rows * a.columns;
        compute.host.forRanges(lines.rows, TILE_ROWS, flops, (scratch, top, end) -> {
            Dense room = Dense.zeros(end - top, width);
            for (int j = 0; j < lines.columns; j += width) {
                Dense tile = room.block(0, 0, end - top, Math.min(width, lines.columns - j));
                lines.block(top, j, tile.rows, tile.columns).copyTo(scratch.primitives(), tile);
                if (dyads.rank() > 0) {
                    Gemm.subtract(
                            scratch,
                            tile.view(scratch),
                            left.view(scratch).rows(top, end),
                            right.view(scratch).columns(j, j + tile.columns));
                    scratch.views.release(0);
                }
                norms[top / TILE_ROWS] =
                        Math.hypot(norms[top / TILE_ROWS], Norms.frobenius(scratch.primitives(), tile));
            }
        });
        return Arrays.stream(norms).reduce(0, Math::hypot);
    }
}
