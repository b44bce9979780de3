package io.dyad.io;

import static io.dyad.io.Samples.EXPECTED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Sinks;

class MatTest {
    private static Array expected() {
        var a = Mat5.newMatrix(2, 2);
        for (int k = 0; k < 4; k++) {
            a.setDouble(k / 2, k % 2, EXPECTED.get(k / 2, k % 2));
        }
        return a;
    }

    /** From names and arrays in turn. Level 0 is not compressed. */
    static byte[] mat(int level, ByteOrder order, Object... arrays) throws IOException {
        var file = Mat5.newMatFile();
        for (int k = 0; k < arrays.length; k += 2) {
            file.addArray((String) arrays[k], (Array) arrays[k + 1]);
        }
        ByteBuffer bytes = ByteBuffer.allocate(1 << 16).order(order);
        Mat5.newWriter(Sinks.wrap(bytes)).setDeflateLevel(level).writeMat(file);
        return Arrays.copyOf(bytes.array(), bytes.position());
    }

    static byte[] sample(int level) throws IOException {
        return mat(level, ByteOrder.LITTLE_ENDIAN, "unit", Mat5.newString("m"), "A", expected());
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 6})
    void oneMatrixNeedsNoName(int level) throws IOException {
        assertThat(Samples.read(sample(level))).isEqualTo(EXPECTED);
        assertThat(Samples.read(mat(level, ByteOrder.BIG_ENDIAN, "A", expected())))
                .isEqualTo(EXPECTED);
    }

    @Test
    void severalAreListedAndPicked() throws IOException {
        byte[] file = mat(
                6,
                ByteOrder.LITTLE_ENDIAN,
                "n",
                Mat5.newScalar(7),
                "A",
                expected(),
                "z",
                Mat5.newComplex(1, 1),
                "t",
                Mat5.newMatrix(new int[] {1, 1, 2}));
        assertThatThrownBy(() -> Samples.read(file)).hasMessageContainingAll("n (1x1), A (2x2)", "a@n");
        assertThat(new MatrixReader().variable("A").read(new ByteArrayInputStream(file), "a"))
                .isEqualTo(EXPECTED);
        assertThatThrownBy(() -> new MatrixReader().variable("z").read(new ByteArrayInputStream(file), "a"))
                .hasMessageContaining("'z' is complex");
        assertThatThrownBy(() -> new MatrixReader().variable("t").read(new ByteArrayInputStream(file), "a"))
                .hasMessageContaining("shape 1x1x2");
    }

    @Test
    void wideIntegersStayExact() throws IOException {
        var wide = Mat5.newMatrix(1, 1, MatlabType.UInt64);
        wide.setLong(0, -1);
        byte[] file = mat(0, ByteOrder.LITTLE_ENDIAN, "u", wide);
        assertThat(new MatrixReader()
                        .readExact(new ByteArrayInputStream(file), "a")
                        .numerator(0, 0))
                .hasToString("18446744073709551615");
    }

    /** A 2×3 matrix with the values 1.5 and −4. The library writes no sparse matrices. */
    private static byte[] sparse(int firstRow, int secondRow, int inFirstColumn) throws IOException {
        ByteBuffer file =
                ByteBuffer.allocate(256).order(ByteOrder.LITTLE_ENDIAN).put(sample(0), 0, 128);
        int[] flags = {6, 8, 5, 2};
        int[] sizes = {5, 8, 2, 3};
        int[] name = {1 | (1 << 16), 'S'};
        int[] rows = {5, 8, firstRow, secondRow};
        int[] columnStarts = {5, 16, 0, inFirstColumn, inFirstColumn, 2};
        file.putInt(14).putInt(104);
        Stream.of(flags, sizes, name, rows, columnStarts, new int[] {9, 16})
                .flatMapToInt(Arrays::stream)
                .forEach(file::putInt);
        file.putDouble(1.5).putDouble(-4);
        return Arrays.copyOf(file.array(), file.position());
    }

    @Test
    void sparseMatricesAreFilledInWhateverTheOrderOfTheirRows() throws IOException {
        assertThat(Samples.read(sparse(1, 0, 1))).isEqualTo(Samples.matrix("0 0 -4; 1.5 0 0"));
        assertThat(Samples.read(sparse(1, 0, 2))).isEqualTo(Samples.matrix("-4 0 0; 1.5 0 0"));
        assertThat(Samples.read(sparse(1, 1, 2))).isEqualTo(Samples.matrix("0 0 0; -2.5 0 0"));
        assertThatThrownBy(() -> Samples.read(sparse(2, 0, 1))).hasMessageContaining("damaged");
    }

    @Test
    void singlePrecisionIsReported() throws IOException {
        MatrixReader reader = new MatrixReader();
        byte[] single = mat(0, ByteOrder.LITTLE_ENDIAN, "s", Mat5.newMatrix(1, 1, MatlabType.Single));
        reader.read(new ByteArrayInputStream(single), "a");
        assertThat(reader.epsilon()).isEqualTo(0x1p-23);
        reader.read(new ByteArrayInputStream(sample(0)), "a");
        assertThat(reader.epsilon()).isEqualTo(0x1p-52);
    }

    @Test
    void damageIsNoticed() throws IOException {
        byte[] file = sample(6);
        assertThatThrownBy(() -> Samples.read(Arrays.copyOf(file, file.length - 9)))
                .hasMessageContaining("truncated");
        file[file.length - 1] ^= 1;
        assertThatThrownBy(() -> Samples.read(file)).hasMessageContaining("damaged");
        assertThatThrownBy(() -> Samples.read(mat(0, ByteOrder.LITTLE_ENDIAN, "x", Mat5.newScalar(Double.NaN))))
                .hasMessageContaining("row 1, column 1 is NaN");
    }

    @Test
    void otherVersionsAreToldHowToSave() {
        assertThatThrownBy(() -> Samples.read(Samples.utf8("MATLAB 7.3 MAT-file, Platform: GLNXA64")))
                .hasMessageContainingAll("7.3", "'-v7'");
        byte[] four = ByteBuffer.allocate(30)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(0)
                .putInt(1)
                .putInt(1)
                .putInt(0)
                .putInt(2)
                .put((byte) 'A')
                .array();
        assertThatThrownBy(() -> new MatrixReader().read(new ByteArrayInputStream(four), "a.mat"))
                .hasMessageContainingAll("version 4", "'-v7'");
    }
}
