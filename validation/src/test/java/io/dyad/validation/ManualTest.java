package io.dyad.validation;

import static org.assertj.core.api.Assertions.assertThat;

import io.dyad.Dyad;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Compiles and runs the manual's Java. A block is the body of a method that has a {@code dyad} unless it makes its own,
 * and each {@code // prints} comment is a line that it must print. Spark's page is tested in its own module, and
 * TornadoVM's example in {@link TornadoSetUpTest}.
 */
class ManualTest {
    private static final Pattern BLOCK = Pattern.compile("(?s)```java\n(.*?)```");
    private static final Pattern PRINTS = Pattern.compile("// prints (.*)");
    private static final Pattern LINK = Pattern.compile("]\\(([^)#:]+)[)#]");

    @TempDir
    Path folder;

    static List<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.list(Path.of("../docs"))) {
            return Stream.concat(
                            Stream.of(Path.of("../README.md")),
                            docs.filter(page -> page.toString().endsWith(".md")).sorted())
                    .toList();
        }
    }

    static List<Arguments> examples() throws IOException {
        List<Arguments> examples = new ArrayList<>();
        for (Path page : pages()) {
            if (!page.endsWith("spark.md")) {
                BLOCK.matcher(Files.readString(page))
                        .results()
                        .filter(block -> !block.group(1).contains("TaskGraph"))
                        .forEach(block -> examples.add(Arguments.of(page.getFileName(), block.group(1))));
            }
        }
        return examples;
    }

    @ParameterizedTest(name = "{0} {index}")
    @MethodSource("examples")
    void anExamplePrintsWhatItSays(Path page, String code) throws Exception {
        Path source = Files.writeString(folder.resolve("Example.java"), """
                import io.dyad.*; import io.dyad.complex.*; import io.dyad.exact.*; import io.dyad.io.*; import io.dyad.spi.*;
                import java.nio.*; import java.nio.file.*; import java.util.*; import org.ejml.data.DMatrixRMaj;
                import org.ejml.interfaces.linsol.*; import org.hipparchus.linear.*; import io.dyad.ejml.*; import io.dyad.hipparchus.*; import io.dyad.commonsmath.*;
                public class Example { public static void run(Dyad %s, java.io.PrintStream out) throws Exception {
                %s
                }}""".formatted(
                        code.contains("Dyad dyad") ? "unused" : "dyad",
                        code.replace("System.out", "out").replace("\"examples/", "\"../examples/")));
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(
                                null,
                                output,
                                output,
                                "-proc:none",
                                "-encoding",
                                "UTF-8",
                                "-cp",
                                System.getProperty("java.class.path"),
                                source.toString()))
                .as("%s: %s", page, output)
                .isZero();
        output.reset();
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
            loader.loadClass("Example")
                    .getMethod("run", Dyad.class, PrintStream.class)
                    .invoke(null, Shared.dyad("scalar"), new PrintStream(output, true, StandardCharsets.UTF_8));
        }
        assertThat(output.toString(StandardCharsets.UTF_8).lines())
                .isNotEmpty()
                .containsExactlyElementsOf(printedBy(code));
    }

    static List<String> printedBy(String code) {
        return PRINTS.matcher(code).results().map(line -> line.group(1)).toList();
    }

    @ParameterizedTest
    @MethodSource("pages")
    void everyLinkLeadsToAFile(Path page) throws IOException {
        assertThat(LINK.matcher(Files.readString(page)).results().map(link -> page.resolveSibling(link.group(1))))
                .allMatch(Files::exists);
    }
}
