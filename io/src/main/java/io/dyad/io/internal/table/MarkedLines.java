package io.dyad.io.internal.table;

import io.dyad.io.MatrixFormatException;
import io.dyad.io.internal.source.Input;
import io.dyad.io.internal.source.Numeral;
import io.dyad.io.internal.source.Origin;
import io.dyad.io.internal.text.Cells;
import io.dyad.io.internal.text.Kind;
import io.dyad.io.internal.text.Row;
import io.dyad.io.internal.text.Rows;
import java.io.IOException;
import java.io.StringReader;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Tells comments from rows that start with a comment mark: a spreadsheet's error value, or a label such as "% share". Such a row
 * has the shape of the table's other rows. A comment of that shape gets a note.
 */
final class MarkedLines implements Rows.Rescue {
    /** What R's tibbles print under the rows that fit. */
    private static final Pattern MORE = Pattern.compile("#\\h+\\S{1,3}\\h+(with )?[\\d,]+ more (row|variable).*");

    private static final Pattern CAPITALS = Pattern.compile("#[\\p{L}&&[^\\p{Ll}]][\\p{L}\\p{M}_/&&[^\\p{Ll}]]++|##++");

    private final Input input;
    private final char delimiter;
    private final Numeral numeral;
    private @Nullable Survey survey;
    private final Set<String> noted = new HashSet<>();

    MarkedLines(Input input, char delimiter) {
        this.input = input;
        this.delimiter = delimiter;
        numeral = input.choices.numeral();
    }

    @Override
    public boolean isData(String line, Row row) throws IOException {
        if (MORE.matcher(line).matches()) {
            throw input.origin.error(row.line, 0, Origin.quote(line) + " shows that " + Cells.CUT_SHORT);
        }
        if (Input.opensBlockComment(line)) {
            noteOnce(row, "a comment, but not the lines of its block; delete any that are numbers");
        }
        if (line.startsWith("//") || !split(line, row)) {
            return false;
        }
        String cell = row.cell(0);
        if (Kind.isMissing(cell.split("\\h", 2)[0])) {
            return true;
        }
        if (survey == null) {
            survey = new Survey(input.origin, input.sample(), delimiter, numeral, 1);
        }
        boolean alone = survey.soundRows == 0;
        boolean amidRows = !alone && row.line > survey.first.line;
        boolean entries = hasEntries(row);
        if (alone ? row.end() < 2 : row.end() != survey.first.end()) {
            if (entries && amidRows && row.end() > 1 && delimiter != Rows.BLANKS) {
                noteOnce(row, "a comment, though it ends in numbers");
            }
            return false;
        }
        if (!entries) {
            // A header whose first column is the rows' numbers.
            return cell.equals("#")
                    && delimiter != Rows.BLANKS
                    && !alone
                    && !amidRows
                    && survey.headerLine == 0
                    && !Boolean.FALSE.equals(input.choices.header());
        }
        if (isLabel(row, survey, amidRows)) {
            noteOnce(row, "a row with a label, though it starts like a comment");
            row.labelled = true;
            return true;
        }
        if (isErrorValue(row, amidRows)) {
            return true;
        }
        if (hasLabels(survey)
                || !cell.contains(" ")
                || numeral.scan(cell.substring(1).strip())) {
            noteOnce(row, "a comment, though it has the shape of a row");
        }
        return false;
    }

    @Override
    public void endsInNumber(Row row) {
        noteOnce(
                row,
                "one cell and a comment, though that ends in a number; put a label with # or % in quotation marks");
    }

    /** A letter stands in for the mark, so that the line is split as any other. */
    private boolean split(String line, Row row) throws IOException {
        long number = row.line;
        try {
            new Rows(input.origin, new StringReader("x" + line.substring(1)), delimiter, '#', NONE).next(row);
        } catch (MatrixFormatException prose) {
            return false;
        }
        row.line = number;
        if (delimiter == Rows.BLANKS) {
            Labels.join(row, numeral);
        }
        row.replaceFirst(1, line.charAt(0) + row.cell(0).substring(1));
        return true;
    }

    /** Whether the cells after the first are numbers, or what stands in for one. */
    private boolean hasEntries(Row row) {
        return IntStream.range(1, row.end())
                .allMatch(i -> row.scan(i, numeral)
                        || row.isEmpty(i)
                        || row.cell(i).startsWith("#")
                        || Kind.isMissing(row.cell(i)));
    }

    private boolean hasLabels(Survey table) throws IOException {
        return input.choices.labels() != null
                ? input.choices.labels()
                : table.soundRows > 0
                        ? Kind.of(table.first, 0, numeral).isName()
                        : input.isShort() || table.headerLine > 0;
    }

    private boolean isLabel(Row row, Survey table, boolean amidRows) throws IOException {
        boolean header = !amidRows
                && table.headerLine == 0
                && IntStream.range(1, row.end()).allMatch(i -> Headers.isYear(row.cell(i)));
        // Between blanks, prose such as "# block 2" has that shape too easily.
        boolean distinct = delimiter != Rows.BLANKS
                || row.cell(0).matches("#\\d+")
                || (row.cell(0).startsWith("%") && row.end() > 2);
        boolean commentedOut = !row.cell(0).matches("#\\d+")
                && numeral.scan(row.cell(0).substring(1).strip());
        return hasLabels(table) && !commentedOut && distinct && !header && row.end() > 1 && row.line > table.headerLine;
    }

    /** One of a language that {@link Kind} does not know, or the hashes of a column that is too narrow. */
    private boolean isErrorValue(Row row, boolean amidRows) {
        String cell = row.cell(0);
        if (!cell.matches("#\\H++") || numeral.scan(cell.substring(1))) {
            return false;
        }
        boolean capitals = CAPITALS.matcher(cell).matches();
        return row.end() == 1
                ? amidRows && capitals && cell.charAt(1) != '#'
                : capitals || (amidRows && delimiter != Rows.BLANKS);
    }

    private void noteOnce(Row row, String reading) {
        if (noted.add(reading)) {
            input.origin.note(
                    "line " + row.line + ", and any like it, was taken for " + reading + ": " + row.preview());
        }
    }
}
