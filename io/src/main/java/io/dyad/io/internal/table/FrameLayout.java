package io.dyad.io.internal.table;

import io.dyad.io.MatrixFormatException;
import io.dyad.io.internal.source.Input;
import io.dyad.io.internal.source.Numeral;
import io.dyad.io.internal.source.Origin;
import io.dyad.io.internal.text.Kind;
import io.dyad.io.internal.text.Row;
import io.dyad.io.internal.text.Rows;
import java.util.BitSet;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Where a {@link DataFrame}'s data starts, and what its columns are called. A header has words where the rows below have numbers. */
final class FrameLayout {
    /** The rows that are looked at: all that may be titles, and as many again. */
    static final int JUDGED_ROWS = 2 * TableLayout.MAX_HEADER_LINES;

    /** The cells of a row, with any empty ones at its end. */
    final int width;

    /** The index of the first row of data. */
    final int start;

    /** The header's cells, each over its column; none if there is no header. */
    final List<String> header;

    private final Numeral numeral;
    private final TableStyle style;
    private final List<Row> rows;

    /** The columns that have numbers, and no more text than that, in the later half of the full rows. */
    private final BitSet numeric = new BitSet();

    FrameLayout(Origin origin, List<Row> rows, Numeral numeral, TableStyle style) throws MatrixFormatException {
        this.rows = rows;
        this.numeral = numeral;
        this.style = style;
        width = rows.stream()
                .filter(row -> IntStream.range(0, row.count).anyMatch(j -> row.scan(j, numeral)))
                // A row that may be a comment counts only where there are no others.
                .collect(Collectors.groupingBy(
                        row -> row.count, TreeMap::new, Collectors.summingInt(row -> isMarked(row) ? 1 : JUDGED_ROWS)))
                .descendingMap()
                .entrySet()
                .stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElseThrow(() -> origin.error("the file has no row of numbers"));
        List<Row> full = rows.stream().filter(this::isFull).toList();
        for (int j = 0; j < width; j++) {
            int column = j;
            IntSummaryStatistics votes = full.subList(full.size() / 2, full.size()).stream()
                    .mapToInt(row -> vote(row, column, numeral))
                    .summaryStatistics();
            numeric.set(j, votes.getMax() > 0 && votes.getSum() >= 0);
        }
        start = findStart(origin);
        Row names = findNames();
        header = names == null ? List.of() : over(names);
        for (Row row : rows.subList(0, start)) {
            if (row != names && !isMarked(row)) {
                origin.note("line " + row.line + " was taken for a title: " + row.preview());
            }
        }
    }

    /** 1 for a number, −1 for text, and 0 for the sign of a gap. */
    static int vote(Row row, int column, Numeral numeral) {
        if (row.isEmpty(column) || row.scan(column, numeral)) {
            return row.isEmpty(column) ? 0 : 1;
        }
        String cell = row.cell(column);
        return Kind.isMissing(cell) || (cell.length() == 1 && "-?.".contains(cell)) ? 0 : -1;
    }

    /** Whether a row starts like a comment. A spreadsheet's error value does not. */
    static boolean isMarked(Row row) {
        return !row.isQuoted(0) && Input.isComment(row.cell(0)) && !Kind.isMissing(row.cell(0));
    }

    boolean isFull(Row row) {
        return row.count >= width && row.end() <= width;
    }

    private int findStart(Origin origin) throws MatrixFormatException {
        boolean owesHeader = Boolean.TRUE.equals(style.header());
        boolean named = false;
        for (int k = 0; k < rows.size(); k++) {
            Row row = rows.get(k);
            boolean above = !Boolean.FALSE.equals(style.header()) && isAboveData(k, named);
            // Among comments only one that is a label, such as #3, starts a row.
            boolean comment = isMarked(row)
                    && (above || numeric.get(0) || !isFull(row) || row.cell(0).length() == 1);
            if (!above && !comment && !(owesHeader && !named)) {
                return k;
            }
            named |= mayBeNames(row) && (above || !comment);
            if (k == TableLayout.MAX_HEADER_LINES) {
                break;
            }
        }
        throw origin.error("the file has no row of numbers within the limit of " + TableLayout.MAX_HEADER_LINES
                + " lines of titles and headers");
    }

    /** Under a header, a row with a number is data, and is refused if it is faulty. Only one of units, with no number, is passed over. */
    private boolean isAboveData(int k, boolean named) {
        Row row = rows.get(k);
        int words = 0;
        int years = 0;
        int numbers = 0;
        for (int j = 0; j < row.count; j++) {
            Kind kind = Kind.of(row, j, numeral);
            boolean overNumbers = numeric.get(j) || row.count != width;
            words += kind != Kind.NUMBER && kind != Kind.EMPTY && !Kind.isMissing(row.cell(j)) && overNumbers ? 1 : 0;
            years += kind == Kind.NUMBER && Headers.isYear(row.cell(j)) ? 1 : 0;
            numbers += kind == Kind.NUMBER ? 1 : 0;
        }
        if (named) {
            return numbers == 0
                    && words > 0
                    && numeric.stream()
                            .anyMatch(j -> j < row.count
                                    && vote(row, j, numeral) < 0
                                    && row.cell(j).matches("(?s).*[\\p{L}%].*"));
        }
        boolean title = numbers == 0 && row.width() == 1 && width > 2;
        return title
                || words > numbers - years
                || (row.count != width && Kind.of(row, row.start(), numeral) == Kind.WORD && row.width() < width - 1)
                || (k + 1 < rows.size() && Headers.isNumbered(row, rows.get(k + 1), numeral));
    }

    /** R and pandas may leave out the cell above the labels, and NumPy puts a comment mark before the names. */
    private boolean mayBeNames(Row row) {
        int cells = row.end() - (hasLoneMark(row) ? 1 : 0);
        return cells <= width && (row.count >= width || cells == width - 1) && (row.width() > 1 || width <= 2);
    }

    private boolean hasLoneMark(Row row) {
        return style.delimiter() == Rows.BLANKS && row.cell(0).matches("#|%|//");
    }

    /** The fullest of the rows above the data; of equals, the first that is no comment, or else the last comment. */
    private @Nullable Row findNames() {
        return Boolean.FALSE.equals(style.header())
                ? null
                : rows.subList(0, start).stream()
                        .filter(this::mayBeNames)
                        .filter(row -> !isMarked(row) || row.end() - (hasLoneMark(row) ? 1 : 0) == width)
                        .max(Comparator.comparingLong((Row row) -> over(row).stream()
                                        .filter(name -> !name.isEmpty())
                                        .count())
                                .thenComparingLong(row -> isMarked(row) ? row.line - Long.MAX_VALUE : -row.line))
                        .orElse(null);
    }

    private List<String> over(Row names) {
        int from = hasLoneMark(names) ? 1 : 0;
        int missing = Math.max(0, width - (names.count - from));
        return IntStream.range(0, width)
                .mapToObj(j -> j < missing
                        ? ""
                        : j > 0
                                ? names.cell(j - missing + from)
                                : names.cell(from).replaceFirst("^#\\h+", ""))
                .map(name -> name.replaceAll("\\s+", " "))
                .toList();
    }

    boolean isNumeric(int column) {
        return numeric.get(column);
    }
}
