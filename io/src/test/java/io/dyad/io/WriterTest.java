package io.dyad.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dyad.Matrix;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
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
    void aDanglingLinkIsWrittenThrough() throws IOException {
        Files.createDirectory(folder.resolve("results"));
        Files.createSymbolicLink(folder.resolve("results/latest.csv"), Path.of("run.csv"));
        Path link = Files.createSymbolicLink(folder.resolve("a.csv"), Path.of("results/latest.csv"));
        MatrixWriter.write(Matrix.column(2), link);
        assertThat(link).isSymbolicLink();
        assertThat(folder.resolve("results/run.csv")).hasContent("2.0");
        Path loop = Files.createSymbolicLink(folder.resolve("loop.csv"), Path.of("loop.csv"));
        assertThatThrownBy(() -> MatrixWriter.write(Matrix.column(2), loop)).hasMessageContaining("a loop");
    }

    /** A test can neither fill a disk nor count on being denied, so these are the exceptions as the JDK makes them. */
    @Test
    void aFullDiskAndAReadOnlyFolderAreNamed() {
        Path file = Path.of("a.csv");
        assertThat(OutputFile.explained(file, new IOException("No space left on device")))
                .hasMessage("a.csv: the disk is full");
        for (IOException denied : List.of(
                new AccessDeniedException(".part"), new FileSystemException(".part", null, "Read-only file system"))) {
            assertThat(OutputFile.explained(file, denied)).hasMessage("a.csv: its folder is read-only");
        }
    }

    @Test
    void aMatrixWithNoEntriesKeepsAnyShape() throws IOException {
        for (String name : List.of("a.mtx", "a.npy")) {
            MatrixWriter.write(Matrix.rowMajor(0, 2_000_000_000, new double[0]), folder.resolve(name));
            assertThat(new MatrixReader().read(folder.resolve(name)).columns()).isEqualTo(2_000_000_000);
        }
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
