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

    /** Null if the factors are always in the arrays. */
    public final @Nullable Remote remote;

    /** Factors that an engine keeps on its device. Only their statuses are always on the host. */
    public interface Remote {
        /** Makes sure that the arrays have them. */
        void fetch();

        /** Frees their room on the device. */
        void discard();
    }

    private FactorStore(int n, boolean inLanes, double[] lu, int[] pivots, Status[] statuses, @Nullable Remote remote) {
        this.n = n;
        this.inLanes = inLanes;
        this.lu = lu;
        this.pivots = pivots;
        this.statuses = statuses;
        this.remote = remote;
    }

    public static FactorStore byMember(int count, int n) {
        return new FactorStore(n, false, new double[count * n * n], new int[count * n], new Status[count], null);
    }

    public static FactorStore inLanes(int count, int n, int doubles) {
        return new FactorStore(n, true, new double[doubles], new int[0], new Status[count], null);
    }

    /** By member, but with empty arrays until {@link #allocate}. */
    public static FactorStore remote(int count, int n, Remote remote) {
        return new FactorStore(n, false, new double[0], new int[0], new Status[count], remote);
    }

    public static FactorStore of(BatchFactors factors) {
        return new FactorStore(factors.n(), false, factors.lu(), factors.pivots(), factors.statuses(), null);
    }

    public void allocate() {
        if (pivots.length == 0) {
            lu = new double[statuses.length * n * n];
            pivots = new int[statuses.length * n];
        }
    }
}
