package io.dyad.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs each {@code $ ./dyad} line of the manual, and compares what follows it with what the command prints. */
class ManualTest {
    private static final Pattern SESSION = Pattern.compile("(?m)^\\$ \\./dyad (.*)\n((?:(?!\\$ |```).*\n)*)");

    static List<Arguments> sessions() throws IOException {
        return SESSION.matcher(Files.readString(Path.of("../docs/command.md")))
                .results()
                .map(session -> Arguments.of(session.group(1), session.group(2)))
                .toList();
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("sessions")
    void aSessionPrintsWhatItShows(String line, String shown) {
        assertThat(Run.line("", line.replace("examples/", "../examples/")).out())
                .isEqualTo(shown);
    }
}
