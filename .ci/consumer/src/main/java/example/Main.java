package example;

import io.dyad.Dyad;
import io.dyad.Matrix;
import java.util.Arrays;

/** Prints the default backend, and an answer from that backend when it is asked for by name. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        try (Dyad best = Dyad.create();
                Dyad named = Dyad.builder().backend(best.backend()).build()) {
            double[] side = new double[100];
            Arrays.fill(side, 6);
            Matrix x = named.solve(Matrix.identity(100).times(2), Matrix.column(side))
                    .x();
            System.out.println(best.backend() + " " + x.get(99, 0));
        }
    }
}
