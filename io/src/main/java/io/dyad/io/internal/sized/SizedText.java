package io.dyad.io.internal.sized;

import io.dyad.io.internal.source.Entries;
import io.dyad.io.internal.source.Format;
import io.dyad.io.internal.source.Input;
import io.dyad.io.internal.source.Numeral;
import io.dyad.io.internal.text.Grid;
import io.dyad.io.internal.text.Lines;
import io.dyad.io.internal.text.Scatter;
import java.io.IOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Rows under a line with their size, as EJML and Armadillo save them. EJML's sparse form lists entries, counted from 0. */
public final class SizedText implements Format {
    private static final Pattern SIZE =
            Pattern.compile("\\h*+(\\d{1,18})\\h++(\\d{1,18})(?:(?:\\h++(\\d{1,18}))?\\h++(real|complex))?\\h*+");
    private static final String ARMADILLO = "ARMA_";

    @Override
    public boolean recognises(Input input) throws IOException {
        List<String> lines = input.opening();
        Matcher size = SIZE.matcher(lines.isEmpty() ? "" : lines.get(0));
        return size.matches() ? size.group(4) != null : input.sample().matches("(?s)" + ARMADILLO + "[A-Z]{3}_TXT_.*+");
    }

    @Override
    public <T> T read(Input input, Entries<T> entries) throws IOException {
        Lines lines = new Lines(input);
        String line = next(lines);
        boolean armadillo = line != null && line.startsWith(ARMADILLO);
        if (line != null && armadillo && !line.startsWith(ARMADILLO + "MAT")) {
            throw lines.error("of Armadillo's objects, only a dense matrix is read");
        }
        Matcher size = SIZE.matcher(String.valueOf(armadillo ? next(lines) : line));
        if (!size.matches()) {
            throw lines.error("the line needs the numbers of rows and columns");
        }
        if ("complex".equals(size.group(4))) {
            throw lines.error("complex matrices are not read in this form: save it as Matrix Market");
        }
        long rows = Long.parseLong(size.group(1));
        long columns = Long.parseLong(size.group(2));
        if (size.group(3) == null) {
            Grid<T> grid = new Grid<>(input.origin, entries, Numeral.plain());
            while ((line = next(lines)) != null) {
                grid.add(lines.words(line));
            }
            return grid.finish(rows, columns);
        }
        Scatter<T> matrix = new Scatter<>(input.origin, lines.number(), rows, columns, entries);
        long seen = 0;
        for (; (line = next(lines)) != null; seen++) {
            matrix.add(lines.words(line), 0);
        }
        return matrix.finish(lines.number(), seen, Long.parseLong(size.group(3)));
    }

    /** A row that passes for a comment shows in the count of rows. */
    private static @Nullable String next(Lines lines) throws IOException {
        String line = lines.next();
        while (line != null && Input.isComment(line)) {
            line = lines.next();
        }
        return line;
    }
}
