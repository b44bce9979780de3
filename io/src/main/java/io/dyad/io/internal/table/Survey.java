package io.dyad.io.internal.table;

import io.dyad.io.internal.source.Input;
import io.dyad.io.internal.source.Numeral;
import io.dyad.io.internal.source.Origin;
import io.dyad.io.internal.text.Kind;
import io.dyad.io.internal.text.Row;
import io.dyad.io.internal.text.Rows;
import java.io.IOException;
import java.io.StringReader;
import java.util.List;
import java.util.regex.Pattern;

/** What one delimiter makes of the start of a file. */
final class Survey {
    private static final int ROWS = 60;
    private static final int CELLS = 200;

    /** What follows the comma in a name such as 1,2-dichloroethane. */
    private static final Pattern LOCANT = Pattern.compile("\\d++'*+-\\pL");

    final char delimiter;

    /** How many rows are numbers or empty cells, but for a label. */
    int soundRows;

    /** Whether all rows from the first sound one on are sound, and as wide. */
    boolean even = true;

    /** The first sound row. */
    Row first = new Row();

    /** The line of the words just above that row, if they are as many as its cells, or 0. */
    long headerLine;

    private int oddness;

    /** @param leastCells how many cells a sound row needs */
    Survey(Origin origin, String sample, char delimiter, Numeral numeral, int leastCells) {
        this.delimiter = delimiter;
        boolean absent = delimiter == Rows.BLANKS
                ? " \t\u00A0".chars().allMatch(blank -> sample.indexOf(blank) < 0)
                : sample.indexOf(delimiter) < 0;
        if (absent && leastCells > 1) {
            return;
        }
        Rows rows = new Rows(origin, new StringReader(sample), delimiter, '#', Rows.Rescue.NONE);
        Row row = new Row();
        int headerWidth = 0;
        boolean lastWasUneven = false;
        try {
            for (int seen = 0; seen < ROWS && rows.next(row); seen++) {
                // The sample may end in the middle of its last row, so that alone counts for nothing.
                even &= !lastWasUneven;
                // Not where delimiters compete: any title that ends in a number would count for blanks.
                if (delimiter == Rows.BLANKS && leastCells == 1) {
                    Labels.join(row, numeral);
                }
                boolean sound = row.count >= leastCells && isSound(row, numeral);
                lastWasUneven = soundRows > 0 && (!sound || row.end() != first.end());
                if (sound && soundRows++ == 0) {
                    first = row;
                    row = new Row();
                } else if (soundRows == 0) {
                    headerLine = row.line;
                    headerWidth = row.end();
                }
            }
        } catch (IOException unsplittable) {
            // The wrong delimiter, or a fault that the real pass will report with its place.
        }
        even &= !lastWasUneven || sample.length() >= Input.SAMPLE;
        headerLine = soundRows == 0 || headerWidth == first.end() ? headerLine : 0;
    }

    private boolean isSound(Row row, Numeral numeral) {
        int checked = Math.min(row.count, CELLS);
        if (!row.scan(Math.min(checked, row.end()) - 1, numeral)) {
            return false;
        }
        int odd = 0;
        for (int i = 0; i < checked; i++) {
            if (row.scan(i, numeral)) {
                odd += numeral.oddness();
            } else if (!row.isEmpty(i) && (i > 0 || !Kind.of(row, 0, numeral).isName())) {
                return false;
            }
        }
        // A label with another delimiter in it is the oddest of all.
        String label = row.cell(0);
        if (delimiter == Rows.BLANKS && !row.isQuoted(0) && !row.scan(0, numeral) && isCells(label, numeral)) {
            return false;
        }
        oddness += odd + (label.indexOf(';') >= 0 || label.indexOf('\t') >= 0 || label.indexOf('|') >= 0 ? 3 : 0);
        return true;
    }

    /** Whether a label is the start of a row under another delimiter, as in {@code 24,2430,rover 100}. */
    private static boolean isCells(String label, Numeral numeral) {
        List<String> parts = List.of(label.split("[,;|]", -1));
        return !LOCANT.matcher(parts.get(parts.size() - 1)).lookingAt()
                && parts.subList(0, parts.size() - 1).stream().anyMatch(numeral::scan);
    }

    /** Whether some cells look like two numbers, and no header vouches for them. */
    boolean isOdd() {
        return oddness > 0 && headerLine == 0;
    }

    boolean beats(Survey other) {
        return soundRows != other.soundRows
                ? soundRows > other.soundRows
                : other.isOdd() && oddness < other.oddness && (even || !other.even);
    }
}
