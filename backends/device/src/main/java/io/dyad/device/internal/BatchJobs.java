package io.dyad.device.internal;

import io.dyad.device.internal.Job.Chunk;
import io.dyad.device.internal.Job.Held;
import io.dyad.device.internal.KeptFactors.Part;
import io.dyad.internal.cpu.FirstLook;
import io.dyad.internal.cpu.Growth;
import io.dyad.internal.stack.BatchJob;
import io.dyad.internal.stack.FactorStore;
import io.dyad.internal.stack.Stack;
import io.dyad.spi.PivotRule;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** The ways to do a job on {@code count} of a batch's members: where they lie on the device, and what crosses the bus. */
record BatchJobs(BatchJob job, int first, int count) {
    /** The doubles of a {@linkplain Kernel rule}, with which the held part starts. */
    static final int RULE = 5;

    /** With their factors staying on the device. */
    Job staying(Part part) {
        Held held = new Held(
                part,
                part.size,
                lease -> job.a != null
                        ? sendRule(lease)
                        : sendFactors(part.systems(lease.connection(), lease.at(), 0, count), first));
        return new Job(
                count,
                scratch(),
                traffic(),
                held,
                (lease, from, members) -> chunk(
                        part.systems(lease.connection(), lease.at(), from, members),
                        lease.scratchAt(),
                        first + from,
                        false));
    }

    /** With a chunk's factors there at a time. */
    Job passing() {
        long factored = factored(job.n);
        return new Job(
                count,
                factored + scratch(),
                traffic() + (job.factors == null ? 0 : factored),
                new Held(null, RULE, this::sendRule),
                (lease, from, members) -> chunk(
                        systems(lease.connection(), lease.at(), lease.scratchAt(), members, job.n, 0, members),
                        lease.scratchAt() + (int) (members * factored),
                        first + from,
                        job.factors != null));
    }

    /** @param factorsCross whether the host's copy of the factors is sent, or filled */
    private Chunk chunk(Systems systems, int scratch, int from, boolean factorsCross) {
        Members members = systems.members();
        int size = members.count();
        Stack a = job.a;
        Stack b = job.b;
        Sides sides = b == null
                ? Sides.NONE
                : new Sides(scratch, isByRows(b), b.columns(), isByRows(b) ? scratch : scratch + size * b.size());
        int work = b == null ? scratch : sides.answers() + size * b.size();
        List<Transfer> inputs = new ArrayList<>();
        List<Transfer> outputs = new ArrayList<>();
        if (a != null) {
            inputs.add(send(a, from, size, members.a()));
        } else if (factorsCross) {
            inputs.addAll(sendFactors(systems, from));
        }
        if (b != null) {
            inputs.add(send(b, from, size, sides.at()));
            outputs.add(Statuses.fetchWithAnswers(sides.answers(), job.x, job.statuses, from, size));
        } else {
            outputs.add(Statuses.fetch(systems.statuses(), job.statuses, from, size));
            outputs.addAll(factorsCross ? fetchFactors(members, Objects.requireNonNull(job.factors), from) : List.of());
        }
        Runnable launches = a == null
                ? () -> systems.solve(sides, work)
                : () -> systems.factorAndSolve(isByRows(a), b == null, sides, work);
        return new Chunk(inputs, launches, outputs);
    }

    /** Some of {@code all} members, whose matrices lie from {@code at} on, then their pivots, and then their statuses. */
    static Systems systems(Connection connection, int rule, int at, int all, int n, int from, int members) {
        int pivots = at + all * n * n;
        return new Systems(
                new Members(connection, members, n, n, at + from * n * n, pivots + from * n),
                pivots + all * n + from,
                rule);
    }

    /** The doubles that a member takes there. */
    static long factored(int n) {
        return (long) n * n + n + 1;
    }

    private long scratch() {
        Stack b = job.b;
        return b == null
                ? Systems.scratch(job.n, 0)
                : (isByRows(b) ? 1L : 2L) * b.size() + Systems.scratch(job.n, b.columns());
    }

    /** What a member sends and fetches, but for kept factors. */
    private long traffic() {
        return (job.a == null ? 0 : job.a.size()) + (job.b == null ? 1 : 2L * job.b.size());
    }

    private static boolean isByRows(Stack batch) {
        return batch.isRowMajor() || batch.columns() == 1;
    }

    private static Transfer send(Stack batch, int from, int members, int to) {
        return new Transfer(
                to,
                members * batch.size(),
                (staged, done, length) -> batch.send(from * batch.size() + done, length, staged));
    }

    private List<Transfer> sendFactors(Systems to, int from) {
        FactorStore store = Objects.requireNonNull(job.factors);
        Members members = to.members();
        int n = store.n;
        return List.of(
                Transfer.send(store.lu, from * n * n, members.count() * n * n, members.a()),
                Transfer.send(store.pivots, from * n, members.count() * n, members.pivots()),
                Statuses.send(store.statuses, from, members.count(), to.statuses()));
    }

    static List<Transfer> fetchFactors(Members members, FactorStore store, int from) {
        int n = store.n;
        store.allocate();
        return List.of(
                Transfer.fetch(members.a(), store.lu, from * n * n, members.count() * n * n),
                Transfer.fetch(members.pivots(), store.pivots, from * n, members.count() * n));
    }

    private List<Transfer> sendRule(Lease lease) {
        return job.a == null ? List.of() : List.of(Transfer.send(numbers(job.rule), 0, RULE, lease.at()));
    }

    static double[] numbers(PivotRule rule) {
        return new double[] {
            rule.relative(),
            rule.absolute(),
            FirstLook.FLOOR.relative(),
            Growth.HARMFUL,
            FirstLook.isDefault(rule) ? FirstLook.MOST_MAGNIFIED : 0
        };
    }
}
