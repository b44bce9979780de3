package io.dyad.cli.internal.algebra;

import io.dyad.cli.internal.frame.MatrixCommand;
import io.dyad.cli.internal.output.Report;
import io.dyad.cli.internal.output.Terminal;
import io.dyad.exact.Exact;
import io.dyad.exact.ExactMatrix;
import io.dyad.exact.Polynomial;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;

/** The commands that are well posed only without rounding. */
public final class PolynomialCommands {
    private PolynomialCommands() {}

    @Command(description = "The minimal polynomial, exactly.", footer = "%nExample:%n  dyad minpoly A.csv")
    public static final class Minpoly extends MatrixCommand {
        public Minpoly(Terminal terminal) {
            super(terminal, Trait.ALWAYS_EXACT);
        }

        @Override
        protected void runExact(ExactMatrix a, Report report) {
            Polynomial minimal = Exact.minimalPolynomial(a);
            report.put("coefficients", minimal.coefficients()).line(minimal.toString());
        }
    }

    @Command(
            description =
                    "Whether all roots of a polynomial have negative real parts. A is one row of coefficients, highest power first.",
            footer = "%nExample:%n  echo 1,10,35,50,24 | dyad hurwitz -")
    public static final class Hurwitz extends MatrixCommand {
        public Hurwitz(Terminal terminal) {
            super(terminal, Trait.ALWAYS_EXACT);
        }

        @Override
        protected void runExact(ExactMatrix a, Report report) {
            ExactMatrix row = a.columns() == 1 ? a.transpose() : a;
            if (row.rows() != 1) {
                throw new IllegalArgumentException(
                        "a polynomial is one row of coefficients, but " + file + " is " + a.rows() + "x" + a.columns());
            }
            Polynomial polynomial = Polynomial.of(
                    a.field(),
                    IntStream.range(0, row.columns())
                            .mapToObj(k -> row.get(0, row.columns() - 1 - k))
                            .toList());
            boolean stable = Exact.isHurwitzStable(polynomial);
            report.put("stable", stable)
                    .line(polynomial
                            + (stable
                                    ? " is stable: every root has a negative real part."
                                    : " is not stable: some root has a real part of zero or more."));
        }
    }
}
