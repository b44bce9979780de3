package io.dyad.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Seeded mutations of good files. Every outcome is a finite matrix or a clean error. */
@Timeout(120)
class FuzzTest {
    private static final byte[] TELLING = Samples.utf8("0123456789,;. \t\n\r\"'[]{}()-+/eEdD#%x\0");

    @Test
    void everyMutationGivesAMatrixOrACleanError() throws IOException {
        List<byte[]> seeds = new ArrayList<>(
                TextTest.sameMatrix().stream().map(Samples::utf8).toList());
        seeds.add(Samples.npy(1, "'<f8'", false, "(2, 2)", Samples.doubles(1, 2, 3, 4)));
        seeds.add(Samples.npy(2, "'>i2'", true, "(2,)", new byte[4]));
        seeds.add(Samples.gzip(seeds.get(0)));
        seeds.add("\uFEFF1.5\t2\n".getBytes(StandardCharsets.UTF_16LE));
        seeds.add(Samples.npz("A.npy", seeds.get(seeds.size() - 4)));
        seeds.add(MatTest.sample(0));
        seeds.add(MatTest.sample(6));
        Random random = new Random(Long.getLong("dyad.fuzz.seed", 3));
        int trials = Integer.getInteger("dyad.fuzz.trials", Boolean.getBoolean("dyad.long") ? 20_000 : 2000);
        int matrices = 0;
        for (int trial = 0; trial < trials; trial++) {
            byte[] file = seeds.get(trial % seeds.size());
            for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
                file = mutate(random, file);
            }
            try {
                assertThat(
                                trial % 5 == 0
                                        ? new MatrixReader()
                                                .readExact(new ByteArrayInputStream(file), "a")
                                                .rows()
                                        : Samples.read(file).normMax())
                        .isFinite();
                matrices++;
            } catch (MatrixFormatException clean) {
                assertThat(clean.getMessage()).matches("a(@\\P{Cc}*)?(, line \\d+)?(, column \\d+)?: \\P{Cc}+");
            } catch (RuntimeException crash) {
                throw new AssertionError("on " + Arrays.toString(file), crash);
            }
        }
        assertThat(matrices).isBetween(trials / 20, trials / 2);
    }

    private static byte[] mutate(Random random, byte[] file) {
        int from = random.nextInt(file.length + 1);
        int to = random.nextInt(10) == 0 ? file.length : Math.min(file.length, from + random.nextInt(3));
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(file, 0, from);
        switch (random.nextInt(4)) {
            case 0 -> out.write(random.nextInt(256));
            case 1 -> out.write(file, from / 2, from - from / 2);
            case 2 -> out.write(TELLING[random.nextInt(TELLING.length)]);
            default -> {}
        }
        out.write(file, to, file.length - to);
        return out.toByteArray();
    }
}
