package io.dyad.io.internal.literal;

import io.dyad.io.MatrixFormatException;
import io.dyad.io.internal.source.Entries;
import io.dyad.io.internal.source.Input;
import io.dyad.io.internal.source.Numeral;
import io.dyad.io.internal.source.Origin;
import io.dyad.io.internal.text.Cells;
import io.dyad.io.internal.text.Grid;
import io.dyad.io.internal.text.Kind;
import io.dyad.io.internal.text.Row;
import java.io.IOException;
import java.io.PushbackReader;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads literals as MATLAB, Python and JSON write them: {@code [1 2; 3 4]}, {@code np.array([[1, 2], [3, 4]])}. */
final class LiteralParser<T> {
    /** Named arguments may follow, such as NumPy's dtype. */
    private static final Pattern CLOSING = Pattern.compile(
            "(,dtype=(?<type>[\\w.'\"<]++)|,(device|requires_grad|storage|grad_fn)=[\\w.'\":<>]++){0,4}\\)?;?(>>>)?");

    private static final int MAX_TOKEN = Numeral.MAX_DIGITS + 64;

    private final Origin origin;
    private final PushbackReader text;
    private final Grid<T> grid;
    private final Spelling spelling = new Spelling();
    private final boolean inCall;

    /** Whether the end of a line ends no row. */
    private final boolean wrapped;

    private final Row row = new Row();
    private final char[] token = new char[MAX_TOKEN];
    private long line = 1;
    private int depth = 1;
    private boolean nested;
    private boolean flat;

    /** Whether a comma has come since the last entry or row. */
    private boolean afterComma;

    /** Whether a row's own brackets have closed, with no semicolon or new line since. */
    private boolean afterRow;

    /** The semicolons in a row, up to here. */
    private int semicolons;

    LiteralParser(Input input, Entries<T> entries, boolean inCall) throws IOException {
        origin = input.origin;
        text = new PushbackReader(input.text());
        grid = new Grid<>(origin, entries, Numeral.plain());
        this.inCall = inCall;
        boolean looksWrapped = Spelling.isWrapped(input.sample());
        wrapped = looksWrapped && Spelling.isUneven(input.sample());
        if (looksWrapped) {
            origin.note(
                    wrapped
                            ? "the lines were taken for one row, which NumPy has wrapped"
                            : "the lines were taken for rows; if they are one that NumPy has wrapped, join them");
        }
    }

    /** @param openingLength how many characters lead up to and include the opening bracket */
    Grid<T> parse(int openingLength) throws IOException {
        for (int i = 0; i < openingLength; i++) {
            i += next() == '\r' && skipLineFeed() ? 1 : 0;
        }
        while (depth > 0) {
            step(next());
        }
        requireEnd();
        spelling.question(origin, line, grid.rows() == 1 ? grid.cells.count() : 0, inCall);
        return grid;
    }

    private void step(int c) throws IOException {
        if (semicolons > 1 && c != ';' && c != ']') {
            throw error(
                    "two semicolons start a new column or page in Julia, and nothing in MATLAB: write the matrix row by row");
        }
        semicolons = c == ';' ? semicolons + 1 : 0;
        switch (c) {
            case -1 -> throw error("the file ends before the closing bracket");
            case '[', '{' -> {
                if (depth == 2 || flat) {
                    throw error("a matrix is one list of numbers or one list of rows, and this bracket fits neither");
                }
                spelling.rowsSideBySide |= afterRow;
                spelling.rowsUnparted |= afterRow && !afterComma;
                depth++;
                nested = true;
                afterComma = false;
            }
            case ']', '}' -> {
                endRow(depth == 2);
                depth--;
                afterRow = true;
            }
            case ';' -> {
                if (depth == 2) {
                    throw error("a semicolon cannot end a row inside a row's own brackets");
                }
                endRow(false);
                afterRow = false;
            }
            case '\n', '\r' -> {
                if (c == '\r') {
                    skipLineFeed();
                }
                // A line ends a row in MATLAB, while Python breaks a long list after a comma.
                if (depth == 1 && afterComma && flat) {
                    spelling.breakAfterComma(row.count);
                } else if (depth == 1 && !afterComma && !wrapped) {
                    endRow(false);
                }
                afterRow = false;
            }
            case ',' -> {
                if (afterComma || (row.count == 0 && (depth == 2 || !nested))) {
                    throw error("the cell is empty; write 0 for a zero");
                }
                afterComma = true;
                spelling.commas |= depth == 2;
            }
            case '#', '%' -> skipToLineEnd();
            default -> {
                if (!Row.isBlank((char) c)) {
                    takeEntry(c);
                }
            }
        }
    }

    private void takeEntry(int first) throws IOException {
        int length = 0;
        int c = first;
        for (; c >= 0 && "[]{};,\r\n".indexOf(c) < 0 && !Row.isBlank((char) c) && length < MAX_TOKEN; c = text.read()) {
            token[length++] = (char) c;
        }
        if (c >= 0) {
            text.unread(c);
        }
        if (!nested && length == 3 && new String(token, 0, length).equals("...") && skipWords()) {
            if (next() == '\r') {
                skipLineFeed();
            }
            return;
        }
        row.line = line;
        if ((token[0] == '.' || token[0] > 0x2000) && Kind.isGap(new String(token, 0, length))) {
            throw error("the dots show that " + Cells.CUT_SHORT);
        }
        if (depth == 1 && nested) {
            throw error("this entry is outside any row's brackets");
        }
        spelling.blanksInRows |= depth == 2 && row.count > 0 && !afterComma;
        if (!add(length)) {
            throw error("the row is past the limit of " + Row.MAX_LENGTH + " characters");
        }
        flat = depth == 1;
        afterComma = false;
        grid.cells.append(row, row.count - 1);
    }

    /** Passes over what may follow MATLAB's dots of continuation. False if the line goes on with an entry, so that they are a gap. */
    private boolean skipWords() throws IOException {
        int c = text.read();
        while (c >= 0 && Row.isBlank((char) c)) {
            c = text.read();
        }
        if (c != '\r' && c != '\n' && c != '%' && !Character.isLetter(c)) {
            return false;
        }
        text.unread(c);
        skipToLineEnd();
        return true;
    }

    /** Truth values count as numbers, and JSON has exact ones in quotation marks. */
    private boolean add(int length) {
        if (Character.isLetter(token[0])) {
            int truth = List.of("false", "true").indexOf(new String(token, 0, length).toLowerCase(Locale.ROOT));
            if (truth >= 0) {
                token[0] = (char) ('0' + truth);
                return row.add(token, 0, 1, false);
            }
        }
        int quotes = length > 2 && token[0] == '"' && token[length - 1] == '"' ? 1 : 0;
        return row.add(token, quotes, length - quotes, false);
    }

    private void endRow(boolean evenIfEmpty) throws MatrixFormatException {
        if (row.count > 0 || evenIfEmpty) {
            grid.endRow(row.count > 0 ? row.line : line, row.count);
        }
        row.clear(line);
        afterComma = false;
    }

    private void requireEnd() throws IOException {
        long closingLine = line;
        StringBuilder rest = new StringBuilder();
        for (int c = text.read(); c >= 0 && rest.length() < MAX_TOKEN; c = text.read()) {
            if (c == '#' || c == '%') {
                skipToLineEnd();
            } else if (!Character.isWhitespace(c)) {
                rest.append((char) c);
            }
        }
        Matcher closing = CLOSING.matcher(rest);
        if (!closing.matches()) {
            throw origin.error(
                    closingLine,
                    0,
                    Origin.quote(rest.toString())
                            + " follows the closing bracket; a file holds one matrix and no arithmetic");
        }
        String type = Objects.requireNonNullElse(closing.group("type"), "");
        boolean truths = type.contains("bool");
        if (truths || type.matches(".*(int|long|short|['\"<][iu]\\d).*")) {
            for (int k = 0; k < grid.cells.count(); k++) {
                double entry = grid.cells.get(k);
                if ((Double.isFinite(entry) && entry != Math.rint(entry)) || (truths && entry != 0 && entry != 1)) {
                    throw origin.error(
                            closingLine, 0, "the type " + Origin.quote(type) + " would change the entry " + entry);
                }
            }
        }
    }

    private int next() throws IOException {
        int c = text.read();
        line += c == '\n' || c == '\r' ? 1 : 0;
        return c;
    }

    private boolean skipLineFeed() throws IOException {
        int c = text.read();
        if (c >= 0 && c != '\n') {
            text.unread(c);
        }
        return c == '\n';
    }

    private void skipToLineEnd() throws IOException {
        int c = text.read();
        while (c >= 0 && c != '\n' && c != '\r') {
            c = text.read();
        }
        if (c >= 0) {
            text.unread(c);
        }
    }

    private MatrixFormatException error(String cause) {
        return origin.error(line, row.count + 1, cause);
    }
}
