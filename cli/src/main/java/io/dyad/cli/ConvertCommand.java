package io.dyad.cli;

import io.dyad.Dyad;
import io.dyad.Matrix;
import io.dyad.exact.ExactMatrix;
import picocli.CommandLine.Command;

@Command(
        description = "Show a matrix as it was read, or write it in another format.",
        footer = "%nExample:%n  dyad convert export.csv -o A.npy")
final class ConvertCommand extends MatrixCommand {
    ConvertCommand(Terminal terminal) {
        super(terminal, Trait.MATRIX_RESULT);
    }

    @Override
    void run(Dyad dyad, Matrix a, Report report) {
        report.result("matrix", "matrix", Table.of(a));
    }

    @Override
    void runExact(ExactMatrix a, Report report) {
        report.result("matrix", "matrix", Table.of(a));
    }
}
