package io.dyad.bench;

import io.dyad.Dyad;
import io.dyad.Matrix;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How soon a loop of LUs on the default backend gets up to speed. It is a program of its own, because the pauses between
 * JMH's iterations would give the JIT time for free.
 */
final class WarmUp {
    private static final int ORDER = 256;
    private static final long WINDOW_NANOS = 200_000_000;
    private static final int WINDOWS = 50;
    private static final int RUNS = 5;

    private WarmUp() {}

    /** Prints when the first window ended that had half of the final speed, and nine tenths. */
    public static void main(String[] arguments) {
        Matrix a = Matrix.rowMajor(ORDER, ORDER, Inputs.random(1, ORDER * ORDER));
        int[] done = new int[WINDOWS];
        long start = System.nanoTime();
        try (Dyad dyad = Dyad.create()) {
            for (int window = 0; window < WINDOWS; window = (int) ((System.nanoTime() - start) / WINDOW_NANOS)) {
                done[window] += dyad.lu(a).rowOrder().length;
            }
        }
        double last = Results.median(Arrays.stream(done, WINDOWS - 10, WINDOWS).asDoubleStream());
        System.out.println("Half: " + reached(done, last / 2) + "\nMost: " + reached(done, 0.9 * last));
    }

    private static long reached(int[] done, double speed) {
        return WINDOW_NANOS
                * (1
                        + IntStream.range(0, WINDOWS)
                                .filter(window -> done[window] >= speed)
                                .findFirst()
                                .orElseThrow());
    }

    static String table() throws IOException {
        List<List<String>> rows = new ArrayList<>();
        for (int bits : Jvm.WIDTHS) {
            Jvm jvm = Jvm.at(bits);
            rows.add(row(bits + " bits, " + Runtime.getRuntime().availableProcessors() + " processors", jvm));
            for (Jvm pinned : jvm.onOneCore().stream().toList()) {
                rows.add(row(bits + " bits, 1 processor", pinned));
            }
        }
        return Tables.table(
                List.of("a loop of LUs, n = " + ORDER + ", reaches", "half its speed", "nine tenths"), rows.stream());
    }

    private static List<String> row(String title, Jvm jvm) throws IOException {
        double[] half = new double[RUNS];
        double[] most = new double[RUNS];
        for (int run = 0; run < RUNS; run++) {
            String output = jvm.output(WarmUp.class);
            half[run] = Double.parseDouble(Machine.required(output, "Half"));
            most[run] = Double.parseDouble(Machine.required(output, "Most"));
        }
        return List.of(title, seconds(half), seconds(most));
    }

    private static String seconds(double[] nanos) {
        return Tables.number(Results.median(Arrays.stream(nanos)) / 1e9) + " s";
    }
}
