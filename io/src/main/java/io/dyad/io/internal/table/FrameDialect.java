package io.dyad.io.internal.table;

import io.dyad.io.internal.source.Input;
import io.dyad.io.internal.source.Numeral;
import io.dyad.io.internal.text.Row;
import io.dyad.io.internal.text.Rows;
import java.io.IOException;
import java.io.StringReader;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** The delimiter of a {@link DataFrame}. Its rows need not be numbers, so it is the one that parts the most lines into equally many cells. */
final class FrameDialect {
    private static final int ROWS = 60;

    private FrameDialect() {}

    static Dialect of(Input input) throws IOException {
        Dialect declared = Dialect.declared(input);
        if (declared != null) {
            return declared;
        }
        char best = 0;
        int most = 0;
        for (char candidate : Dialect.CANDIDATES) {
            int rows = evenRows(input, candidate);
            // Titles and text have blanks by chance.
            if (rows > (candidate == Rows.BLANKS ? 2 * most : most)) {
                best = candidate;
                most = rows;
            }
        }
        // Numbers alone have their own doubts, such as whether 1,5 is one or two.
        boolean bare = input.opening().stream().noneMatch(line -> line.matches(".*[\\p{L}&&[^eEdD]].*"));
        return most == 0 || bare ? Dialect.of(input) : new Dialect(best, "");
    }

    /** The most lines at the start of the file that have one number of cells, at least two, with a number among them somewhere. */
    private static int evenRows(Input input, char delimiter) throws IOException {
        Numeral numeral = input.choices.numeral();
        Rows rows = Rows.withoutComments(input.origin, new StringReader(input.sample()), delimiter);
        Map<Integer, Integer> all = new HashMap<>();
        Set<Integer> withNumbers = new HashSet<>();
        Row row = new Row();
        try {
            for (int seen = 0; seen < ROWS && rows.next(row); seen++) {
                all.merge(row.count, 1, Integer::sum);
                if (row.count > 1 && IntStream.range(0, row.count).anyMatch(j -> row.scan(j, numeral))) {
                    withNumbers.add(row.count);
                }
            }
        } catch (IOException unsplittable) {
            // The wrong delimiter, or a fault that the real pass will report with its place.
        }
        return withNumbers.stream()
                .mapToInt(width -> all.getOrDefault(width, 0))
                .max()
                .orElse(0);
    }
}
