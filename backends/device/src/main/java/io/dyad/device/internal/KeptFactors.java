package io.dyad.device.internal;

import io.dyad.BackendUnavailableException;
import io.dyad.device.internal.Tenant.Claim;
import io.dyad.internal.stack.FactorStore;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A batch's factors, in parts that each fit an arena. A part is on the device, on the host, or on both. */
final class KeptFactors implements FactorStore.Remote {
    final FactorStore store;

    private final List<Part> parts = new ArrayList<>();
    private final Consumer<Runnable> exclusively;
    private volatile boolean fetched;

    /** @param exclusively runs an action between the engine's jobs */
    KeptFactors(int capacity, int n, Claim claim, long largestPart, Consumer<Runnable> exclusively) {
        this.exclusively = exclusively;
        store = FactorStore.remote(capacity, n, this);
        long members = Math.max(1, (largestPart - BatchJobs.RULE) / BatchJobs.factored(n));
        for (long first = 0; first < capacity; first += members) {
            parts.add(new Part((int) first, (int) Math.min(members, capacity - first), claim));
        }
    }

    /** The parts that have the first so many members. */
    List<Part> parts(int count) {
        return parts.stream().takeWhile(part -> part.first < count).toList();
    }

    @Override
    public void fetch() {
        if (!fetched) {
            exclusively.accept(() -> parts.forEach(Part::save));
            parts.forEach(Part::requireSomewhere);
            fetched = true;
        }
    }

    @Override
    public void discard() {
        exclusively.accept(() -> {
            fetched = false;
            parts.forEach(Part::discard);
        });
    }

    /** Room for some members, of which the first {@link #count} have factors. */
    final class Part extends Tenant {
        final int first;
        final int capacity;

        private int count;
        private boolean onHost;

        private Part(int first, int capacity, Claim claim) {
            super(BatchJobs.RULE + capacity * BatchJobs.factored(store.n), claim);
            this.first = first;
            this.capacity = capacity;
        }

        /** Records that members were factored, which either stayed or came back. */
        void filled(int members) {
            count = members;
            onHost = arena == null;
        }

        private void discard() {
            leave();
            count = 0;
        }

        void requireSomewhere() {
            if (count > 0 && arena == null && !onHost) {
                throw new BackendUnavailableException(
                        "these factors could not be saved when the device failed or was closed, and are lost: factor the batch again");
            }
        }

        /** Where some of its members lie, if it starts at a place. */
        Systems systems(Connection connection, int place, int from, int members) {
            return BatchJobs.systems(connection, place, place + BatchJobs.RULE, capacity, store.n, from, members);
        }

        @Override
        boolean isKin(Tenant other) {
            return other instanceof Part part && part.batch().equals(batch());
        }

        private KeptFactors batch() {
            return KeptFactors.this;
        }

        @Override
        void save() {
            if (arena != null && !onHost) {
                Connection connection = arena.connection;
                connection.downloadAll(
                        BatchJobs.fetchFactors(systems(connection, at, 0, count).members(), store, first));
                onHost = true;
            }
        }
    }
}
