package io.dyad.device.internal;

import io.dyad.Batch;
import io.dyad.Status;
import io.dyad.device.internal.Job.Chunk;
import io.dyad.device.internal.Job.Held;
import io.dyad.device.internal.Job.HostCopy;
import io.dyad.device.internal.Residency.Lease;
import io.dyad.device.internal.Systems.Sides;
import io.dyad.spi.BatchFactors;
import io.dyad.spi.PivotRule;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** The jobs on batches: where their members lie on the device, and what crosses the bus. */
final class BatchJobs {
    /** The doubles of a pivot rule, with which the held part starts. */
    private static final int RULE = 2;

    private final Connection connection;

    BatchJobs(Connection connection) {
        this.connection = connection;
    }

    List<Job> solve(Batch a, Batch b, PivotRule rule, double[] x, Status[] statuses) {
        int n = a.rows();
        long traffic = size(a) + 2L * size(b);
        return List.of(passing(a.count(), n, scratch(b), traffic, send(rule), (systems, scratch, resident, first) -> {
            int count = systems.members().count();
            Sides sides = place(b, count, scratch);
            return new Chunk(
                    List.of(send(a, first, count, systems.members().a()), send(b, first, count, sides.at())),
                    () -> systems.factorAndSolve(isByRows(a), false, sides, sides.answers() + count * size(b)),
                    List.of(Statuses.fetchWithAnswers(sides.answers(), x, size(b), statuses, first, count)));
        }));
    }

    List<Job> factor(Batch a, PivotRule rule, BatchFactors factors) {
        int n = a.rows();
        long traffic = size(a) + factored(n);
        return withFactors(factors, Systems.scratch(n), traffic, send(rule), (systems, scratch, resident, first) -> {
            Members members = systems.members();
            int count = members.count();
            return new Chunk(
                    List.of(send(a, first, count, members.a())),
                    () -> systems.factorAndSolve(isByRows(a), true, Sides.NONE, scratch),
                    List.of(
                            Statuses.fetch(systems.statuses(), factors.statuses(), first, count),
                            Transfer.fetch(members.a(), factors.lu(), first * n * n, count * n * n),
                            Transfer.fetch(members.pivots(), factors.pivots(), first * n, count * n)));
        });
    }

    List<Job> solve(BatchFactors factors, Batch b, double[] x, Status[] statuses) {
        int n = factors.n();
        long traffic = factored(n) + 2L * size(b);
        return withFactors(factors, scratch(b), traffic, lease -> List.of(), (systems, scratch, resident, first) -> {
            Members members = systems.members();
            int count = members.count();
            Sides sides = place(b, count, scratch);
            List<Transfer> inputs = new ArrayList<>(List.of(send(b, first, count, sides.at())));
            if (!resident) {
                inputs.add(Transfer.send(factors.lu(), first * n * n, count * n * n, members.a()));
                inputs.add(Transfer.send(factors.pivots(), first * n, count * n, members.pivots()));
                inputs.add(Statuses.send(factors.statuses(), first, count, systems.statuses()));
            }
            return new Chunk(
                    inputs,
                    () -> systems.solve(sides, sides.answers() + count * size(b)),
                    List.of(Statuses.fetchWithAnswers(sides.answers(), x, size(b), statuses, first, count)));
        });
    }

    /** Two ways through a batch's factors: with all of them staying on the device, or with a chunk's at a time. */
    private List<Job> withFactors(
            BatchFactors factors, long scratch, long traffic, Function<Lease, List<Transfer>> rule, Chunks chunks) {
        int n = factors.n();
        int all = factors.statuses().length;
        Job staying = new Job(
                all,
                scratch,
                traffic,
                new Held(new HostCopy(factors.lu(), 0, n, n * n), RULE + all * factored(n), rule),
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

    private static long scratch(Batch b) {
        return (isByRows(b) ? 1L : 2L) * size(b) + Systems.scratch(b.rows());
    }

    private static Sides place(Batch b, int count, int at) {
        return new Sides(at, isByRows(b), b.columns(), isByRows(b) ? at : at + count * size(b));
    }

    private static boolean isByRows(Batch batch) {
        return batch.isRowMajor() || batch.columns() == 1;
    }

    private static int size(Batch batch) {
        return batch.rows() * batch.columns();
    }

    private static Transfer send(Batch batch, int first, int count, int to) {
        return Transfer.send(batch.data(), first * size(batch), count * size(batch), to);
    }

    private static Function<Lease, List<Transfer>> send(PivotRule rule) {
        return lease -> List.of(Transfer.send(new double[] {rule.relative(), rule.absolute()}, 0, RULE, lease.at()));
    }

    private interface Chunks {
        Chunk of(Systems systems, int scratch, boolean resident, int first);
    }
}
