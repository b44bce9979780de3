package io.dyad.spark;

import io.dyad.Matrix;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.jspecify.annotations.Nullable;

/**
 * Goes through a partition a bounded window of rows at a time, and runs each window as one batch.
 *
 * @param kept how many of a row's values go to the output; the rest are there for the job alone
 */
record Windows(SharedDyad dyad, Job job, int kept) implements MapPartitionsFunction<Row, Row> {
    /** Spark holds each entry as an object, so a window takes about 40 bytes an entry. A device needs this many to be busy. */
    private static final int MAX_ENTRIES = 1 << 19;

    /** A window this small is still in the cache when Spark writes it, and seldom alive when the collector runs. */
    private static final int ENTRIES_PER_CORE = 1 << 16;

    static final int MAX_ROWS = 1 << 13;

    @Override
    public Iterator<Row> call(Iterator<Row> partition) {
        return new Iterator<>() {
            private Iterator<Row> window = Collections.emptyIterator();

            @Override
            public boolean hasNext() {
                return window.hasNext() || partition.hasNext();
            }

            @Override
            public Row next() {
                if (!window.hasNext()) {
                    window = nextWindow(partition);
                }
                return window.next();
            }
        };
    }

    private Iterator<Row> nextWindow(Iterator<Row> partition) {
        List<@Nullable Object[]> window = new ArrayList<>();
        List<Member> members = new ArrayList<>();
        long most =
                dyad.isOnCpu() ? Math.min(MAX_ENTRIES, (long) ENTRIES_PER_CORE * SharedDyad.threads()) : MAX_ENTRIES;
        for (long entries = 0; partition.hasNext() && window.size() < MAX_ROWS && entries < most; ) {
            Row row = partition.next();
            @Nullable Object[] values = new Object[kept + job.width() + 1];
            for (int k = 0; k < kept; k++) {
                values[k] = row.get(k);
            }
            window.add(values);
            List<Cell> cells = job.read(row);
            String problem = "";
            for (Cell cell : cells) {
                entries += (long) cell.matrix().rows() * cell.matrix().columns();
                problem = problem.isEmpty() ? cell.problem() : problem;
            }
            if (problem.isEmpty()) {
                members.add(new Member(cells, values));
            } else {
                values[values.length - 1] = problem;
            }
        }
        if (!members.isEmpty()) {
            runBatch(members);
        }
        return window.stream().map(RowFactory::create).iterator();
    }

    private void runBatch(List<Member> members) {
        List<List<Matrix>> operands = IntStream.range(0, members.get(0).cells.size())
                .mapToObj(operand -> members.stream()
                        .map(member -> member.cells.get(operand).matrix())
                        .toList())
                .toList();
        IntFunction<@Nullable Object[]> results = job.run(dyad.get(), operands);
        for (int k = 0; k < members.size(); k++) {
            @Nullable Object[] added = results.apply(k);
            @Nullable Object[] values = members.get(k).values;
            System.arraycopy(added, 0, values, values.length - added.length, added.length);
        }
    }

    /** A row on its way through a batch, and the output row's values, whose last places it fills. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Member(List<Cell> cells, @Nullable Object[] values) {}
}
