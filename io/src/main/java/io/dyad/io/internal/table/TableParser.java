package io.dyad.io.internal.table;

import io.dyad.io.MatrixFormatException;
import io.dyad.io.TableColumns;
import io.dyad.io.internal.source.Input;
import io.dyad.io.internal.source.Origin;
import io.dyad.io.internal.text.Cells;
import io.dyad.io.internal.text.Kind;
import io.dyad.io.internal.text.Row;
import io.dyad.io.internal.text.RowSource;
import java.io.IOException;
import java.util.function.Function;

/** Reads a table, which may have titles, a header and labels. */
public final class TableParser<T> {
    private final Origin origin;
    private final Cells<T> cells;
    private final TableLayout layout;
    private final long firstLine;
    private final String firstCell;
    private final int end;
    private int rowCount;

    private TableParser(Origin origin, Cells<T> cells, TableLayout layout) {
        this.origin = origin;
        this.cells = cells;
        this.layout = layout;
        firstLine = layout.first.line;
        firstCell = layout.first.cell(layout.margin);
        end = layout.first.end();
    }

    public static <T> T parse(Origin origin, RowSource rows, Cells<T> cells, TableStyle style) throws IOException {
        TableLayout layout = new TableLayout(origin, rows, cells.numeral, style);
        TableParser<T> parser = new TableParser<>(origin, cells, layout);
        Doubts doubts = new Doubts(origin, layout, style);
        parser.take(layout.first);
        doubts.see(layout.first);
        for (boolean more = layout.hasSecond; more; more = rows.next(layout.second)) {
            parser.take(layout.second);
            doubts.see(layout.second);
        }
        if (parser.end == 1 && rows.loneEmptyCell() > 0) {
            throw origin.error(rows.loneEmptyCell(), 1, "the cell is empty; write 0 for a zero");
        }
        doubts.report(cells);
        return finish(cells, parser.rowCount, parser.end - parser.start(), style.delimiter(), parser.end == 1);
    }

    /** Only the columns that the user chooses, if there is such a choice. */
    public static <T> T parse(Input input, RowSource rows, Cells<T> cells, TableStyle style) throws IOException {
        Function<TableColumns, int[]> choice = input.choices.columns();
        return choice == null
                ? parse(input.origin, rows, cells, style)
                : DataFrame.read(input.origin, rows, cells, style, choice);
    }

    static <T> T finish(Cells<T> cells, int rows, int columns, char delimiter, boolean undelimited)
            throws MatrixFormatException {
        char usualMark = delimiter == ';' ? ',' : '.';
        // Those who write commas between cells write points in decimals.
        if (delimiter != ',' || undelimited) {
            cells.questionTheMark(usualMark);
        }
        return cells.finish(rows, columns, usualMark);
    }

    private int start() {
        return layout.margin + (layout.labels ? 1 : 0);
    }

    private void take(Row row) throws MatrixFormatException {
        if (layout.partedLabels && row.count > end) {
            Labels.join(row, cells.numeral);
        }
        if (layout.labels && row.count > layout.margin && Kind.isGap(row.cell(layout.margin))) {
            throw Cells.notANumber(origin, row, layout.margin);
        }
        if (row.start() < layout.margin) {
            throw origin.error(
                    firstLine,
                    row.start() + 1,
                    "the cell is empty, while line " + row.line + " has one here; write 0 for a zero");
        }
        if (layout.wordLabels
                && !Labels.isQuoted(row, layout.margin)
                && row.scan(layout.margin, cells.numeral)
                && !Kind.isUnit(row.cell(layout.margin))) {
            throw origin.error(
                    firstLine,
                    layout.margin + 1,
                    (Kind.isUnit(firstCell)
                                    ? Kind.fault(firstCell)
                                    : Origin.quote(firstCell) + " is not a number, while line " + row.line
                                            + " has one here")
                            + "; if the column is row labels, say so with --labels, and if the line is a header, with --header");
        }
        for (int i = start(); i < Math.min(end, row.count); i++) {
            cells.append(row, i);
        }
        if (row.end() != end) {
            boolean perhapsOneNumber = Math.min(end, row.end()) == 1;
            throw origin.error(
                    row.line,
                    Math.min(end, row.end()) + 1,
                    "the row has " + Math.max(0, row.end() - start()) + " entries but line " + firstLine + " has "
                            + (end - start())
                            + (perhapsOneNumber
                                    ? "; for one column, say --decimal comma if it has decimal commas, or --delimiter tab if it has thousands"
                                    : ""));
        }
        rowCount++;
    }
}
