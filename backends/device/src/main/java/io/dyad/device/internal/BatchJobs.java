package io.dyad.device.internal;

import io.dyad.Batch;
import io.dyad.Status;
import io.dyad.device.internal.Job.Chunk;
import io.dyad.device.internal.Job.Held;
import io.dyad.spi.BatchFactors;
import io.dyad.spi.PivotRule;
import java.util.ArrayList;
import java.util.List;

/** The jobs on batches: where their members lie on the device, and what crosses the bus. */
final class BatchJobs {
    private final Link link;

    BatchJobs(Link link) {
        this.link = link;
    }

    List<Job> solve(Batch a, Batch b, PivotRule rule, double[] x, Status[] statuses) {
        int n = a.rows();
        long each = (long) n * n + 2L * n + 1 + (long) n * b.columns();
        return List.of(new Job(a.count(), each, Held.NOTHING, (lease, first, count) -> {
            Members members = new Members(link, count, n, n, lease.scratchAt(), lease.scratchAt() + count * n * n);
            int summary = members.pivots() + count * n;
            int sides = summary + count * (n + 1);
            return new Chunk(
                    List.of(send(a, first, count, members.a()), send(b, first, count, sides)),
                    () -> members.factorAndSolve(summary, sides, b.columns(), false, DeviceEngine.SILENT),
                    List.of(
                            judge(summary, n, rule, statuses, first, count),
                            answers(sides, b, x, statuses, first, count)));
        }));
    }

    List<Job> factor(Batch a, PivotRule rule, BatchFactors factors) {
        int n = a.rows();
        return withFactors(
                factors,
                n + 1,
                (members, scratch, resident, first) -> new Chunk(
                        List.of(send(a, first, members.count(), members.a())),
                        () -> members.factorAndSolve(scratch, 0, 0, true, DeviceEngine.SILENT),
                        List.of(
                                judge(scratch, n, rule, factors.statuses(), first, members.count()),
                                Transfer.fetch(members.a(), factors.lu(), first * n * n, members.count() * n * n),
                                Transfer.fetch(members.pivots(), factors.pivots(), first * n, members.count() * n))));
    }

    List<Job> solve(BatchFactors factors, Batch b, double[] x, Status[] statuses) {
        int n = factors.n();
        System.arraycopy(factors.statuses(), 0, statuses, 0, b.count());
        return withFactors(factors, (long) n * b.columns(), (members, scratch, resident, first) -> {
            int count = members.count();
            List<Transfer> inputs = new ArrayList<>(List.of(send(b, first, count, scratch)));
            if (!resident) {
                inputs.add(Transfer.send(factors.lu(), first * n * n, count * n * n, members.a()));
                inputs.add(Transfer.send(factors.pivots(), first * n, count * n, members.pivots()));
            }
            return new Chunk(
                    inputs,
                    () -> members.solve(false, scratch, b.columns()),
                    List.of(answers(scratch, b, x, statuses, first, count)));
        });
    }

    /** Two ways through a batch's factors: with all of them staying on the device, or with a chunk's at a time. */
    private List<Job> withFactors(BatchFactors factors, long scratchEach, FactorChunks chunks) {
        int n = factors.n();
        int all = factors.statuses().length;
        long each = (long) n * n + n;
        Job staying = new Job(
                all,
                scratchEach,
                new Held(factors.lu(), all * each, lease -> List.of()),
                (lease, first, count) -> chunks.of(
                        new Members(
                                link, count, n, n, lease.at() + first * n * n, lease.at() + all * n * n + first * n),
                        lease.scratchAt(),
                        lease.resident(),
                        first));
        Job passing = new Job(
                all,
                each + scratchEach,
                Held.NOTHING,
                (lease, first, count) -> chunks.of(
                        new Members(link, count, n, n, lease.scratchAt(), lease.scratchAt() + count * n * n),
                        lease.scratchAt() + (int) (count * each),
                        false,
                        first));
        return List.of(staying, passing);
    }

    private static Transfer send(Batch batch, int first, int count, int to) {
        int size = batch.rows() * batch.columns();
        if (batch.isRowMajor() || batch.columns() == 1) {
            return Transfer.send(batch.data(), first * size, count * size, to);
        }
        return new Transfer(to, count * size, (staged, from, length) -> {
            for (int k = from; k < from + length; k++) {
                int place = k % size;
                staged.put(batch.data()[
                        first * size + k - place + place % batch.columns() * batch.rows() + place / batch.columns()]);
            }
        });
    }

    private static Transfer judge(int summary, int n, PivotRule rule, Status[] statuses, int first, int count) {
        double[] summaries = new double[count * (n + 1)];
        return Transfer.fetch(summary, summaries, 0, summaries.length).then(() -> {
            for (int member = 0; member < count; member++) {
                int at = member * (n + 1);
                statuses[first + member] = rule.judge(summaries[at], n, summaries, at + 1, 1);
            }
        });
    }

    private static Transfer answers(int from, Batch b, double[] x, Status[] statuses, int first, int count) {
        int size = b.rows() * b.columns();
        return Transfer.fetch(from, x, first * size, count * size).then(() -> {
            for (int member = first; member < first + count; member++) {
                statuses[member] = PivotRule.settle(statuses[member], b, member, x);
            }
        });
    }

    private interface FactorChunks {
        Chunk of(Members members, int scratch, boolean resident, int first);
    }
}
