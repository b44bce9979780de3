package io.dyad.cli.internal.tools;

import io.dyad.Dyad;
import io.dyad.Matrix;
import io.dyad.cli.internal.frame.MatrixCommand;
import io.dyad.cli.internal.output.Report;
import io.dyad.cli.internal.output.Table;
import io.dyad.cli.internal.output.Terminal;
import io.dyad.complex.ComplexMatrix;
import io.dyad.exact.ExactMatrix;
import picocli.CommandLine.Command;

@Command(
        description = "Show a matrix as it was read, or write it in another format.",
        footer = "%nExample:%n  dyad convert export.csv -o A.npy")
public final class ConvertCommand extends MatrixCommand {
    public ConvertCommand(Terminal terminal) {
        super(terminal, Trait.MATRIX_RESULT, Trait.ANY_EMPTY_SHAPE);
    }

    @Override
    protected void run(Dyad dyad, Matrix a, Report report) {
        report.result("matrix", "matrix", Table.of(a));
    }

    @Override
    protected void run(Dyad dyad, ComplexMatrix a, Report report) {
        report.result("matrix", "matrix", Table.of(a));
    }

    @Override
    protected void runExact(ExactMatrix a, Report report) {
        report.result("matrix", "matrix", Table.of(a));
    }
}
