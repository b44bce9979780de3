package io.dyad.io.internal.text;

import java.io.IOException;

/** A table's rows, however they are written. */
public interface RowSource {
    /** Fills a row with the next one that has any content; false at the end. */
    boolean next(Row row) throws IOException;

    /** The first line so far that was only an empty cell in quotation marks, or 0. That is how one column shows a missing value. */
    default long loneEmptyCell() {
        return 0;
    }
}
