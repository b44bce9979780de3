package io.dyad.opencl.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.dyad.BackendUnavailableException;
import io.dyad.Batch;
import io.dyad.Dyad;
import io.dyad.Pivoting;
import io.dyad.Status;
import io.dyad.device.internal.Candidate;
import io.dyad.device.internal.DeviceBackend;
import io.dyad.spi.BatchFactors;
import io.dyad.spi.Engine;
import io.dyad.spi.PivotRule;
import io.dyad.spi.Reduction;
import io.dyad.spi.Settings;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What the contract suite cannot see: races and stray accesses, which PoCL hides, and a compiler that says no. */
@Timeout(200)
class KernelsTest {
    private static final boolean REQUIRED =
            System.getProperty("dyad.require", "").contains("opencl");

    @TempDir
    Path folder;

    private static Engine open(UnaryOperator<String> edit) {
        return new DeviceBackend() {
            @Override
            public String name() {
                return "opencl";
            }

            @Override
            protected List<Candidate> candidates() {
                return Drivers.candidates(kernel -> edit.apply(Programs.source(kernel)));
            }
        }.open(new Settings(1, null, null, null, 1 << 18, true));
    }

    @Test
    void aKernelThatDoesNotCompileGivesTheDriversWords() {
        assumeTrue(
                REQUIRED
                        || Dyad.backends().stream()
                                .anyMatch(info -> info.name().equals("opencl")
                                        && info.problem().isEmpty()),
                "there is no OpenCL driver");
        try (Engine engine = open(source -> source.replace("fabs(", "missing_function("))) {
            assertThatThrownBy(() -> engine.factor(1, 1, new double[1], 0, 1, new int[1], false))
                    .isInstanceOf(BackendUnavailableException.class)
                    .hasMessageContainingAll("cannot compile", "missing_function");
        }
    }

    @Test
    void oclgrindFindsNoRaceOrStrayAccess() throws Exception {
        assertThat(underOclgrind("sound")).isEmpty();
    }

    @Test
    void oclgrindDoesFindARaceWhenTheBarriersAreTakenOut() throws Exception {
        assertThat(underOclgrind("racy")).contains("data race");
    }

    private String underOclgrind(String variant) throws Exception {
        assumeTrue(
                REQUIRED
                        || Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                                .anyMatch(bin -> new File(bin, "oclgrind").canExecute()),
                "oclgrind is not installed");
        Path log = folder.resolve("findings");
        Path output = folder.resolve("output");
        Process process = new ProcessBuilder(
                        "oclgrind",
                        "--data-races",
                        "--uniform-writes",
                        "--check-api",
                        "--max-errors",
                        "5",
                        "--log",
                        log.toString(),
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        "-Dorg.lwjgl.opencl.libname="
                                + System.getProperty("dyad.oclgrind", "/usr/lib/oclgrind/liboclgrind-rt.so"),
                        Workload.class.getName(),
                        variant)
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        process.waitFor();
        assertThat(Files.readString(output)).contains("ran on Oclgrind");
        return Files.readString(log);
    }

    /** Every kernel, at sizes that leave groups and tiles part full. */
    static final class Workload {
        public static void main(String[] arguments) {
            boolean racy = arguments[0].equals("racy");
            Random random = new Random(1);
            try (Engine engine = open(source -> racy ? source.replace("barrier(CLK_LOCAL_MEM_FENCE)", "") : source)) {
                for (int n : racy ? new int[] {5} : new int[] {1, 5, 32, 37}) {
                    int count = n == 5 ? 27 : n == 32 ? 4 : 2;
                    Batch a = Batch.rowMajor(
                            count, n, n, random.doubles((long) count * n * n).toArray());
                    Batch b = Batch.rowMajor(
                            count, n, 2, random.doubles(2L * count * n).toArray());
                    a.data()[0] = Double.NaN;
                    BatchFactors factors = new BatchFactors(n, a.data().clone(), new int[count * n], new Status[count]);
                    engine.solveBatch(a, b, new PivotRule(0, 0), b.data().clone(), new Status[count]);
                    engine.factorBatch(a, new PivotRule(0, 0), factors);
                    engine.solveBatch(factors, b, b.data().clone(), new Status[count]);
                }
                if (!racy) {
                    large(engine, random);
                }
            }
            System.out.println(
                    "ran on " + Drivers.candidates(Programs::source).get(0).name());
        }

        private static void large(Engine engine, Random random) {
            int[] pivots = new int[100];
            engine.factor(270, 3, random.doubles(810).toArray(), 0, 3, pivots, false);
            engine.factor(34, 100, random.doubles(3400).toArray(), 0, 100, pivots, false);
            double[] lu = random.doubles(67 * 67).toArray();
            engine.factor(67, 67, lu, 0, 67, pivots, true);
            for (boolean transposed : new boolean[] {false, true}) {
                engine.solve(
                        67,
                        lu,
                        0,
                        67,
                        pivots,
                        true,
                        transposed,
                        66,
                        random.doubles(67 * 66).toArray(),
                        0,
                        66);
            }
            for (Pivoting pivoting : List.of(Pivoting.ROOK, Pivoting.COMPLETE, Pivoting.NONE)) {
                engine.reduce(new Reduction(
                        9,
                        19,
                        random.doubles(2 * 9 * 19).toArray(),
                        0,
                        19,
                        pivoting,
                        new double[] {0, 0.8},
                        9,
                        new int[18],
                        new int[18],
                        new int[2]));
            }
        }
    }
}
