package io.dyad.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dyad.complex.ComplexMatrix;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import us.hebi.matlab.mat.format.Mat5;

/** Complex numbers in each format that has them. */
class ComplexTest {
    private static final ComplexMatrix EXPECTED = complex("1 3; 0 0", "2 0; -1 2.5");

    private static ComplexMatrix complex(String real, String imaginary) {
        return ComplexMatrix.of(Samples.matrix(real), Samples.matrix(imaginary));
    }

    private static ComplexMatrix read(byte[] bytes) throws IOException {
        return new MatrixReader().readComplex(new ByteArrayInputStream(bytes), "a");
    }

    /** A slash stands for the end of a line. */
    private static byte[] lines(String text) {
        return Samples.utf8(text.replace('/', '\n'));
    }

    private static void assertComplex(byte[] file, ComplexMatrix expected) throws IOException {
        assertThat(read(file)).isEqualTo(expected);
        assertThatThrownBy(() -> Samples.read(file))
                .isInstanceOf(MatrixFormatException.class)
                .hasMessageContaining("readComplex");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1+2i,3/-i,2.5j",
                "V1,V2/1 + 2i,3/0 - i,25e-1i",
                "i,j/1+2i,3/-i,2.5j",
                ",a,b/i,1+2i,3/j,-i,2.5j",
                "1+2i;3/\u2212i;2,5i",
                "1+2i\t3/-1i\t+2.5i",
                " (1.0e+00+2.0e+00j)  (3.0e+00+0.0e+00j)/ (0.0e+00+-1.0e+00j)  (0.0e+00+2.5e+00j)",
                "A =//   1.0000 + 2.0000i   3.0000 + 0.0000i/   0.0000 - 1.0000i   0.0000 + 2.5000i",
                "2\u00D72 Matrix{ComplexF64}:/ 1.0+2.0im  3.0+0.0im/ 0.0-1.0im  0.0+2.5im",
                "array([[1.+2.j , 3.+0.j ],/       [0.-1.j , 0.+2.5j]])",
                "[[1. +2.j  3. +0.j ]/ [0. -1.j  0. +2.5j]]",
                "[1 + 2i 3; -i 2.5i]",
                "[[(1+2j), 3], [-1j, 2.5j]]",
                "{\"backend\":\"vector\",\"x\":[[[1.0,2.0],[3.0,0.0]],[[0.0,-1.0],[0.0,2.5]]]}",
                "%%MatrixMarket matrix array complex general/2 2/1 2/0 -1/3 0/0 2.5",
                "%%MatrixMarket matrix coordinate complex general/2 2 5/1 1 1 1/1 1 0 1/2 1 0 -1/1 2 3 0/2 2 0 2.5"
            })
    void textAsToolsWriteIt(String text) throws IOException {
        assertComplex(lines(text), EXPECTED);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1,i/i,-1     | 1 0; 0 -1 | 0 1; 1 0",
                "i,0/0,i      | 0 0; 0 0  | 1 0; 0 1",
                "i,1/-i,2     | 0 1; 0 2  | 1 0; -1 0",
                "i,2i/1,2     | 0 0; 1 2  | 1 2; 0 0",
                "-i/1         | 0; 1      | -1; 0",
                "1+i/1-j      | 1; 1      | 1; -1",
                "%%MatrixMarket matrix array complex hermitian/2 2/2 0/1 -3/5 0         | 2 1; 1 5  | 0 3; -3 0",
                "%%MatrixMarket matrix array complex symmetric/2 2/2 1/1 -3/5 0         | 2 1; 1 5  | 1 -3; -3 0",
                "%%MatrixMarket matrix coordinate complex skew-symmetric/2 2 1/2 1 1 -3 | 0 -1; 1 0 | 0 3; -3 0"
            })
    void unitsAndSymmetries(String text, String real, String imaginary) throws IOException {
        assertComplex(lines(text), complex(real, imaginary));
    }

    @ParameterizedTest
    @ValueSource(strings = {"i,j/1,2/3,4", "i/1/2", "t,-i/1,2", "i,1/j,2/k,3", "i,1/j,2", "[1 -2; 3 4]", "a;b/1,5;(2)"})
    void aRealFileReadsTheSameEitherWay(String text) throws IOException {
        assertThat(read(lines(text))).isEqualTo(ComplexMatrix.of(Samples.read(lines(text))));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1+2i,3/4,1+2i+3i | line 2, column 2: '1+2i+3i' is not a number",
                "1+2i,3/4,1++2i   | line 2, column 2",
                "1+2i,3/4,1e999i  | outside the range",
                "1+2i,3/4,nan+1j  | line 2, column 2",
                "%%MatrixMarket matrix coordinate complex hermitian/1 1 1/1 1 2 3 | line 3, column 4: '3' is on the diagonal, which is real",
                "%%MatrixMarket matrix coordinate complex general/1 1 1/1 1 2     | a real and an imaginary part",
                "{\"backend\":\"vector\",\"inverse\":[[[1,2],[3,4]]],\"status\":[\"ok\"]} | more than two dimensions"
            })
    void faultsAreNamed(String text, String message) {
        assertThatThrownBy(() -> read(lines(text)))
                .isInstanceOf(MatrixFormatException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aSpaceBeforeASignAlonePartsEntriesWithANote() throws IOException {
        List<String> notes = new ArrayList<>();
        assertThat(new MatrixReader().notes(notes::add).readComplex(new ByteArrayInputStream(lines("[3 -2i]")), "a"))
                .isEqualTo(complex("3 0", "0 -2"));
        assertThat(notes).singleElement().asString().contains("'-2i' on line 1");
    }

    @Test
    void numPysArraysOfBothWidths() throws IOException {
        byte[] wide = Samples.npy(1, "'<c16'", false, "(2, 2)", Samples.doubles(EXPECTED.toRowMajor()));
        assertComplex(wide, EXPECTED);
        assertComplex(Samples.npz("z.npy", wide), EXPECTED);
        ByteBuffer floats = ByteBuffer.allocate(32);
        floats.asFloatBuffer().put(new float[] {1, 2, 0, -1, 3, 0, 0, 2.5f});
        MatrixReader reader = new MatrixReader();
        assertThat(reader.readComplex(
                        new ByteArrayInputStream(Samples.npy(1, "'>c8'", true, "(2, 2)", floats.array())), "a"))
                .isEqualTo(EXPECTED);
        assertThat(reader.epsilon()).isEqualTo(0x1p-23);
        assertComplex(
                Samples.npz(
                        "format.npy", Samples.npy(1, "'|S3'", false, "()", Samples.utf8("coo")),
                        "shape.npy", Samples.npy(1, "'<f8'", false, "(2,)", Samples.doubles(2, 2)),
                        "data.npy", Samples.npy(1, "'<c16'", false, "(4,)", Samples.doubles(EXPECTED.toRowMajor())),
                        "row.npy", Samples.npy(1, "'<f8'", false, "(4,)", Samples.doubles(0, 0, 1, 1)),
                        "col.npy", Samples.npy(1, "'<f8'", false, "(4,)", Samples.doubles(0, 1, 0, 1))),
                EXPECTED);
    }

    @Test
    void matlabsMatrices() throws IOException {
        var z = Mat5.newComplex(2, 2);
        for (int k = 0; k < 4; k++) {
            z.setDouble(k / 2, k % 2, EXPECTED.get(k / 2, k % 2).re());
            z.setImaginaryDouble(k / 2, k % 2, EXPECTED.get(k / 2, k % 2).im());
        }
        assertComplex(MatTest.mat(6, ByteOrder.LITTLE_ENDIAN, "z", z), EXPECTED);
    }

    @Test
    void slicesComeInPairsFromEitherOrder(@TempDir Path folder) throws IOException {
        Path file = Files.write(
                folder.resolve("z.npy"),
                Samples.npy(
                        1,
                        "'<c16'",
                        true,
                        "(2, 2)",
                        Samples.doubles(EXPECTED.transpose().toRowMajor())));
        assertThatThrownBy(() -> NpyReader.open(file)).hasMessageContaining("openComplex");
        double[] row = new double[4];
        try (NpyReader reader = NpyReader.openComplex(file)) {
            reader.read(1, 1, row);
        }
        assertThat(row).containsExactly(0, -1, 0, 2.5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"csv", "tsv", "txt", "mtx", "npy", "csv.gz"})
    void whatIsWrittenReadsBackBitForBit(String extension, @TempDir Path folder) throws IOException {
        Random random = new Random(6);
        double[] edges = {-0.0, -0.0, Double.MIN_VALUE, -Double.MAX_VALUE, 1.234, 1e-5, 0, 1};
        for (int columns : new int[] {1, 4}) {
            double[] parts = random.longs()
                    .mapToDouble(Double::longBitsToDouble)
                    .filter(Double::isFinite)
                    .limit(40)
                    .toArray();
            System.arraycopy(edges, 0, parts, 0, edges.length);
            ComplexMatrix a = ComplexMatrix.columnMajor(20 / columns, columns, parts);
            Path file = folder.resolve("z." + extension);
            MatrixWriter.write(a, file);
            List<String> notes = new ArrayList<>();
            assertThat(new MatrixReader().notes(notes::add).readComplex(file)).isEqualTo(a);
            assertThat(notes).isEmpty();
        }
    }
}
