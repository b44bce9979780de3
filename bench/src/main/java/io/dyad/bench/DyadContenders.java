package io.dyad.bench;

import io.dyad.Batch;
import io.dyad.BatchSolver;
import io.dyad.Dyad;
import io.dyad.Lu;
import io.dyad.Matrix;
import io.dyad.Status;
import io.dyad.Tolerance;
import io.dyad.Workspace;
import io.dyad.io.MatrixReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Dyad's side of each case, through its public API and from ordinary arrays. */
final class DyadContenders {
    private final Map<String, Dyad> open = new HashMap<>();

    Contender create(Case c, String name) {
        String backend = Set.of("scalar", "opencl", "tornado").contains(name) ? name : "vector";
        int threads = name.equals("single") ? 1 : c.threads();
        boolean mixed = !name.equals("double");
        int n = c.n();
        return switch (c.job()) {
            case "read" -> {
                Path file = Inputs.file(n, n);
                yield () -> new MatrixReader().read(file);
            }
            case "command" -> command(n, name);
            default ->
                dense(
                        open.computeIfAbsent(
                                backend + threads + mixed,
                                key -> dyad(backend, threads, mixed, c.isOnDevice() && !name.equals("vector"))),
                        c,
                        name);
        };
    }

    private static Dyad dyad(String backend, int threads, boolean mixed, boolean onDevice) {
        Dyad.Builder builder = Dyad.builder().backend(backend).threads(threads).mixedPrecision(mixed);
        String device = System.getProperty("bench.device", "");
        return (onDevice && !device.isEmpty() ? builder.device(device) : builder).build();
    }

    private static Contender dense(Dyad dyad, Case c, String name) {
        if (Calls.JOBS.contains(c.job())) {
            return Calls.create(dyad, c, name.equals("bare"));
        }
        if (c.isAdapter()) {
            return Adapters.create(dyad, c, name.equals("host"));
        }
        if (c.isStructured()) {
            return Structured.create(dyad, c);
        }
        if (c.isComplex()) {
            return Complexes.create(dyad, c);
        }
        if (c.isRank()) {
            return Ranks.create(dyad, c, name);
        }
        if (c.isFit()) {
            return Designs.create(dyad, c, name);
        }
        if (c.isCells()) {
            Tolerance tolerance = name.equals("unchecked") ? Tolerance.absolute(0) : Tolerance.DEFAULT;
            return c.solves() > 1 ? Cells.step(dyad, c, tolerance) : batch(dyad, c, tolerance);
        }
        if (c.job().equals("gpukept")) {
            return keptSolve(dyad, c);
        }
        int n = c.n();
        double[] data = Inputs.matrices(c);
        if (name.equals("inplace")) {
            Workspace workspace = dyad.workspace();
            double[] work = new double[n * c.other()];
            int[] pivots = new int[n];
            return Contender.each(c, k -> {
                System.arraycopy(data, k * work.length, work, 0, work.length);
                workspace.factor(n, c.other(), work, 0, c.other(), pivots);
                return work;
            });
        }
        if (c.job().startsWith("lu")) {
            return Contender.each(c, k -> dyad.lu(Matrix.rowMajor(n, c.other(), data, k * n * c.other(), c.other())));
        }
        Matrix a = Matrix.rowMajor(n, n, data, 0, n);
        if (c.isSystem()) {
            Matrix given = c.job().equals("bycolumns") ? Matrix.columnMajor(n, n, Inputs.byColumns(c)) : a;
            Matrix b = Matrix.column(Inputs.sides(c));
            return () -> dyad.solve(given, b);
        }
        if (c.job().equals("solve")) {
            Lu lu = dyad.lu(a);
            Matrix b = Matrix.rowMajor(n, c.other(), Inputs.sides(c));
            return () -> lu.solve(b);
        }
        return c.job().equals("inverse") ? dyad.lu(a)::inverse : batch(dyad, c, Tolerance.DEFAULT);
    }

    static Contender batch(Dyad dyad, Case c, Tolerance tolerance) {
        Workspace workspace = dyad.workspace();
        Batch a = Batch.rowMajor(c.count(), c.n(), c.n(), Inputs.matrices(c));
        Batch b = Batch.rowMajor(c.count(), c.n(), 1, Inputs.sides(c));
        double[] x = new double[b.data().length];
        Status[] statuses = new Status[c.count()];
        return new Contender() {
            @Override
            public Object run() {
                if (workspace.solveBatch(a, b, tolerance, x, statuses) > 0) {
                    throw new IllegalStateException("a nonsingular system failed");
                }
                return x;
            }

            @Override
            public Map<String, Long> counters() {
                return dyad.counters();
            }
        };
    }

    /** One solve with factors that a solver has kept. */
    private static Contender keptSolve(Dyad dyad, Case c) {
        BatchSolver solver = dyad.batchSolver(c.count(), c.n());
        solver.factor(Batch.rowMajor(c.count(), c.n(), c.n(), Inputs.matrices(c)));
        Batch b = Batch.rowMajor(c.count(), c.n(), 1, Inputs.sides(c));
        double[] x = new double[b.data().length];
        return () -> {
            if (solver.solve(b, x) > 0) {
                throw new IllegalStateException("a nonsingular system failed");
            }
            return x;
        };
    }

    /** A whole run of the command, from the start of its JVM. */
    private static Contender command(int n, String backend) {
        List<String> command = new ArrayList<>(List.of(
                "cli/target/dyad/bin/dyad",
                "solve",
                Inputs.file(n, n).toString(),
                Inputs.file(n, 1).toString()));
        command.addAll(backend.equals("default") ? List.of() : List.of("--backend", backend));
        return () -> {
            int status = new ProcessBuilder(command)
                    .redirectErrorStream(true)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .start()
                    .waitFor();
            if (status != 0) {
                throw new IllegalStateException(command + " ended with status " + status);
            }
            return status;
        };
    }
}
