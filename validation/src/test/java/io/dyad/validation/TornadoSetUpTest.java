package io.dyad.validation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The manual's way to start a program on TornadoVM, in a folder with a stray jar. */
class TornadoSetUpTest {
    @TempDir
    Path folder;

    private Path sdk;
    private Path modules;

    /** A copy of what the manual takes from the SDK, which may have no argument file of its own. */
    @BeforeEach
    void copyTheSdk() throws IOException {
        Shared.assumeAvailable("tornado");
        sdk = folder.resolve("sdk");
        modules = Files.createDirectories(sdk.resolve("share/java/tornado"));
        Files.copy(Path.of(System.getProperty("tornado.argfile")), sdk.resolve("tornado-argfile"));
        try (Stream<Path> jars = Files.list(Path.of(System.getenv("TORNADOVM_HOME"), "share/java/tornado"))) {
            for (Path jar : jars.toList()) {
                Files.copy(jar, modules.resolve(jar.getFileName()));
            }
        }
        Files.writeString(folder.resolve("stray.jar"), "no module");
    }

    private static String block(String language, String word) throws IOException {
        return Pattern.compile("(?s)```" + language + "\n(.*?)```")
                .matcher(Files.readString(Path.of("../docs/gpu.md")))
                .results()
                .map(found -> found.group(1))
                .filter(code -> code.contains(word))
                .findFirst()
                .orElseThrow();
    }

    private String run(String program) throws Exception {
        String classPath = folder + File.pathSeparator + System.getProperty("java.class.path");
        // TornadoVM needs the table of local variables.
        tool(
                "javac",
                "-g",
                "-proc:none",
                "-cp",
                classPath,
                Files.writeString(folder.resolve("Main.java"), program).toString());
        Path output = folder.resolve("output");
        ProcessBuilder shell = new ProcessBuilder("sh", "-c", block("sh", "tornado-argfile"))
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile());
        shell.environment().put("TORNADOVM_HOME", sdk.toString());
        shell.environment().put("CLASSPATH", classPath);
        shell.environment()
                .merge(
                        "PATH",
                        Path.of(System.getProperty("java.home"), "bin").toString(),
                        (old, bin) -> bin + File.pathSeparator + old);
        shell.start().waitFor();
        return Files.readString(output);
    }

    private static void tool(String name, String... arguments) {
        assertThat(ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, arguments))
                .isZero();
    }

    @Test
    void theManualsTaskPrintsWhatItSays() throws Exception {
        String program = block("java", "TaskGraph");
        assertThat(run(program).lines()).containsSequence(ManualTest.printedBy(program));
    }

    /** Spark's executors have such a class loader. */
    @Test
    void itRunsOnAThreadWhoseClassLoaderHasNoParent() throws Exception {
        assertThat(run("""
                public class Main {
                    public static void main(String[] arguments) {
                        Thread.currentThread().setContextClassLoader(new ClassLoader(null) {});
                        try (io.dyad.Dyad dyad = io.dyad.Dyad.builder().backend("tornado").build()) {
                            System.out.println(dyad.lu(io.dyad.Matrix.identity(2).times(3)).determinant().value());
                        }
                    }
                }""").lines()).contains("9.0");
    }

    @Test
    void noLog4jHidesAProgramsOwnAndAnotherVersionIsRefusedByName() throws Exception {
        Path runtime = modules.resolve("tornado-runtime-5.2.0-jdk25.jar");
        tool("jar", "--update", "--module-version", "6.0.0", "--file", runtime.toString());
        assertThat(run("""
                public class Main {
                    public static void main(String[] arguments) {
                        System.out.println(ModuleLayer.boot().modules());
                        io.dyad.Dyad.builder().backend("tornado").build();
                    }
                }"""))
                .contains(
                        "BackendUnavailableException",
                        "needs TornadoVM 5.2.0-jdk25, but the version of tornado.runtime is 6.0.0")
                .doesNotContain("log4j");
    }
}
