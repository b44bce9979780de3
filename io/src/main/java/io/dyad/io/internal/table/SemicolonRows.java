package io.dyad.io.internal.table;

import io.dyad.io.internal.source.Entries;
import io.dyad.io.internal.source.Format;
import io.dyad.io.internal.source.Input;
import io.dyad.io.internal.source.Numeral;
import io.dyad.io.internal.source.Origin;
import io.dyad.io.internal.text.Grid;
import io.dyad.io.internal.text.Kind;
import io.dyad.io.internal.text.Lines;
import io.dyad.io.internal.text.Rows;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Rows that end in semicolons, as inside a literal: {@code 1 2; 3 4}. */
public final class SemicolonRows implements Format {
    private static final Pattern COMMA_OR_BLANKS = Pattern.compile("\\h*+,\\h*+|\\h++");
    private static final Pattern BLANKS = Pattern.compile("\\h++");

    @Override
    public boolean recognises(Input input) throws IOException {
        Character given = input.choices.delimiter();
        int[] widths = widths(input);
        if (widths.length == 0) {
            return false;
        }
        if (given != null) {
            return given == ',' || given == Rows.BLANKS;
        }
        Survey table = asTable(input);
        return table.soundRows == 0 || ((!table.even || table.isOdd()) && isEven(widths));
    }

    private static Survey asTable(Input input) throws IOException {
        return new Survey(input.origin, input.sample(), ';', input.choices.numeral(), 2);
    }

    /** A note for text that is read as a table, if it could as well be such rows. */
    static String doubtOfTable(Input input) throws IOException {
        return isEven(widths(input))
                ? Origin.quote(input.opening().get(0))
                        + " was taken for numbers between semicolons; --delimiter comma makes them end rows, and --delimiter semicolon confirms the reading"
                : "";
    }

    private static boolean isEven(int[] widths) {
        return Arrays.stream(widths).distinct().count() == 1;
    }

    /** Those of the first rows; none unless they are all numbers, and the first has several. */
    private static int[] widths(Input input) throws IOException {
        List<String> lines = input.opening();
        int[] none = {};
        if (lines.isEmpty()
                || lines.get(0).indexOf(';') < 0
                || !lines.subList(0, lines.size() - 1).stream()
                        .allMatch(line -> line.strip().endsWith(";"))) {
            return none;
        }
        List<List<String>> rows = rows(input, String.join("", lines));
        List<List<String>> whole = rows.subList(0, input.isShort() || rows.size() < 2 ? rows.size() : rows.size() - 1);
        Numeral numeral = input.choices.numeral();
        return !whole.isEmpty()
                        && whole.get(0).size() > 1
                        && whole.stream().flatMap(List::stream).allMatch(numeral::scan)
                ? whole.stream().mapToInt(List::size).toArray()
                : none;
    }

    private static List<List<String>> rows(Input input, String line) {
        boolean commasInNumbers =
                input.choices.decimalMark() == ',' || Objects.equals(input.choices.delimiter(), Rows.BLANKS);
        return Stream.of(line.split(";", -1))
                .map(String::strip)
                .filter(row -> !row.isEmpty())
                .map(row -> List.of((commasInNumbers ? BLANKS : COMMA_OR_BLANKS).split(row, -1)))
                .toList();
    }

    @Override
    public <T> T read(Input input, Entries<T> entries) throws IOException {
        Survey table = asTable(input);
        if (input.choices.delimiter() == null && table.isOdd() && table.even) {
            input.origin.note(
                    Origin.quote(input.opening().get(0))
                            + " was taken for rows that end in semicolons; --delimiter semicolon keeps a space inside a number");
        }
        Grid<T> grid = new Grid<>(input.origin, entries, input.choices.numeral());
        Lines lines = new Lines(input);
        for (String line; (line = lines.next()) != null; ) {
            if (!Input.isComment(line) || Kind.isMissing(line.split("[ ,;]", 2)[0])) {
                for (List<String> row : rows(input, line)) {
                    grid.add(lines.cells(row));
                }
            }
        }
        return grid.finish();
    }
}
