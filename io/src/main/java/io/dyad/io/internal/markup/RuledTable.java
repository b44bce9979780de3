package io.dyad.io.internal.markup;

import io.dyad.io.MatrixFormatException;
import io.dyad.io.internal.source.Choices;
import io.dyad.io.internal.source.Entries;
import io.dyad.io.internal.source.Format;
import io.dyad.io.internal.source.Input;
import io.dyad.io.internal.source.Numeral;
import io.dyad.io.internal.source.Origin;
import io.dyad.io.internal.table.TableParser;
import io.dyad.io.internal.table.TableStyle;
import io.dyad.io.internal.text.Cells;
import io.dyad.io.internal.text.Kind;
import io.dyad.io.internal.text.Lines;
import io.dyad.io.internal.text.Row;
import io.dyad.io.internal.text.RowSource;
import java.io.IOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Markdown's tables, and others drawn with bars and rules, as databases and Spark print them. */
public final class RuledTable implements Format {
    private static final Pattern RULE = Pattern.compile("(?=.*[|+])(?=.*[-=])[-=:|+\\h]++");
    private static final Pattern EMPHASIS = Pattern.compile("([*_`$]{1,3}+)(.+?)\\1");

    @Override
    public boolean recognises(Input input) throws IOException {
        return input.sample().indexOf('|') >= 0
                && input.opensWith(RULE)
                && input.opening().stream()
                        .anyMatch(line ->
                                line.indexOf('|') >= 0 && !RULE.matcher(line).matches());
    }

    @Override
    public boolean namesItsColumns() {
        return true;
    }

    @Override
    public <T> T read(Input input, Entries<T> entries) throws IOException {
        Choices choices = input.choices;
        Cells<T> cells = new Cells<>(input.origin, entries, choices.numeral());
        Boolean header = choices.header();
        List<String> lines = input.opening().stream()
                .filter(line -> line.indexOf('|') >= 0 || RULE.matcher(line).matches())
                .dropWhile(RULE.asMatchPredicate())
                .toList();
        // A rule under the first row makes it a header, unless there is one under every row.
        if (header == null
                && lines.size() > 2
                && RULE.matcher(lines.get(1)).matches()
                && !lines.get(0).matches("[|\\h]*")
                && (lines.size() < 5 || !RULE.matcher(lines.get(3)).matches())) {
            header = true;
            if (Stream.of(lines.get(0).split("\\|", -1))
                    .map(String::strip)
                    .allMatch(cell -> cell.isEmpty() || cells.numeral.scan(cell))) {
                input.origin.note(
                        "the numbers above the rule are a header by the table's form; --no-header keeps them");
            }
        }
        return TableParser.parse(input, new Source(input), cells, new TableStyle(header, choices.labels(), '|'));
    }

    private static final class Source implements RowSource {
        private final Origin origin;
        private final Lines lines;

        /** The number of the table's last line so far, or 0 before it. */
        private long last;

        private boolean noted;

        Source(Input input) throws IOException {
            origin = input.origin;
            lines = new Lines(input);
        }

        @Override
        public boolean next(Row row) throws IOException {
            for (String line; (line = lines.next()) != null; ) {
                boolean rule = RULE.matcher(line).matches();
                if (!rule && line.indexOf('|') < 0) {
                    passOver(line);
                    continue;
                }
                if (last > 0 && lines.number() > last + 1) {
                    throw lines.error("a second table starts here; a file holds one matrix");
                }
                last = lines.number();
                row.clear(last);
                for (String cell : line.replaceAll("^\\||\\|$", "").split("(?<!\\\\)\\|", -1)) {
                    Matcher emphasis = EMPHASIS.matcher(cell.strip());
                    row.add(emphasis.matches() ? emphasis.group(2) : cell);
                }
                if (!rule && row.start() < row.count) {
                    return true;
                }
            }
            return false;
        }

        private void passOver(String line) throws MatrixFormatException {
            if (line.startsWith("only showing top") || Kind.isGap(line)) {
                throw lines.error(Cells.CUT_SHORT);
            }
            if (last > 0
                    && lines.number() == last + 1
                    && Numeral.inTable(Numeral.NO_MARK).scan(line)) {
                throw lines.error("this number is outside the table's bars");
            }
            if (!noted) {
                origin.note("line " + lines.number() + ", and any other outside the table, was left out: "
                        + Origin.quote(line));
            }
            noted = true;
        }
    }
}
