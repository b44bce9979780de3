package io.dyad.cli.internal.batch;

import io.dyad.Tolerance;
import io.dyad.cli.internal.frame.CommonOptions;
import io.dyad.cli.internal.output.Terminal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        description = "Solve many square systems from .npy files of any size.",
        footer = "%nExample:%n  dyad batch A.npy B.npy -o X.npy")
public final class BatchCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Parameters(index = "0", paramLabel = "A.npy", description = "The matrices: ... x n x n.")
    Path matrices;

    @Parameters(
            index = "1",
            paramLabel = "B.npy",
            description =
                    "The right sides: ... x n x k, broadcast as in NumPy; ... x n if it has one dimension fewer than A; or n, for all.")
    Path sides;

    @Mixin
    CommonOptions options;

    public BatchCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException {
        Tolerance tolerance = options.tolerance();
        try (StackedFile a = new StackedFile(matrices);
                StackedFile b = new StackedFile(sides)) {
            StackJob job = StackSolves.systems(a, b, tolerance);
            options.questionTheDefault(terminal, matrices, a.epsilon(), a.rows());
            return job.run(terminal, options);
        }
    }
}
