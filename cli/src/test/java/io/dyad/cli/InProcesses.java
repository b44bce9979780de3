package io.dyad.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What the tests that start real processes share. */
@Timeout(120)
abstract class InProcesses {
    static final Path SCRIPT = Path.of("target/dyad/bin/dyad").toAbsolutePath();
    static final Path CIRCUIT = Path.of("../examples/circuit.mtx").toAbsolutePath();

    @TempDir
    Path folder;

    Process start(String flags, Object... command) throws IOException {
        ProcessBuilder builder =
                new ProcessBuilder(Arrays.stream(command).map(String::valueOf).toList()).directory(folder.toFile());
        builder.environment().putAll(Map.of("DYAD_OPTS", flags, "JAVA_HOME", System.getProperty("java.home")));
        return builder.redirectOutput(folder.resolve("out").toFile())
                .redirectError(folder.resolve("err").toFile())
                .start();
    }

    Run run(String flags, Object... command) throws Exception {
        return new Run(
                start(flags, command).waitFor(),
                Files.readString(folder.resolve("out")),
                Files.readString(folder.resolve("err")));
    }
}
