package io.dyad.io.internal.table;

import io.dyad.io.MatrixFormatException;
import io.dyad.io.TableColumns;
import io.dyad.io.internal.source.Numeral;
import io.dyad.io.internal.source.Origin;
import io.dyad.io.internal.text.Cells;
import io.dyad.io.internal.text.Kind;
import io.dyad.io.internal.text.Row;
import io.dyad.io.internal.text.RowSource;
import io.dyad.io.internal.text.Rows;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A table whose columns may hold anything. It is kept as text, and only the columns that the user chooses are read as numbers. */
final class DataFrame implements TableColumns {
    private static final Pattern TRAILING_COMMENT = Pattern.compile("(?s)(.*?)\\h+(#|//|%\\h).*");

    private static final Set<String> LONE_MARKS = Set.of("#", "//");

    private final Origin origin;
    private final Numeral numeral;
    private final TableStyle style;
    private final FrameLayout layout;
    private final List<Row.Packed> rows = new ArrayList<>();

    /** For each column, how many more of its cells are numbers than text, and whether any is not empty. */
    private final int[] balances;

    private final boolean[] filled;
    private boolean notedComment;
    private boolean notedLines;

    private DataFrame(Origin origin, RowSource source, Numeral numeral, TableStyle style) throws IOException {
        this.origin = origin;
        this.numeral = numeral;
        this.style = style;
        List<Row> first = new ArrayList<>();
        Row row = new Row();
        while (first.size() < FrameLayout.JUDGED_ROWS && source.next(row)) {
            first.add(withoutTrailingComment(row));
            row = new Row();
        }
        layout = new FrameLayout(origin, first, numeral, style);
        balances = new int[layout.width];
        filled = new boolean[layout.width];
        for (Row seen : first.subList(layout.start, first.size())) {
            take(seen);
        }
        while (first.size() == FrameLayout.JUDGED_ROWS && source.next(row)) {
            take(withoutTrailingComment(row));
        }
        if (layout.width == 1 && source.loneEmptyCell() > 0) {
            throw origin.error(source.loneEmptyCell(), 1, "the cell is empty");
        }
    }

    static <T> T read(
            Origin origin, RowSource source, Cells<T> cells, TableStyle style, Function<TableColumns, int[]> choice)
            throws IOException {
        DataFrame frame = new DataFrame(origin, source, cells.numeral, style);
        List<String> names = frame.names();
        int[] chosen = choice.apply(frame);
        Row row = new Row();
        for (Row.Packed packed : frame.rows) {
            packed.into(row);
            for (int column : chosen) {
                if (!row.scan(Objects.checkIndex(column, names.size()), cells.numeral)) {
                    throw origin.error(
                            row.line,
                            column + 1,
                            (row.isEmpty(column) ? "the cell is empty" : Kind.fault(row.cell(column))) + ", but "
                                    + Origin.quote(names.get(column))
                                    + " is in use: delete the row, or leave the column out");
                }
                cells.append(row, column);
            }
        }
        if (frame.rows.size() > 1 && Doubts.TOTAL.matcher(row.cell(row.start())).matches()) {
            origin.note("line " + row.line + Doubts.LOOKS_LIKE_TOTALS);
        }
        return TableParser.finish(cells, frame.rows.size(), chosen.length, style.delimiter(), frame.layout.width == 1);
    }

    /** Elsewhere a comment mark is text. After the number that ends a line it starts a comment. */
    private Row withoutTrailingComment(Row row) {
        if (style.delimiter() == Rows.BLANKS) {
            row.count = IntStream.range(1, row.count)
                    .filter(j -> LONE_MARKS.contains(row.cell(j)) && !row.isQuoted(j) && row.scan(j - 1, numeral))
                    .findFirst()
                    .orElse(row.count);
            return row;
        }
        int last = row.count - 1;
        Matcher comment = TRAILING_COMMENT.matcher(row.cell(last));
        if (!row.isQuoted(last) && comment.matches() && numeral.scan(comment.group(1))) {
            row.count--;
            row.add(comment.group(1));
        }
        return row;
    }

    private void take(Row row) throws MatrixFormatException {
        int width = layout.width;
        boolean fits = layout.isFull(row);
        if (FrameLayout.isMarked(row)
                && (!fits || layout.isNumeric(0) || row.cell(0).matches("(#|%|//)\\h.*"))) {
            if (fits && width > 1 && !notedComment) {
                notedComment = true;
                origin.note("line " + row.line
                        + ", and any like it, was taken for a comment, though it has the shape of a row: "
                        + row.preview());
            }
            return;
        }
        if (!fits) {
            int cells = row.count < width ? row.count : row.end();
            throw origin.error(
                    row.line,
                    Math.min(width, cells) + 1,
                    "the row has " + cells + " cells but the others have " + width
                            + (cells > width ? "; put text that has the delimiter in it in quotation marks" : ""));
        }
        for (int j = 0; j < width; j++) {
            int vote = FrameLayout.vote(row, j, numeral);
            balances[j] += vote;
            filled[j] |= !row.isEmpty(j);
            if (vote < 0 && !notedLines && hasSwallowedRows(row.cell(j))) {
                notedLines = true;
                origin.note("the cell in column " + (j + 1) + " of line " + row.line
                        + " runs over several lines; if those are rows, a quotation mark is stray");
            }
        }
        rows.add(row.pack());
    }

    private boolean hasSwallowedRows(String cell) {
        return cell.indexOf(style.delimiter()) >= 0 && cell.lines().count() > 1;
    }

    /** Empty columns beside the table are none of its own. */
    @Override
    public List<String> names() {
        int count = layout.width;
        while (count > 1 && !filled[count - 1] && name(count - 1).isEmpty()) {
            count--;
        }
        return IntStream.range(0, count)
                .mapToObj(j -> name(j).isEmpty() ? NumberedColumns.name(j) : name(j))
                .toList();
    }

    private String name(int column) {
        return layout.header.isEmpty() ? "" : layout.header.get(column);
    }

    /** R and pandas leave the labels without a name. */
    @Override
    public boolean isNumeric(int column) {
        Boolean labels = style.labels();
        boolean isLabels = column == 0 && (labels != null ? labels : !layout.header.isEmpty() && name(0).isEmpty());
        return balances[column] > 0 && !isLabels;
    }

    @Override
    public long line(int row) {
        return rows.get(row).line();
    }
}
