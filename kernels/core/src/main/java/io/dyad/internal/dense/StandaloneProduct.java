package io.dyad.internal.dense;

import io.dyad.internal.cpu.Gemm;
import io.dyad.internal.run.CpuContext;
import io.dyad.internal.run.Scratch;

/** A·B for a caller who has no engine. It runs on that thread, sees no interrupt, and leaves nothing open. */
public final class StandaloneProduct {
    /** Such a product takes the plain loops several times as long as it takes to find and open a backend. */
    private static final double LEAST_TILED_FLOPS = 4e6;

    /** A thinner one waits for memory, whatever its loops. */
    private static final int LEAST_TILED_SIDE = 4;

    /** The rows after which the backend may move to faster loops. B is packed again for each such band. */
    private static final int BAND = 510;

    private StandaloneProduct() {}

    public static Dense of(Dense a, Dense b) {
        Dense negated = Dense.zeros(a.rows, b.columns);
        if (Math.min(a.rows, Math.min(a.columns, b.columns)) >= LEAST_TILED_SIDE
                && 2.0 * a.rows * a.columns * b.columns >= LEAST_TILED_FLOPS) {
            subtractTiled(a, b, negated);
        } else {
            subtractPlain(a, b.isRowMajor() ? b : Dense.of(b.rows, b.columns, b::get), negated);
        }
        return negated.negate();
    }

    private static void subtractTiled(Dense a, Dense b, Dense c) {
        try (Compute compute = InstalledBackends.openOnCpu()) {
            Scratch scratch = compute.host.borrow();
            for (int top = 0; top < a.rows; top += BAND) {
                int end = Math.min(a.rows, top + BAND);
                scratch.expect(2.0 * (end - top) * b.rows * b.columns);
                Gemm.subtract(
                        scratch, c.view(scratch).rows(top, end), a.view(scratch).rows(top, end), b.view(scratch));
                scratch.views.release(0);
            }
        }
    }

    private static void subtractPlain(Dense a, Dense b, Dense c) {
        for (int i = 0; i < c.rows; i++) {
            CpuContext.PLAIN.subtractCombination(
                    b.columns,
                    b.rows,
                    a.data,
                    a.index(i, 0),
                    a.columnStep,
                    b.data,
                    b.offset,
                    b.rowStep,
                    c.data,
                    c.index(i, 0));
        }
    }
}
