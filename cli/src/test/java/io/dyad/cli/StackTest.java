package io.dyad.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.dyad.io.NpyWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Stacks as NumPy has them. */
class StackTest {
    /** Four matrices in a 2×2 grid: two diagonal ones, a singular one, and one that is not finite. */
    private static final double[] GRID = {2, 0, 0, 4, 0, 1, 8, 0, 1, 2, 2, 4, Double.NaN, 0, 0, 1};

    @TempDir
    Path folder;

    private Path npy(String name, double[] values, long... shape) throws IOException {
        try (OutputStream out = Files.newOutputStream(folder.resolve(name))) {
            new NpyWriter(out, shape).write(values, values.length);
        }
        return folder.resolve(name);
    }

    private String solved(Path a, double[] b, long... shape) throws IOException {
        return Run.of("", "batch", a, npy("b.npy", b, shape), "--json").out();
    }

    @Test
    void sidesBroadcast() throws IOException {
        Path a = npy("a.npy", new double[] {1, 2, 4, 8, 16, 32}, 2, 3, 1, 1);
        assertThat(solved(a, new double[] {32}, 1))
                .contains("\"x\":[[[32.0],[16.0],[8.0]],[[4.0],[2.0],[1.0]]]")
                .contains("\"status\":[[\"ok\",\"ok\",\"ok\"],[\"ok\",\"ok\",\"ok\"]]");
        assertThat(solved(a, new double[] {8, 64}, 2, 1, 1)).contains("[[[8.0],[4.0],[2.0]],[[8.0],[4.0],[2.0]]]");
        assertThat(solved(a, new double[] {8, 16, 32}, 1, 3, 1, 1))
                .contains("[[[[8.0]],[[8.0]],[[8.0]]],[[[1.0]],[[1.0]],[[1.0]]]]");
        assertThat(solved(a, new double[] {32, 64}, 1, 2)).contains("\"x\":[[[[32.0,64.0]],[[16.0,32.0]],");
    }

    @Test
    void matricesBroadcastToo() throws IOException {
        Path one = npy("a.npy", new double[] {2, 0, 0, 4}, 2, 2);
        assertThat(solved(one, new double[] {2, 8}, 2)).contains("\"x\":[1.0,2.0],\"status\":\"ok\"");
        assertThat(solved(one, new double[] {2, 8, 4, 4}, 2, 2, 1)).contains("\"x\":[[[1.0],[2.0]],[[2.0],[1.0]]]");
        assertThat(solved(npy("a.npy", new double[0], 2, 0, 2, 2), new double[] {1, 1}, 2))
                .contains("\"x\":[[],[]],\"status\":[[],[]]");
    }

    @Test
    void shapesThatDoNotBroadcastAreNamed() throws IOException {
        Path a = npy("a.npy", new double[24], 2, 3, 2, 2);
        Run run = Run.of("", "batch", a, npy("b.npy", new double[6], 3, 2, 1));
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("2 x 3 matrices", "3 x 2 right sides", "[3, 2, 1]", "holds vectors");
        assertThat(Run.of("", "batch", a, npy("b.npy", new double[3], 3)).err()).contains("2 rows", "have 3");
        assertThat(Run.of("", "det", npy("c.npy", new double[6], 1, 3, 2)).err())
                .contains("[1, 3, 2]", "n x n");
        assertThat(Run.of("", "det", a, "--exact").err()).contains("take one matrix");
        assertThat(Run.of("", "rank", a, "--plot", folder.resolve("p.svg")).err())
                .contains("--plot takes one matrix");
        assertThat(Run.of("", "lu", a).err()).contains("at most two dimensions");
    }

    @Test
    void eachMemberHasItsInverse() throws IOException {
        Path inverses = folder.resolve("x.npy");
        Run run = Run.of("", "inverse", npy("a.npy", GRID, 2, 2, 2, 2), "-o", inverses);
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.out()).contains("Inverted 2 of 4");
        assertThat(run.err()).contains("1 singular, counted from 1: (2, 1)", "1 non-finite, counted from 1: (2, 2)");
        double none = Double.NaN;
        double[] expected = {0.5, 0, 0, 0.25, 0, 0.125, 1, 0, none, none, none, none, none, none, none, none};
        assertThat(inverses).hasSameBinaryContentAs(npy("expected.npy", expected, 2, 2, 2, 2));
    }

    @Test
    void eachMemberHasItsDeterminant() throws IOException {
        Run run = Run.of("", "det", npy("a.npy", GRID, 2, 2, 2, 2), "--json");
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.out()).contains("\"value\":[[8.0,-8.0],[0.0,null]],\"sign\":[[1,-1],[0,null]]", "forwardError");
        double[] extreme = {1e308, 1e308, -1e308, 1e308, 1, 2, 2, 4};
        run = Run.of("", "det", npy("b.npy", extreme, 2, 2, 2), "--json");
        assertThat(run.status()).isZero();
        assertThat(run.out())
                .contains("\"value\":[null,0.0],\"sign\":[1,0],\"logAbs\":[1419.08", "[\"ok\",\"singular\"]");
        assertThat(run.err()).contains("1 out of the range of a double", "1 singular or nearly so, counted from 1: 2");
    }

    @Test
    void eachMemberHasItsRank() throws IOException {
        assertThat(Run.of("", "rank", npy("a.npy", GRID, 2, 2, 2, 2), "--json").out())
                .contains("\"rank\":[[2,2],[1,null]]");
        Path wide = npy("b.npy", new double[] {1, 0, 0, 0, 1e-20, 0, 1, 0, 0, 0, 1, 0}, 2, 2, 3);
        assertThat(Run.of("", "rank", wide).out()).contains("  1: 1\n  2: 2\n");
        assertThat(Run.of("", "rank", wide, "--equilibrate", "-o", "-").out()).isEqualTo("2.0\n2.0\n");
    }
}
