package io.dyad.cli.internal.frame;

import io.dyad.cli.internal.output.Table;
import io.dyad.cli.internal.output.Terminal;
import io.dyad.exact.ExactMatrix;
import io.dyad.exact.Field;
import io.dyad.io.FractionTable;
import io.dyad.io.MatrixFormatException;
import io.dyad.io.MatrixReader;
import io.dyad.io.TableColumns;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.apache.commons.numbers.fraction.BigFraction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Reads a command's matrices, with the options that settle what a text file leaves open. */
public final class Inputs {
    /** The choices of {@code --decimal}. */
    enum Mark {
        POINT,
        COMMA
    }

    /** The choices of {@code --delimiter}. */
    enum Delimiter {
        COMMA(','),
        SEMICOLON(';'),
        TAB('\t'),
        SPACE(' '),
        BAR('|');

        private final char character;

        Delimiter(char character) {
            this.character = character;
        }
    }

    @Option(
            names = "--delimiter",
            paramLabel = "NAME",
            description = "Between the cells of text: comma, semicolon, tab, space or bar. Default: by its looks.")
    @Nullable
    Delimiter delimiter;

    @Option(
            names = "--decimal",
            paramLabel = "point|comma",
            description = "The decimal mark in text; the other may then separate thousands.")
    @Nullable
    Mark decimal;

    @Option(
            names = "--header",
            negatable = true,
            description = "Whether text files start with a header. Default: by its looks.")
    @Nullable
    Boolean header;

    @Option(
            names = "--labels",
            negatable = true,
            description = "Whether their first column is row labels. Default: by its looks.")
    @Nullable
    Boolean labels;

    private @Nullable MatrixReader reader;
    private boolean readStandardInput;
    private boolean metComplex;
    private @Nullable Function<TableColumns, int[]> columns;

    /** Has only the columns that a function picks read. */
    public void choose(Function<TableColumns, int[]> choice) {
        columns = choice;
    }

    /** A {@link Table.Rounded} for a real file, and else a {@link Table.Paired}. */
    Table read(Terminal terminal, Path operand) throws IOException {
        Operand named = Operand.of(operand);
        MatrixReader ready = reader(terminal, named);
        if (columns == null) {
            Table table = RealOrComplex.read(ready, named, terminal);
            metComplex |= table instanceof Table.Paired;
            return table;
        }
        try {
            return Table.of(
                    named.isStandardInput() ? ready.read(terminal.in, "standard input") : ready.read(named.file()));
        } catch (MatrixFormatException e) {
            throw RealOrComplex.reworded(e, "--response takes no complex numbers");
        }
    }

    boolean metComplex() {
        return metComplex;
    }

    /** The spacing of the numbers in the last file that was {@link #read}. */
    double epsilon() {
        return Objects.requireNonNull(reader).epsilon();
    }

    ExactMatrix readExact(Terminal terminal, Path operand, Field field) throws IOException {
        Operand named = Operand.of(operand);
        MatrixReader ready = reader(terminal, named);
        FractionTable table;
        try {
            table = named.isStandardInput()
                    ? ready.readExact(terminal.in, "standard input")
                    : ready.readExact(named.file());
        } catch (MatrixFormatException e) {
            throw RealOrComplex.reworded(e, "exact arithmetic takes no complex numbers");
        }
        try {
            return ExactMatrix.of(
                    field,
                    table.rows(),
                    table.columns(),
                    (i, j) -> BigFraction.of(table.numerator(i, j), table.denominator(i, j)));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(operand + ": " + e.getMessage(), e);
        }
    }

    private MatrixReader reader(Terminal terminal, Operand operand) {
        if (operand.isStandardInput() && readStandardInput) {
            throw new IllegalArgumentException(
                    "standard input can be read only once; --augmented takes both sides from one file");
        }
        readStandardInput |= operand.isStandardInput();
        // No bar while someone may be typing.
        terminal.onProgress(operand.isStandardInput() ? "" : "reading", Double.NaN);
        if (reader == null) {
            reader = new MatrixReader();
            Optional.ofNullable(decimal)
                    .map(mark -> mark == Mark.COMMA ? ',' : '.')
                    .ifPresent(reader::decimalMark);
            Optional.ofNullable(delimiter).map(choice -> choice.character).ifPresent(reader::delimiter);
            Optional.ofNullable(header).ifPresent(reader::header);
            Optional.ofNullable(labels).ifPresent(reader::labels);
        }
        return reader.notes(terminal::say).variable(operand.variable()).columns(columns);
    }
}
