package io.dyad.opencl.internal;

import io.dyad.Batch;
import io.dyad.Pivoting;
import io.dyad.Status;
import io.dyad.device.internal.Candidate;
import io.dyad.device.internal.DeviceBackend;
import io.dyad.device.internal.Grid;
import io.dyad.spi.BatchFactors;
import io.dyad.spi.Engine;
import io.dyad.spi.PivotRule;
import io.dyad.spi.Reduction;
import io.dyad.spi.Settings;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The program that {@link KernelsTest} runs under Oclgrind. Takes "sound", "racy" or "counted". */
final class Workload {
    /**
     * A job whose global loads and stores are counted.
     *
     * @param least the doubles in one system's input and output
     * @param mostExcess how many times that it may access
     */
    record Counted(String name, int systems, int least, double mostExcess, Consumer<Workload> job) {}

    static final String NEXT_JOB = "next job";

    static final List<Counted> COUNTED = List.of(
            solving(4, 32, 1.01),
            solving(8, 16, 1.01),
            solving(16, 8, 1.01),
            solving(17, 8, 1.01),
            solving(32, 4, 1.01),
            solving(33, 4, 1.01),
            solving(64, 2, 1.01),
            solving(128, 1, 11),
            new Counted("LU, 512x512", 1, 2 * 512 * 512 + 512, 6.9, it -> it.factor(512, 512)),
            factoring(256, 1.01),
            factoring(1024, 2.1),
            factoring(2048, 2.6),
            factoring(2304, 13),
            new Counted("rook reduction, n = 32", 1, 2 * 32 * 33, 55, it -> it.reduce(32, 32, Pivoting.ROOK, 0)));

    private final Random random = new Random(1);
    private final Engine engine;

    private Workload(Engine engine) {
        this.engine = engine;
    }

    static Engine open(UnaryOperator<String> edit) {
        return open(edit, Grid.MOST_WORK);
    }

    private static Engine open(UnaryOperator<String> edit, long mostWork) {
        return new DeviceBackend() {
            @Override
            public String name() {
                return "opencl";
            }

            @Override
            protected List<Candidate> candidates() {
                return Drivers.candidates(kernel -> edit.apply(Programs.source(kernel)));
            }
        }.open(new Settings(1, null, null, null, 1 << 22, true), mostWork);
    }

    public static void main(String[] arguments) {
        boolean racy = arguments[0].equals("racy");
        try (Engine engine = open(source -> racy ? source.replace("barrier(CLK_LOCAL_MEM_FENCE)", "") : source)) {
            Workload workload = new Workload(engine);
            switch (arguments[0]) {
                case "racy" -> workload.factor(3, 3);
                case "sound" -> workload.everyKernel();
                default -> COUNTED.forEach(workload::count);
            }
            System.out.println(engine.counters().get("kernelsCompiled") + " kernels ran on "
                    + Drivers.candidates(Programs::source).get(0).name());
        }
    }

    private static Counted solving(int n, int systems, double mostExcess) {
        return new Counted(
                "solve, n = " + n,
                systems,
                n * n + 2 * n,
                mostExcess,
                it -> it.solve(it.members(systems, n, n, false), it.members(systems, n, 1, true)));
    }

    private static Counted factoring(int rows, double mostExcess) {
        return new Counted("LU, " + rows + "x32", 1, 2 * 32 * rows + 32, mostExcess, it -> it.factor(rows, 32));
    }

    private void count(Counted job) {
        System.out.println(NEXT_JOB);
        job.job.accept(this);
    }

    /** At sizes that leave groups and tiles part full. */
    private void everyKernel() {
        batch(3, 5, false);
        batch(5, 3, true);
        solve(members(1, 13, 13, false), members(1, 13, 1, false));
        solve(members(1, 25, 25, true), members(1, 25, 1, true));
        solve(members(1, 65, 65, false), members(1, 65, 1, false));
        factor(270, 2);
        factor(1030, 2);
        factor(2050, 2);
        solveWithFactors(19, 2);
        solveWithFactors(5, 17);
        reduce(3, 5, Pivoting.ROOK, 0, 0.8);
        batch(1, 2, true);
        batch(3, 33, true);
        batch(3, 33, false);
        batch(5, 17, true);
        batch(13, 3, false);
        batch(32, 3, true);
        batch(19, 9, false);
        batch(35, 5, false);
        batch(50, 3, true);
        batch(66, 2, false);
        factor(34, 100);
        factor(67, 34);
        factor(67, 70);
        factor(270, 17);
        factor(520, 17);
        factor(1030, 9);
        factor(2050, 9);
        solveWithFactors(35, 130);
        solveWithFactors(131, 17);
        solveWithFactors(261, 2);
        for (Pivoting pivoting : List.of(Pivoting.ROOK, Pivoting.COMPLETE, Pivoting.NONE)) {
            reduce(9, 19, pivoting, 0, 0.8);
        }
        // With launches that are cut short.
        try (Engine cut = open(source -> source, 1 << 20)) {
            Workload inParts = new Workload(cut);
            inParts.solve(withSmallColumn(members(2, 65, 65, false)), members(2, 65, 1, true));
            inParts.solve(members(1, 2, 2, true), members(1, 2, 130, false));
        }
    }

    private void solveWithFactors(int n, int sides) {
        double[] lu = entries(n * n);
        int[] pivots = IntStream.range(0, n).map(k -> random.nextInt(k, n)).toArray();
        for (boolean transposed : new boolean[] {false, true}) {
            engine.solve(n, lu, 0, n, pivots, true, transposed, sides, entries(n * sides), 0, sides);
        }
    }

    private void batch(int n, int count, boolean byRows) {
        Batch a = withSmallColumn(members(count, n, n, byRows));
        Batch b = members(count, n, 2, byRows);
        a.data()[0] = Double.NaN;
        solve(a, b);
        BatchFactors factors = new BatchFactors(n, a.data().clone(), new int[count * n], new Status[count]);
        engine.factorBatch(a, defaultRule(), factors);
        engine.solveBatch(factors, b, b.data().clone(), new Status[count]);
    }

    /** The one that has the kernels take all their stages. Core does not export it. */
    private static PivotRule defaultRule() {
        try {
            return (PivotRule) Class.forName("io.dyad.internal.cpu.FirstLook")
                    .getField("RULE")
                    .get(null);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("the default rule has moved", e);
        }
    }

    /** So that the last member takes the probe. */
    private static Batch withSmallColumn(Batch a) {
        int n = a.rows();
        for (int i = 0; i < n; i++) {
            a.data()[(a.count() - 1) * n * n + (a.isRowMajor() ? i * n : i)] *= 1e-10;
        }
        return a;
    }

    private void solve(Batch a, Batch b) {
        engine.solveBatch(a, b, defaultRule(), b.data().clone(), new Status[a.count()]);
    }

    private void factor(int rows, int columns) {
        engine.factor(rows, columns, entries(rows * columns), 0, columns, new int[columns], false);
    }

    private void reduce(int rows, int columns, Pivoting pivoting, double... thresholds) {
        int count = thresholds.length;
        engine.reduce(new Reduction(
                rows,
                columns,
                entries(count * rows * columns),
                0,
                columns,
                pivoting,
                thresholds,
                rows,
                new int[count * rows],
                new int[count * rows],
                new int[count]));
    }

    private Batch members(int count, int rows, int columns, boolean byRows) {
        double[] data = entries(count * rows * columns);
        return byRows ? Batch.rowMajor(count, rows, columns, data) : Batch.columnMajor(count, rows, columns, data);
    }

    private double[] entries(int count) {
        return random.doubles(count).toArray();
    }
}
