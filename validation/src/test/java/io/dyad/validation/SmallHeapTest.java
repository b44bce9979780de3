package io.dyad.validation;

import static org.assertj.core.api.Assertions.assertThat;

import io.dyad.Dyad;
import io.dyad.Matrix;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Solves and fits of a long matrix, in a JVM whose heap holds it and three times as much again. */
@EnabledIfSystemProperty(
        named = "dyad.long",
        matches = "true",
        disabledReason = "takes large matrices, and runs with -Plong")
final class SmallHeapTest {
    private static final int LONG = 200_000;
    private static final int SHORT = 40;

    /** For the JVM's own objects and the working memory. */
    private static final int SPARE_MEGABYTES = 24;

    @ParameterizedTest
    @ValueSource(strings = {"random", "units", "dummies", "collinear"})
    void longSolvesAndFitsTakeThreeTimesTheirMatrix(String kind) throws Exception {
        Process java = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx" + (((4L * Double.BYTES * LONG * SHORT) >> 20) + SPARE_MEGABYTES) + "m",
                        // This collector leaves no gaps between large arrays.
                        "-XX:+UseSerialGC",
                        "-Xmn8m",
                        "-cp",
                        System.getProperty("java.class.path"),
                        SmallHeapTest.class.getName(),
                        kind)
                .redirectErrorStream(true)
                .start();
        String output = new String(java.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        int rank = kind.equals("dummies") ? SHORT - 1 : SHORT;
        assertThat(output).isEqualTo((rank + " ").repeat(5));
    }

    public static void main(String[] arguments) {
        Random random = new Random(68);
        double[] entries = new double[LONG * SHORT];
        Arrays.setAll(entries, k -> switch (arguments[0]) {
            case "units" -> random.nextDouble() * Math.pow(10, k % SHORT % 7 + k / SHORT % 3);
            case "dummies" ->
                k % SHORT > 5 ? random.nextDouble() : k % SHORT == 0 || k % SHORT == 1 + k / SHORT % 5 ? 1 : 0;
            case "collinear" -> k % SHORT == 1 ? entries[k - 1] + 1e-8 * random.nextDouble() : random.nextDouble();
            default -> random.nextDouble();
        });
        Matrix tall = Matrix.rowMajor(LONG, SHORT, entries);
        try (Dyad dyad = Dyad.builder().backend("scalar").threads(1).build()) {
            for (Matrix a : new Matrix[] {tall, tall.transpose()}) {
                Matrix b = Matrices.random(random, a.rows(), 1);
                System.out.print(dyad.solve(a, b).rank() + " ");
                System.out.print(dyad.leastSquares(a, b).rank() + " ");
            }
            double[] weights = random.doubles(LONG, 1, 100).toArray();
            System.out.print(dyad.weightedLeastSquares(tall, Matrices.random(random, LONG, 1), weights)
                            .rank() + " ");
        }
    }
}
