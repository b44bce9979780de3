package io.dyad.io.internal.table;

import io.dyad.io.MatrixFormatException;
import io.dyad.io.internal.source.Numeral;
import io.dyad.io.internal.source.Origin;
import io.dyad.io.internal.text.Cells;
import io.dyad.io.internal.text.Kind;
import io.dyad.io.internal.text.Row;
import io.dyad.io.internal.text.RowSource;
import io.dyad.io.internal.text.Rows;
import java.io.IOException;
import java.util.stream.IntStream;

/**
 * Reads past a table's titles and header, and works out which cells of a row are entries. Whatever it skips, it says.
 * It looks one row ahead, since a word among numbers is a label only if the next row has one too.
 */
final class TableLayout {
    /** The most lines of titles and headers. */
    static final int MAX_HEADER_LINES = 100;

    /** The first row of entries, and the one after it unless {@link #hasSecond} is false. */
    Row first = new Row();

    Row second = new Row();
    boolean hasSecond;

    /** The cells before this are empty in every row. */
    int margin;

    boolean labels;

    /** Whether the labels were recognised as words, so that a number among them is suspect. */
    boolean wordLabels;

    /** Whether a label may be several cells. */
    boolean partedLabels;

    /** Whether the line just above the entries names their columns. */
    boolean hasNames;

    /** That line's last cell. */
    String lastName = "";

    /** How many named columns the line just above the entries has; 0 if there is no such line. */
    int headerWidth;

    private final Origin origin;
    private final Numeral numeral;
    private int headerStart;
    private long headerLine;
    private boolean numberedHeader;
    private String headerPreview = "";

    TableLayout(Origin origin, RowSource rows, Numeral numeral, TableStyle style) throws IOException {
        Boolean header = style.header();
        this.origin = origin;
        this.numeral = numeral;
        boolean hasFirst = rows.next(first);
        hasSecond = hasFirst && rows.next(second);
        boolean owesHeader = Boolean.TRUE.equals(header);
        for (int skipped = 0; hasFirst; skipped++) {
            boolean words = !Boolean.FALSE.equals(header) && (Headers.isWords(first, numeral) || isTitleWithNumbers());
            boolean hasHeader = headerWidth == first.width()
                    || (headerWidth == first.width() - 1 && (headerWidth > 1 || headerStart > first.start()));
            if (!words
                    && !(owesHeader && (skipped == 0 || !hasHeader))
                    && !(header == null && isNumberedHeader(hasHeader))) {
                break;
            }
            numberedHeader = !words && header == null;
            if (skipped == MAX_HEADER_LINES) {
                throw origin.error(
                        first.line,
                        0,
                        "no numbers yet, after the limit of " + MAX_HEADER_LINES + " lines of titles and headers");
            }
            owesHeader &= words;
            skipFirst();
            hasFirst = hasSecond;
            hasSecond = hasFirst && rows.next(second);
        }
        if (!hasFirst) {
            throw origin.error(
                    headerLine,
                    0,
                    headerLine == 0
                            ? "the file has no numbers"
                            : "the file has no row of numbers; this one is " + headerPreview);
        }
        margin = first.start();
        findLabels(style);
        report(header == null);
    }

    private boolean isNumberedHeader(boolean hasHeader) {
        return hasSecond
                && (!hasHeader || first.start() > second.start())
                && Headers.isNumbered(first, second, numeral);
    }

    private void findLabels(TableStyle style) {
        Boolean labelled = style.labels();
        partedLabels = style.delimiter() == Rows.BLANKS
                && !Boolean.FALSE.equals(labelled)
                && !first.scan(0, numeral)
                && (!hasSecond || !second.scan(0, numeral));
        if (partedLabels) {
            Labels.join(first, numeral);
        }
        if (labelled != null || first.width() < 2) {
            labels = Boolean.TRUE.equals(labelled) && first.width() > 1;
            return;
        }
        Kind kind = firstCellKind();
        boolean likeSecond = hasSecond && second.start() == margin && !second.scan(margin, numeral);
        boolean words = kind == Kind.WORD
                || (kind != Kind.NUMBER && kind != Kind.BROKEN && likeSecond && headerWidth == first.width());
        boolean quoted = Labels.isQuoted(first, margin)
                && hasSecond
                && second.start() == margin
                && Labels.isQuoted(second, margin);
        labels = words || quoted || headerLeavesRoomForLabels();
        wordLabels = words && !quoted && !headerLeavesRoomForLabels();
    }

    /** An i is a number over a complex one, and a name over j or another name. */
    private Kind firstCellKind() {
        if (hasSecond && second.count > margin && Kind.isUnit(first.cell(margin))) {
            String below = second.cell(margin);
            if (Kind.isComplex(below)) {
                return Kind.NUMBER;
            }
            if (Kind.isUnit(below)
                    ? !below.equals(first.cell(margin)) && first.cell(margin).length() == 1
                    : Kind.of(second, margin, numeral) == Kind.WORD) {
                return Kind.WORD;
            }
        }
        return Kind.of(first, margin, numeral);
    }

    private void skipFirst() {
        if (headerLine > 0) {
            origin.note("line " + headerLine + " was taken for a title: " + headerPreview);
        }
        headerLine = first.line;
        headerPreview = first.preview();
        headerStart = first.start();
        headerWidth = first.width();
        lastName = first.cell(first.end() - 1);
        Row used = first;
        first = second;
        second = used;
    }

    private void report(boolean unguided) throws MatrixFormatException {
        int columns = first.width() - (labels ? 1 : 0);
        if (headerLine > 0) {
            if (headerStart == margin && headerWidth > first.width() && first.count >= margin + headerWidth) {
                throw Cells.notANumber(origin, first, first.end());
            }
            hasNames = headerWidth == columns || headerWidth == first.width();
            origin.note("line " + headerLine + " was taken for " + (hasNames ? "a header: " : "a title: ")
                    + headerPreview + (numberedHeader ? "; --no-header keeps it, and --header confirms that" : ""));
        }
        int start = margin + (labels ? 1 : 0);
        if (unguided
                && !hasNames
                && hasSecond
                && first.width() > 1
                && IntStream.range(start, first.end()).noneMatch(i -> first.isEmpty(i) || first.scan(i, numeral))
                && second.scan(second.end() - 1, numeral)) {
            throw origin.error(
                    first.line,
                    start + 1,
                    Kind.fault(first.cell(start)) + "; if the line is a header, say so with --header");
        }
        if (margin > 0 || first.count > first.end()) {
            origin.note("empty columns beside the table were left out");
        }
        if (labels) {
            origin.note("column " + (margin + 1) + " was taken for row labels, starting with "
                    + Origin.quote(first.cell(margin)));
        }
    }

    /** R and pandas leave the cell above the labels empty, or leave it out and quote the labels. */
    private boolean headerLeavesRoomForLabels() {
        boolean oneShort = headerWidth > 0 && headerWidth == first.width() - 1;
        return oneShort && (headerStart == margin + 1 || (first.isQuoted(margin) && !first.isQuoted(margin + 1)));
    }

    /** Such as "Table 1": it starts with a word, and is not as wide as the row under it. */
    private boolean isTitleWithNumbers() {
        if (!hasSecond || Kind.of(first, first.start(), numeral) != Kind.WORD) {
            return false;
        }
        return Headers.isWords(second, numeral)
                ? second.width() > 1
                : first.width() != second.width() && Kind.of(second, second.start(), numeral) == Kind.NUMBER;
    }
}
