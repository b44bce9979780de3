package io.dyad.cli.internal.solve;

import io.dyad.Cholesky;
import io.dyad.Dyad;
import io.dyad.Matrix;
import io.dyad.NotPositiveDefiniteException;
import io.dyad.cli.internal.frame.MatrixCommand;
import io.dyad.cli.internal.output.Report;
import io.dyad.cli.internal.output.Table;
import io.dyad.cli.internal.output.Terminal;
import io.dyad.exact.ExactMatrix;
import picocli.CommandLine.Command;

@Command(
        description = "Factor a symmetric, positive definite A into L L'.",
        footer = "%nExample:%n  dyad cholesky covariance.csv -o L.npy")
public final class CholeskyCommand extends MatrixCommand {
    public CholeskyCommand(Terminal terminal) {
        super(terminal, Trait.MATRIX_RESULT);
    }

    @Override
    protected void run(Dyad dyad, Matrix a, Report report) {
        Cholesky cholesky = factor(dyad, a);
        double logAbs = cholesky.determinant().logAbs();
        report.result("lower", "L", Table.of(cholesky.lower()))
                .number("rcond", "rcond", cholesky.rcond())
                .number("logAbs", "log-determinant", logAbs);
    }

    private static Cholesky factor(Dyad dyad, Matrix a) {
        try {
            return dyad.cholesky(a);
        } catch (NotPositiveDefiniteException e) {
            throw new ArithmeticException(
                    String.valueOf(e.getMessage()).replace("Dyad.quadraticForm", "'dyad inertia'"));
        }
    }

    @Override
    protected void runExact(ExactMatrix a, Report report) {
        throw new IllegalArgumentException(
                "a Cholesky factor has square roots, so there is no exact one: 'dyad inertia --exact'"
                        + " says whether A is definite, and 'dyad lu --exact --pivoting none' factors it");
    }
}
