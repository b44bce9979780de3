package io.dyad.cli.internal.solve;

import io.dyad.Dyad;
import io.dyad.LeastSquares;
import io.dyad.Matrix;
import io.dyad.cli.internal.frame.SystemCommand;
import io.dyad.cli.internal.output.Plain;
import io.dyad.cli.internal.output.Report;
import io.dyad.cli.internal.output.Table;
import io.dyad.cli.internal.output.Terminal;
import io.dyad.complex.ComplexDyad;
import io.dyad.complex.ComplexLeastSquares;
import io.dyad.complex.ComplexMatrix;
import io.dyad.exact.ExactMatrix;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.numbers.fraction.BigFraction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        description =
                "The best fit: the shortest x that minimizes the length of A x - b, or a regression on a table's columns.",
        footer =
                "%nExamples:%n  dyad lstsq examples/spring.csv --augmented%n  dyad lstsq examples/flats.csv --response rent --intercept")
public final class LstsqCommand extends SystemCommand {
    /** Above this, the data's own rounding costs six of the digits that are shown, and all those of a measurement. */
    private static final double POOR_CONDITION = 1e6;

    @Mixin
    Regression regression;

    public LstsqCommand(Terminal terminal) {
        super(terminal);
    }

    @Override
    protected void checkOptions() {
        refuseModulus("a least-squares fit");
        regression.check();
        if ((augmented ? 1 : 0) + (sides != null ? 1 : 0) + (regression.response != null ? 1 : 0) != 1) {
            throw new IllegalArgumentException("give one of a file of right sides, --augmented and --response");
        }
        if (regression.response != null) {
            inputs.choose(table -> regression.choose(table, terminal::say));
        }
    }

    @Override
    protected void run(Dyad dyad, Matrix a, Matrix b, Report report) {
        LeastSquares fit = dyad.leastSquares(a, b, options.tolerance());
        estimates(fit).describe(report);
        end(a, null, fit, report);
    }

    @Override
    protected void run(ComplexDyad dyad, ComplexMatrix a, ComplexMatrix b, Report report) {
        ComplexLeastSquares fit = dyad.leastSquares(a, b, options.tolerance());
        Estimates estimates = new Estimates(
                Table.of(fit.x()),
                fit.rank(),
                fit.ambiguous(),
                Double.isFinite(fit.forwardError()),
                IntStream.range(0, b.columns()).mapToObj(fit::residualNorm).toList(),
                fit.degreesOfFreedom(),
                () -> Table.of(fit.standardErrors()),
                () -> Table.of(fit.nullSpace()));
        estimates.describe(report);
        warnOfDoubt(fit.doubt());
        end(Table.of(a), null, estimates, fit.forwardError(), fit.rcond(), report);
    }

    @Override
    protected void run(Dyad dyad, Matrix table, Report report) throws IOException {
        if (regression.response == null) {
            super.run(dyad, table, report);
            return;
        }
        int m = table.rows();
        int place = regression.responsePlace();
        double[] weights =
                regression.weights == null ? null : table.columnAt(place + 1).toRowMajor();
        for (int i = 0; weights != null && i < m; i++) {
            if (weights[i] < 0) {
                throw regression.negativeWeight(i, weights[i]);
            }
        }
        Matrix a = regression.intercept ? afterOnes(table, place) : table.block(0, 0, m, place);
        Matrix b = table.columnAt(place);
        LeastSquares fit = weights == null
                ? dyad.leastSquares(a, b, options.tolerance())
                : dyad.weightedLeastSquares(a, b, weights, options.tolerance());
        boolean centred = hasConstant(Table.of(a));
        Matrix mean = afterOnes(table, 0).block(0, 0, m, centred ? 1 : 0);
        double total = (weights == null ? dyad.leastSquares(mean, b) : dyad.weightedLeastSquares(mean, b, weights))
                .residualNorm(0);
        double share = fit.residualNorm(0) / total;
        estimates(fit)
                .describe(
                        report,
                        regression.names,
                        total == 0 ? Double.NaN : Math.max(0, (1 - share) * (1 + share)),
                        centred);
        end(a, weights, fit, report);
    }

    /** A column of ones, and then a table's first columns. */
    private static Matrix afterOnes(Matrix table, int columns) {
        int n = columns + 1;
        double[] entries = new double[Math.multiplyExact(table.rows(), n)];
        Arrays.setAll(entries, k -> k % n == 0 ? 1 : table.get(k / n, k % n - 1));
        return Matrix.rowMajor(table.rows(), n, entries);
    }

    /** Whether some column serves as an intercept. */
    private static boolean hasConstant(Table a) {
        return a.rows() > 0
                && IntStream.range(0, a.columns())
                        .anyMatch(j -> a.get(0, j).doubleValue() != 0
                                && IntStream.range(1, a.rows())
                                        .allMatch(i -> a.get(i, j).equals(a.get(0, j))));
    }

    private static Estimates estimates(LeastSquares fit) {
        return new Estimates(
                Table.of(fit.x()),
                fit.rank(),
                fit.ambiguous(),
                Double.isFinite(fit.forwardError()),
                IntStream.range(0, fit.x().columns())
                        .mapToObj(fit::residualNorm)
                        .toList(),
                fit.degreesOfFreedom(),
                () -> Table.of(fit.standardErrors()),
                () -> Table.of(fit.nullSpace()));
    }

    private void end(Matrix a, double @Nullable [] weights, LeastSquares fit, Report report) {
        warnOfDoubt(fit.doubt());
        end(Table.of(a), weights, estimates(fit), fit.forwardError(), fit.rcond(), report);
    }

    /** What rounding has done to the fit, and may do. */
    private void end(
            Table a, double @Nullable [] weights, Estimates fit, double forwardError, double rcond, Report report) {
        boolean mayBeTruncated = Double.isInfinite(forwardError) && fit.freedom() > 0 && fit.rank() < a.columns();
        report.put("forwardError", forwardError)
                .put("rcond", rcond)
                .line((mayBeTruncated
                                ? "the error has no bound: this fits a nearby matrix of rank " + fit.rank()
                                : SolveCommand.digits(forwardError) + " for the data as given")
                        + ", rcond " + Plain.number(rcond, 2) + ", backend " + report.backend());
        fit.end(report);
        double condition = condition(a, weights, fit, rcond);
        if (fit.rank() > 0 && condition > POOR_CONDITION) {
            terminal.say(
                    "warning: the fit is ill-conditioned (rcond " + Plain.number(rcond, 2)
                            + "), so if the data were rounded to doubles, as few as "
                            + Math.max(0, (int) Math.log10(0x1p52 / condition))
                            + " digits of x may be right, and fewer if they were measured; centring the variables, or fewer columns, may help");
        }
    }

    /** κ(1 + κ‖r‖/(‖A‖‖x‖)) for the worst side (Wedin). With equilibrated columns, ‖A‖‖x‖ is about √m·Σ|xⱼ|·max|aⱼ|. */
    private static double condition(Table a, double @Nullable [] weights, Estimates fit, double rcond) {
        Table x = fit.x();
        double[] sizes = new double[a.columns()];
        for (int i = 0; i < a.rows(); i++) {
            double root = weights == null ? 1 : Math.sqrt(weights[i]);
            for (int j = 0; j < sizes.length; j++) {
                sizes[j] = Math.max(sizes[j], root * Math.abs(a.get(i, j).doubleValue()));
            }
        }
        double worst = 0;
        for (int side = 0; side < x.columns(); side++) {
            double terms = 0;
            for (int j = 0; j < sizes.length; j++) {
                terms +=
                        Math.sqrt(a.rows()) * sizes[j] * Math.abs(x.get(j, side).doubleValue());
            }
            worst = Math.max(worst, terms == 0 ? 0 : fit.norms().get(side) / terms);
        }
        return (1 + worst / rcond) / rcond;
    }

    @Override
    protected void runExact(ExactMatrix a, ExactMatrix b, Report report) {
        ExactFit fit = new ExactFit(a, b, null);
        fit.estimates().describe(report);
        fit.estimates().end(report.put("squaredResidualNorms", fit.squares));
    }

    @Override
    protected void runExact(ExactMatrix table, Report report) throws IOException {
        if (regression.response == null) {
            super.runExact(table, report);
            return;
        }
        int m = table.rows();
        int place = regression.responsePlace();
        ExactMatrix weights = regression.weights == null ? null : column(table, place + 1);
        for (int i = 0; weights != null && i < m; i++) {
            if (weights.get(i, 0).signum() < 0) {
                throw regression.negativeWeight(i, weights.get(i, 0));
            }
        }
        int ones = regression.intercept ? 1 : 0;
        ExactMatrix a = ExactMatrix.of(
                table.field(), m, ones + place, (i, j) -> j < ones ? BigFraction.ONE : table.get(i, j - ones));
        ExactMatrix b = column(table, place);
        ExactFit fit = new ExactFit(a, b, weights);
        boolean centred = hasConstant(Table.of(a));
        ExactMatrix mean = ExactMatrix.of(table.field(), m, centred ? 1 : 0, (i, j) -> BigFraction.ONE);
        BigFraction total = new ExactFit(mean, b, weights).squares.get(0);
        double rSquared = total.signum() == 0
                ? Double.NaN
                : total.subtract(fit.squares.get(0)).divide(total).doubleValue();
        fit.estimates().describe(report, regression.names, rSquared, centred);
        fit.estimates().end(report.put("squaredResidualNorms", fit.squares));
    }

    private static ExactMatrix column(ExactMatrix table, int place) {
        return ExactMatrix.of(table.field(), table.rows(), 1, (i, j) -> table.get(i, place));
    }
}
