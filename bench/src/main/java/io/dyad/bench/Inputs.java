package io.dyad.bench;

import io.dyad.Matrix;
import io.dyad.io.MatrixWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;

/** Seeded inputs: entries uniform in (−1, 1), the same for every contender. */
final class Inputs {
    private Inputs() {}

    static double[] matrices(Case c) {
        return random(
                1, c.count() * c.n() * (c.job().startsWith("lu") || c.job().equals("fit") ? c.other() : c.n()));
    }

    static double[] sides(Case c) {
        return random(2, c.count() * c.n() * (c.job().equals("solve") || c.job().equals("careful") ? c.other() : 1));
    }

    static double[] random(long seed, int length) {
        return new SplittableRandom(seed).doubles(length, -1, 1).toArray();
    }

    /** A CSV file with all 17 digits, which lasts as long as this JVM. */
    static Path file(int rows, int columns) {
        try {
            Path file = Files.createTempFile("dyad-bench", ".csv");
            file.toFile().deleteOnExit();
            MatrixWriter.write(Matrix.rowMajor(rows, columns, random(1, rows * columns)), file);
            return file;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
