package io.dyad.io.internal.table;

import io.dyad.io.MatrixFormatException;
import io.dyad.io.internal.source.Origin;
import io.dyad.io.internal.text.Cells;
import io.dyad.io.internal.text.Row;
import java.util.regex.Pattern;

/** Watches a table's rows for a header, an index, totals or a second matrix that passed for entries, and says so at the end. */
final class Doubts {
    static final Pattern TOTAL = Pattern.compile(
            "(?iU)(.*\\W)?(totals?|totale?|totaal|sum|summe|somme|suma|gesamt|insgesamt|mean|average|\u0438\u0442\u043E\u0433\u043E|\u0432\u0441\u0435\u0433\u043E)\\b.*|all|\u5408[\u8A08\u8BA1]|\u03A3");

    static final String LOOKS_LIKE_TOTALS =
            " was taken for entries, though it looks like a row of totals; if it is one, delete it";

    private final Origin origin;
    private final TableLayout layout;
    private final TableStyle style;
    private final Row first;
    private final String firstCell;
    private final int start;
    private final int columns;
    private final String resemblance;

    /** Whether the first column has so far counted the rows, as an index or years would. */
    private boolean counting;

    /** The line of a comment that may start another matrix, or 0. */
    private long secondBlock;

    private int rows;
    private long lastLine;
    private String lastLabel = "";

    Doubts(Origin origin, TableLayout layout, TableStyle style) {
        this.origin = origin;
        this.layout = layout;
        this.style = style;
        first = layout.first;
        firstCell = first.cell(layout.margin);
        start = layout.margin + (layout.labels ? 1 : 0);
        columns = first.end() - start;
        resemblance = layout.hasSecond ? Headers.resemblance(first, layout.second, start, layout.labels) : "";
        counting = layout.headerWidth > 0
                && !layout.labels
                && columns > 1
                && (firstCell.equals("0") || firstCell.equals("1") || Headers.isYear(firstCell));
    }

    void see(Row row) {
        counting = counting && row.cell(layout.margin).equals(Integer.toString(Integer.parseInt(firstCell) + rows));
        // A comment after just one row, with no empty line before it, is more likely about the next row.
        if (secondBlock == 0 && rows > 0 && row.commentAbove > 0 && (rows > 1 || row.commentAbove > lastLine + 1)) {
            secondBlock = row.commentAbove;
        }
        rows++;
        lastLine = row.line;
        if (layout.labels) {
            lastLabel = row.cell(layout.margin);
        }
    }

    void report(Cells<?> cells) throws MatrixFormatException {
        if (secondBlock > 0) {
            origin.note("the rows above and below the comment on line " + secondBlock
                    + " were taken for one matrix; if another starts there, give it a file of its own");
        }
        if (rows > 1 && style.header() == null && !layout.hasNames) {
            questionTheFirstRow();
        }
        if (rows > 1 && style.labels() == null && !layout.labels && columns > 1) {
            questionTheFirstColumn();
        }
        if (rows > 1 && (TOTAL.matcher(lastLabel).matches() || lastRowIsTheSum(cells))) {
            origin.note("line " + lastLine + LOOKS_LIKE_TOTALS);
        }
        if (columns > 1 && layout.hasNames && TOTAL.matcher(layout.lastName).matches()) {
            origin.note("column " + first.end() + " was taken for entries, though it is named "
                    + Origin.quote(layout.lastName) + "; if it holds totals, delete it");
        }
    }

    private void questionTheFirstRow() {
        String reason = resemblance;
        // Many square matrices start with 0 and 1.
        if (reason.isEmpty() && columns > 1 && rows != columns && Headers.counts(first, start, 0)) {
            reason = Headers.COUNTS_FROM_ZERO;
        }
        if (columns == 2
                && rows > 2
                && first.cell(start).equals(Integer.toString(rows - 1))
                && first.cell(start + 1).equals("2")) {
            reason = "it gives the size of the rest";
        }
        if (!reason.isEmpty()) {
            origin.note("line " + first.line + " was taken for entries, though " + reason + "; --header skips it");
        }
    }

    private void questionTheFirstColumn() throws MatrixFormatException {
        if (counting && !Headers.isYear(firstCell) && layout.headerWidth > 1 && layout.headerWidth == columns - 1) {
            throw origin.error(
                    first.line,
                    start + 1,
                    "this column counts the rows and has no name above it: say whether it is labels with --labels or --no-labels");
        }
        if (counting || Headers.isDate(firstCell)) {
            origin.note("column " + (start + 1) + " was taken for entries, though it "
                    + (counting && !Headers.isYear(firstCell) ? "counts the rows like an index" : "looks like dates")
                    + "; --labels skips it");
        }
    }

    /** Bare numbers with zeros among them are a matrix with a pattern, in which such sums are common. */
    private boolean lastRowIsTheSum(Cells<?> cells) {
        boolean bare = !layout.hasNames && !layout.labels;
        if (rows < 3 || (columns == 1 && (bare || rows < 4))) {
            return false;
        }
        double all = 0;
        for (int j = 0; j < columns; j++) {
            double excess = 0;
            double size = 0;
            for (int i = 0; i < rows; i++) {
                double entry = cells.get(i * columns + j);
                if (bare && entry == 0) {
                    return false;
                }
                excess += i < rows - 1 ? entry : -entry;
                size += Math.abs(entry);
            }
            // A report's totals may have been rounded.
            if (!(Math.abs(excess) <= (bare || columns == 1 ? 1e-9 : 1e-3) * size)) {
                return false;
            }
            all += size;
        }
        return all > 0;
    }
}
