package io.dyad.io.internal.markup;

import io.dyad.io.MatrixFormatException;
import io.dyad.io.internal.source.Choices;
import io.dyad.io.internal.source.Entries;
import io.dyad.io.internal.source.Format;
import io.dyad.io.internal.source.Input;
import io.dyad.io.internal.source.Origin;
import io.dyad.io.internal.table.TableParser;
import io.dyad.io.internal.table.TableStyle;
import io.dyad.io.internal.text.Cells;
import io.dyad.io.internal.text.Lines;
import io.dyad.io.internal.text.Row;
import io.dyad.io.internal.text.RowSource;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** LaTeX's matrices, arrays and tables, or their rows alone. */
public final class Latex implements Format {
    private static final String BRACED = "\\s*+\\{(?:[^{}]|\\{[^{}]*+})*+}";
    private static final Pattern BEGIN =
            Pattern.compile("\\\\begin\\{(?:(?<matrix>[pbBvV]?(?:small)?matrix)(?:\\*}(?:\\[\\w])?|})" + "|tabular[x*]}"
                    + BRACED + BRACED + "|(?:array|tabular|longtable)}(?:\\[\\w])?" + BRACED + ")");
    private static final Pattern END = Pattern.compile("\\\\end\\{[\\w*]++}");
    private static final Pattern ROW_END = Pattern.compile("\\\\\\\\\\*?(\\[[-\\d.]++\\w++])?|\\\\cr\\b");
    private static final Pattern COMMENT = Pattern.compile("(?<!\\\\)%.*+");

    /** Brackets, spaces and the marks around mathematics, none of which changes a matrix. */
    private static final Pattern TRIMMING =
            Pattern.compile("\\\\(left|right|[bB]igg?[lr]?|displaystyle|q?quad|nonumber)|\\\\label\\{[^{}]*+}"
                    + "|\\\\[,;!{}|]|[()\\[\\]{}|.,;&\\s]");

    /** Where a formula starts or ends. */
    private static final Pattern BORDER = Pattern.compile("=|\\$|\\\\[\\[\\]()]|\\\\(begin|end)\\{[\\w*]++}|\\\\\\\\");

    @Override
    public boolean recognises(Input input) throws IOException {
        return input.sample().indexOf('\\') >= 0
                && (hasEnvironment(input)
                        || input.opening().stream()
                                .limit(1)
                                .anyMatch(line -> line.contains("&") && line.contains("\\\\")));
    }

    private static boolean hasEnvironment(Input input) throws IOException {
        return input.sample()
                .lines()
                .anyMatch(line -> !Input.isComment(line) && BEGIN.matcher(line).find());
    }

    @Override
    public <T> T read(Input input, Entries<T> entries) throws IOException {
        Source source = new Source(input);
        Choices choices = input.choices;
        Cells<T> cells = new Cells<>(input.origin, entries, choices.numeral());
        return TableParser.parse(
                input.origin,
                source,
                cells,
                source.matrix
                        ? new TableStyle(false, false, '&')
                        : new TableStyle(choices.header(), choices.labels(), '&'));
    }

    private static final class Source implements RowSource {
        private final Lines lines;

        /** Whether the rows are in no environment. */
        private final boolean bare;

        /** Whether it has entries alone, and whether it is part of a formula. */
        private boolean matrix;

        private boolean formula;

        /** What is left of the current line, or null at the end of the rows. */
        private @Nullable String rest;

        Source(Input input) throws IOException {
            lines = new Lines(input);
            bare = !hasEnvironment(input);
            StringBuilder before = new StringBuilder();
            while ((rest = nextLine()) != null && !bare) {
                Matcher begin = BEGIN.matcher(rest);
                if (begin.find()) {
                    matrix = begin.group("matrix") != null;
                    formula = matrix || begin.group().contains("array");
                    String[] formulas = BORDER.split(before.append(rest, 0, begin.start()), -1);
                    requireNoArithmetic(formulas[formulas.length - 1]);
                    rest = rest.substring(begin.end());
                    return;
                }
                before.append(rest).append(' ');
            }
        }

        private @Nullable String nextLine() throws IOException {
            String line = lines.next();
            return line == null ? null : COMMENT.matcher(line).replaceFirst("");
        }

        @Override
        public boolean next(Row row) throws IOException {
            while (rest != null) {
                String text = nextRow();
                row.clear(lines.number());
                for (String cell : text.split("(?<!\\\\)&", -1)) {
                    String plain = LatexCell.plain(cell);
                    // In a formula, parentheses only group.
                    row.add(formula ? plain.replaceFirst("^\\((.*)\\)$", "$1") : plain);
                }
                if (row.start() < row.count) {
                    return true;
                }
            }
            return false;
        }

        private String nextRow() throws IOException {
            StringBuilder text = new StringBuilder();
            for (; rest != null; rest = nextLine()) {
                Matcher rowEnd = ROW_END.matcher(rest);
                Matcher end = END.matcher(rest);
                boolean endsRow = rowEnd.find();
                if (end.region(0, endsRow ? rowEnd.start() : rest.length()).find()) {
                    text.append(rest, 0, end.start());
                    readToTheEnd(rest.substring(end.end()));
                    rest = null;
                    return text.toString();
                }
                if (endsRow) {
                    text.append(rest, 0, rowEnd.start());
                    rest = rest.substring(rowEnd.end());
                    return text.toString();
                }
                if (text.append(rest).append(' ').length() > Row.MAX_LENGTH) {
                    throw lines.error("the row is past the limit of " + Row.MAX_LENGTH + " characters");
                }
            }
            if (!bare) {
                throw lines.error("the file ends before the \\end of the matrix");
            }
            return text.toString();
        }

        private void readToTheEnd(String after) throws IOException {
            boolean inFormula = true;
            for (String line = after; line != null; line = nextLine()) {
                if (BEGIN.matcher(line).find()) {
                    throw lines.error("a second matrix starts here; a file holds one");
                }
                if (inFormula) {
                    String[] formulas = BORDER.split(line, 2);
                    requireNoArithmetic(formulas[0]);
                    inFormula = formulas.length == 1;
                }
            }
        }

        private void requireNoArithmetic(String beside) throws MatrixFormatException {
            if (formula && !TRIMMING.matcher(beside).replaceAll("").isEmpty()) {
                throw lines.error(Origin.quote(beside.strip())
                        + " stands beside the matrix; a file holds one matrix and no arithmetic");
            }
        }
    }
}
