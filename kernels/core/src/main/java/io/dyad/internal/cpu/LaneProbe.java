package io.dyad.internal.cpu;

import io.dyad.spi.Primitives;

/** The {@link FactorProbe} across the lanes. It is like a method of {@link Primitives}, but only Dyad's own backends override it. */
public interface LaneProbe {
    LaneProbe PLAIN = new LaneProbe() {};

    static LaneProbe of(Primitives primitives) {
        return primitives instanceof LaneProbe probe ? probe : PLAIN;
    }

    /** Probes the factors that {@link LaneLu} has left at {@code at} and {@code indexAt}, with three entries a row from {@code workAt} on. */
    default void probeInLanes(int lanes, int n, double[] x, int at, int stride, int indexAt, int workAt, int resultAt) {
        for (int lane = 0; lane < lanes; lane++) {
            x[resultAt + lane] = FactorProbe.magnification(n, x, at + lane, stride, lanes, indexAt + lane, x, workAt);
        }
    }
}
