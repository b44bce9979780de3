package io.dyad.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.dyad.cli.internal.output.Terminal;
import io.dyad.io.NpyWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/** The commands, flags, JSON keys and exit statuses that scripts rely on. A release adds to the lists; none is cut. */
class ReleasedInterfaceTest {
    private static final String USAGE_ERROR = "--help' for usage";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvFileSource(resources = "/released-flags.txt", delimiter = '|')
    void everyCommandTakesItsFlags(String commands, String flags) {
        for (String command : commands.split(", ", -1)) {
            assertThat(Run.line("", command + " --unreleased").err()).contains(USAGE_ERROR);
            for (String flag : flags.split(", ", -1)) {
                assertThat(Run.line("", command + " " + flag).err())
                        .as("dyad %s %s", command, flag)
                        .doesNotContain(USAGE_ERROR);
            }
        }
    }

    @ParameterizedTest(name = "{1} on {0}")
    @CsvFileSource(resources = "/released-results.txt", delimiter = '|')
    void everyResultHasItsStatusAndKeys(String input, String line, int status, String keys) throws IOException {
        write("regular.npy", new double[] {2, 4, 8}, 3, 1, 1);
        write("failing.npy", new double[] {2, 0, Double.NaN}, 3, 1, 1);
        write("sides.npy", new double[] {1, 1, 1}, 3, 1);
        write("doubtful.npy", new double[] {0.8, 0.3, 1.2e-16, -6e-17}, 1, 2, 2);
        write("pair.npy", new double[] {1, 1}, 1, 2);
        Run run = Run.of(
                input,
                Stream.of((line + " --json").split(" ", -1))
                        .map(word -> word.endsWith(".npy") ? folder.resolve(word) : word)
                        .toArray());
        assertThat(run.status()).as(run.err()).isEqualTo(status);
        if (keys == null) {
            assertThat(run.out()).isEmpty();
        } else {
            assertThat(describe(run.out())).contains(keys.split(", ", -1));
        }
    }

    @Test
    void aFaultInDyadItselfIsStatusSeventy() {
        InputStream faulty = new InputStream() {
            @Override
            public int read() {
                throw new IllegalStateException("a fault");
            }

            @Override
            public int read(byte[] bytes, int offset, int length) {
                return read();
            }
        };
        Terminal terminal =
                new Terminal(faulty, OutputStream.nullOutputStream(), new PrintWriter(new StringWriter()), false);
        assertThat(Main.run(terminal, "det", "-")).isEqualTo(70);
    }

    private void write(String name, double[] values, long... shape) throws IOException {
        try (OutputStream out = Files.newOutputStream(folder.resolve(name))) {
            new NpyWriter(out, shape).write(values, values.length);
        }
    }

    /** Each value as its path and type, such as {@code x[][]:float}, and each string also as {@code path=text}. */
    private static Set<String> describe(String json) throws IOException {
        Set<String> values = new TreeSet<>();
        try (JsonParser parser = new JsonFactory().createParser(json)) {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                if (token.isScalarValue()) {
                    String path = parser.getParsingContext()
                            .pathAsPointer()
                            .toString()
                            .substring(1)
                            .replaceAll("/\\d+", "[]")
                            .replace('/', '.');
                    String type = token.isBoolean() ? "boolean" : token.name().replaceAll(".*_", "");
                    values.add(path + ":" + type.toLowerCase(Locale.ROOT));
                    if (token == JsonToken.VALUE_STRING) {
                        values.add(path + "=" + parser.getText());
                    }
                }
            }
        }
        return values;
    }
}
