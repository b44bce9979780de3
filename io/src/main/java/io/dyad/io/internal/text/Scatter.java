package io.dyad.io.internal.text;

import io.dyad.io.MatrixFormatException;
import io.dyad.io.internal.source.Entries;
import io.dyad.io.internal.source.Numeral;
import io.dyad.io.internal.source.Origin;
import java.math.BigDecimal;
import java.util.Objects;

/** A matrix of a stated size, whose entries come in any order. Those that do not come are zeros. */
public final class Scatter<T> {
    public final int rows;
    public final int columns;
    private final Origin origin;
    private final Entries<T> entries;
    private final Numeral numeral = Numeral.plain();
    private final Row spelt = new Row();

    public Scatter(Origin origin, long line, long rows, long columns, Entries<T> entries) throws MatrixFormatException {
        origin.requireRoom(line, rows, columns, entries.bytesEach());
        this.origin = origin;
        this.entries = entries;
        this.rows = (int) rows;
        this.columns = (int) columns;
        entries.allocate(this.rows * this.columns);
    }

    /** Adds the number in a cell to an entry. */
    public void add(int i, int j, Row row, int cell) throws MatrixFormatException {
        add(entries, i, j, row, cell);
    }

    private void add(Entries<?> parts, int i, int j, Row row, int cell) throws MatrixFormatException {
        if (!row.scan(cell, numeral) || numeral.mark() == ',') {
            throw Cells.notANumber(origin, row, cell);
        }
        try {
            parts.add(i * columns + j, numeral, false);
        } catch (Numeral.Refused reason) {
            throw Cells.refused(origin, row, cell, reason);
        }
    }

    /** Adds a finite number, exactly where that is asked for. It is real unless complex ones are taken. */
    public void add(int i, int j, double real, double imaginary) throws MatrixFormatException {
        spelt.clear(0);
        spelt.add(new BigDecimal(real).toString());
        add(i, j, spelt, 0);
        if (imaginary != 0) {
            spelt.add(Double.toString(imaginary));
            add(Objects.requireNonNull(entries.imaginary()), i, j, spelt, 1);
        }
    }

    /** Takes a line of a row, a column and a value, where rows and columns count from {@code first}. */
    public void add(Row triple, int first) throws MatrixFormatException {
        requireCells(origin, triple, 3, "a row, a column and a value");
        add(
                index(origin, triple, 0, first, rows, "row"),
                index(origin, triple, 1, first, columns, "column"),
                triple,
                2);
    }

    public void put(int i, int j, double value) {
        entries.put(i * columns + j, value);
    }

    public static void requireCells(Origin origin, Row row, int count, String what) throws MatrixFormatException {
        if (row.count != count) {
            throw origin.error(
                    row.line,
                    Math.min(count, row.count) + 1,
                    "the line needs " + what + ", but has " + row.count + " cells");
        }
    }

    /** The position that a cell names, from 0. */
    public static int index(Origin origin, Row row, int cell, int first, int size, String what)
            throws MatrixFormatException {
        long index = integer(origin, row, cell);
        if (index < first || index - first >= size) {
            throw origin.error(
                    row.line, cell + 1, what + " " + index + " is outside " + first + " to " + (size - 1 + first));
        }
        return (int) (index - first);
    }

    public static long integer(Origin origin, Row row, int cell) throws MatrixFormatException {
        try {
            long value = Long.parseLong(row.cell(cell));
            if (value >= 0) {
                return value;
            }
        } catch (NumberFormatException notAnInteger) {
            // Refused below, like a negative one.
        }
        throw origin.error(row.line, cell + 1, Origin.quote(row.cell(cell)) + " is not a size or an index");
    }

    /** Refuses a file with more or fewer lines of entries than it has promised. */
    public T finish(long line, long seen, long promised) throws MatrixFormatException {
        if (seen != promised) {
            throw origin.error(line, 0, "there are " + seen + " entries, but the sizes promise " + promised);
        }
        return entries.finish(rows, columns, true);
    }
}
