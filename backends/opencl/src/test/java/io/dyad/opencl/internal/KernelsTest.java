package io.dyad.opencl.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.dyad.BackendUnavailableException;
import io.dyad.Dyad;
import io.dyad.device.internal.Kernel;
import io.dyad.opencl.internal.Workload.Counted;
import io.dyad.spi.Engine;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** What the contract suite cannot see: races and stray accesses, which PoCL hides, and a compiler that says no. */
@Timeout(200)
class KernelsTest {
    private static final boolean REQUIRED =
            System.getProperty("dyad.require", "").contains("opencl");

    private static final Pattern REPORT = Pattern.compile("for kernel '(\\w+)'|(?:load|store) global \\((\\d+) bytes");

    @TempDir
    Path folder;

    @Test
    void aKernelThatDoesNotCompileGivesTheDriversWords() {
        assumeTrue(
                REQUIRED
                        || Dyad.backends().stream()
                                .anyMatch(info -> info.name().equals("opencl")
                                        && info.problem().isEmpty()),
                "there is no OpenCL driver");
        try (Engine engine = Workload.open(source -> source.replace("fabs(", "missing_function("))) {
            assertThatThrownBy(() -> engine.factor(1, 1, new double[1], 0, 1, new int[1], false))
                    .isInstanceOf(BackendUnavailableException.class)
                    .hasMessageContainingAll("cannot compile", "missing_function");
        }
    }

    @Test
    @EnabledIfSystemProperty(
            named = "dyad.long",
            matches = "true",
            disabledReason = "simulates every kernel, and runs with -Plong")
    void oclgrindFindsNoRaceOrStrayAccessInAnyKernel() throws Exception {
        assertThat(underOclgrind("sound", "--data-races")).contains(Kernel.values().length + " kernels ran");
        assertThat(folder.resolve("findings")).content().isEmpty();
    }

    @Test
    @EnabledIfSystemProperty(
            named = "dyad.long",
            matches = "true",
            disabledReason = "checks the search for races, and runs with -Plong")
    void oclgrindDoesFindARaceWhenTheBarriersAreTakenOut() throws Exception {
        underOclgrind("racy", "--data-races");
        assertThat(folder.resolve("findings")).content().contains("data race");
    }

    /** Prints the table of accesses in docs/gpu.md. */
    @Test
    @Timeout(900)
    @EnabledIfSystemProperty(
            named = "dyad.accesses",
            matches = "true",
            disabledReason = "takes three minutes, and runs with -Ddyad.accesses=true")
    void whatFitsInRegistersIsReadAndWrittenOnce() throws Exception {
        String[] reports = underOclgrind("counted", "--inst-counts").split(Workload.NEXT_JOB, -1);
        assertThat(reports).hasSize(Workload.COUNTED.size() + 1);
        for (int k = 1; k < reports.length; k++) {
            Counted job = Workload.COUNTED.get(k - 1);
            Map<String, Double> accesses = new LinkedHashMap<>();
            String kernel = "";
            for (Matcher line = REPORT.matcher(reports[k]); line.find(); ) {
                if (line.group(1) != null) {
                    kernel = line.group(1);
                } else {
                    accesses.merge(kernel, Double.parseDouble(line.group(2)) / 8 / job.systems(), Double::sum);
                }
            }
            double total = accesses.values().stream().mapToDouble(each -> each).sum();
            System.out.printf(
                    Locale.ROOT,
                    "| %s | %s | %d | %.2f |%n",
                    job.name(),
                    accesses.entrySet().stream()
                            .map(each -> "`" + each.getKey() + "` " + Math.round(each.getValue()))
                            .collect(Collectors.joining(", ")),
                    job.least(),
                    total / job.least());
            assertThat(total / job.least()).as(job.name()).isBetween(1.0, job.mostExcess());
        }
    }

    private String underOclgrind(String workload, String option) throws Exception {
        assumeTrue(
                REQUIRED
                        || Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                                .anyMatch(bin -> new File(bin, "oclgrind").canExecute()),
                "oclgrind is not installed");
        Path log = folder.resolve("findings");
        Path output = folder.resolve("output");
        ProcessBuilder builder = new ProcessBuilder(
                        "oclgrind",
                        option,
                        "--uniform-writes",
                        "--check-api",
                        "--max-errors",
                        "5",
                        "--log",
                        log.toString(),
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        "-Dorg.lwjgl.opencl.libname="
                                + System.getProperty("dyad.oclgrind", "/usr/lib/oclgrind/liboclgrind-rt.so"),
                        Workload.class.getName(),
                        workload)
                .redirectErrorStream(true)
                .redirectOutput(output.toFile());
        // Oclgrind groups digits by the locale.
        builder.environment().put("LC_ALL", "C");
        builder.start().waitFor();
        assertThat(Files.readString(output)).contains("ran on Oclgrind");
        return Files.readString(output);
    }
}
