package io.dyad.device.internal;

import io.dyad.device.internal.Counters.Counter;
import io.dyad.device.internal.Tenant.Claim;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;

/** One buffer on the device, in doubles: its {@link Tenant}s, and the gaps between them, in which jobs work. */
final class Arena {
    /** Every job looks through them, and garbage counts until it is collected. */
    private static final int MOST_TENANTS = 128;

    private static final Comparator<Tenant> BY_USE = Comparator.comparingLong(tenant -> tenant.lastUse);

    final Connection connection;

    private final List<WeakReference<Tenant>> tenants = new ArrayList<>();
    private int capacity;
    private int stagingCapacity;

    Arena(Connection connection) {
        this.connection = connection;
    }

    int capacity() {
        return capacity;
    }

    long reserved() {
        return (long) capacity + stagingCapacity;
    }

    /** Those that are still wanted, in the order of their places. */
    List<Tenant> tenants() {
        tenants.removeIf(tenant -> tenant.refersTo(null));
        return tenants.stream()
                .map(WeakReference::get)
                .filter(Objects::nonNull)
                .sorted(Comparator.comparingInt(tenant -> tenant.at))
                .toList();
    }

    /**
     * Where a job would go if some tenants left: what it holds in the first gap that takes it, and its scratch in the largest that
     * is left. Empty if that is under the least.
     */
    Optional<Lease> find(long held, long leastScratch, Predicate<Tenant> leaving) {
        List<Tenant> staying = tenants().stream().filter(leaving.negate()).toList();
        int at = -1;
        int scratchAt = 0;
        int scratch = -1;
        for (int k = 0, start = 0; k <= staying.size(); k++) {
            int end = k < staying.size() ? staying.get(k).at : capacity;
            if (at < 0 && end - start >= held) {
                at = start;
                start += (int) held;
            }
            if (end - start > scratch) {
                scratchAt = start;
                scratch = end - start;
            }
            start = end + (k < staying.size() ? (int) staying.get(k).size : 0);
        }
        return at >= 0 && scratch >= leastScratch && capacity > 0
                ? Optional.of(new Lease(this, at, scratchAt, scratch))
                : Optional.empty();
    }

    /** Pushes out tenants that yield, by claim and then the longest unused first, until a job fits. It must fit without them all. */
    Lease clear(long held, long leastScratch, Predicate<Tenant> yields) {
        while (true) {
            Optional<Lease> lease = find(held, leastScratch, tenant -> false);
            if (lease.isPresent()) {
                return lease.get();
            }
            tenants().stream()
                    .filter(yields)
                    .min(Comparator.<Tenant, Claim>comparing(tenant -> tenant.claim)
                            .thenComparing(BY_USE))
                    .ifPresent(this::pushOut);
        }
    }

    void add(Tenant tenant, int at) {
        tenant.arena = this;
        tenant.at = at;
        tenants.add(new WeakReference<>(tenant));
        List<Tenant> unclosed =
                tenants().stream().filter(each -> each.claim != Claim.SOLVER).toList();
        if (unclosed.size() > MOST_TENANTS) {
            pushOut(Collections.min(unclosed, BY_USE));
        }
    }

    void remove(Tenant tenant) {
        tenant.arena = null;
        tenants.removeIf(each -> each.refersTo(tenant));
    }

    void pushOut(Tenant tenant) {
        tenant.save();
        tenant.wasPushedOut = true;
        remove(tenant);
    }

    /** Pushes all out, and replaces the buffer. */
    void resize(int doubles) {
        tenants().forEach(this::pushOut);
        account(doubles, 0);
        connection.tell(device -> device.reserve(doubles));
    }

    /** Makes sure of a staging buffer of so many doubles, unless that takes more than is free. */
    boolean reserveStaging(long doubles, long free) {
        if (doubles > stagingCapacity && doubles - stagingCapacity <= free) {
            account(capacity, (int) doubles);
            connection.tellStaging(staging -> staging.reserve(stagingCapacity));
        }
        return doubles <= stagingCapacity;
    }

    void freeStaging() {
        if (stagingCapacity > 0) {
            account(capacity, 0);
            connection.tellStaging(StagingBuffer::free);
        }
    }

    /** Pushes all out, and lets go of the device. */
    void vacate() {
        tenants().forEach(this::pushOut);
        close();
    }

    /** Lets go of the device, with whatever is there. */
    void close() {
        tenants().forEach(this::remove);
        account(0, 0);
        connection.close();
    }

    private void account(int doubles, int stagingDoubles) {
        connection.counters.add(Counter.BYTES_RESERVED, Double.BYTES * ((long) doubles + stagingDoubles - reserved()));
        capacity = doubles;
        stagingCapacity = stagingDoubles;
    }
}
