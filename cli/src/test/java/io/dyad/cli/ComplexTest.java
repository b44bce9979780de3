package io.dyad.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.dyad.io.NpyReader;
import io.dyad.io.NpyWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands on complex data. */
class ComplexTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "[2i 0 2; 0 1 1+i] | solve - --augmented --json | \"x\":[[[0.0,-1.0]],[[1.0,1.0]]]",
                "[2i 0 2; 0 1 1+i] | solve - --augmented        | x1 = -i",
                "[2 1+i 2i]        | solve - --augmented        | x1 = i + (-0.5-0.5i) x2",
                "[i 1; i 3]        | lstsq - --augmented --json | \"x\":[[[0.0,-2.0]]]",
                "[i 1; i 3]        | lstsq - --augmented        | x1 = -2i, standard error 1",
                "[1 2; 2i 0]       | lu - --json                | \"lower\":[[[1.0,0.0],[0.0,0.0]],[[0.0,-0.5],[1.0,0.0]]]",
                "[1 2; 2i 0]       | det - --json               | \"sign\":[0.0,-1.0]",
                "[1+i 0; 0 2]      | det -                      | determinant: 2+2i",
                "[1e200i 0; 0 1e200] | det -                    | e400 times the phase i",
                "[2i]              | inverse - -o -             | 0.0-0.5j",
                "[1 i; i -1]       | rank - --json              | \"rank\":1,\"ambiguous\":false",
                "[2 i; 2i -1]      | nullspace - --json         | \"basis\":[[[0.0,-0.5],[1.0,0.0]]]",
                "[1 2.5i]          | convert - --json           | \"matrix\":[[[1.0,0.0],[0.0,2.5]]]"
            })
    void eachCommandAnswers(String input, String line, String expected) {
        Run run = Run.line(input, line);
        assertThat(run.out()).contains(expected);
        assertThat(run.status()).isZero();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "cholesky -",
                "pinv -",
                "rref -",
                "dyads -",
                "minor -",
                "inertia -",
                "minpoly -",
                "jordan -",
                "hurwitz -",
                "det - --exact",
                "rank - --mod 7",
                "rank - --max-rank 1",
                "lu - --pivoting rook",
                "lstsq - --response 2 --columns 1"
            })
    void theOthersSayThatTheyTakeNone(String line) {
        Run run = Run.line("2,1+i\n1-i,3\n", line);
        assertThat(run.err()).contains("takes no complex numbers").doesNotContain("MatrixReader");
        assertThat(run.status()).isEqualTo(2);
    }

    @Test
    void aRealOperandGoesBesideAComplexOne() throws IOException {
        Path real = Files.writeString(folder.resolve("a.csv"), "i\n2\n");
        assertThat(Run.of("4i", "solve", real, "-", "--json").out()).contains("\"x\":[[[0.0,2.0]]]");
        Run run = Run.of("4i", "solve", "-", real, "--json");
        assertThat(run.out()).contains("\"x\":[[[0.0,-0.5]]]");
        assertThat(run.err()).containsOnlyOnce("taken for a header");
    }

    @Test
    void outputFeedsTheNextCommand() {
        for (String form : new String[] {"--json", "-o -"}) {
            assertThat(Run.line(Run.line("[2i 0; 1 1]", "inverse - " + form).out(), "det - --json")
                            .out())
                    .contains("\"value\":[0.0,-0.5]");
        }
    }

    @Test
    void theFaultThatIsToldIsTheFilesOwn() {
        assertThat(Run.line("1,2i\n3,4x\n", "det -").err()).contains("line 2, column 2: '4x' is not a number");
        assertThat(Run.line("[1 i; i -1]", "inverse -").err()).contains("singular: its rank is 1");
    }

    @Test
    void stacksHaveAStatusForEachMember() throws IOException {
        Path a = folder.resolve("a.npy");
        Path b = folder.resolve("b.npy");
        try (OutputStream matrices = Files.newOutputStream(a);
                OutputStream side = Files.newOutputStream(b)) {
            NpyWriter.complex(matrices, 3, 1, 1).write(new double[] {0, 2, 0, 0, 1, Double.NaN}, 6);
            new NpyWriter(side, 1).write(new double[] {4}, 1);
        }
        Run run = Run.of("", "batch", a, b, "--json", "-o", folder.resolve("x.npy"));
        assertThat(run.out())
                .contains(
                        "\"x\":[[[0.0,-2.0]],[[null,null]],[[null,null]]],\"status\":[\"ok\",\"singular\",\"non-finite\"]");
        assertThat(run.status()).isEqualTo(1);
        try (NpyReader x = NpyReader.openComplex(folder.resolve("x.npy"))) {
            double[] first = new double[2];
            x.read(0, 1, first);
            assertThat(first).containsExactly(0, -2);
            assertThat(x.shape()).containsExactly(3, 1);
        }
        assertThat(Run.of("", "det", a, "--json").out())
                .contains("\"value\":[[0.0,2.0],[0.0,0.0],[null,null]]", "\"ok\",\"singular\"");
        assertThat(Run.of("", "inverse", a).out()).contains("1: -0.5i", "2: singular");
        assertThat(Run.of("", "rank", a, "--json").out()).contains("\"rank\":[1,0,null]");
    }
}
