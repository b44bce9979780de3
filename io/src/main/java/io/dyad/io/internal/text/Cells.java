package io.dyad.io.internal.text;

import io.dyad.Matrix;
import io.dyad.io.MatrixFormatException;
import io.dyad.io.internal.source.Entries;
import io.dyad.io.internal.source.Numeral;
import io.dyad.io.internal.source.Origin;
import org.jspecify.annotations.Nullable;

/** Turns a table's cells into entries, and sees to it that the whole file has one decimal mark. */
public final class Cells<T> {
    public static final String CUT_SHORT = "the display was cut short; print the whole matrix, or save it to a file";

    private static final String SAY_THE_MARK = "say which with --decimal point or --decimal comma";

    private static final int HEAP_CHECK_INTERVAL = 1 << 16;

    public final Numeral numeral;
    private final Origin origin;
    private final Entries<T> entries;
    private long count;
    private boolean metBrackets;
    private int powerOfTen;

    /** The first cell with a point and the first with a comma, and whether any with each mark was beyond doubt. */
    private final @Nullable Sighting[] first = new Sighting[2];

    private final boolean[] certain = new boolean[2];

    public Cells(Origin origin, Entries<T> entries, Numeral numeral) {
        this.origin = origin;
        this.entries = entries;
        this.numeral = numeral.complexIf(entries.imaginary() != null);
    }

    public static MatrixFormatException notANumber(Origin origin, Row row, int index) {
        return origin.error(row.line, index + 1, Kind.fault(row.cell(index)));
    }

    public static MatrixFormatException refused(Origin origin, Row row, int index, Numeral.Refused reason) {
        return origin.error(row.line, index + 1, Origin.quote(row.cell(index)) + " " + reason.getMessage());
    }

    public void append(Row row, int index) throws MatrixFormatException {
        if (!row.scan(index, numeral)) {
            throw notANumber(origin, row, index);
        }
        if (numeral.mark() != Numeral.NO_MARK) {
            int mark = numeral.mark() == ',' ? 1 : 0;
            certain[mark] |= !numeral.isDoubtful();
            if (first[mark] == null) {
                first[mark] = new Sighting(row.line, index + 1, row.cell(index));
                Sighting other = first[1 - mark];
                if (other != null) {
                    throw origin.error(
                            row.line,
                            index + 1,
                            Origin.quote(row.cell(index)) + " and " + Origin.quote(other.text) + " on line "
                                    + other.line + " have different decimal marks; if one separates thousands, "
                                    + SAY_THE_MARK);
                }
            }
        }
        if (numeral.isBracketed() && !metBrackets) {
            metBrackets = true;
            origin.note(
                    Origin.quote(row.cell(index)) + " on line " + row.line
                            + " was taken for a negative number, as accountants write it; --header and --labels skip a numbering");
        }
        if (++count % HEAP_CHECK_INTERVAL == 0 || count > Matrix.MAX_ENTRIES) {
            origin.requireRoom(row.line, count, 1, 0);
            origin.requireHeap(row.line, "reading the " + count + " entries so far", 2 * count * entries.bytesEach());
        }
        try {
            numeral.scaleByPowerOfTen(powerOfTen);
            entries.append(numeral);
        } catch (Numeral.Refused reason) {
            throw refused(origin, row, index, reason);
        }
    }

    /** Appends a row's cells from one on, and returns how many those are. */
    public int appendFrom(Row row, int from) throws MatrixFormatException {
        for (int i = from; i < row.count; i++) {
            append(row, i);
        }
        return row.count - from;
    }

    /** Multiplies the entries to come. */
    public void scaleByPowerOfTen(int exponent) {
        powerOfTen = exponent;
    }

    public int count() {
        return (int) count;
    }

    /** Roughly, one of the entries so far. */
    public double get(int index) {
        return entries.appended(index);
    }

    public boolean hasDecimalCommas() {
        return first[1] != null;
    }

    /** Says so if each decimal mark of the usual kind could as well separate thousands. */
    public void questionTheMark(char usualMark) {
        int usual = usualMark == ',' ? 1 : 0;
        Sighting doubt = first[usual];
        if (doubt != null && !certain[usual]) {
            origin.note(Origin.quote(doubt.text) + " on line " + doubt.line
                    + " was taken for a decimal, though all like it could be thousands: " + SAY_THE_MARK);
        }
    }

    /**
     * Ends the matrix.
     *
     * @param usualMark the mark that goes with the file's delimiter; the other needs a cell that proves it
     */
    public T finish(int rows, int columns, char usualMark) throws MatrixFormatException {
        int unusual = usualMark == ',' ? 0 : 1;
        Sighting doubt = first[unusual];
        if (doubt != null && !certain[unusual]) {
            throw origin.error(
                    doubt.line,
                    doubt.column,
                    Origin.quote(doubt.text) + " may have a decimal mark or a thousands separator: " + SAY_THE_MARK);
        }
        return entries.finish(rows, columns, true);
    }

    private record Sighting(long line, int column, String text) {}
}
