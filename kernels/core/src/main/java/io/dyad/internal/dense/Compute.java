package io.dyad.internal.dense;

import io.dyad.Pivoting;
import io.dyad.internal.cpu.CpuEngine;
import io.dyad.internal.cpu.Gemm;
import io.dyad.internal.cpu.Triangle;
import io.dyad.internal.cpu.Trsm;
import io.dyad.internal.run.CpuContext;
import io.dyad.internal.run.Scratch;
import io.dyad.internal.run.View;
import io.dyad.spi.Engine;
import io.dyad.spi.Primitives;
import io.dyad.spi.Reduction;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** An engine and the host beside it, with the matrix operations that the algorithms above them share. */
public final class Compute implements AutoCloseable {
    /** The rows of an operand that are copied at once, and stay in the caches while they are used. */
    private static final int COPIED_ROWS = 256;

    private static final int COPIED_COLUMNS = 4096;

    /** A device's reduction gives a row to 16 threads, which for a longer one could outlast a display's watchdog. */
    private static final int LONGEST_LINE = 1 << 20;

    /** The operations that take well under a millisecond. */
    private static final double SHORT_JOB = 1e5;

    public final String backend;
    public final Engine engine;

    /** The engine itself where that runs on the CPU. */
    public final CpuEngine cpu;

    public final CpuContext host;

    public final BatchCounts counts;

    Compute(String backend, Engine engine, CpuEngine cpu) {
        this(backend, engine, cpu, new BatchCounts());
    }

    private Compute(String backend, Engine engine, CpuEngine cpu, BatchCounts counts) {
        this.counts = counts;
        this.backend = backend;
        this.engine = engine;
        this.cpu = cpu;
        host = cpu.host();
    }

    public boolean isOnCpu() {
        return engine == cpu;
    }

    /** With the CPU for an engine, for many small jobs that a device would launch one by one. */
    public Compute onHost() {
        return new Compute(backend, cpu, cpu, counts);
    }

    /** The primitives for a pass over a matrix, which is bound by memory rather than arithmetic. */
    public Primitives primitivesFor(Dense a) {
        return host.primitives(8.0 * a.rows * a.columns);
    }

    /** How many members of so many entries to gather for one job. Small ones come in whole groups of lanes. */
    public int membersAtOnce(long entries) {
        int members = (int) Math.max(1, engine.entriesAtOnce() / Math.max(1, entries));
        return members > 1 ? Gemm.roundUp(members, host.primitives(0).blocking().lanes()) : 1;
    }

    public Dense copy(Dense a) {
        Dense copy = Dense.zeros(a.rows, a.columns);
        copy(a, copy);
        return copy;
    }

    public void copy(Dense from, Dense to) {
        from.copyTo(primitivesFor(from), to);
    }

    /** A itself if it is row-major, and otherwise a copy that is. */
    public Dense byRows(Dense a) {
        return a.isRowMajor() ? a : copy(a);
    }

    /** A itself if it has that many rows, and otherwise a copy with twice its rows, but at most {@code most}. */
    public Dense withRoomFor(Dense a, int rows, int most) {
        if (rows <= a.rows) {
            return a;
        }
        Dense larger = Dense.zeros(Math.min(most, 2 * a.rows), a.columns);
        copy(a, larger.block(0, 0, a.rows, a.columns));
        return larger;
    }

    /** The position in row-major order of the first entry that is NaN or infinite, or −1. */
    public long firstNonFinite(Dense a) {
        if (Double.isFinite(Norms.largest(primitivesFor(a), a))) {
            return -1;
        }
        long position = 0;
        while (Double.isFinite(a.get((int) (position / a.columns), (int) (position % a.columns)))) {
            position++;
        }
        return position;
    }

    public void requireFinite(String name, Dense a) {
        long position = firstNonFinite(a);
        if (position >= 0) {
            int row = (int) (position / a.columns);
            int column = (int) (position % a.columns);
            throw notFinite(name, a.get(row, column), row, column);
        }
    }

    public static IllegalArgumentException notFinite(String name, double entry, int row, int column) {
        return new IllegalArgumentException(name + " has " + entry + " at row " + row + ", column " + column
                + " (counted from 0): entries must be finite");
    }

    /** Returns a result that was made from finite input, unless it has left the range of a double. */
    public Dense requireInRange(String what, Dense result) {
        if (firstNonFinite(result) >= 0) {
            throw new ArithmeticException(what + " overflows the range of a double; rescale the input");
        }
        return result;
    }

    /** C −= A·B, for a row-major C. */
    public void subtractProduct(Dense a, Dense b, Dense c) {
        if (c.isEmpty() || a.columns == 0) {
            return;
        }
        if (a.structure.isBand()) {
            // Higher strips hold more zeros, but take fewer calls.
            int height = Math.min(COPIED_ROWS, Gemm.roundUp(1 + (a.structure.below() + a.structure.above()) / 16, 32));
            for (int top = 0; top < a.rows; top += height) {
                Dense strip = a.strip(top, Math.min(a.rows, top + height));
                subtractProduct(
                        strip,
                        b.block(a.start(top), 0, strip.columns, b.columns),
                        c.block(top, 0, strip.rows, c.columns));
            }
            return;
        }
        if (Gemv.suits(a, c.columns)) {
            Dense y = byRows(c.transposed());
            Gemv.subtract(this, a, byRows(b.transposed()), y);
            if (y.data != c.data) {
                copy(y.transposed(), c);
            }
            return;
        }
        double flops = 2.0 * c.rows * c.columns * a.columns;
        int tasks = host.threadsFor(flops, c.rows);
        int chunk = shortened((c.rows + tasks - 1) / tasks, flops / c.rows);
        host.forRanges(
                c.rows,
                chunk,
                flops,
                (scratch, from, to) -> Gemm.subtract(
                        scratch, c.view(scratch).rows(from, to), a.view(scratch).rows(from, to), b.view(scratch)));
    }

    /** Tasks stay short enough for an interrupt to be seen soon. */
    private static int shortened(int rows, double flopsPerRow) {
        return Math.min(rows, (int) Math.max(192, 4e9 / flopsPerRow));
    }

    /** y −= A·x. */
    public void subtractProduct(Dense a, double[] x, int xAt, double[] y, int yAt) {
        subtractProduct(a, new Dense(x, xAt, a.columns, 1, 1, 1), new Dense(y, yAt, a.rows, 1, 1, 1));
    }

    public Dense multiply(Dense a, Dense b) {
        Dense product = Dense.zeros(a.rows, b.columns);
        subtractProduct(a, b, product);
        return product.negate();
    }

    /** |A||X|, the sizes of the terms of AX. It copies only a tile of A at a time. */
    public Dense terms(Dense a, Dense x) {
        Dense negated = x.magnitudes().negate();
        Dense terms = Dense.zeros(a.rows, x.columns);
        int most = Math.min(a.rows, Gemv.suits(a, x.columns) && a.columns > COPIED_ROWS ? 2 * Gemv.BAND : COPIED_ROWS);
        Dense room = Dense.zeros(most, Math.min(COPIED_COLUMNS, a.columns));
        for (int top = 0; top < a.rows; top += most) {
            Dense strip = a.strip(top, Math.min(a.rows, top + most));
            for (int left = 0; left < strip.columns; left += COPIED_COLUMNS) {
                Dense tile = room.block(0, 0, strip.rows, Math.min(COPIED_COLUMNS, strip.columns - left));
                copy(strip.block(0, left, tile.rows, tile.columns), tile);
                subtractProduct(
                        tile.dropSigns(),
                        negated.block(a.start(top) + left, 0, tile.columns, x.columns),
                        terms.block(top, 0, tile.rows, x.columns));
            }
        }
        return terms;
    }

    /** C −= A·B on and under the diagonal of a square C. What lies above it is left in any state. */
    public void subtractLower(Dense a, Dense b, Dense c) {
        int n = c.rows;
        if (n == 0 || a.columns == 0) {
            return;
        }
        double flops = (double) a.columns * n * n;
        int threads = host.threadsFor(flops, n);
        // Later rows are longer, so each thread gets several tasks.
        int chunk = shortened(threads == 1 ? n : Math.max(24, n / (4 * threads)), flops / n);
        host.forRanges(
                n,
                chunk,
                flops,
                (scratch, from, to) -> Gemm.subtract(
                        scratch,
                        c.view(scratch).block(from, 0, to - from, to),
                        a.view(scratch).rows(from, to),
                        b.view(scratch).columns(0, to),
                        from + 1));
    }

    /** Eliminates on the engine, in {@code thresholds.length} matrices that follow one another from the first. */
    public Reduction reduce(Pivoting pivoting, Dense first, double[] thresholds, int maxRank) {
        Engine chosen = Math.max(first.rows, first.columns) > LONGEST_LINE ? cpu : engine;
        return reduce(pivoting, first, thresholds, maxRank, chosen::reduce);
    }

    /** The same, by whatever runs the job. */
    public static Reduction reduce(
            Pivoting pivoting, Dense first, double[] thresholds, int maxRank, Consumer<Reduction> runner) {
        int steps = Math.min(maxRank, Math.min(first.rows, first.columns));
        int count = thresholds.length;
        Reduction job = new Reduction(
                first.rows,
                first.columns,
                first.data,
                first.offset,
                first.rowStep,
                pivoting,
                thresholds,
                steps,
                new int[count * steps],
                new int[count * steps],
                new int[count]);
        if (steps > 0) {
            runner.accept(job);
        }
        return job;
    }

    /** Overwrites X with T⁻¹X, where T is a triangle of the leading block of packed factors. */
    public void solve(Triangle triangle, Dense lu, Dense x) {
        if (x.isEmpty()) {
            return;
        }
        if (!x.isRowMajor()) {
            Dense transposed = copy(x);
            solve(triangle, lu, transposed);
            copy(transposed, x);
            return;
        }
        bySides(
                x,
                (double) x.rows * x.rows,
                (scratch, sides) ->
                        Trsm.solve(scratch, triangle, lu.view(scratch).block(0, 0, x.rows, x.rows), sides));
    }

    /** Shares out the columns of a row-major X, each of which costs so many operations. A short job sees no interrupt. */
    public void bySides(Dense x, double flops, BiConsumer<Scratch, View> solve) {
        if (x.isEmpty()) {
            return;
        }
        int chunk = Trsm.sidesPerTask(host.primitives(0).blocking());
        if (x.columns <= chunk && flops * x.columns < SHORT_JOB) {
            Scratch scratch = host.borrow();
            solve.accept(scratch.expect(flops * x.columns), x.view(scratch));
            host.handBack(scratch);
            return;
        }
        host.forRanges(
                x.columns,
                chunk,
                flops * x.columns,
                (scratch, from, to) -> solve.accept(scratch, x.view(scratch).columns(from, to)));
    }

    @Override
    public void close() {
        try {
            engine.close();
        } finally {
            host.close();
        }
    }
}
