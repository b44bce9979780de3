package io.dyad.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the command says of an answer that could mislead. */
class WarningTest {
    @TempDir
    Path folder;

    @Test
    void aDeterminantSaysHowManyDigitsHold() {
        Run sound = Run.line("[4 1 2; 1 5 3; 2 3 7]", "det -");
        assertThat(sound.out()).contains("14 digits hold");
        assertThat(sound.err()).isEmpty();
        Run noise = Run.line("[3 3 7; 5 5 2; 9 9 4]", "det - --json");
        assertThat(noise.out()).contains("\"forwardError\":null");
        assertThat(noise.err()).contains("no digit", "--exact");
    }

    private static Run polynomialFit(int degree) {
        String table = IntStream.rangeClosed(1, 30)
                .mapToObj(t -> IntStream.rangeClosed(0, degree)
                                .mapToObj(power -> Math.pow(t, power) + " ")
                                .collect(Collectors.joining())
                        + Math.log(t))
                .collect(Collectors.joining("\n"));
        return Run.line(table, "lstsq - --augmented --json");
    }

    @Test
    void anIllConditionedFitSaysWhatTheDataCanCost() {
        assertThat(polynomialFit(10).err()).contains("ill-conditioned", "digits");
        Run parabola = polynomialFit(2);
        assertThat(parabola.err()).isEmpty();
        assertThat(parabola.out()).contains("\"rcond\":0.0");
    }

    @Test
    void aRankThatUnitsChangeNamesTheFlag() {
        String times = "[1 1.7e9; 1 1700000060; 1 1700000120]";
        assertThat(Run.line(times, "rank -").err()).contains("the rank is 2", "--equilibrate");
        assertThat(Run.line(times, "rank - --equilibrate").err()).isEmpty();
        assertThat(Run.line("[1 2; 2e9 4e9]", "rank -").err()).isEmpty();
    }

    private Path floats(String name, String shape, float... values) throws IOException {
        String header = "{'descr': '<f4', 'fortran_order': False, 'shape': " + shape + "}\n";
        ByteBuffer bytes = ByteBuffer.allocate(10 + header.length() + 4 * values.length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put("\u0093NUMPY\1\0".getBytes(StandardCharsets.ISO_8859_1))
                .putShort((short) header.length())
                .put(header.getBytes(StandardCharsets.ISO_8859_1));
        bytes.asFloatBuffer().put(values);
        return Files.write(folder.resolve(name), bytes.array());
    }

    @Test
    void aSinglePrecisionFileIsToldAToleranceThatFindsItsRank() throws IOException {
        Path a = floats("a.npy", "(2, 2)", 0.1f, 0.7f, 0.3f, 2.1f);
        Run trap = Run.of("", "rank", a);
        assertThat(trap.out()).contains("rank: 2");
        assertThat(trap.err()).contains("single precision", "--rtol 2.4e-7");
        Run advised = Run.of("", "rank", a, "--rtol", "2.4e-7");
        assertThat(advised.out()).contains("rank: 1");
        assertThat(advised.err()).isEmpty();
        assertThat(Run.of("", "det", a).err()).isEmpty();
        assertThat(Run.of("", "batch", floats("as.npy", "(1, 1, 1)", 2), floats("bs.npy", "(1, 1)", 1))
                        .err())
                .contains("as.npy is in single precision");
    }

    @Test
    void aHugeMatrixWithNoEntriesTakesNoMemory() {
        String file = "%%MatrixMarket matrix coordinate real general\n2000000000 0 0\n";
        assertThat(Run.line(file, "rank -").out()).contains("rank: 0");
        assertThat(Run.line(file, "rank - --exact").out()).contains("rank: 0");
    }
}
