package io.dyad.internal.cpu;

import io.dyad.spi.Primitives;

/** The {@link FirstLook}'s loops across the lanes. They are like {@link Primitives}, but only Dyad's own backends override them. */
public interface LaneChecks {
    LaneChecks PLAIN = new LaneChecks() {};

    static LaneChecks of(Primitives primitives) {
        return primitives instanceof LaneChecks checks ? checks : PLAIN;
    }

    /** Writes the smallest magnitude among n entries that lie {@code step} apart, or NaN if one is not finite. */
    default void smallestInLanes(int lanes, int n, double[] x, int at, int step, int resultAt) {
        for (int lane = 0; lane < lanes; lane++) {
            x[resultAt + lane] = FirstLook.smallest(n, x, at + lane, step);
        }
    }

    /** Probes the factors that {@link LaneLu} has left at {@code at} and {@code indexAt}, with three entries a row from {@code workAt} on. */
    default void probeInLanes(int lanes, int n, double[] x, int at, int stride, int indexAt, int workAt, int resultAt) {
        for (int lane = 0; lane < lanes; lane++) {
            x[resultAt + lane] = FactorProbe.magnification(n, x, at + lane, stride, lanes, indexAt + lane, x, workAt);
        }
    }
}
