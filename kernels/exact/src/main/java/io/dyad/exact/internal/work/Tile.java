package io.dyad.exact.internal.work;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.InstalledBackends;

/** The floating-point product, on the caller's thread. It is exact while every sum stays under 2⁵³ in magnitude. */
public final class Tile {
    private static final Compute COMPUTE = InstalledBackends.openOnCpu();

    private Tile() {}

    /** C −= A·B, for a row-major C. */
    public static void subtractProduct(Dense a, Dense b, Dense c) {
        if (c.rows == 1 && c.columns > 1 && a.isRowMajor() && !b.isEmpty()) {
            COMPUTE.subtractProduct(b.transposed(), a.data, a.offset, c.data, c.offset);
        } else {
            COMPUTE.subtractProduct(a, b, c);
        }
    }

    public static void copy(Dense from, Dense to) {
        COMPUTE.copy(from, to);
    }
}
