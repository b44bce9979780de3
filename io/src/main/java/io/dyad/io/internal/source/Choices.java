package io.dyad.io.internal.source;

import io.dyad.io.TableColumns;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about a file. Each is absent where the file's looks are to decide.
 *
 * @param decimalMark a point, a comma or {@link Numeral#NO_MARK}
 * @param variable the name of the matrix to read, in a file that names its matrices
 * @param columns picks the columns to read
 * @param complex whether complex numbers are taken
 */
public record Choices(
        char decimalMark,
        @Nullable Character delimiter,
        @Nullable Boolean header,
        @Nullable Boolean labels,
        @Nullable String variable,
        @Nullable Function<TableColumns, int[]> columns,
        boolean complex) {
    /** For a table's cells. */
    public Numeral numeral() {
        return numeral(decimalMark);
    }

    /** The same, as if this mark had been given. */
    public Numeral numeral(char mark) {
        return Numeral.inTable(mark).complexIf(complex);
    }
}
