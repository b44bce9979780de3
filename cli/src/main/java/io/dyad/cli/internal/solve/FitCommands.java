package io.dyad.cli.internal.solve;

import io.dyad.Dyad;
import io.dyad.LeastSquares;
import io.dyad.Matrix;
import io.dyad.RankFactorization;
import io.dyad.cli.internal.frame.ReductionCommand;
import io.dyad.cli.internal.frame.SystemCommand;
import io.dyad.cli.internal.output.Plain;
import io.dyad.cli.internal.output.Report;
import io.dyad.cli.internal.output.Table;
import io.dyad.cli.internal.output.Terminal;
import io.dyad.exact.Exact;
import io.dyad.exact.ExactLeastSquares;
import io.dyad.exact.ExactMatrix;
import io.dyad.exact.ExactRankFactorization;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.numbers.fraction.BigFraction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;

/** Least squares and the pseudo-inverse. */
public final class FitCommands {
    private FitCommands() {}

    private static void refuse(@Nullable BigInteger modulus, String what) {
        if (modulus != null) {
            throw new IllegalArgumentException("there is no such thing as " + what
                    + " modulo a prime, where vectors have no length: leave out --mod, or use 'dyad solve'");
        }
    }

    @Command(
            description = "The best fit: the shortest x that minimizes the length of A x - b.",
            footer = "%nExample:%n  dyad lstsq examples/spring.csv --augmented")
    public static final class Lstsq extends SystemCommand {
        /** The terms of a fit often cancel, so coefficients that were rounded further would fit far worse. */
        private static final int SHOWN_DIGITS = 15;

        /** Above this, the data's own rounding costs six of the digits that are shown, and all those of a measurement. */
        private static final double POOR_CONDITION = 1e6;

        public Lstsq(Terminal terminal) {
            super(terminal);
        }

        @Override
        protected void checkOptions() {
            refuse(modulus, "a least-squares fit");
            super.checkOptions();
        }

        @Override
        protected void run(Dyad dyad, Matrix a, Matrix b, Report report) {
            LeastSquares fit = dyad.leastSquares(a, b, options.tolerance());
            warnOfDoubt(fit.doubt());
            describe(
                    report,
                    Table.of(fit.x()),
                    fit.rank(),
                    fit.ambiguous(),
                    Double.isFinite(fit.forwardError()),
                    IntStream.range(0, b.columns()).mapToObj(fit::residualNorm).toList());
            boolean mayBeTruncated =
                    Double.isInfinite(fit.forwardError()) && fit.rank() < Math.min(a.rows(), a.columns());
            report.put("forwardError", fit.forwardError())
                    .put("rcond", fit.rcond())
                    .line((mayBeTruncated
                                    ? "the error has no bound: this fits a nearby matrix of rank " + fit.rank()
                                    : SolveCommand.digits(fit.forwardError()) + " for the data as given")
                            + ", rcond " + Plain.number(fit.rcond(), 2) + ", backend " + fit.backend());
            double condition = condition(a, fit);
            if (fit.rank() > 0 && condition > POOR_CONDITION) {
                terminal.say(
                        "warning: the fit is ill-conditioned (rcond " + Plain.number(fit.rcond(), 2)
                                + "), so if the data were rounded to doubles, as few as "
                                + Math.max(0, (int) Math.log10(0x1p52 / condition))
                                + " digits of x may be right, and fewer if they were measured; centring the variables, or fewer columns, may help");
            }
        }

        /** κ(1 + κ‖r‖/(‖A‖‖x‖)) for the worst side (Wedin). With equilibrated columns, ‖A‖‖x‖ is about √m·Σ|xⱼ|·max|aⱼ|. */
        private static double condition(Matrix a, LeastSquares fit) {
            Matrix x = fit.x();
            double[] sizes = new double[a.columns()];
            for (int i = 0; i < a.rows(); i++) {
                for (int j = 0; j < sizes.length; j++) {
                    sizes[j] = Math.max(sizes[j], Math.abs(a.get(i, j)));
                }
            }
            double worst = 0;
            for (int side = 0; side < x.columns(); side++) {
                double terms = 0;
                for (int j = 0; j < sizes.length; j++) {
                    terms += Math.sqrt(a.rows()) * sizes[j] * Math.abs(x.get(j, side));
                }
                worst = Math.max(worst, terms == 0 ? 0 : fit.residualNorm(side) / terms);
            }
            return (1 + worst / fit.rcond()) / fit.rcond();
        }

        @Override
        protected void runExact(ExactMatrix a, ExactMatrix b, Report report) {
            ExactLeastSquares fit = Exact.leastSquares(a, b);
            List<BigFraction> squares = IntStream.range(0, b.columns())
                    .mapToObj(fit::squaredResidualNorm)
                    .toList();
            describe(
                    report,
                    Table.of(fit.x()),
                    fit.rank(),
                    false,
                    true,
                    squares.stream().map(Lstsq::root).toList());
            report.put("squaredResidualNorms", squares);
        }

        /** In decimals, since the square may be out of a double's range. */
        private static double root(BigFraction square) {
            return new BigDecimal(square.getNumerator())
                    .divide(new BigDecimal(square.getDenominator()), MathContext.DECIMAL128)
                    .sqrt(MathContext.DECIMAL128)
                    .doubleValue();
        }

        private static void describe(
                Report report, Table x, int rank, boolean ambiguous, boolean shortest, List<Double> norms) {
            report.put("x", x)
                    .put("rank", rank)
                    .put("ambiguous", ambiguous)
                    .put("residualNorms", norms)
                    .line(
                            rank == x.rows()
                                    ? "One best fit (rank " + rank + ")."
                                    : "Many best fits (rank " + rank + " for " + x.rows()
                                            + " unknowns), of which this is " + (shortest ? "the shortest." : "one."))
                    .result(
                            x,
                            () -> x.columns() == 1 && x.rows() <= Plain.MAX_ROWS
                                    ? coefficients(x)
                                    : Plain.table("X", x))
                    .line((norms.size() == 1 ? "residual norm: " : "residual norms: ")
                            + Arrays.stream(Plain.shown(norms.size(), Plain.MAX_COLUMNS))
                                    .mapToObj(side -> side < 0 ? "..." : Plain.number(norms.get(side)))
                                    .collect(Collectors.joining(", ")));
        }

        private static String coefficients(Table x) {
            return IntStream.range(0, x.rows())
                    .mapToObj(j -> "  x" + (j + 1) + " = "
                            + (x.get(j, 0) instanceof Double value
                                    ? Plain.number(value, SHOWN_DIGITS)
                                    : Plain.number(x.get(j, 0))))
                    .collect(Collectors.joining("\n"));
        }
    }

    @Command(description = "The Moore-Penrose pseudo-inverse.", footer = "%nExample:%n  dyad pinv A.csv -o pinv.csv")
    public static final class Pinv extends ReductionCommand {
        public Pinv(Terminal terminal) {
            super(terminal, Trait.MATRIX_RESULT);
        }

        @Override
        protected void checkOptions() {
            refuse(modulus, "a pseudo-inverse");
            super.checkOptions();
        }

        @Override
        protected void describe(RankFactorization f, Report report) {
            report.result("pseudoInverse", "pseudo-inverse", Table.of(f.pseudoInverse()));
        }

        @Override
        protected void describe(ExactRankFactorization f, Report report) {
            report.result("pseudoInverse", "pseudo-inverse", Table.of(f.pseudoInverse()));
        }
    }
}
