package io.dyad.bench;

import io.dyad.internal.cpu.CpuEngine;
import io.dyad.internal.run.Scratch;
import io.dyad.spi.Primitives;
import io.dyad.spi.Settings;
import io.dyad.vector.internal.VectorBackend;

/** The micro-kernel alone, as a product calls it: one band of A in the first cache, and strips of B in the second. */
final class Tile {
    static final int ROWS = 6;
    static final int COLUMNS = 128;

    private Tile() {}

    static Contender create(int depth) {
        Settings serial = new Settings(1, null, null, null, Long.MAX_VALUE, true);
        Scratch scratch = ((CpuEngine) new VectorBackend().open(serial)).host().borrow();
        if (depth > scratch.blocking.depth()) {
            throw new IllegalArgumentException("a tile is at most " + scratch.blocking.depth() + " deep, not " + depth);
        }
        Primitives primitives = scratch.primitives();
        int strip = scratch.blocking.tileColumns();
        double[] a = Inputs.random(1, ROWS * scratch.leftStride);
        double[] b = scratch.columns(depth * COLUMNS);
        double[] c = scratch.members(ROWS * COLUMNS);
        System.arraycopy(Inputs.random(2, depth * COLUMNS), 0, b, Scratch.ALIGNED, depth * COLUMNS);
        return () -> {
            for (int j = 0; j < COLUMNS; j += strip) {
                primitives.subtractTile(
                        ROWS,
                        strip,
                        depth,
                        a,
                        0,
                        scratch.leftStride,
                        b,
                        Scratch.ALIGNED + j * depth,
                        strip,
                        c,
                        Scratch.ALIGNED + j,
                        COLUMNS);
            }
            return c;
        };
    }
}
