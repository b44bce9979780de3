package io.dyad.io.internal.display;

import io.dyad.io.internal.source.Entries;
import io.dyad.io.internal.source.Format;
import io.dyad.io.internal.source.Input;
import io.dyad.io.internal.source.Numeral;
import io.dyad.io.internal.source.Origin;
import io.dyad.io.internal.text.Grid;
import io.dyad.io.internal.text.Lines;
import java.io.IOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Each row in brackets of its own, with none around them all, as Eigen, Sage, SymPy and Maple print. */
public final class BracketedRows implements Format {
    private static final Pattern ROW = Pattern.compile(
            "\\h*+[\\[\u23A1\u23A2\u23A3]([^\\[\\];\u23A4\u23A5\u23A6]*+)[\\]\u23A4\u23A5\u23A6][,;]?\\h*+");

    @Override
    public boolean recognises(Input input) throws IOException {
        List<String> lines = Preamble.after(input);
        return lines.size() > 1 && lines.stream().allMatch(ROW.asMatchPredicate());
    }

    @Override
    public <T> T read(Input input, Entries<T> entries) throws IOException {
        Grid<T> grid = new Grid<>(input.origin, entries, Numeral.plain());
        Lines lines = new Lines(input);
        for (String line = Preamble.skip(lines); line != null; line = Preamble.next(lines)) {
            Matcher row = ROW.matcher(line);
            if (!row.matches()) {
                throw lines.error(Origin.quote(line) + " is not a row in brackets, as those before it are");
            }
            String cells = row.group(1);
            if (!cells.isBlank()) {
                grid.add(cells.contains(",") ? lines.cells(List.of(cells.split(",", -1))) : lines.words(cells));
            }
        }
        return grid.finish();
    }
}
