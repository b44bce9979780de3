package io.dyad.bench;

import io.dyad.Dyad;
import io.dyad.Matrix;
import io.dyad.io.MatrixReader;
import io.dyad.io.MatrixWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The same inputs for every contender: seeded entries, uniform in (−1, 1), unless the user has given a matrix. */
final class Inputs {
    private static final String OWN = "bench.matrix";

    private Inputs() {}

    /** The flag that gives a fork this matrix in place of random ones. */
    static String flagFor(Matrix a) {
        return "-D" + OWN + "=" + saved(a, ".npy");
    }

    private static Optional<Matrix> own() {
        String file = System.getProperty(OWN);
        try {
            return file == null ? Optional.empty() : Optional.of(new MatrixReader().read(Path.of(file)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Row after row. */
    static double[] matrices(Case c) {
        if (c.isCells()) {
            return Cells.matrices(c);
        }
        return own().or(() -> system(c)).map(Matrix::toRowMajor).orElseGet(() -> randomMatrices(c));
    }

    /** Column after column. The random entries of a kernel's case serve in either order. */
    static double[] byColumns(Case c) {
        if (c.isCells()) {
            int n = c.n();
            double[] a = Cells.matrices(c);
            return IntStream.range(0, a.length)
                    .mapToDouble(k -> a[k - k % (n * n) + k % n * n + k / n % n])
                    .toArray();
        }
        return own().or(() -> system(c)).map(a -> a.transpose().toRowMajor()).orElseGet(() -> randomMatrices(c));
    }

    /** A random matrix; with units for its rows and columns; or times another, with columns that fall by three decades. */
    private static Optional<Matrix> system(Case c) {
        if (c.isStructured()) {
            return Optional.of(Structured.matrix(c));
        }
        if (c.isRank()) {
            return Optional.of(Ranks.matrix(c));
        }
        if (c.isFit()) {
            return Optional.of(Designs.matrix(c));
        }
        if (!c.isSystem()) {
            return Optional.empty();
        }
        int n = c.n();
        double[] a = randomMatrices(c);
        if (c.job().equals("units")) {
            double[] units = units(2 * n);
            Arrays.setAll(a, k -> a[k] * units[k / n] * units[n + k % n]);
        }
        if (!c.job().equals("graded")) {
            return Optional.of(Matrix.rowMajor(n, n, a));
        }
        Arrays.setAll(a, k -> a[k] * Math.pow(1e-3, (double) (k % n) / n));
        try (Dyad dyad = Dyad.builder().backend("vector").build()) {
            return Optional.of(dyad.multiply(Matrix.rowMajor(n, n, a), Matrix.rowMajor(n, n, random(3, n * n))));
        }
    }

    /** They span six decades. */
    static double[] units(int count) {
        return Arrays.stream(random(3, count)).map(u -> Math.pow(1e3, u)).toArray();
    }

    private static double[] randomMatrices(Case c) {
        return random(1, c.count() * c.n() * (c.job().startsWith("lu") ? c.other() : c.n()));
    }

    static double[] sides(Case c) {
        return random(
                2, c.count() * c.n() * (c.job().equals("solve") || c.job().equals("careful") ? c.other() : c.solves()));
    }

    static double[] random(long seed, int length) {
        return new SplittableRandom(seed).doubles(length, -1, 1).toArray();
    }

    /** A CSV file with all 17 digits, which lasts as long as this JVM. */
    static Path file(int rows, int columns) {
        return saved(Matrix.rowMajor(rows, columns, random(1, rows * columns)), ".csv");
    }

    private static Path saved(Matrix a, String extension) {
        try {
            Path file = Files.createTempFile("dyad-bench", extension);
            file.toFile().deleteOnExit();
            MatrixWriter.write(a, file);
            return file;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
