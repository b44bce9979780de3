package io.dyad.device.internal;

import io.dyad.BackendUnavailableException;
import io.dyad.device.internal.Job.Held;
import io.dyad.device.internal.Tenant.Claim;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Shares out the device's memory among {@link Arena}s, in doubles. A job goes where it costs kept factors least: into a gap, into a
 * new or larger buffer, into smaller chunks, and only then into their place.
 */
final class Residency {
    private static final int SMALLEST = 1 << 22;

    /** Beyond so many buffers, one is added only for factors that are known to be in use. Garbage would fill the device. */
    private static final int FEW_ARENAS = 4;

    /** Chunks may shrink by this factor to spare a batch's factors. */
    private static final int SQUEEZE = 16;

    /** For every so many doubles of a batch's factors, one stays free beside them for sides. */
    private static final int MARGIN = 9;

    private final Budget budget;
    private final Supplier<Connection> connector;
    private final List<Arena> arenas = new ArrayList<>();
    private final boolean hasStaging;
    private final int growth;

    /** The one that the running job has asked of the driver. */
    private Arena current;

    /** The least buffer in which it would have run the same way. */
    private long needed;

    private long clock;

    Residency(Budget budget, Supplier<Connection> connector) {
        this.budget = budget;
        this.connector = connector;
        current = addArena();
        hasStaging = current.connection.ask(Device::staging).isPresent();
        growth = current.connection.ask(Device::growth);
    }

    /**
     * The most that a job should take.
     *
     * @param total in all buffers
     * @param buffer in one
     * @param staging what is left of the total for a {@link StagingBuffer}, unless a job needs it
     */
    record Room(long total, long buffer, long staging) {}

    Room room(long least) {
        long total = budget.total(least);
        long buffer = Math.min(total, budget.largestBuffer());
        return new Room(total, buffer, hasStaging ? Math.min(Math.min(total / 2, buffer), Job.LARGEST_CHUNK) : 0);
    }

    /** The most of a batch's factors that one arena should hold. */
    long largestTenant() {
        return budget.share() / (MARGIN + 1) * MARGIN;
    }

    /** Places a job with the scratch that it wants, or with less. It is empty only for a batch's factors that find no room. */
    Optional<Lease> lease(Held held, long least, long wanted, Room room) {
        for (Arena arena : arenas) {
            if (arena.capacity() > 0 && arena.connection.ask(Device::needsRenewal)) {
                arena.vacate();
            }
        }
        Tenant tenant = held.tenant();
        long margin = tenant == null || tenant.claim == Claim.SINGLE ? 0 : tenant.size / MARGIN;
        long squeezed = Math.max(least, wanted / SQUEEZE);
        needed = held.size() + Math.max(squeezed, margin);
        Optional<Lease> lease = Optional.ofNullable(tenant)
                .flatMap(resident -> besideTenant(resident, wanted, Math.max(least, Math.min(squeezed, margin))))
                .or(() -> place(held, Math.max(wanted, margin), Math.max(squeezed, margin), room));
        lease.ifPresent(found -> current = found.arena());
        return lease;
    }

    /** Finds scratch beside factors that have stayed. If there is too little they leave, to be placed anew. */
    private Optional<Lease> besideTenant(Tenant tenant, long wanted, long squeezed) {
        Arena home = tenant.arena;
        if (home == null) {
            return Optional.empty();
        }
        Optional<Lease> lease = fit(List.of(home), 0, wanted, upTo(Claim.SINGLE, tenant));
        if (tenant.claim != Claim.SINGLE) {
            lease = lease.or(() -> fit(List.of(home), 0, squeezed, upTo(Claim.SOLVER, tenant)));
        }
        if (lease.isEmpty()) {
            home.pushOut(tenant);
        }
        return lease.map(found -> new Lease(home, tenant.at, found.scratchAt(), found.scratch()));
    }

    /** Tries the wanted scratch and then the squeezed one, at the cost of one claim after another. */
    private Optional<Lease> place(Held held, long wanted, long squeezed, Room room) {
        Tenant tenant = held.tenant();
        boolean missed = tenant != null && tenant.wasPushedOut;
        Optional<Lease> lease = fit(arenas, held.size(), wanted, other -> false);
        if (missed) {
            // What is in use does not fit in the buffers that there are.
            lease = lease.or(() -> grow(held.size(), wanted, upTo(Claim.SINGLE, tenant), true, room));
        }
        for (Claim claim : Claim.values()) {
            Predicate<Tenant> yields = upTo(claim, tenant);
            for (long scratch : new long[] {wanted, squeezed}) {
                lease = lease.or(() -> fit(arenas, held.size(), scratch, yields));
                if (claim != Claim.SINGLE
                        || arenas.size() < FEW_ARENAS
                        || !vacant(yields).isEmpty()) {
                    lease = lease.or(() -> grow(held.size(), scratch, yields, false, room));
                }
            }
        }
        return lease;
    }

    private static Predicate<Tenant> upTo(Claim claim, @Nullable Tenant spared) {
        return other -> other.claim.compareTo(claim) <= 0 && (spared == null || !spared.isKin(other));
    }

    /** In a buffer that there is: the one whose tenants have been idle longest, if some must go. */
    private static Optional<Lease> fit(List<Arena> among, long held, long scratch, Predicate<Tenant> yields) {
        return among.stream()
                .filter(arena -> arena.find(held, scratch, yields).isPresent())
                .min(Comparator.comparingLong(arena -> arena.tenants().stream()
                        .filter(yields)
                        .mapToLong(tenant -> tenant.lastUse)
                        .max()
                        .orElse(0)))
                .map(arena -> arena.clear(held, scratch, yields));
    }

    /** The arenas whose tenants would all go, the largest first. */
    private List<Arena> vacant(Predicate<Tenant> yields) {
        return arenas.stream()
                .filter(arena -> arena.tenants().stream().allMatch(yields))
                .sorted(Comparator.comparingInt(Arena::capacity).reversed())
                .toList();
    }

    /**
     * In a new buffer, which replaces a vacant one if there is any.
     *
     * @param larger whether it is of use only if it is larger than that one
     */
    private Optional<Lease> grow(long held, long scratch, Predicate<Tenant> yields, boolean larger, Room room) {
        List<Arena> vacant = vacant(yields);
        long free = room.total
                - arenas.stream()
                        .filter(arena -> !vacant.contains(arena))
                        .mapToLong(Arena::capacity)
                        .sum();
        long replaced = larger && !vacant.isEmpty() ? vacant.get(0).capacity() : 0;
        long rounded = SMALLEST;
        while (rounded < Math.max(held + scratch, replaced + 1)) {
            rounded *= growth;
        }
        long size = Math.max(held + scratch, Math.min(Math.min(rounded, budget.share()), free - room.staging));
        if (size > Math.min(free, room.buffer) || size <= replaced) {
            return Optional.empty();
        }
        Arena grown = vacant.isEmpty() ? addArena() : vacant.get(0);
        List<Arena> others =
                arenas.stream().filter(arena -> !arena.equals(grown)).toList();
        long left = room.total - size + grown.reserved();
        for (Arena other : others) {
            if (reserved() > left) {
                other.freeStaging();
            }
        }
        for (Arena other : others) {
            if (reserved() > left && vacant.contains(other)) {
                other.vacate();
            }
        }
        current = grown;
        grown.resize((int) size);
        return grown.find(held, scratch, tenant -> false);
    }

    private Arena addArena() {
        Arena arena = new Arena(connector.get());
        arenas.add(arena);
        return arena;
    }

    private long reserved() {
        return arenas.stream().mapToLong(Arena::reserved).sum();
    }

    /** Makes sure of a staging buffer of so many doubles, if the room has them left. */
    boolean reserveStaging(Lease lease, long doubles, Room room) {
        return lease.arena().reserveStaging(doubles, room.total - reserved());
    }

    /** Records that a job has left its factors in place. One that fails never gets here. */
    void keep(Tenant tenant, Lease lease) {
        tenant.lastUse = ++clock;
        if (tenant.arena == null) {
            lease.arena().add(tenant, lease.at());
        }
    }

    /** Gives up the buffer that was refused and lowers the budget, so that the job can try again, unless it had the least that will do. */
    void retreat(long least, DeviceMemoryException refusal) {
        long refused = current.reserved();
        abandon(current, Claim.SOLVER);
        if (reserved() + refused <= least) {
            throw budget.exhausted(least, refusal);
        }
        long less = refused / (refused > SMALLEST ? 2 : 4);
        budget.lower(reserved() + (needed < refused ? Math.max(needed, less) : less));
    }

    /** Lets go of the device, after it has saved what it can of the factors up to a claim. */
    void release(Claim saved) {
        arenas.forEach(arena -> abandon(arena, saved));
    }

    private static void abandon(Arena arena, Claim saved) {
        try {
            arena.tenants().stream().filter(upTo(saved, null)).forEach(arena::pushOut);
        } catch (BackendUnavailableException | OutOfMemoryError lost) {
            // Whoever asks for those factors is told.
        } finally {
            arena.close();
        }
    }

    /** The time that the caller has spent in the driver, or waiting for it. */
    long driverNanos() {
        return arenas.stream()
                .mapToLong(arena -> arena.connection.driverNanos())
                .sum();
    }
}
