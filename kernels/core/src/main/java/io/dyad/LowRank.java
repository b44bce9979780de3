package io.dyad;

import io.dyad.internal.lowrank.Approximation;

/** An m×n matrix A, to within {@link #error}, as a sum of few dyads: left·right. Immutable. */
public final class LowRank {
    private final String backend;
    private final Approximation approximation;

    LowRank(String backend, Approximation approximation) {
        this.backend = backend;
        this.approximation = approximation;
    }

    /** The name of the backend that made this. */
    public String backend() {
        return backend;
    }

    /** The dyads' columns: m×k. */
    public Matrix left() {
        return new Matrix(approximation.dyads().left());
    }

    /** The dyads' rows: k×n. */
    public Matrix right() {
        return new Matrix(approximation.dyads().right());
    }

    /** k, the number of dyads. */
    public int rank() {
        return approximation.dyads().rank();
    }

    /** ‖A − left·right‖_F: computed for a {@link Matrix}, and estimated from a sample for an {@link EntryFunction}. */
    public double error() {
        return approximation.error();
    }

    /** The tolerance that was used, as a magnitude. */
    public double tolerance() {
        return approximation.tolerance();
    }

    /** Whether the limit on the rank has left the {@link #error} above the {@link #tolerance}. */
    public boolean reachedLimit() {
        return approximation.reachedLimit();
    }
}
