package io.dyad.internal.rank;

import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Scaling;

/**
 * What a rank reduction is asked for. The tolerance is {@code absolute + relative·‖A‖₂}.
 *
 * @param check whether to look for, and repair, a deficiency that the pivots hide
 * @param equilibrate whether to equilibrate rows and columns first
 */
public record RankRequest(double relative, double absolute, int maxRank, boolean check, boolean equilibrate) {
    /** The checked rank of A as given, at a relative tolerance. */
    public static RankRequest at(double relative) {
        return new RankRequest(relative, 0, Integer.MAX_VALUE, true, false);
    }

    public static RankRequest defaultFor(Dense a) {
        return at(defaultRelative(a.rows, a.columns));
    }

    /** The tolerance for a scaled matrix of this norm. */
    public double tolerance(double norm, Scaling scaling) {
        return Math.min(Double.MAX_VALUE, relative * norm + Math.scalb(absolute, scaling.common()));
    }

    /** The relative tolerance that NumPy and MATLAB use. */
    public static double defaultRelative(int rows, int columns) {
        return Math.max(rows, columns) * Dense.EPSILON;
    }
}
