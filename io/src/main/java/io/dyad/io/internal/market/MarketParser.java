package io.dyad.io.internal.market;

import io.dyad.io.MatrixFormatException;
import io.dyad.io.internal.source.Entries;
import io.dyad.io.internal.source.Numeral;
import io.dyad.io.internal.source.Origin;
import io.dyad.io.internal.text.Cells;
import io.dyad.io.internal.text.Row;
import io.dyad.io.internal.text.Rows;
import io.dyad.io.internal.text.Scatter;
import java.io.IOException;
import java.io.Reader;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Reads the entries that a Matrix Market banner announces. */
final class MarketParser<T> {
    private final Origin origin;
    private final Entries<T> entries;
    private final Rows lines;
    private final Row row = new Row();
    private final Numeral numeral = Numeral.plain();
    private final boolean coordinate;
    private final String field;
    private final boolean skew;
    private final boolean mirrored;
    private final boolean hermitian;

    /** Null unless the file is complex. */
    private final @Nullable Entries<?> imaginary;

    private int rows;
    private int columns;
    private long lastLine;

    MarketParser(Origin origin, Reader text, String banner, Entries<T> entries) throws MatrixFormatException {
        this.origin = origin;
        this.entries = entries;
        lines = new Rows(origin, text, Rows.BLANKS, '%', Rows.Rescue.NONE);
        String[] words = banner.strip().toLowerCase(Locale.ROOT).split("\\s+", -1);
        boolean complex = List.of(words).contains("complex");
        if (complex && entries.imaginary() == null) {
            throw origin.error(1, 0, "the matrix is complex" + Entries.READ_COMPLEX);
        }
        imaginary = complex ? entries.imaginary() : null;
        word(words, 0, "matrix");
        coordinate = word(words, 1, "coordinate", "array").equals("coordinate");
        field = complex
                ? word(words, 2, "complex")
                : coordinate
                        ? word(words, 2, "real", "double", "integer", "unsigned-integer", "pattern")
                        : word(words, 2, "real", "double", "integer", "unsigned-integer");
        String symmetry = word(words, 3, "general", "symmetric", "skew-symmetric", "hermitian");
        skew = symmetry.equals("skew-symmetric");
        hermitian = symmetry.equals("hermitian");
        mirrored = !symmetry.equals("general");
        for (int k = 4; k < words.length; k++) {
            if (words[k].matches(".*(row|transpos|base|zero|upper|lower).*")) {
                throw origin.error(
                        1,
                        k + 2,
                        "the banner goes on with " + Origin.quote(words[k])
                                + ", which is not Matrix Market and may move entries");
            }
        }
    }

    private String word(String[] words, int index, String... allowed) throws MatrixFormatException {
        String word = index < words.length ? words[index] : "";
        if (!List.of(allowed).contains(word)) {
            throw origin.error(
                    1,
                    index + 2,
                    "the banner has " + (word.isEmpty() ? "nothing" : Origin.quote(word)) + " where it needs "
                            + String.join(" or ", allowed));
        }
        return word;
    }

    T parse() throws IOException {
        if (!lines.next(row)) {
            throw origin.error("the file ends before the line with the sizes");
        }
        Scatter.requireCells(
                origin, row, coordinate ? 3 : 2, coordinate ? "rows, columns and entries" : "rows and columns");
        origin.requireRoom(row.line, integer(0), integer(1), entries.bytesEach());
        rows = (int) integer(0);
        columns = (int) integer(1);
        if (mirrored && rows != columns) {
            throw origin.error(
                    row.line, 0, "a symmetric or skew-symmetric matrix must be square, not " + rows + "x" + columns);
        }
        entries.allocate(rows * columns);
        if (coordinate) {
            readCoordinates(integer(2));
        } else {
            readArray(mirrored ? rows * (rows + (skew ? -1L : 1L)) / 2 : (long) rows * columns);
        }
        return entries.finish(rows, columns, true);
    }

    private void readArray(long expected) throws IOException {
        long seen = 0;
        int i = skew ? 1 : 0;
        int j = 0;
        while (lines.next(row)) {
            if (imaginary != null) {
                Scatter.requireCells(origin, row, 2, "a real and an imaginary part");
            } else if (row.count > 1) {
                throw origin.error(
                        row.line,
                        2,
                        "an array has one entry a line, column after column, but this line has " + row.count);
            }
            requireRoomFor(seen++, expected);
            put(i, j, 0);
            if (++i == rows) {
                j++;
                i = mirrored ? j + (skew ? 1 : 0) : 0;
            }
        }
        requireAll(seen, expected);
    }

    private void readCoordinates(long expected) throws IOException {
        boolean pattern = field.equals("pattern");
        long seen = 0;
        int side = 0;
        while (lines.next(row)) {
            requireRoomFor(seen++, expected);
            if (imaginary != null) {
                Scatter.requireCells(origin, row, 4, "a row, a column, and a real and an imaginary part");
            } else {
                Scatter.requireCells(
                        origin, row, pattern ? 2 : 3, pattern ? "a row and a column" : "a row, a column and a value");
            }
            int i = Scatter.index(origin, row, 0, 1, rows, "row");
            int j = Scatter.index(origin, row, 1, 1, columns, "column");
            if (mirrored && side * Integer.signum(i - j) < 0) {
                throw origin.error(
                        row.line,
                        0,
                        "a symmetric or skew-symmetric file lists one triangle, but this one has entries on both sides of the diagonal");
            }
            side = i == j ? side : Integer.signum(i - j);
            put(i, j, pattern ? -1 : 2);
        }
        requireAll(seen, expected);
    }

    private void put(int i, int j, int cell) throws MatrixFormatException {
        put(entries, i, j, cell, skew);
        if (imaginary != null) {
            put(imaginary, i, j, cell + 1, skew || hermitian);
        }
    }

    /** Adds the value in a cell, or 1 if the cell is −1, to a part of an entry and of its mirror image, which may have the other sign. */
    private void put(Entries<?> parts, int i, int j, int cell, boolean negated) throws MatrixFormatException {
        if (!(cell < 0 ? numeral.scan("1") : row.scan(cell, numeral))
                || numeral.mark() == ','
                || (cell >= 0 && numeral.mark() == '.' && row.cell(cell).indexOf(',') >= 0)) {
            throw Cells.notANumber(origin, row, cell);
        }
        try {
            if (field.endsWith("integer")
                    && numeral.toFraction()
                                    .numerator()
                                    .mod(numeral.toFraction().denominator())
                                    .signum()
                            != 0) {
                throw new Numeral.Refused("is not an integer, as the banner promises");
            }
            if (field.startsWith("unsigned") && numeral.toFraction().numerator().signum() < 0) {
                throw new Numeral.Refused("is negative, though the banner says unsigned");
            }
            if (negated && i == j && numeral.toFraction().numerator().signum() != 0) {
                throw new Numeral.Refused("is on the diagonal, which is "
                        + (skew ? "zero in a skew-symmetric" : "real in a Hermitian") + " matrix");
            }
            parts.add(i * columns + j, numeral, false);
            if (mirrored && i != j) {
                parts.add(j * columns + i, numeral, negated);
            }
        } catch (Numeral.Refused reason) {
            throw Cells.refused(origin, row, Math.max(0, cell), reason);
        }
    }

    private long integer(int cell) throws MatrixFormatException {
        return Scatter.integer(origin, row, cell);
    }

    private void requireRoomFor(long seen, long expected) throws MatrixFormatException {
        lastLine = row.line;
        if (seen == expected) {
            throw origin.error(row.line, 1, "there are more entries than the " + expected + " that the sizes promise");
        }
    }

    private void requireAll(long seen, long expected) throws MatrixFormatException {
        if (seen < expected) {
            throw origin.error(
                    lastLine,
                    0,
                    "the file ends after " + seen + " of the " + expected + " entries that the sizes promise");
        }
    }
}
