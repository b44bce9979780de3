package io.dyad.cli.internal.batch;

import io.dyad.Batch;
import io.dyad.Dyad;
import io.dyad.Tolerance;
import io.dyad.cli.internal.frame.CommonOptions;
import io.dyad.cli.internal.output.Terminal;
import io.dyad.io.NpyReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        description = "Solve many square systems from .npy files of any size.",
        footer = "%nExample:%n  dyad batch A.npy B.npy -o X.npy")
public final class BatchCommand implements Callable<Integer> {
    /** A chunk takes this share of the heap at most, and no more than keeps a device busy. */
    private static final int HEAP_SHARE = 16;

    private static final long MAX_CHUNK_BYTES = 64 << 20;

    private final Terminal terminal;

    @Parameters(index = "0", paramLabel = "A.npy", description = "The matrices: count x n x n.")
    Path matrices;

    @Parameters(index = "1", paramLabel = "B.npy", description = "The right sides: count x n, or count x n x k.")
    Path sides;

    @Mixin
    CommonOptions options;

    public BatchCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException {
        Tolerance tolerance = options.tolerance();
        options.destination.require(
                true, file -> file.toString().toLowerCase(Locale.ROOT).endsWith(".npy"), ".npy");
        try (NpyReader a = NpyReader.open(matrices);
                NpyReader b = NpyReader.open(sides)) {
            checkShapes(a.shape(), b.shape());
            options.questionTheDefault(terminal, matrices, a.epsilon(), a.shape()[1]);
            try (Dyad dyad = options.open((job, fraction) -> {});
                    BatchOutput output = new BatchOutput(terminal, options.destination, dyad.backend(), b.shape())) {
                solve(dyad, tolerance, a, b, output);
                return output.finish();
            }
        }
    }

    private void checkShapes(long[] a, long[] b) {
        if (a.length != 3 || a[1] != a[2]) {
            throw new IllegalArgumentException(
                    matrices + " has shape " + Arrays.toString(a) + ", but it must be count x n x n");
        }
        if (b.length != 2 && b.length != 3) {
            throw new IllegalArgumentException(
                    sides + " has shape " + Arrays.toString(b) + ", but it must be count x n, or count x n x k");
        }
        if (a[0] != b[0]) {
            throw new IllegalArgumentException(
                    matrices + " has " + a[0] + " matrices but " + sides + " has " + b[0] + " right sides");
        }
        if (a[1] != b[1]) {
            throw new IllegalArgumentException("the matrices in " + matrices + " have " + a[1]
                    + " rows but the right sides in " + sides + " have " + b[1]);
        }
    }

    private void solve(Dyad dyad, Tolerance tolerance, NpyReader a, NpyReader b, BatchOutput output)
            throws IOException {
        long[] shape = b.shape();
        long count = shape[0];
        int n = (int) shape[1];
        int k = shape.length == 3 ? (int) shape[2] : 1;
        long memberBytes = Double.BYTES * (1 + (long) n * n + 3L * n * k);
        int chunk = (int) Math.max(
                1,
                Math.min(
                        count, Math.min(MAX_CHUNK_BYTES, Runtime.getRuntime().maxMemory() / HEAP_SHARE) / memberBytes));
        double[] as = {};
        double[] bs = {};
        int held = 0;
        for (long first = 0; first < count; first += chunk) {
            int members = (int) Math.min(chunk, count - first);
            if (members != held) {
                as = new double[members * n * n];
                bs = new double[members * n * k];
                held = members;
            }
            terminal.onProgress("batch", (double) first / count);
            a.read(first, members, as);
            b.read(first, members, bs);
            output.accept(
                    dyad.solveBatch(Batch.rowMajor(members, n, n, as), Batch.rowMajor(members, n, k, bs), tolerance));
        }
    }
}
