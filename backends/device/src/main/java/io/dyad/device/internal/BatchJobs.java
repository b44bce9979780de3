package io.dyad.device.internal;

import io.dyad.Status;
import io.dyad.device.internal.Job.Chunk;
import io.dyad.device.internal.Job.Held;
import io.dyad.device.internal.Job.HostCopy;
import io.dyad.device.internal.Residency.Lease;
import io.dyad.internal.cpu.FirstLook;
import io.dyad.internal.cpu.Growth;
import io.dyad.internal.stack.BatchJob;
import io.dyad.internal.stack.FactorStore;
import io.dyad.internal.stack.Stack;
import io.dyad.spi.PivotRule;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/** The jobs on batches: where their members lie on the device, and what crosses the bus. */
final class BatchJobs {
    /** The doubles of a {@linkplain Kernel rule}, with which the held part starts. */
    private static final int RULE = 5;

    private final Connection connection;

    BatchJobs(Connection connection) {
        this.connection = connection;
    }

    /** The ways to do a job, best first. */
    List<Job> ways(BatchJob job) {
        if (job.factors == null) {
            return solve(Objects.requireNonNull(job.a), Objects.requireNonNull(job.b), job.rule, job.x, job.statuses);
        }
        return job.a != null
                ? factor(job.count, job.a, job.rule, job.factors)
                : solve(job.count, job.factors, Objects.requireNonNull(job.b), job.x, job.statuses);
    }

    private List<Job> solve(Stack a, Stack b, PivotRule rule, Stack x, Status[] statuses) {
        int n = a.rows();
        long traffic = a.size() + 2L * b.size();
        return List.of(passing(a.count(), n, scratch(b), traffic, send(rule), (systems, scratch, resident, first) -> {
            int count = systems.members().count();
            Sides sides = place(b, count, scratch);
            return new Chunk(
                    List.of(send(a, first, count, systems.members().a()), send(b, first, count, sides.at())),
                    () -> systems.factorAndSolve(isByRows(a), false, sides, sides.answers() + count * b.size()),
                    List.of(Statuses.fetchWithAnswers(sides.answers(), x, statuses, first, count)));
        }));
    }

    private List<Job> factor(int all, Stack a, PivotRule rule, FactorStore factors) {
        int n = a.rows();
        long traffic = a.size() + factored(n);
        return withFactors(
                all, factors, Systems.scratch(n, 0), traffic, send(rule), (systems, scratch, resident, first) -> {
                    Members members = systems.members();
                    int count = members.count();
                    return new Chunk(
                            List.of(send(a, first, count, members.a())),
                            () -> systems.factorAndSolve(isByRows(a), true, Sides.NONE, scratch),
                            List.of(
                                    Statuses.fetch(systems.statuses(), factors.statuses, first, count),
                                    Transfer.fetch(members.a(), factors.lu, first * n * n, count * n * n),
                                    Transfer.fetch(members.pivots(), factors.pivots, first * n, count * n)));
                });
    }

    private List<Job> solve(int all, FactorStore factors, Stack b, Stack x, Status[] statuses) {
        int n = factors.n;
        long traffic = factored(n) + 2L * b.size();
        return withFactors(
                all, factors, scratch(b), traffic, lease -> List.of(), (systems, scratch, resident, first) -> {
                    Members members = systems.members();
                    int count = members.count();
                    Sides sides = place(b, count, scratch);
                    List<Transfer> inputs = new ArrayList<>(List.of(send(b, first, count, sides.at())));
                    if (!resident) {
                        inputs.add(Transfer.send(factors.lu, first * n * n, count * n * n, members.a()));
                        inputs.add(Transfer.send(factors.pivots, first * n, count * n, members.pivots()));
                        inputs.add(Statuses.send(factors.statuses, first, count, systems.statuses()));
                    }
                    return new Chunk(
                            inputs,
                            () -> systems.solve(sides, sides.answers() + count * b.size()),
                            List.of(Statuses.fetchWithAnswers(sides.answers(), x, statuses, first, count)));
                });
    }

    /** Two ways through a batch's factors: with all of them staying on the device, or with a chunk's at a time. */
    private List<Job> withFactors(
            int all,
            FactorStore factors,
            long scratch,
            long traffic,
            Function<Lease, List<Transfer>> rule,
            Chunks chunks) {
        int n = factors.n;
        Job staying = new Job(
                all,
                scratch,
                traffic,
                new Held(new HostCopy(factors.lu, 0, n, n * n), RULE + all * factored(n), rule),
                (lease, first, count) -> chunks.of(
                        systems(lease, lease.at() + RULE, all, n, first, count),
                        lease.scratchAt(),
                        lease.resident(),
                        first));
        return List.of(staying, passing(all, n, scratch, traffic, rule, chunks));
    }

    private Job passing(
            int all, int n, long scratch, long traffic, Function<Lease, List<Transfer>> rule, Chunks chunks) {
        return new Job(
                all,
                factored(n) + scratch,
                traffic,
                new Held(null, RULE, rule),
                (lease, first, count) -> chunks.of(
                        systems(lease, lease.scratchAt(), count, n, 0, count),
                        lease.scratchAt() + (int) (count * factored(n)),
                        false,
                        first));
    }

    /** Some of {@code all} members, whose matrices lie from {@code at} on, then their pivots, and then their statuses. */
    private Systems systems(Lease lease, int at, int all, int n, int first, int count) {
        int pivots = at + all * n * n;
        Members members = new Members(connection, count, n, n, at + first * n * n, pivots + first * n);
        return new Systems(members, pivots + all * n + first, lease.at());
    }

    private static long factored(int n) {
        return (long) n * n + n + 1;
    }

    private static long scratch(Stack b) {
        return (isByRows(b) ? 1L : 2L) * b.size() + Systems.scratch(b.rows(), b.columns());
    }

    private static Sides place(Stack b, int count, int at) {
        return new Sides(at, isByRows(b), b.columns(), isByRows(b) ? at : at + count * b.size());
    }

    private static boolean isByRows(Stack batch) {
        return batch.isRowMajor() || batch.columns() == 1;
    }

    private static Transfer send(Stack batch, int first, int count, int to) {
        return new Transfer(
                to,
                count * batch.size(),
                (staged, done, length) -> batch.send(first * batch.size() + done, length, staged));
    }

    private static Function<Lease, List<Transfer>> send(PivotRule rule) {
        double[] numbers = {
            rule.relative(),
            rule.absolute(),
            FirstLook.FLOOR.relative(),
            Growth.HARMFUL,
            FirstLook.isDefault(rule) ? FirstLook.MOST_MAGNIFIED : 0
        };
        return lease -> List.of(Transfer.send(numbers, 0, RULE, lease.at()));
    }

    private interface Chunks {
        Chunk of(Systems systems, int scratch, boolean resident, int first);
    }
}
