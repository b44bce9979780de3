package io.dyad.cli.internal.solve;

import io.dyad.Dyad;
import io.dyad.Matrix;
import io.dyad.Solutions;
import io.dyad.cli.internal.frame.SystemCommand;
import io.dyad.cli.internal.output.Plain;
import io.dyad.cli.internal.output.Report;
import io.dyad.cli.internal.output.Table;
import io.dyad.cli.internal.output.Terminal;
import io.dyad.complex.ComplexDyad;
import io.dyad.complex.ComplexMatrix;
import io.dyad.exact.Exact;
import io.dyad.exact.ExactMatrix;
import io.dyad.exact.ExactSolution;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = "Solve A X = B for any shape and rank: one solution, many, or none.",
        footer =
                "%nExamples:%n  dyad solve A.mtx b.csv -o x.csv%n  echo '[1 1 3; 2 2 6]' | dyad solve --augmented --exact -")
public final class SolveCommand extends SystemCommand {
    /** Under this, the rounding of the data can leave a solution fewer than six digits. */
    private static final double POOR_RCOND = 1e-10;

    @Option(
            names = "--no-mixed-precision",
            description =
                    "Factor in double precision only. By default a large system is factored in single, and refined to the same digits.")
    boolean doublesOnly;

    public SolveCommand(Terminal terminal) {
        super(terminal);
    }

    @Override
    protected Dyad.Builder builder() {
        return super.builder().mixedPrecision(!doublesOnly);
    }

    @Override
    protected void run(Dyad dyad, Matrix a, Matrix b, Report report) {
        describe(report, Solved.of(dyad.solve(a, b, options.tolerance())), vectors -> withoutNoise(a, vectors));
    }

    @Override
    protected void run(ComplexDyad dyad, ComplexMatrix a, ComplexMatrix b, Report report) {
        describe(report, Solved.of(dyad.solve(a, b, options.tolerance())), UnaryOperator.identity());
    }

    private void describe(Report report, Solved solution, UnaryOperator<Table> forPeople) {
        warnOfDoubt(solution.doubt());
        report.put("method", solution.method())
                .put("rcond", solution.rcond())
                .put("backwardError", solution.backwardError())
                .put("forwardError", solution.forwardError())
                .put("ambiguous", solution.doubt().isPresent());
        describe(
                report,
                solution.solutions(),
                solution.bySide(),
                solution.x().columns(),
                solution.rank(),
                solution.x(),
                solution.nullSpace(),
                solution.free().get(),
                forPeople);
        report.line((solution.solutions() == Solutions.ONE ? digits(solution.forwardError()) + ", " : "") + "rcond "
                + Plain.number(solution.rcond(), 2) + ", backward error " + Plain.number(solution.backwardError(), 2)
                + ", backend " + solution.backend());
        if (solution.solutions() != Solutions.NONE && solution.rank() > 0) {
            warnIfIllConditioned(terminal, solution.rcond());
        }
    }

    /** How many digits of the largest unknown are sure, for the data as given. */
    static String digits(double forwardError) {
        int digits = (int) Math.min(16, Math.max(0, -Math.log10(forwardError)));
        return digits == 0 ? "no digit is sure" : digits == 1 ? "1 digit holds" : digits + " digits hold";
    }

    static void warnIfIllConditioned(Terminal terminal, double rcond) {
        if (rcond < POOR_RCOND) {
            terminal.say("warning: the matrix is ill-conditioned (rcond " + Plain.number(rcond, 2)
                    + "), so if its entries were rounded, as few as "
                    + Math.max(0, (int) Math.log10(rcond * 0x1p52)) + " digits may be right");
        }
    }

    @Override
    protected void runExact(ExactMatrix a, ExactMatrix b, Report report) {
        ExactSolution solution = Exact.solve(a, b);
        Table x = solution.solutions() == Solutions.NONE ? null : Table.of(solution.x());
        describe(
                report,
                solution.solutions(),
                solution::solutions,
                b.columns(),
                solution.rank(),
                x,
                () -> Table.of(solution.nullSpace()),
                solution.freeUnknowns(),
                UnaryOperator.identity());
    }

    private void describe(
            Report report,
            Solutions solutions,
            IntFunction<Solutions> bySide,
            int sides,
            int rank,
            @Nullable Table x,
            Supplier<Table> nullSpace,
            int[] free,
            UnaryOperator<Table> forPeople) {
        report.put("solutions", solutions.name().toLowerCase(Locale.ROOT))
                .put("rank", rank)
                .put("x", x);
        if (solutions == Solutions.NONE || x == null) {
            int[] failed = IntStream.range(0, sides)
                    .filter(side -> bySide.apply(side) == Solutions.NONE)
                    .toArray();
            report.noAnswer()
                    .put("inconsistentSides", failed)
                    .line("No solution: the equations contradict one another (rank " + rank + ")"
                            + (sides > 1 ? " for right side " + Plain.indexes("", failed) : "") + ".");
            if (modulus == null) {
                report.line("'dyad lstsq' finds the x that fits them best.");
            }
        } else if (solutions == Solutions.ONE) {
            report.line("One solution (rank " + rank + ").")
                    .result(x, () -> sides == 1 ? textbook(x, x, free) : Plain.table("X", x));
        } else {
            // A wide system's null space can dwarf the system, so it is formed only to be shown.
            report.putWhenAsked("nullSpace", () -> nullSpace.get().transpose()).put("freeUnknowns", free);
            report.line("Many solutions (rank " + rank + "). Free unknowns: " + Plain.indexes("x", free) + ".");
            report.result(x, () -> {
                if (free.length > Plain.MAX_COLUMNS) {
                    return Plain.table("a particular solution", x) + "\nplus any combination of " + free.length
                            + " null vectors, which --json and 'dyad nullspace' give";
                }
                return sides == 1
                        ? textbook(forPeople.apply(x), forPeople.apply(nullSpace.get()), free)
                        : Plain.table("a particular solution", x) + "\n"
                                + Plain.table("plus any combination of the columns of", nullSpace.get());
            });
        }
    }

    /** Keeps the entries that count in at least one equation, which no unit changes. */
    private static Table withoutNoise(Matrix a, Table vectors) {
        double[] kept = new double[vectors.rows() * vectors.columns()];
        double[] terms = new double[a.columns()];
        for (int k = 0; k < vectors.columns(); k++) {
            int vector = k;
            double[] values = IntStream.range(0, terms.length)
                    .mapToDouble(j -> vectors.get(j, vector).doubleValue())
                    .toArray();
            for (int i = 0; i < a.rows(); i++) {
                int equation = i;
                Arrays.setAll(terms, j -> Math.abs(a.get(equation, j) * values[j]));
                double noise = Plain.NOISE * Arrays.stream(terms).max().orElse(0);
                for (int j = 0; j < terms.length; j++) {
                    if (terms[j] > noise) {
                        kept[j * vectors.columns() + k] = values[j];
                    }
                }
            }
        }
        return Table.of(Matrix.rowMajor(vectors.rows(), vectors.columns(), kept));
    }

    /** One line an unknown, such as "x1 = 2 - 3 x4". */
    private static String textbook(Table x, Table basis, int[] free) {
        List<String> names = Stream.concat(Stream.of(""), Arrays.stream(free).mapToObj(j -> "x" + (j + 1)))
                .toList();
        int width = ("x" + x.rows()).length();
        String lines = Arrays.stream(Plain.shown(x.rows(), Plain.MAX_ROWS))
                .mapToObj(i -> {
                    if (i < 0) {
                        return "  ...";
                    }
                    List<Number> terms = IntStream.range(0, names.size())
                            .mapToObj(k -> term(x, basis, i, k))
                            .toList();
                    String name = "x" + (i + 1);
                    return "  " + name + " ".repeat(width - name.length())
                            + (Arrays.binarySearch(free, i) >= 0 ? " is free" : " = " + Plain.sum(terms, names));
                })
                .collect(Collectors.joining("\n"));
        return x.rows() > Plain.MAX_ROWS ? lines + "\n  " + Plain.CUT_SHORT : lines;
    }

    private static Number term(Table x, Table basis, int unknown, int k) {
        return k == 0 ? x.get(unknown, 0) : basis.get(unknown, k - 1);
    }
}
