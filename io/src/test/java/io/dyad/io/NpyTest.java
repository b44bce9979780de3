package io.dyad.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dyad.Matrix;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HexFormat;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NpyTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "<f2, 00c1, -2.5",
        ">f2, 0001, 0x1p-24",
        "<f4, 0000c03f, 1.5",
        ">f8, 3ff8000000000000, 1.5",
        "|i1, fe, -2",
        "|u1, fe, 254",
        "|b1, 01, 1",
        ">i2, fffe, -2",
        "<u2, feff, 65534",
        "<i4, feffffff, -2",
        ">u4, fffffffe, 4294967294",
        "<i8, feffffffffffffff, -2",
        "<u8, 0000000000000080, 0x1p63"
    })
    void everyTypeInEveryVersion(String type, String hex, String value) throws IOException {
        for (int version = 1; version <= 3; version++) {
            byte[] file = Samples.npy(
                    version, "'" + type + "'", false, "(1,)", HexFormat.of().parseHex(hex));
            assertThat(Samples.read(file)).isEqualTo(Matrix.column(Double.parseDouble(value)));
        }
    }

    @Test
    void bothOrdersRoundedAndExact() throws IOException {
        byte[] fortran = Samples.npy(1, "'<f8'", true, "(2, 3)", Samples.doubles(1, 4, 2, 5, 0.1, 6));
        assertThat(Samples.read(fortran).toRowMajor()).containsExactly(1, 2, 0.1, 4, 5, 6);
        FractionTable exact = new MatrixReader().readExact(new ByteArrayInputStream(fortran), "a");
        assertThat(exact.numerator(0, 2).shiftLeft(55).divide(exact.denominator(0, 2)))
                .isEqualTo(3602879701896397L);
    }

    @Test
    void refusals() {
        Map<String, byte[]> files = Map.of(
                "objects", Samples.npy(1, "'|O'", false, "(1,)", new byte[8]),
                "complex", Samples.npy(1, "'<c16'", false, "(1,)", new byte[16]),
                "records", Samples.npy(1, "[('a', '<f8')]", false, "(1,)", new byte[8]),
                "needs 32 bytes of data, but there are 24", Samples.npy(1, "'<f8'", false, "(2, 2)", new byte[24]),
                "too long", Samples.npy(1, "'<f8'", false, "(2,)", new byte[24]),
                "past the limit", Samples.npy(1, "'<f8'", false, "(4294967296, 4294967296)", new byte[0]),
                "dyad batch", Samples.npy(1, "'<f8'", false, "(1, 1, 1)", new byte[8]),
                "row 1, column 2 is NaN",
                        Samples.npy(1, "'<f8'", true, "(2, 2)", Samples.doubles(0, 0, Double.NaN, 0)));
        files.forEach((cause, file) -> assertThatThrownBy(() -> Samples.read(file))
                .isInstanceOf(MatrixFormatException.class)
                .hasMessageContaining(cause));
    }

    @Test
    void slicesOfAFortranOrderedBatch() throws IOException {
        double[] data = IntStream.range(0, 24)
                .mapToDouble(k -> 100 * (k % 4) + 10 * (k / 4 % 2) + Math.floorDiv(k, 8))
                .toArray();
        try (NpyReader reader = NpyReader.open(Files.write(
                folder.resolve("a.npy"), Samples.npy(1, "'<f8'", true, "(4, 2, 3)", Samples.doubles(data))))) {
            double[] slices = new double[12];
            reader.read(1, 2, slices);
            assertThat(slices).containsExactly(100, 101, 102, 110, 111, 112, 200, 201, 202, 210, 211, 212);
            reader.read(2, 3, 4, slices);
            assertThat(slices).containsExactly(110, 111, 112, 200, 201, 202, 210, 211, 212, 300, 301, 302);
            double[] whole = new double[24];
            reader.read(0, 0, 1, whole);
            assertThat(whole).startsWith(0, 1, 2, 10).endsWith(302, 310, 311, 312);
        }
    }

    @Test
    void slicesPastTwoToTheThirtyFirstEntry() throws IOException {
        byte[] header = Samples.npy(1, "'|u1'", false, "(600000000, 2, 2)", new byte[0]);
        Path file = folder.resolve("sparse.npy");
        try (FileChannel channel = FileChannel.open(
                file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE, StandardOpenOption.SPARSE)) {
            channel.write(ByteBuffer.wrap(header));
            channel.write(ByteBuffer.wrap(new byte[] {1, 2, 3, 4}), header.length + 2_399_999_996L);
        }
        try (NpyReader reader = NpyReader.open(file)) {
            double[] last = new double[4];
            reader.read(599_999_999, 1, last);
            assertThat(last).containsExactly(1, 2, 3, 4);
        }
    }

    @Test
    void aShapeThatWouldOverflowIsRefusedWithBothFigures() throws IOException {
        Path file = Files.write(
                folder.resolve("a.npy"), Samples.npy(1, "'<f8'", false, "(576460752303423488, 2, 2)", new byte[0]));
        assertThatThrownBy(() -> NpyReader.open(file))
                .hasMessageContaining("needs 18446744073709551616 bytes of data, but there are 0");
    }
}
