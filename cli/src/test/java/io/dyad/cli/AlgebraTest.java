package io.dyad.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dyad.cli.internal.output.Terminal;
import java.io.ByteArrayInputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.fraction.BigFraction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The algebraic Jordan form, whole null vectors, and the progress of exact work. */
class AlgebraTest {
    private static String companion(BigFraction... coefficients) {
        int n = coefficients.length;
        return IntStream.range(0, n)
                .mapToObj(i -> IntStream.range(0, n)
                        .mapToObj(j -> j == n - 1
                                ? coefficients[i].negate().toString().replace(" ", "")
                                : i == j + 1 ? "1" : "0")
                        .collect(Collectors.joining(",")))
                .collect(Collectors.joining("\n"));
    }

    private static String roots(String matrix) {
        Run run = Run.line(matrix, "jordan - --algebraic");
        assertThat(run.err()).isEmpty();
        String line = run.out().lines().findFirst().orElseThrow();
        return line.substring(line.indexOf("roots ") + "roots ".length());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "[1 1; 1 0] | jordan - --algebraic | x^2 - x - 1: a block of size 1, for the roots -0.618034, 1.61803",
                "[0 -1; 1 0] | jordan - --algebraic | x^2 + 1: a block of size 1, for the roots 0 +/- 1i",
                "[0 0 2; 1 0 0; 0 1 0] | jordan - --algebraic | for the roots -0.629961 +/- 1.09112i, 1.25992",
                "[1/2 1; 0 1/2] | jordan - --algebraic | x - 1/2: a block of size 2, for the root 1/2",
                "[0 2e700; 1 0] | jordan - --algebraic | for the roots -1.41421e350, 1.41421e350",
                "[1 -1e-90; 1 1] | jordan - --algebraic | for the roots 1 +/- 1e-45i",
                "[1 2e-90; 1 1] | jordan - --algebraic | for the roots 1, 1",
                "[1 1; 1 0] | jordan - --algebraic --json | \"blocks\":[{\"polynomial\":[\"-1\",\"-1\",\"1\"],\"size\":1}],\"form\":[[\"0\",\"1\"],[\"1\",\"1\"]]",
                "[3 0 -1 0; 8 0 0 -2; 0 2 -2 -1] | nullspace - --exact --integer --json | \"basis\":[[\"1\",\"5\",\"3\",\"4\"]]",
                "[1/2 1/3] | nullspace - --integer --json | \"basis\":[[\"-2\",\"3\"]]",
                "[4; 6] | nullspace - --integer --left --json | \"basis\":[[\"-3\",\"2\"]]"
            })
    void theAnswerIsShown(String input, String line, String expected) {
        Run run = Run.line(input, line);
        assertThat(run.err()).isEmpty();
        assertThat(run.out()).contains(expected);
    }

    @Test
    void rootsAreRightWhereDoublesWouldMoveThem() {
        // (x² − 2)(x² − 8)…(x² − 2·15²), which is as ill conditioned as Wilkinson's polynomial.
        BigFraction[] coefficients = new BigFraction[31];
        Arrays.fill(coefficients, BigFraction.ZERO);
        coefficients[0] = BigFraction.ONE;
        for (int k = 1; k <= 15; k++) {
            for (int power = 30; power >= 0; power--) {
                coefficients[power] = coefficients[power]
                        .multiply(-2 * k * k)
                        .add(power < 2 ? BigFraction.ZERO : coefficients[power - 2]);
            }
        }
        double[] shown = Arrays.stream(
                        roots(companion(Arrays.copyOf(coefficients, 30))).split(", ", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
        assertThat(shown)
                .containsExactly(
                        IntStream.rangeClosed(-15, 15)
                                .filter(k -> k != 0)
                                .mapToDouble(k -> k * Math.sqrt(2))
                                .toArray(),
                        within(5e-5));
    }

    @Test
    @Timeout(60)
    void aLongExactJobDrawsItsBar() throws InterruptedException {
        Random random = new Random(1);
        String matrix = Stream.generate(() ->
                        random.ints(400, -99, 100).mapToObj(Integer::toString).collect(Collectors.joining(",")))
                .limit(400)
                .collect(Collectors.joining("\n"));
        StringWriter err = new StringWriter();
        Terminal terminal = new Terminal(
                new ByteArrayInputStream(matrix.getBytes(StandardCharsets.UTF_8)),
                OutputStream.nullOutputStream(),
                new PrintWriter(err),
                true);
        Thread command = new Thread(() -> Main.run(terminal, new String[] {"inverse", "-", "--exact"}));
        command.start();
        while (command.isAlive() && !err.toString().contains("lift [")) {
            Thread.sleep(20);
        }
        command.interrupt();
        command.join();
        assertThat(err.toString()).containsPattern("lift \\[[#-]+] \\d+%");
    }
}
