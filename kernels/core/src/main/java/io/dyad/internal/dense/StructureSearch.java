package io.dyad.internal.dense;

import io.dyad.internal.run.Progress;
import io.dyad.spi.Primitives;

/**
 * Looks for a triangle, a narrow band, or symmetry with a positive diagonal. Each search stops at its first counterexample,
 * which for most matrices is the first entry that it reads.
 */
public final class StructureSearch {
    /** Up to this order a whole LU takes less time than setting up the band's. */
    private static final int SMALL = 32;

    /**
     * A band is narrow if its 2np(p + q) operations are at most this share of the ⅔n³. They run on one thread, in doubles
     * and in shallow blocks.
     */
    private static final double NARROW = 1.0 / 8;

    private static final int LINES_BETWEEN_CHECKS = 256;

    private StructureSearch() {}

    /** A with the structure that it has. Entries that are not finite count as any others that are not zero. */
    public static Dense in(Compute compute, Dense a) {
        if (a.rows != a.columns || a.rows < 2) {
            return a;
        }
        Structure ofLines = band(compute, a.byLines());
        if (ofLines.isBand()) {
            return a.with(a.isRowMajor() ? ofLines : ofLines.transposed());
        }
        for (int k = 0; k < a.rows; k++) {
            if (!(a.get(k, k) > 0)) {
                return a;
            }
        }
        return Symmetry.holds(compute, a) ? a.with(Structure.SYMMETRIC) : a;
    }

    /** Takes rows from both ends in turn, since the entries furthest from the diagonal lie there. It reads only outside the band so far. */
    private static Structure band(Compute compute, Dense a) {
        int n = a.rows;
        if (a.get(0, n - 1) != 0 && a.get(n - 1, 0) != 0) {
            return Structure.GENERAL;
        }
        Primitives primitives = compute.primitivesFor(a);
        int below = 0;
        int above = 0;
        for (int k = 0; k < n; k++) {
            int i = k % 2 == 0 ? k / 2 : n - 1 - k / 2;
            if (i > below && primitives.largest(i - below, a.data, a.index(i, 0)) != 0) {
                below = i;
                while (a.get(i, i - below) == 0) {
                    below--;
                }
            }
            int end = i + above + 1;
            if (end < n && primitives.largest(n - end, a.data, a.index(i, end)) != 0) {
                above = n - 1 - i;
                while (a.get(i, i + above) == 0) {
                    above--;
                }
            }
            double work = 2.0 * Math.min(below, above) * (below + above);
            if (work > (n <= SMALL ? 0 : NARROW * 2 * n * n / 3)) {
                return Structure.GENERAL;
            }
            if ((k + 1) % LINES_BETWEEN_CHECKS == 0) {
                Progress.checkInterrupt();
            }
        }
        return new Structure(below, above, false);
    }
}
