package io.dyad.io.internal.text;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CommentStrategy;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import io.dyad.io.internal.source.Numeral;
import io.dyad.io.internal.source.Origin;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.stream.IntStream;

/** Splits text into rows of cells, and passes over comments and empty rows. */
public final class Rows implements RowSource {
    /** As a delimiter, any run of spaces and tabs. */
    public static final char BLANKS = ' ';

    private static final int LONGEST_CELL = 1 << 22;
    private static final char NO_COMMENTS = 0;

    /** Looks again at a line that starts with a comment mark. */
    public interface Rescue {
        Rescue NONE = (line, row) -> false;

        /** If the line is data after all, fills the row, which has its number already. */
        boolean isData(String line, Row row) throws IOException;

        /** Hears of a comment that starts in a line's first cell, and has a number for its last. */
        default void endsInNumber(Row row) {}
    }

    private final Origin origin;
    private final char delimiter;
    private final char commentMark;
    private final Rescue rescue;
    private final Iterator<Row> records;
    private final Numeral numeral = Numeral.inTable(Numeral.NO_MARK);
    private Row target = new Row();
    private long loneEmptyCell;
    private boolean inComment;
    private boolean commentEndsInNumber;

    /** The line so far, if it starts with a comment mark. */
    private final StringBuilder comment = new StringBuilder();

    private String fault =
            "cannot be split into cells; look for a stray quotation mark, or a cell or line far too long";

    public Rows(Origin origin, Reader text, char delimiter, char commentMark, Rescue rescue) {
        this.origin = origin;
        this.delimiter = delimiter;
        this.commentMark = commentMark;
        this.rescue = rescue;
        records = CsvReader.builder()
                .fieldSeparator(delimiter)
                .commentStrategy(commentMark == NO_COMMENTS ? CommentStrategy.NONE : CommentStrategy.READ)
                .commentCharacter(commentMark)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .trimWhitespacesAroundQuotes(false)
                .maxBufferSize(LONGEST_CELL)
                .build(new Handler(), delimiter == BLANKS ? new PlainSpaces(text) : text)
                .iterator();
    }

    /** For cells that may hold any text. */
    public static Rows withoutComments(Origin origin, Reader text, char delimiter) {
        return new Rows(origin, text, delimiter, NO_COMMENTS, Rescue.NONE);
    }

    @Override
    public boolean next(Row row) throws IOException {
        target = row;
        long firstComment = 0;
        try {
            while (records.hasNext()) {
                if (records.next().start() < row.count
                        || (!comment.isEmpty() && rescue.isData(comment.toString(), row))) {
                    if (commentEndsInNumber) {
                        rescue.endsInNumber(row);
                    }
                    row.commentAbove = firstComment;
                    return true;
                }
                firstComment = firstComment == 0 && !comment.isEmpty() ? row.line : firstComment;
                if (loneEmptyCell == 0 && comment.isEmpty() && row.count == 1 && row.isQuoted(0)) {
                    loneEmptyCell = row.line;
                }
            }
            return false;
        } catch (UncheckedIOException e) {
            throw e.getCause();
        } catch (CsvParseException e) {
            if (e.getCause() instanceof OutOfMemoryError full) {
                throw full;
            }
            throw origin.error(row.line, row.count + 1, fault);
        }
    }

    @Override
    public long loneEmptyCell() {
        return loneEmptyCell;
    }

    private final class Handler extends AbstractBaseCsvCallbackHandler<Row> {
        @Override
        protected void handleBegin(long line) {
            target.clear(line);
            comment.setLength(0);
            inComment = false;
            commentEndsInNumber = false;
        }

        @Override
        protected void handleField(int index, char[] text, int from, int length, boolean quoted) {
            if (inComment) {
                continueComment(new String(text, from, length), quoted);
                return;
            }
            if (length == 0 && !quoted && delimiter == BLANKS) {
                return;
            }
            if (delimiter == BLANKS
                    && commentMark != NO_COMMENTS
                    && length > 0
                    && Character.isLetter(text[from])
                    && target.count > 1
                    && target.cell(target.count - 1).equals("%")
                    && target.scan(target.count - 2, numeral)) {
                // Words after a lone % show that it began a comment.
                target.count--;
                inComment = true;
                return;
            }
            int end = quoted || commentMark == NO_COMMENTS ? from + length : commentStart(text, from, from + length);
            inComment = end < from + length;
            if (inComment && target.count == 0 && isBlank(text, from, end)) {
                comment.append(text, end, from + length - end);
            } else if ((end > from || !inComment) && !target.add(text, from, end, quoted)) {
                throw fail("the line is past the limit of " + Row.MAX_LENGTH + " characters");
            }
        }

        /** The splitter knows one comment mark, and takes the quotation marks after another at their word. */
        private void continueComment(String field, boolean quoted) {
            if (quoted && !field.lines().skip(1).allMatch(String::isBlank)) {
                throw fail("a quotation mark in this comment is not closed, and would take the next lines with it");
            }
            if (comment.length() > LONGEST_CELL) {
                throw fail("the comment is past the limit of " + LONGEST_CELL + " characters");
            }
            commentEndsInNumber = delimiter != BLANKS && target.count == 1 && numeral.scan(field.strip());
            if (!comment.isEmpty()) {
                comment.append(delimiter).append(quoted ? '"' + field + '"' : field);
            }
        }

        @Override
        protected void handleComment(char[] text, int from, int length) {
            comment.append(commentMark).append(text, from, length);
        }

        /** A comment starts a line or follows a space, so that 5% and a header's last cell # stay cells. */
        private int commentStart(char[] text, int from, int to) {
            for (int at = from; at < to; at++) {
                char c = text[at];
                if (c == '#' || c == '%' || (c == '/' && at + 1 < to && text[at + 1] == '/')) {
                    return startsComment(text, from, at, to) ? at : to;
                }
            }
            return to;
        }

        private boolean startsComment(char[] text, int from, int at, int to) {
            if (target.count == 0 && isBlank(text, from, at)) {
                return true;
            }
            boolean afterSpace = at == from ? delimiter == BLANKS : text[at - 1] == ' ';
            // A lone % after a number is a percentage as the French write it.
            if (!afterSpace || (text[at] == '%' && commentMark != '%' && at + 1 == to)) {
                return false;
            }
            String word = new String(text, at, to - at).split("\\h", 2)[0];
            String before = new String(text, from, at - from).strip();
            boolean prose = text[at] == '/' || (word.equals("#") && at + 1 < to);
            boolean numbered = word.matches("#\\d+");
            // Under the wrong delimiter, a whole row of numbers comes before the mark.
            String judged = numbered
                    ? before
                    : before.substring(before.replace('\t', ' ').lastIndexOf(' ') + 1);
            boolean inName = delimiter == BLANKS
                    ? numbered && !target.scan(target.count - 1, numeral)
                    : !before.isEmpty() && !numeral.scan(judged) && (target.count == 0 || !prose);
            return !inName && !Kind.isMissing(word);
        }

        private static boolean isBlank(char[] text, int from, int to) {
            return IntStream.range(from, to).allMatch(at -> Row.isBlank(text[at]));
        }

        private CsvParseException fail(String cause) {
            fault = cause;
            return new CsvParseException(cause);
        }

        @Override
        protected Row buildRecord() {
            return target;
        }
    }

    /** Turns tabs and the spaces of pasted text into plain ones. */
    private static final class PlainSpaces extends FilterReader {
        PlainSpaces(Reader text) {
            super(text);
        }

        @Override
        public int read(char[] buffer, int from, int length) throws IOException {
            int count = in.read(buffer, from, length);
            for (int i = from; i < from + count; i++) {
                if (buffer[i] == '\t' || buffer[i] == '\u00A0') {
                    buffer[i] = BLANKS;
                }
            }
            return count;
        }
    }
}
