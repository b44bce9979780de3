package io.dyad.device.internal;

import org.jspecify.annotations.Nullable;

/** Factors that stay in an {@link Arena} between jobs, for as long as their owner holds on to this. */
class Tenant {
    /** Whose they are, in the order in which they are pushed out. */
    enum Claim {
        /** One matrix's, of which the host has a copy. */
        SINGLE,

        /** A {@code BatchLu}'s, which may be garbage that is not yet collected. */
        RESULT,

        /** A {@code BatchSolver}'s, which says when it is done. */
        SOLVER
    }

    final long size;
    final Claim claim;

    /** Null unless they are on the device. */
    @Nullable
    Arena arena;

    int at;
    long lastUse;
    boolean wasPushedOut;

    Tenant(long size, Claim claim) {
        this.size = size;
        this.claim = claim;
    }

    /** Whether the two belong to one batch, so that neither should push the other out. */
    boolean isKin(Tenant other) {
        return equals(other);
    }

    /** Gives the host a copy, unless it has one. */
    void save() {}

    /** Gives up its place, with whatever is there. */
    final void leave() {
        if (arena != null) {
            arena.remove(this);
        }
    }
}
