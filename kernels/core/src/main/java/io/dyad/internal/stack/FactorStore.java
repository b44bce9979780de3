package io.dyad.internal.stack;

import io.dyad.Status;
import io.dyad.spi.BatchFactors;
import org.jspecify.annotations.Nullable;

/** Room for the factors of a batch, which may be filled again and again. */
public final class FactorStore {
    public final int n;

    /** Whether {@link #lu} holds the pivots too, all interleaved as the CPU's lanes take them. Otherwise they are as in {@link BatchFactors}. */
    public final boolean inLanes;

    public final Status[] statuses;
    public double[] lu;
    public int[] pivots;

    /** What an outside engine has filled, and may count on never to change. */
    public @Nullable BatchFactors filledOutside;

    private FactorStore(int n, boolean inLanes, double[] lu, int[] pivots, Status[] statuses) {
        this.n = n;
        this.inLanes = inLanes;
        this.lu = lu;
        this.pivots = pivots;
        this.statuses = statuses;
    }

    public static FactorStore byMember(int count, int n) {
        return new FactorStore(n, false, new double[count * n * n], new int[count * n], new Status[count]);
    }

    public static FactorStore inLanes(int count, int n, int doubles) {
        return new FactorStore(n, true, new double[doubles], new int[0], new Status[count]);
    }

    public static FactorStore of(BatchFactors factors) {
        return new FactorStore(factors.n(), false, factors.lu(), factors.pivots(), factors.statuses());
    }
}
