package io.dyad.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Which OpenCL library is loaded. An empty file early in the search hides a library, whatever is installed. */
@EnabledOnOs(value = OS.LINUX, disabledReason = "tests the names that Linux gives the library")
class OpenClLoadingIT extends InProcesses {
    private static final String CHOICE = "-Dorg.lwjgl.opencl.libname=";

    private Run without(List<String> libraries, String flags) throws Exception {
        Path hiding = Files.createDirectories(folder.resolve("hiding"));
        for (String library : libraries) {
            Files.createFile(hiding.resolve(library));
        }
        // LWJGL gives its advice only where it finds no file at all, so Java's own path must not have these.
        return run(
                flags + " -Djava.library.path=none",
                "env",
                "LD_LIBRARY_PATH=" + hiding,
                SCRIPT,
                "det",
                CIRCUIT,
                "--backend",
                "opencl",
                "--json");
    }

    /** Asks the system, not Dyad, so that a fault in Dyad cannot skip these tests. */
    private Path driversLibrary() throws Exception {
        String library = run("", "sh", "-c", "ls /etc/OpenCL/vendors/*.icd && /sbin/ldconfig -p")
                .out()
                .lines()
                .filter(line -> line.strip().startsWith("libOpenCL.so.1 "))
                .map(line -> line.replaceAll(".*=> ", ""))
                .findFirst()
                .orElse("");
        assumeTrue(
                !library.isEmpty() || System.getProperty("dyad.require", "").contains("opencl"),
                "there is no OpenCL driver");
        return Path.of(library);
    }

    private static void assertRan(Run run) {
        // A driver may have no device with fp64, which shows just as well that it loaded.
        assertThat(run.out() + run.err())
                .containsAnyOf("{\"backend\":\"opencl\"", "no usable device")
                .doesNotContain("LWJGL");
    }

    private static void assertOneMessage(Run run, String... parts) {
        assertThat(run.status()).isEqualTo(3);
        assertThat(run.err().lines().filter(line -> !line.matches("(WARNING:|Picked up) .*")))
                .singleElement()
                .asString()
                .startsWith("dyad: ")
                .contains(parts);
    }

    @Test
    void aDriverAloneIsEnough() throws Exception {
        driversLibrary();
        assertRan(without(List.of("libOpenCL.so"), ""));
    }

    @Test
    void theUsersOwnLibraryWins() throws Exception {
        Path own = Files.copy(driversLibrary(), folder.resolve("libOwn.so"));
        assertRan(without(List.of("libOpenCL.so", "libOpenCL.so.1"), CHOICE + own));
    }

    @Test
    void aLibraryOnLwjglsPathStillWins() throws Exception {
        Files.copy(driversLibrary(), folder.resolve("libOpenCL.so"));
        assertRan(without(List.of("libOpenCL.so", "libOpenCL.so.1"), "-Dorg.lwjgl.librarypath=" + folder));
    }

    @Test
    void noOtherStandsInForAChoiceThatDoesNotLoad() throws Exception {
        assertOneMessage(without(List.of(), CHOICE + "libMissing.so"), "org.lwjgl.opencl.libname", "libMissing.so");
    }

    @Test
    void withoutALibraryThereIsOneMessage() throws Exception {
        assertOneMessage(without(List.of("libOpenCL.so", "libOpenCL.so.1"), ""), "no OpenCL driver", "pocl");
    }

    @Test
    void withALibraryButNoDriverThereIsOneMessage() throws Exception {
        Path none = Files.createDirectory(folder.resolve("none"));
        Run run = run("", "env", "OCL_ICD_VENDORS=" + none, SCRIPT, "det", CIRCUIT, "--backend", "opencl");
        assumeTrue(run.status() != 0, "this system's OpenCL loader does not heed OCL_ICD_VENDORS");
        assertOneMessage(run, "no OpenCL driver", "pocl");
    }
}
