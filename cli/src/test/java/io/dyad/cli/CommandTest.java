package io.dyad.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.dyad.cli.internal.output.Terminal;
import io.dyad.io.NpyWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "[0 1; 2 3] | lu - | \"rowOrder\":[1,0],\"columnOrder\":[0,1],\"lower\":[[1.0,0.0],[0.0,1.0]],\"upper\":[[2.0,3.0],[0.0,1.0]]",
                "[1 3; 4 2] | lu - --exact | \"lower\":[[\"1\",\"0\"],[\"1/4\",\"1\"]]",
                "[4 2; 2 5] | cholesky - | \"lower\":[[2.0,0.0],[1.0,2.0]],\"rcond\":0.3265306122448",
                "[4 2 6; 2 5 7] | solve - --augmented | \"method\":\"cholesky\"",
                "[1 3; 4 2] | det - | \"sign\":-1",
                "[4 1; 1 5] | det - | \"value\":19.0,\"forwardError\":9.",
                "[1e200 0; 0 1e200] | det - | \"value\":null",
                "[1e-200 0; 0 1e-200] | det - | \"value\":null",
                "[1 3; 4 2] | det - --mod 7 | \"value\":\"4\"",
                "[2 0; 0 4] | inverse - | \"inverse\":[[0.5,0.0],[0.0,0.25]],\"rcond\":0.5",
                "[1 1 2] | solve - --augmented | \"solutions\":\"many\",\"rank\":1,\"x\":[[2.0],[0.0]],\"nullSpace\":[[-1.0,1.0]]",
                "[1 1 1; 1 1 3] | lstsq - --augmented | \"x\":[[1.0],[1.0]],\"rank\":1,\"ambiguous\":false,\"residualNorms\":[1.4142135623730951],\"forwardError\":2.2",
                "[3 1; 4 0] | lstsq - --augmented --exact | \"x\":[[\"3/25\"]],\"rank\":1,\"ambiguous\":false,\"residualNorms\":[0.8],\"squaredResidualNorms\":[\"16/25\"]",
                "[1 0 2; 0 1e-5 1] | lstsq - --augmented --rtol 1e-3 | \"x\":[[2.0],[0.0]],\"rank\":1,\"ambiguous\":false,\"residualNorms\":[1.0],\"forwardError\":null",
                "[2 0; 0 0; 0 0] | pinv - | \"rank\":1,\"ambiguous\":false,\"pseudoInverse\":[[0.5,0.0,0.0],[0.0,0.0,0.0]]",
                "[1 2] | pinv - --exact | \"pseudoInverse\":[[\"1/5\"],[\"2/5\"]]",
                "[1 0; 0 1e-5] | rank - --atol 1e-3 | \"rank\":1,\"ambiguous\":false,\"tolerance\":0.001,\"smallestKept\":1.0,\"largestDropped\":1.0E-5",
                "[0 2 4] | rref - | \"pivotColumns\":[1],\"freeColumns\":[0,2],\"rref\":[[0.0,1.0,2.0]]",
                "[1; 2] | nullspace - --left --exact | \"basis\":[[\"-2\",\"1\"]]",
                "[1 2; 2 4] | dyads - | \"left\":[[0.5],[1.0]],\"right\":[[2.0,4.0]]",
                "[3 0; 0 0.004] | dyads - --approximate --atol 0.005 | \"rank\":1,\"error\":0.004",
                "[1 2; 2 4] | minor - | \"value\":4.0,\"rows\":[1],\"columns\":[1],\"inverse\":[[0.25]]",
                "[0 3; 3 0] | inertia - | \"positive\":1,\"negative\":1,\"zero\":0",
                "[2 1; 1 2] | minpoly - | \"coefficients\":[\"3\",\"-4\",\"1\"]",
                "[2 1; -1 4] | jordan - | \"blocks\":[{\"eigenvalue\":\"3\",\"size\":2}]",
                "[1 2 1] | hurwitz - | \"stable\":true",
                "[0.1] | convert - --exact | {\"backend\":\"exact\",\"matrix\":[[\"1/10\"]]}",
                "[1] | backends --backend scalar | {\"backend\":\"scalar\",\"backends\":[{\"name\":\"vector\""
            })
    void eachCommandHasItsJsonAndItsPlainForm(String input, String line, String json) {
        Run run = Run.line(input, line + " --json");
        assertThat(run.err()).isEmpty();
        assertThat(run.out()).contains(json).endsWith("}\n");
        Run plain = Run.line(input, line);
        assertThat(plain.status()).isZero();
        assertThat(plain.out()).isNotBlank().doesNotContain("{");
        assertThat(Run.of("", line.split(" ", -1)[0], "--help").out())
                .containsPattern("Examples?:\\R .*dyad " + line.split(" ", -1)[0]);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "[1 2; 2 4] | inverse - | 1 | singular",
                "[0 1; 1 0] | lu - --pivoting none | 1 | pivot of step 1 is zero",
                "[1 2; 2 1] | cholesky - | 1 | not positive definite: the pivot of step 2 is not positive; 'dyad inertia'",
                "[9 2; 3 9] | cholesky - | 2 | entry (2, 1) is 3.0 but (1, 2) is 2.0",
                "[4] | cholesky - --exact | 2 | square roots",
                "[0 2; 1 0] | jordan - | 1 | x^2 - 2; --algebraic",
                "[0 2; 1 0] | jordan - --algebraic --mod 7 | 2 | needs the rationals",
                "[1 2] | nullspace - --integer --mod 7 | 2 | does not go with --mod",
                "[1 2; 3 4] | inertia - | 2 | entry (2, 1) is 3.0 but (1, 2) is 2.0",
                "[1 0.5] | rank - --mod 2 | 2 | row 1, column 2 has the denominator 2",
                "[1 2] | lstsq - --augmented --mod 7 | 2 | no such thing",
                "[1 2] | pinv - --mod 7 | 2 | no such thing",
                "[1] | dyads - --approximate --exact | 2 | --approximate rounds",
                "[1] | lstsq - | 2 | --augmented",
                "[1 2] | det - | 2 | 1x2",
                "[1] | rank - --rtol=-1 | 2 | negative",
                "[1] | rank - --rtol 1 --atol 1 | 2 | not both",
                "[1] | rank - --exact --equilibrate | 2 | no use",
                "[1] | rank - --threads 0 | 2 | at least 1",
                "[1] | rank - --device 0 | 2 | GPU backend",
                "[1] | rank - --backend fast | 2 | choose among",
                "[1] | rank - --backend tornado | 3 | TornadoVM",
                "[1] | lu - -o a.csv | 2 | .json",
                "[1] | convert - -o a.xls | 2 | no format",
                "[1] | convert - -o nowhere/a.csv | 2 | folder does not exist",
                "[1] | solve - - | 2 | only once",
                "[1] | solve - | 2 | --augmented",
                "[1] | rank missing.csv | 2 | missing.csv: no such file",
                "[1] | nulspace - | 2 | Did you mean"
            })
    void failuresHaveTheirStatusAndNoStackTrace(String input, String line, int status, String message) {
        Run run = Run.line(input, line);
        assertThat(run.err()).startsWith("dyad: ").contains(message).doesNotContain("\tat ");
        assertThat(run.status()).isEqualTo(status);
        assertThat(run.out()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", " --exact"})
    void solveReadsLikeATextbook(String arithmetic) {
        assertThat(Run.line("[1 -1 2 0 1; 2 -1 5 2 2; 3 -3 6 2 7; 1 -2 1 -5 -5]", "solve - --augmented" + arithmetic)
                        .out())
                .startsWith("""
                Many solutions (rank 3). Free unknowns: x3.
                  x1 = -3 - 3 x3
                  x2 = -4 - x3
                  x3 is free
                  x4 = 2
                """);
        Run none = Run.line("[1 1; 1 2]", "solve - --augmented --json" + arithmetic);
        assertThat(none.status()).isEqualTo(1);
        assertThat(none.out()).contains("\"solutions\":\"none\"");
        assertThat(Run.line("[1 1; 1 2]", "solve - --augmented" + arithmetic).out())
                .contains("dyad lstsq");
    }

    @Test
    void aLargeSystemIsFactoredInFloatsUnlessThatIsTurnedOff() {
        int n = 520;
        String system = IntStream.range(0, n)
                .mapToObj(i -> IntStream.rangeClosed(0, n)
                        .mapToObj(j -> i == j ? "3001" : Integer.toString((i * j + j) % 7))
                        .collect(Collectors.joining(",")))
                .collect(Collectors.joining("\n"));
        String mixed = Run.line(system, "solve - --augmented --json").out();
        String doubles = Run.line(system, "solve - --augmented --json --no-mixed-precision")
                .out();
        assertThat(mixed).contains("\"method\":\"mixed lu\"");
        assertThat(doubles).contains("\"method\":\"lu\"").endsWith(mixed.substring(mixed.indexOf("\"x\"")));
    }

    @Test
    void anApproximationSaysThatItReachedItsLimit() {
        Run run = Run.line("[3 0; 0 4]", "dyads - --approximate --max-rank 0 --json");
        assertThat(run.out()).contains("\"rank\":0,\"error\":5.0", "\"reachedLimit\":true");
        assertThat(run.err()).contains("stopped at --max-rank 0");
    }

    @Test
    void noFitIsSuggestedModuloAPrime() {
        assertThat(Run.line("[1 1; 1 2]", "solve - --augmented --mod 5").out())
                .contains("No solution")
                .doesNotContain("lstsq");
    }

    @Test
    void aRightSideMayBeARowAndTheAnswerMayGoToAFile() throws IOException {
        Path x = folder.resolve("x.csv");
        assertThat(Run.of("4,9\n", "solve", Files.writeString(folder.resolve("a.csv"), "2,0\n0,3\n"), "-", "-o", x)
                        .status())
                .isZero();
        assertThat(x).hasContent("2.0\n3.0\n");
        assertThat(Run.of("[1 1; 1 2]", "solve", "-", "--augmented", "-o", x).err())
                .contains("was not written");
        assertThat(x).hasContent("2.0\n3.0\n");
    }

    @Test
    void optionsMayComeFirstAndAUselessToleranceIsOnlyNoted() {
        Run run = Run.line("[2]", "--backend scalar --json det - --rtol 1e-9");
        assertThat(run.out()).startsWith("{\"backend\":\"scalar\",\"sign\":1");
        assertThat(run.err()).contains("no effect");
    }

    @Test
    void aVeryWideSystemIsSolvedWithoutItsNullSpace() {
        assertThat(Run.line("1,".repeat(100_000) + "5\n", "solve - --augmented").out())
                .contains("Many solutions", "99999 null vectors");
    }

    @Test
    void doubtsAreWarnedOfAndLargeOutputIsCutShort() {
        assertThat(Run.line("[1 0; 0 2e-15]", "rank -").err()).contains("ambiguous");
        assertThat(Run.line("[1 1 2; 1 1.000000000001 2]", "solve - --augmented")
                        .err())
                .contains("ill-conditioned");
        assertThat(Run.line(("7,".repeat(99) + "7\n").repeat(100), "convert -").out())
                .contains("100x100", "cut short")
                .hasLineCount(23);
        assertThat(Run.line("", "completion").out()).contains("nullspace", "--pivoting");
    }

    @Test
    void solveSaysHowManyDigitsHold() {
        assertThat(Run.line("[2 1 3; 1 3 4]", "solve - --augmented").out()).contains("14 digits hold");
        assertThat(Run.line("[2 1; 1 3]", "inverse -").out()).contains("14 digits hold");
        assertThat(Run.line("[2 1 3; 1 3 4]", "solve - --augmented --json").out())
                .containsPattern("\"forwardError\":2\\.2\\d*E-15");
        assertThat(Run.line("[1 1 2]", "solve - --augmented --json").out()).contains("\"forwardError\":null");
        assertThat(Run.line("[1 1 1; 1 1.0000000000000002 2]", "solve - --augmented --rtol 0")
                        .out())
                .contains("no digit is sure");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "[0.8 0.3 1; 1.2e-16 -6e-17 1] | solve - --augmented | row 2, column 1 | No solution | One solution",
                "[0.8 1.2e-16; 0.3 -6e-17] | inverse - | row 1, column 2 | '' | inverse",
                "[1 1e-17; 1e-17 -2e-16] | inertia - | row 1, column 2 | semidefinite | indefinite"
            })
    void aDoubtIsExplainedAndTheOptionsThatItNamesSettleIt(
            String input, String line, String place, String asNoise, String asData) {
        assertThat(Run.line(input, line).err()).contains("ambiguous", place, "rounding", "--rtol", "--exact");
        Run noise = Run.line(input, line + " --rtol 1e-12");
        assertThat(noise.err()).doesNotContain("ambiguous");
        assertThat(noise.out()).contains(asNoise).doesNotContain(asData);
        assertThat(Run.line(input, line + " --exact").out()).contains(asData);
    }

    @Test
    void aBatchNamesTheMembersInDoubt() throws IOException {
        Path a = npy("a.npy", new double[] {1, 2, 2, 4, 0.8, 0.3, 1.2e-16, -6e-17}, 2, 2, 2);
        Path b = npy("b.npy", new double[] {1, 1, 1, 1}, 2, 2);
        Run run = Run.of("", "batch", a, b, "--json");
        assertThat(run.out()).contains("\"status\":[\"singular\",\"singular\"],\"ambiguousMembers\":[1]");
        assertThat(run.err()).contains("ambiguous, counted from 1: 2", "--rtol 0");
        assertThat(Run.of("", "batch", a, b, "--json", "--rtol", "0").out()).contains("[\"singular\",\"ok\"]");
    }

    @Test
    void plainOutputDropsNoiseButKeepsTermsInSmallUnits() {
        assertThat(Run.line("[0.1 0.7 0.3 0.3; 0.7 0.1 2.1 2.1; 0.8 0.8 2.4 2.4]", "solve - --augmented")
                        .out())
                .contains("x2 = 0\n");
        assertThat(Run.line("[1e20 0 0 1; 0 1 1 1]", "solve - --augmented").out())
                .contains("x1 = 1e-20");
        assertThat(Run.line("[1e20 0; 0 1e-20]", "inertia -").out()).contains("1e-10 x2");
    }

    @Test
    void thePlotIsWellFormedWhateverTheFileIsCalled() throws Exception {
        Path file = Files.writeString(folder.resolve("a&b'.csv"), "1,0,0\n0,1e-20,0\n0,0,0\n");
        Path plot = folder.resolve("plot.svg");
        assertThat(Run.of("", "rank", file, "--plot", plot).status()).isZero();
        var svg = DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(plot.toFile());
        assertThat(svg.getDocumentElement().getTextContent())
                .contains("a&b'.csv: rank 1", "tolerance 6.7e-16", "1 exactly zero");
    }

    private Path npy(String name, double[] values, long... shape) throws IOException {
        try (OutputStream out = Files.newOutputStream(folder.resolve(name))) {
            new NpyWriter(out, shape).write(values, values.length);
        }
        return folder.resolve(name);
    }

    @Test
    void aBatchReportsEachFailureAndStillWritesTheRest() throws IOException {
        Path a = npy("a.npy", new double[] {2, 0, Double.NaN, 4}, 4, 1, 1);
        Path x = folder.resolve("x.npy");
        Run run = Run.of("", "batch", a, npy("b.npy", new double[] {1, 1, 1, 1}, 4, 1), "-o", x, "--json");
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.out())
                .contains("\"x\":[[0.5],[null],[null],[0.25]],\"status\":[\"ok\",\"singular\",\"non-finite\",\"ok\"]");
        assertThat(run.err()).contains("1 singular, counted from 1: 2", "1 non-finite, counted from 1: 3");
        assertThat(x)
                .hasSameBinaryContentAs(npy("expected.npy", new double[] {0.5, Double.NaN, Double.NaN, 0.25}, 4, 1));
        Path untouched = folder.resolve("y.npy");
        assertThat(Run.of("", "batch", a, npy("c.npy", new double[3], 3, 1), "-o", untouched)
                        .err())
                .contains("4 matrices", "3 right sides");
        assertThat(Run.of("", "batch", a, npy("d.npy", new double[3], 4, 1), "-o", untouched)
                        .err())
                .contains("truncated", "32", "24");
        assertThat(untouched).doesNotExist();
    }

    @Test
    @Timeout(20)
    void theBarIsDrawnOnATerminalAndTakenAway() throws InterruptedException {
        StringWriter err = new StringWriter();
        Terminal terminal = new Terminal(
                InputStream.nullInputStream(), OutputStream.nullOutputStream(), new PrintWriter(err), true);
        terminal.onProgress("factor", 0.5);
        while (!err.toString().contains("factor [###############---------------] 50%")) {
            Thread.sleep(50);
        }
        terminal.endProgress();
        assertThat(err.toString()).endsWith("  \r");
    }
}
