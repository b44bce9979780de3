package io.dyad.cli.internal.solve;

import io.dyad.Determinant;
import io.dyad.Dyad;
import io.dyad.Lu;
import io.dyad.Matrix;
import io.dyad.Pivoting;
import io.dyad.SingularMatrixException;
import io.dyad.cli.internal.batch.StackDeterminants;
import io.dyad.cli.internal.batch.StackJob;
import io.dyad.cli.internal.batch.StackSolves;
import io.dyad.cli.internal.batch.StackedFile;
import io.dyad.cli.internal.frame.MatrixCommand;
import io.dyad.cli.internal.output.ComplexNumber;
import io.dyad.cli.internal.output.Plain;
import io.dyad.cli.internal.output.Report;
import io.dyad.cli.internal.output.Table;
import io.dyad.cli.internal.output.Terminal;
import io.dyad.complex.ComplexDeterminant;
import io.dyad.complex.ComplexDyad;
import io.dyad.complex.ComplexLu;
import io.dyad.complex.ComplexMatrix;
import io.dyad.exact.Exact;
import io.dyad.exact.ExactLu;
import io.dyad.exact.ExactMatrix;
import java.math.BigInteger;
import java.util.stream.IntStream;
import org.apache.commons.numbers.fraction.BigFraction;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The commands that rest on PA = LU. */
public final class LuCommands {
    private LuCommands() {}

    @Command(
            description = "Factor A into lower and upper triangles, with rows and columns reordered.",
            footer = "%nExample:%n  dyad lu A.csv --pivoting rook")
    public static final class Factor extends MatrixCommand {
        @Option(
                names = "--pivoting",
                paramLabel = "KIND",
                description = "One of partial (the default), rook, complete, none.")
        Pivoting pivoting = Pivoting.PARTIAL;

        public Factor(Terminal terminal) {
            super(terminal);
        }

        @Override
        protected void run(Dyad dyad, Matrix a, Report report) {
            Lu lu = dyad.lu(a, pivoting);
            describe(report, lu.rowOrder(), lu.columnOrder(), Table.of(lu.lower()), Table.of(lu.upper()));
            report.number("pivotGrowth", "pivot growth", lu.pivotGrowth());
        }

        @Override
        protected void run(Dyad dyad, ComplexMatrix a, Report report) {
            if (pivoting != Pivoting.PARTIAL) {
                throw takesNoComplexNumbers("any --pivoting but partial");
            }
            ComplexLu lu = ComplexDyad.of(dyad).lu(a);
            describe(
                    report,
                    lu.rowOrder(),
                    IntStream.range(0, a.columns()).toArray(),
                    Table.of(lu.lower()),
                    Table.of(lu.upper()));
            report.number("pivotGrowth", "pivot growth", lu.pivotGrowth());
        }

        @Override
        protected void runExact(ExactMatrix a, Report report) {
            ExactLu lu = Exact.lu(a, pivoting);
            describe(
                    report,
                    lu.rowOrder(),
                    IntStream.range(0, a.columns()).toArray(),
                    Table.of(lu.lower()),
                    Table.of(lu.upper()));
        }

        private static void describe(Report report, int[] rows, int[] columns, Table lower, Table upper) {
            report.indexes("rowOrder", "row order", rows)
                    .indexes("columnOrder", "column order", columns)
                    .table("lower", "L", lower)
                    .table("upper", "U", upper);
        }
    }

    @Command(
            description = "The determinant, with its sign, its logarithm and the digits that hold.",
            footer = "%nExample:%n  dyad det A.csv --exact%n  dyad det stack.npy -o values.npy")
    public static final class Det extends MatrixCommand {
        public Det(Terminal terminal) {
            super(terminal, Trait.STACKS);
        }

        @Override
        protected void run(Dyad dyad, Matrix a, Report report) {
            Determinant determinant = dyad.determinant(a);
            report.put("sign", determinant.sign()).put("logAbs", determinant.logAbs());
            describe(report, "determinant", determinant);
            describeError(report, determinant.forwardError(), "; --exact gives its true value");
        }

        @Override
        protected void run(Dyad dyad, ComplexMatrix a, Report report) {
            ComplexDeterminant determinant = ComplexDyad.of(dyad).determinant(a);
            report.put("sign", new ComplexNumber(determinant.phase())).put("logAbs", determinant.logAbs());
            if (Plain.isInRange(determinant)) {
                ComplexNumber value = new ComplexNumber(determinant.value());
                report.put("value", value).line("determinant: " + value.toString(12));
            } else {
                report.put("value", null)
                        .line("determinant: " + outOfRange(1, determinant.logAbs()) + " times the phase "
                                + new ComplexNumber(determinant.phase()).toString(12));
            }
            describeError(report, determinant.forwardError(), "");
        }

        private void describeError(Report report, double error, String advice) {
            report.put("forwardError", error).line(SolveCommand.digits(error));
            if (error > 0.1) {
                terminal.say("warning: no digit of the determinant is sure"
                        + (Double.isInfinite(error) ? ", and it may or may not be zero" : "") + advice);
            }
        }

        @Override
        protected StackJob onEach(StackedFile stack) {
            return new StackDeterminants(stack);
        }

        /** A value out of range is null in JSON, whether too large or too small, and spelt out for people. */
        public static void describe(Report report, String title, Determinant determinant) {
            double value = determinant.value();
            if (Plain.isInRange(determinant)) {
                report.put("value", value).line(title + ": " + Plain.number(value, 12));
            } else {
                report.put("value", null).line(title + ": " + outOfRange(determinant.sign(), determinant.logAbs()));
            }
        }

        private static String outOfRange(int sign, double logAbs) {
            double log10 = logAbs / Math.log(10);
            long exponent = (long) Math.floor(log10);
            String mantissa = Plain.number(sign * Math.pow(10, log10 - exponent), 8);
            // It may have been rounded up to ten.
            return mantissa.matches("-?10") ? sign + "e" + (exponent + 1) : mantissa + "e" + exponent;
        }

        @Override
        protected void runExact(ExactMatrix a, Report report) {
            BigFraction value = Exact.determinant(a);
            if (modulus == null) {
                report.put("sign", value.signum())
                        .put("logAbs", logAbs(value.getNumerator()) - logAbs(value.getDenominator()));
            }
            report.number("value", "determinant", value);
        }

        private static double logAbs(BigInteger value) {
            int shift = Math.max(0, value.bitLength() - 1000);
            return Math.log(value.abs().shiftRight(shift).doubleValue()) + shift * Math.log(2);
        }
    }

    @Command(
            description = "The inverse of a square matrix.",
            footer = "%nExample:%n  dyad inverse A.mtx -o inverse.npy%n  dyad inverse stack.npy -o inverses.npy")
    public static final class Inverse extends MatrixCommand {
        public Inverse(Terminal terminal) {
            super(terminal, Trait.MATRIX_RESULT, Trait.TOLERANCE, Trait.STACKS);
        }

        @Override
        protected void run(Dyad dyad, Matrix a, Report report) {
            describe(report, Solved.of(dyad.solve(a, identity(a.rows(), a.columns()), options.tolerance())));
        }

        @Override
        protected void run(Dyad dyad, ComplexMatrix a, Report report) {
            ComplexMatrix identity = ComplexMatrix.of(identity(a.rows(), a.columns()));
            describe(report, Solved.of(ComplexDyad.of(dyad).solve(a, identity, options.tolerance())));
        }

        private static Matrix identity(int rows, int columns) {
            if (rows != columns) {
                throw new IllegalArgumentException(
                        "an inverse needs a square matrix, but this one is " + rows + "x" + columns);
            }
            return Matrix.identity(rows);
        }

        private void describe(Report report, Solved solution) {
            warnOfDoubt(solution.doubt());
            if (solution.rank() < solution.x().rows()) {
                throw new SingularMatrixException("the matrix is singular: its rank is " + solution.rank() + ", not "
                        + solution.x().rows());
            }
            SolveCommand.warnIfIllConditioned(terminal, solution.rcond());
            report.result("inverse", "inverse", solution.x())
                    .number("rcond", "rcond", solution.rcond())
                    .put("forwardError", solution.forwardError())
                    .put("ambiguous", solution.doubt().isPresent())
                    .line(SolveCommand.digits(solution.forwardError()));
        }

        @Override
        protected StackJob onEach(StackedFile stack) {
            return StackSolves.inverses(stack, options.tolerance());
        }

        @Override
        protected void runExact(ExactMatrix a, Report report) {
            report.result("inverse", "inverse", Table.of(Exact.inverse(a)));
        }
    }
}
