package io.dyad.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.dyad.Matrix;
import io.dyad.io.MatrixReader;
import io.dyad.io.NpyWriter;
import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The packaged command, in real processes. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "tests the POSIX script")
class DistributionIT extends InProcesses {
    @Test
    void theArchiveRunsFromAPathWithSpacesThroughALink() throws Exception {
        Path home = folder.resolve("my tools");
        try (var zip = FileSystems.newFileSystem(Path.of("target/dyad.zip"));
                Stream<Path> entries = Files.walk(zip.getPath("/"))) {
            for (Path entry : entries.toList()) {
                Files.copy(entry, Path.of(home + entry.toString()));
            }
        }
        assertThat(home.resolve("bin/dyad.cmd")).exists();
        assertThat(home.resolve("bin/dyad").toFile().setExecutable(true)).isTrue();
        Path link = Files.createSymbolicLink(folder.resolve("link"), Path.of("my tools/bin/dyad"));
        assertThat(run("", link, "solve", CIRCUIT, CIRCUIT.resolveSibling("currents.csv"))
                        .out())
                .contains("x1 = 1.12238");
        assertThat(run("", link, "--version").out()).matches("dyad \\d+\\.\\d+\\.\\d+\\R");
    }

    @ParameterizedTest
    @CsvSource({"-XX:-UseFMA, fused multiply-add", "-XX:TieredStopAtLevel=1, C2", "-Xint, C2"})
    void theVectorBackendStandsDownWhereItWouldBeSlow(String flag, String reason) throws Exception {
        Run named = run(flag, SCRIPT, "det", CIRCUIT, "--backend", "vector");
        assertThat(named.status()).isEqualTo(3);
        assertThat(named.err()).contains(reason);
        Run unnamed = run(flag, SCRIPT, "det", CIRCUIT, "--json");
        assertThat(unnamed.out()).contains("\"backend\":\"scalar\"");
        assertThat(unnamed.err()).contains(reason);
    }

    @Test
    void aCpuBackendLoadsNoGpuCode() throws Exception {
        assertThat(run("-Xlog:class+load", SCRIPT, "det", CIRCUIT).out())
                .contains("io.dyad.Dyad ")
                .doesNotContain("org.lwjgl", "DeviceEngine", "uk.ac.manchester");
    }

    @Test
    void withoutAnSdkTornadoSaysWhatToInstall() throws Exception {
        Run run = run("", "env", "TORNADOVM_HOME=" + folder, SCRIPT, "det", CIRCUIT, "--backend", "tornado");
        assertThat(run.status()).isEqualTo(3);
        assertThat(run.err()).contains("TORNADOVM_HOME");
    }

    @Test
    void anSdkOfAnotherVersionIsNamedAndNotStarted() throws Exception {
        Files.writeString(Files.createDirectory(folder.resolve("etc")).resolve("tornado.release"), "version=6.1.0\n");
        Files.writeString(folder.resolve("tornado-argfile"), "--add-modules no.such.module");
        Run run = run("", "env", "TORNADOVM_HOME=" + folder, SCRIPT, "det", CIRCUIT, "--backend", "tornado");
        assertThat(run.status()).isEqualTo(3);
        assertThat(run.err()).contains("is TornadoVM 6.1.0, but the tornado backend needs 5.2.0-jdk25");
    }

    @Test
    void tornadoStartsFromItsSdkAndNeverFallsBack() throws Exception {
        assumeTrue(
                Arrays.stream(new File("target/dyad/lib").list()).anyMatch(name -> name.startsWith("dyad-tornado")),
                "built without a TornadoVM SDK");
        Files.writeString(folder.resolve("stray.jar"), "no module");
        assertThat(run("", SCRIPT, "det", CIRCUIT, "--backend", "tornado", "--json")
                        .out())
                .contains("\"backend\":\"tornado\",\"sign\":1");
        Run lenient = run("-Dtornado.recover.bailout=true", SCRIPT, "det", CIRCUIT, "--backend", "tornado");
        assertThat(lenient.status()).isEqualTo(3);
        assertThat(lenient.err()).contains("-Dtornado.recover.bailout=false");
        assumeTrue(run("", SCRIPT, "backends").out().contains("pthread"), "only PoCL can be made to refuse a kernel");
        Run broken = run(
                "",
                "env",
                "POCL_EXTRA_BUILD_FLAGS=-Dreturn=broken",
                SCRIPT,
                "det",
                CIRCUIT,
                "--backend",
                "tornado",
                "--device",
                "pthread");
        assertThat(broken.status()).as(broken.err()).isEqualTo(3);
        assertThat(broken.err()).contains("TornadoVM failed").doesNotContain("\tat ");
    }

    /** Member m is (m + 1)·I with right sides of m + 1, so every answer is 1. */
    private void writeBatch(int count) throws IOException {
        try (OutputStream a = new BufferedOutputStream(Files.newOutputStream(folder.resolve("a.npy")));
                OutputStream b = new BufferedOutputStream(Files.newOutputStream(folder.resolve("b.npy")))) {
            NpyWriter matrices = new NpyWriter(a, count, 8, 8);
            NpyWriter sides = new NpyWriter(b, count, 8);
            for (int m = 0; m < count; m++) {
                matrices.write(Matrix.identity(8).times(m + 1).toRowMajor(), 64);
                sides.write(Matrix.column(1, 1, 1, 1, 1, 1, 1, 1).times(m + 1).toRowMajor(), 8);
            }
        }
    }

    @Test
    @EnabledIfSystemProperty(
            named = "dyad.long",
            matches = "true",
            disabledReason = "writes a large file, and runs with -Plong")
    void aBatchFourTimesTheHeapStreamsAndAKilledOneLeavesNothing() throws Exception {
        writeBatch(250_001);
        assertThat(run("-Xmx32m", SCRIPT, "batch", "a.npy", "b.npy", "-o", "x.npy")
                        .out())
                .contains("Solved 250001 of 250001");
        Matrix x = new MatrixReader().read(folder.resolve("x.npy"));
        assertThat(Arrays.stream(x.toRowMajor()).distinct()).containsExactly(1.0);
        Process process = start("-Xint", SCRIPT, "batch", "a.npy", "b.npy", "-o", "x.npy");
        while (Arrays.stream(folder.toFile().listFiles())
                .noneMatch(file -> file.getName().endsWith(".part") && file.length() > 0)) {
            Thread.sleep(20);
        }
        process.destroy();
        assertThat(process.waitFor()).isNotZero();
        assertThat(folder.toFile().list()).containsOnly("a.npy", "b.npy", "x.npy", "out", "err");
        assertThat(new MatrixReader().read(folder.resolve("x.npy"))).isEqualTo(x);
    }

    @Test
    @EnabledIfSystemProperty(
            named = "dyad.long",
            matches = "true",
            disabledReason = "writes a large file, and runs with -Plong")
    void textIsReadInTwoAndAHalfTimesTheMatrixsMemory() throws Exception {
        Files.write(folder.resolve("a.csv"), Collections.nCopies(2000, "0.25,".repeat(1999) + "1"));
        assertThat(run("-Xmx80000000", SCRIPT, "convert", "a.csv").out()).contains("2000x2000");
        Run small = run("-Xmx32m", SCRIPT, "convert", "a.csv");
        assertThat(small.status()).isEqualTo(2);
        assertThat(small.err()).contains("-Xmx").doesNotContain("\tat ");
    }
}
