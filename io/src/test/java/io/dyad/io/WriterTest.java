package io.dyad.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dyad.Matrix;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WriterTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"a.csv", "a.TSV", "a.txt", "a.mtx", "a.npy", "a.mtx.gz", "a.csv.gz"})
    void doublesSurviveBitForBitInAnyLocale(String name) throws IOException {
        double[] values = DoubleStream.concat(
                        DoubleStream.of(1.234, -0.0, Double.MIN_VALUE, Double.MAX_VALUE),
                        new Random(2)
                                .longs()
                                .mapToDouble(Double::longBitsToDouble)
                                .filter(Double::isFinite))
                .limit(600)
                .toArray();
        Locale before = Locale.getDefault();
        Locale.setDefault(Locale.GERMANY);
        try {
            for (Matrix a : List.of(
                    Matrix.columnMajor(20, 30, values),
                    Matrix.column(values),
                    Matrix.column(1.234, 5.678).transpose())) {
                MatrixWriter.write(a, folder.resolve(name));
                assertThat(new MatrixReader().read(folder.resolve(name))).isEqualTo(a);
            }
        } finally {
            Locale.setDefault(before);
        }
    }

    @Test
    void aFailedOrInterruptedWriteLeavesTheOldFile() throws IOException {
        Path file = Files.writeString(folder.resolve("a.csv"), "old");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> MatrixWriter.write(Matrix.column(1, Double.NaN), file))
                .withMessageContaining("row 1");
        Thread.currentThread().interrupt();
        assertThatThrownBy(() -> MatrixWriter.write(Matrix.identity(3), file)).isInstanceOf(IOException.class);
        assertThat(Thread.interrupted()).isTrue();
        assertThat(file).hasContent("old");
        assertThat(folder.toFile().list()).containsExactly("a.csv");
    }

    @Test
    void fractionsGoOnlyWhereTheyFit() throws IOException {
        FractionTable table = FractionTable.rowMajor(
                1, 2, List.of(BigInteger.valueOf(-7), BigInteger.TEN), List.of(BigInteger.TWO, BigInteger.ONE));
        MatrixWriter.write(table, folder.resolve("a.csv"));
        assertThat(folder.resolve("a.csv")).hasContent("-7/2,10");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> MatrixWriter.write(table, folder.resolve("a.mtx")))
                .withMessageContaining(".csv");
    }
}
