package io.dyad.io.internal.text;

import io.dyad.io.internal.source.Numeral;
import io.dyad.io.internal.source.Origin;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One line's cells, trimmed, in a buffer that is used again for a later line. */
public final class Row {
    /** The most characters in the cells of one line, counting one for each separator. */
    public static final int MAX_LENGTH = 1 << 26;

    /** What ends a cell in a {@link Packed} row. */
    private static final char PLAIN_END = 0;

    private static final char QUOTED_END = 1;

    public long line;
    public int count;

    /** Whether the first cell is known for a label, whatever it looks like. */
    public boolean labelled;

    /** The line of the first comment between the row before and this one, or 0. */
    public long commentAbove;

    private char[] text = new char[256];
    private int[] ends = new int[17];
    private final BitSet quoted = new BitSet();

    public void clear(long line) {
        this.line = line;
        count = 0;
        labelled = false;
        quoted.clear();
    }

    /** False if the line has grown past the limit. */
    public boolean add(char[] source, int from, int to, boolean inQuotes) {
        while (from < to && isBlank(source[from])) {
            from++;
        }
        while (to > from && isBlank(source[to - 1])) {
            to--;
        }
        int end = ends[count] + to - from;
        if (end + count > MAX_LENGTH) {
            return false;
        }
        if (end > text.length) {
            text = Arrays.copyOf(text, 2 * end);
        }
        if (count + 1 == ends.length) {
            ends = Arrays.copyOf(ends, 2 * ends.length);
        }
        System.arraycopy(source, from, text, ends[count], to - from);
        if (inQuotes) {
            quoted.set(count);
        }
        ends[++count] = end;
        return true;
    }

    /** This row's cells in little memory: a character each, and one more for each cell. */
    public Packed pack() {
        StringBuilder all = new StringBuilder(ends[count] + count);
        for (int index = 0; index < count; index++) {
            for (int at = ends[index]; at < ends[index + 1]; at++) {
                all.append(text[at] <= QUOTED_END ? '?' : text[at]);
            }
            all.append(isQuoted(index) ? QUOTED_END : PLAIN_END);
        }
        return new Packed(line, all.toString());
    }

    /** A row that is kept for later. */
    public record Packed(long line, String cells) {
        public Row into(Row row) {
            row.clear(line);
            char[] all = cells.toCharArray();
            for (int from = 0, at = 0; at < all.length; at++) {
                if (all[at] <= QUOTED_END) {
                    row.add(all, from, at, all[at] == QUOTED_END);
                    from = at + 1;
                }
            }
            return row;
        }
    }

    /** For a cell of a line that is known to be within the limit. */
    public void add(String cell) {
        add(cell.toCharArray(), 0, cell.length(), false);
    }

    /** Spaces of every kind, a stray byte-order mark, and the end-of-file mark of DOS. */
    public static boolean isBlank(char c) {
        return c == ' '
                || c == '\t'
                || c == '\f'
                || c == 0x1A
                || (c >= 0xA0 && (Character.isSpaceChar(c) || c == '\uFEFF' || c == '\u200B'));
    }

    public String cell(int index) {
        return new String(text, ends[index], ends[index + 1] - ends[index]);
    }

    public boolean isEmpty(int index) {
        return ends[index] == ends[index + 1];
    }

    public boolean isQuoted(int index) {
        return quoted.get(index);
    }

    public boolean scan(int index, Numeral numeral) {
        return numeral.scan(text, ends[index], ends[index + 1]);
    }

    /** Puts one cell in the place of the first few. */
    public void replaceFirst(int cells, String cell) {
        List<String> rest = IntStream.range(cells, count).mapToObj(this::cell).toList();
        clear(line);
        add(cell);
        rest.forEach(this::add);
    }

    /** The first cell that is not empty, or {@link #count}. */
    public int start() {
        int index = 0;
        while (index < count && isEmpty(index)) {
            index++;
        }
        return index;
    }

    /** One past the last cell that is not empty. */
    public int end() {
        int index = count;
        while (index > 0 && isEmpty(index - 1)) {
            index--;
        }
        return index;
    }

    /** How many cells there are from the first that is not empty to the last. */
    public int width() {
        return end() - start();
    }

    /** The start of the line, for a note. */
    public String preview() {
        return Origin.quote(IntStream.range(start(), Math.min(end(), start() + 20))
                .mapToObj(this::cell)
                .collect(Collectors.joining(" ")));
    }
}
