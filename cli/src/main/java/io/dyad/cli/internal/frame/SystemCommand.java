package io.dyad.cli.internal.frame;

import io.dyad.Dyad;
import io.dyad.Matrix;
import io.dyad.cli.internal.output.Report;
import io.dyad.cli.internal.output.Table;
import io.dyad.cli.internal.output.Terminal;
import io.dyad.complex.ComplexDyad;
import io.dyad.complex.ComplexMatrix;
import io.dyad.exact.ExactMatrix;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command on equations, whose right sides are in a file of their own or in the matrix's last column. */
public abstract class SystemCommand extends MatrixCommand {
    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "B",
            description = "The right sides, as columns. A single one may be a row.")
    @Nullable
    protected Path sides;

    @Option(names = "--augmented", description = "Take A's last column for the right side.")
    protected boolean augmented;

    protected SystemCommand(Terminal terminal) {
        super(terminal, Trait.MATRIX_RESULT, Trait.TOLERANCE);
    }

    protected abstract void run(Dyad dyad, Matrix a, Matrix b, Report report);

    protected abstract void run(ComplexDyad dyad, ComplexMatrix a, ComplexMatrix b, Report report);

    protected abstract void runExact(ExactMatrix a, ExactMatrix b, Report report);

    @Override
    protected void checkOptions() {
        if (augmented == (sides != null)) {
            throw new IllegalArgumentException("give either a file of right sides or --augmented");
        }
    }

    @Override
    protected void run(Dyad dyad, Matrix given, Report report) throws IOException {
        if (sides == null) {
            int unknowns = unknowns(given.columns());
            run(dyad, columns(given, 0, unknowns), columns(given, unknowns, 1), report);
            return;
        }
        Table b = readSides(sides, given.rows());
        if (b instanceof Table.Rounded real) {
            run(dyad, given, real.a(), report);
        } else {
            run(ComplexDyad.of(dyad), ComplexMatrix.of(given), asComplex(b), report);
        }
    }

    @Override
    protected void run(Dyad dyad, ComplexMatrix given, Report report) throws IOException {
        if (sides == null) {
            int unknowns = unknowns(given.columns());
            run(ComplexDyad.of(dyad), columns(given, 0, unknowns), columns(given, unknowns, 1), report);
        } else {
            run(ComplexDyad.of(dyad), given, asComplex(readSides(sides, given.rows())), report);
        }
    }

    private Table readSides(Path operand, int equations) throws IOException {
        Table b = inputs.read(terminal, operand);
        return isRow(equations, b.rows(), b.columns()) ? b.transpose() : b;
    }

    private static ComplexMatrix asComplex(Table b) {
        return b instanceof Table.Paired complex ? complex.a() : ComplexMatrix.of(((Table.Rounded) b).a());
    }

    private static Matrix columns(Matrix a, int first, int count) {
        return a.block(0, first, a.rows(), count);
    }

    private static ComplexMatrix columns(ComplexMatrix a, int first, int count) {
        return ComplexMatrix.of(columns(a.real(), first, count), columns(a.imaginary(), first, count));
    }

    @Override
    protected void runExact(ExactMatrix given, Report report) throws IOException {
        ExactMatrix a = given;
        ExactMatrix b;
        if (sides == null) {
            int unknowns = unknowns(given.columns());
            a = ExactMatrix.of(given.field(), given.rows(), unknowns, given::get);
            b = ExactMatrix.of(given.field(), given.rows(), 1, (i, j) -> given.get(i, unknowns));
        } else {
            b = inputs.readExact(terminal, sides, a.field());
            b = isRow(a.rows(), b.rows(), b.columns()) ? b.transpose() : b;
        }
        runExact(a, b, report);
    }

    private static int unknowns(int columns) {
        if (columns < 2) {
            throw new IllegalArgumentException("--augmented needs at least 2 columns, but the matrix has " + columns);
        }
        return columns - 1;
    }

    private static boolean isRow(int equations, int rows, int columns) {
        if (rows == 1 && equations != 1 && columns != equations) {
            throw new IllegalArgumentException(
                    "the matrix has " + equations + " rows but the right side has " + columns + " entries");
        }
        return rows == 1 && equations != 1;
    }
}
